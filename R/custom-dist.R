# A custom model at given parameters, as a distribution object.

# The unit exponential law on the time scale H = -log S; `custom` says what that stands for.
#' @export
uncured_dist.lps_custom <- function(model, working) { # nolint: object_name_linter.
  law <- custom_law(model)
  values <- parameter_reader(model)(as.list(full_working(model, working)))
  # One time at which a function stops must not spoil the others.
  by_halves <- function(f, x) {
    result <- f(x, values)
    if (length(x) < 2 || !all(is.nan(result))) return(result)
    half <- seq_len(length(x) %/% 2)
    c(by_halves(f, x[half]), by_halves(f, x[-half]))
  }
  # H must start from 0, so any probability below 0 is spread over the times up to `instant`.
  instant <- 1e-250
  at_zero <- suppressWarnings(-law$log_survival(0, values))
  if (!isTRUE(at_zero > 1e-300)) at_zero <- instant <- 0
  trusted <- if (law$has_tails) Inf else suppressWarnings(last_trusted_time(law, values))
  H <- function(x) {
    far <- x > trusted
    log_survival <- numeric(length(x))
    log_survival[!far] <- by_halves(law$log_survival, x[!far])
    tail <- log_tail_integral(law$log_density, x[far], values, 1)
    log_survival[far] <- replace(tail, is.na(tail), -Inf)
    # Near 0 only the cdf has digits.
    low <- which(log_survival > -1e-3)
    log_survival[low] <- log1p(-exp(by_halves(law$log_cdf, x[low])))
    ifelse(x < instant, at_zero * x / instant, never_falling(-log_survival, x))
  }
  h <- function(x) {
    hazard <- exp(by_halves(law$log_density, x) + H(x))
    ifelse(x < instant, at_zero / instant, ifelse(is.na(hazard), 0, hazard))
  }
  d <- add_layer(new_dist(model_table$exp, c(beta = 1)), list(H = H, h = h, inverse = NULL))
  shown <- intersect(model_parameters(model), names(values))
  d$custom <- list(name = model$name, values = unlist(values)[shown])
  d
}

# Levels the dips that rounding leaves in either tail of a cumulative hazard.
never_falling <- function(H, x) {
  sorted <- order(x)
  low <- rev(sorted[which(H[sorted] < 1)])
  high <- sorted[which(H[sorted] >= 1)]
  H[low] <- cummin(H[low])
  H[high] <- cummax(H[high])
  H
}

# Central quantiles of the positive times. They are bracketed outwards from 1, because a cdf that
# uses integrate() is wrong far beyond its mass.
custom_quantiles <- function(law, values, p = 1:3 / 4) {
  cdf <- function(log_x) exp(law$log_cdf(rep_len(exp(log_x), length(p)), values))
  below <- pmax(0, cdf(-Inf), na.rm = TRUE)
  target <- below + (1 - below) * p
  low <- high <- 0
  while (high < 600 && !isTRUE(all(cdf(high) > target))) high <- high + 1 + high / 8
  while (low > -600 && !isTRUE(all(cdf(low) < target))) low <- low - 1 + low / 8
  log_x <- rep((low + high) / 2, length(p))
  for (step in (high - low) / 2^(2:54)) {
    above <- cdf(log_x) > target
    log_x <- log_x + ifelse(ifelse(is.na(above), log_x > 0, above), -step, step)
  }
  exp(log_x)
}

# The time at which a survival that comes from subtraction has run out of digits.
last_trusted_time <- function(law, values) {
  time <- custom_quantiles(law, values, 0.75)
  before <- 0
  while (time < 1e300) {
    now <- law$log_survival(2 * time, values)
    if (before < -7 && !isTRUE(now < before)) return(time)
    time <- 2 * time
    if (!isTRUE(now > -20)) break
    before <- now
  }
  time
}
