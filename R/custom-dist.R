# A custom model at given parameters, as a distribution object. That is the unit exponential law,
# with any later stages, on the time scale H = -log S of the user's law. Its `custom` says what it
# stands for: the `name`, the `values` and the `model`.

#' @export
uncured_dist.lps_custom <- function(model, working) { # nolint: object_name_linter.
  model_dist(model, unlist(parameter_reader(model)(as.list(full_working(model, working)))))
}

#' @export
model_dist.lps_custom <- function(model, values) { # nolint: object_name_linter.
  model <- member_model(model)
  model$varying <- NULL
  values <- c(values, model$fixed)[model_parameters(model)]
  baseline <- baseline_of(model)
  hazard <- custom_hazard(baseline, as.list(values[names(baseline$start)]))
  d <- new_dist(stages_model(model), stage_values(model, values))
  d <- add_layer(d, list(H = hazard, h = hazard, inverse = NULL))
  d$custom <- list(name = model$name, values = values, model = model)
  d
}

# What a layer needs to give the law's cumulative hazard and hazard, as plain data.
custom_hazard <- function(model, values) {
  law <- custom_law(model)
  tail <- upper_tail(law, values)
  # H must start from 0, so any probability below 0 is spread over the times up to `instant`.
  # One that no measure would show is left out instead, or it would be the mode.
  at_zero <- max(0, cumulative_hazard(law, values, tail, 0), na.rm = TRUE)
  structure(
    list(
      model = model, values = values, at_zero = at_zero,
      instant = if (at_zero > 1e-14) 1e-250 else 0, tail = tail
    ),
    class = "lps_hazard_of"
  )
}

#' @export
call_transform.lps_hazard_of <- function(f, x, name) { # nolint: object_name_linter.
  law <- custom_law(f$model)
  early <- x < f$instant
  H <- cumulative_hazard(law, f$values, f$tail, x)
  if (f$instant == 0) H <- pmax(H - f$at_zero, 0)
  if (name == "H") return(replace(H, early, f$at_zero * x[early] / f$instant))
  hazard <- exp(by_halves(law$log_density, x, f$values) + H)
  continued <- x > f$tail$last
  hazard[continued] <- continued_tail(f$tail, x[continued])$hazard
  # The log density has cancelled against H.
  vast <- which(H > 1e5 & H < Inf & !continued)
  hazard[vast] <- H[vast] / x[vast] * finite_slope(function(by) {
    log(abs(law$log_survival(x[vast] * exp(by), f$values)) / H[vast])
  }, 1e-3, 4)
  replace(replace(hazard, is.na(hazard), 0), early, f$at_zero / f$instant)
}

cumulative_hazard <- function(law, values, tail, x) {
  far <- x > tail$trusted
  log_survival <- numeric(length(x))
  log_survival[!far] <- by_halves(law$log_survival, x[!far], values)
  log_survival[far] <- far_log_survival(law, values, tail, x[far])
  # Near 0 only the cdf has digits.
  low <- which(log_survival > -1e-3)
  log_survival[low] <- log1p(-exp(nan_above_zero(by_halves(law$log_cdf, x[low], values))))
  never_falling(-log_survival, x)
}

# One time at which a function stops must not spoil the others.
by_halves <- function(f, x, values) {
  result <- f(x, values)
  if (length(x) < 2 || !all(is.nan(result))) return(result)
  half <- seq_len(length(x) %/% 2)
  c(by_halves(f, x[half], values), by_halves(f, x[-half], values))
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
# uses integrate() is wrong far beyond its mass; and from just below it, where a law on (0, 1)
# still has its formula.
custom_quantiles <- function(law, values, p = 1:3 / 4) {
  cdf <- function(log_x) exp(law$log_cdf(rep_len(exp(log_x), length(p)), values))
  below <- pmax(0, cdf(-Inf), na.rm = TRUE)
  target <- below + (1 - below) * p
  low <- high <- -1e-15
  while (high < 600 && !isTRUE(all(cdf(high) > target))) high <- high + 1 + high / 8
  while (low > -600 && !isTRUE(all(cdf(low) < target))) low <- low - 1 + low / 8
  log_x <- rep((low + high) / 2, length(p))
  for (step in (high - low) / 2^(2:54)) {
    above <- cdf(log_x) > target
    log_x <- log_x + ifelse(ifelse(is.na(above), log_x > 0, above), -step, step)
  }
  exp(log_x)
}
