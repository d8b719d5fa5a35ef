# A custom model's two functions, as a law with both tails on the log scale.

# Three functions of times and a list of parameters. They give NaN where the user's stop.
custom_law <- function(model) {
  has <- function(f, flag) flag %in% argument_names(f)
  logged <- function(f, flag, ...) {
    takes_log <- has(f, flag)
    flags <- c(list(...), if (takes_log) stats::setNames(list(TRUE), flag))
    function(x, values) {
      result <- call_custom(f, x, c(values, flags))
      if (takes_log) result else log(result * (result > 0))
    }
  }
  log_density <- logged(model$density, "log")
  stated_cdf <- logged(model$cdf, "log.p")
  stated_survival <- if (has(model$cdf, "lower.tail")) {
    logged(model$cdf, "log.p", lower.tail = FALSE)
  } else {
    function(x, values) log(-expm1(pmin(stated_cdf(x, values), 0)))
  }
  # A function with both flags may still subtract from 1 inside; its tail then ends too soon.
  has_tails <- has(model$cdf, "lower.tail") && has(model$cdf, "log.p")
  with_far_tail <- function(stated, side) {
    function(x, values) {
      result <- stated(x, values)
      far <- which(if (has_tails) result == -Inf else result < -20)
      if (!length(far)) return(result)
      integral <- log_tail_integral(function(x) log_density(x, values), x[far], side)
      agrees <- which(abs(exp(integral) - exp(result[far])) < 1e-12)
      replace(result, far[agrees], integral[agrees])
    }
  }
  list(
    log_density = log_density, log_cdf = with_far_tail(stated_cdf, -1),
    log_survival = with_far_tail(stated_survival, 1), has_tails = has_tails
  )
}

call_custom <- function(f, x, arguments) {
  if (!length(x)) return(numeric())
  result <- tryCatch(do.call(f, c(list(x), arguments)), error = function(e) NULL)
  if (is.numeric(result) && length(result) == length(x)) as.double(result) else rep(NaN, length(x))
}

# The log of the density's integral above (side = 1) or below (-1) each x in a far tail. There the
# density of log X decays about exponentially, which suits a double-exponential rule.
log_tail_integral <- function(log_density, x, side) {
  height <- function(log_x) log_density(exp(log_x)) + log_x
  log_x <- log(x)
  first <- height(log_x)
  rate <- (first - height(log_x + side * 1e-6)) / 1e-6
  result <- rep(NaN, length(x))
  rows <- which(rate > 0 & rate < Inf)
  t <- seq(-3.25, 4.5, by = 0.25)
  nodes <- exp(t - exp(-t))
  heights <- height(log_x[rows] + side * c(outer(1 / rate[rows], nodes)))
  ratios <- matrix(exp(heights - first[rows]), length(rows), length(nodes))
  ratios[is.na(ratios)] <- 0
  result[rows] <- first[rows] + log(drop(ratios %*% (0.25 * nodes * (1 + exp(-t)))) / rate[rows])
  result
}

# Whether the cdf reaches 1, and its slope at all but one of `times` is the density. At extreme
# parameters a formula can cancel to noise, which a search would take for a high likelihood.
is_coherent <- function(law, values, times, least = 0) {
  density <- exp(law$log_density(times, values))
  step <- 1e-4 * pmin(times, 1 / density)
  if (anyNA(step)) return(FALSE)
  cdf <- matrix(exp(law$log_cdf(c(times - step, times + step), values)), ncol = 2)
  expected <- 2 * step * density
  agrees <- abs(cdf[, 2] - cdf[, 1] - expected) < 1e-4 * expected + 1e-15 & expected >= least
  sum(agrees, na.rm = TRUE) >= max(1, length(times) - 1) && is_proper(law, values)
}

# Whether no probability is left at infinity, as far as the cdf's digits can tell.
is_proper <- function(law, values) {
  !isTRUE(law$log_survival(Inf, values) > if (law$has_tails) -1e250 else -14)
}

# The sum of an estimator's terms, as a function of a list of parameters. `lowest` is a floor for
# each term.
custom_objective <- function(law, terms) {
  constant <- terms$constant
  for (group in terms$groups) {
    # The terms are for the density of log X.
    if (group$kind %in% c("density", "zero")) {
      constant <- constant + weighted_sum(group$log_x, group$weight)
    }
  }
  function(values, lowest = -Inf) {
    total <- constant
    for (group in terms$groups) {
      each <- switch(group$kind,
        density = ,
        zero = law$log_density(group$x, values),
        survival = law$log_survival(group$x, values),
        cdf = law$log_cdf(group$x, values),
        interval = log_interval(law, group$x, exp(group$other), values),
        square = -(exp(law$log_cdf(group$x, values)) - group$other)^2
      )
      if (!is.null(group$given)) each <- -each
      if (lowest > -Inf) each <- pmax(each, lowest)
      total <- total + weighted_sum(each, group$weight)
      # Far out, log f - log S(entry) is a difference of huge numbers, with no digits left.
      if (!is.null(group$given) && !isTRUE(max(each) < 1e6)) return(-Inf)
    }
    if (is.finite(total)) total else -Inf
  }
}

# In the tail that keeps its digits.
log_interval <- function(law, from, to, values) {
  larger <- law$log_cdf(to, values)
  smaller <- law$log_cdf(from, values)
  high <- which(smaller > log(0.5))
  larger[high] <- law$log_survival(from[high], values)
  smaller[high] <- law$log_survival(to[high], values)
  ifelse(larger == -Inf, -Inf, larger + log(-expm1(pmin(smaller - larger, 0))))
}
