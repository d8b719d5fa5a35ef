# Distances between a fit and its data.

# Why the data have no distances, in words; NULL if they have.
distance_obstacle <- function(lifetimes) {
  if (any(censoring_of(lifetimes) %in% c("left", "interval"))) return("left or interval censoring")
  if (!is.null(lifetimes$bhazard)) return("a background hazard")
  if (has_sampling_weights(lifetimes)) return("sampling weights")
  if (!is.null(lifetimes$weights) && !can_expand(lifetimes$weights)) {
    "`weights` that are not whole numbers with a sum of at most 5e7"
  }
}

# KS, W_star, A_star and SS. Any sample but a complete one is judged by its Cox-Snell residuals, and
# has a `tested_KS` too.
fit_distances <- function(fit) {
  lifetimes <- fit$data
  rows <- expanded_rows(lifetimes, "A distance")
  if (is.null(complications(lifetimes))) {
    return(gof_statistics(dist_at(fit$model, fit$working), lifetimes$time[rows]))
  }
  residuals <- pmax(-observed_log_survival(fit, lifetimes$time)[rows], 0)
  censored_statistics(residuals, censoring_of(lifetimes)[rows] == "exact")
}

# Chen and Balakrishnan's factors for the Cramer-von Mises and Anderson-Darling statistics.
starred <- function(cramer, anderson, n) {
  c(W_star = cramer * (1 + 0.5 / n), A_star = anderson * (1 + 0.75 / n + 2.25 / n^2))
}

# The distances between a distribution and complete times.
gof_statistics <- function(d, x) {
  found <- cpp_distances(x, lps_cdf(d, x, log.p = TRUE), lps_cdf(d, x, FALSE, log.p = TRUE))
  c(KS = found[1], starred(found[2], found[3], length(x)), SS = found[4])
}

# The same between the unit exponential law and the Kaplan-Meier estimate. Once censoring has taken
# most units, that estimate's steps are so large that their noise would drown any misfit. So all but
# `KS` stop where a step would be ten times that of a complete sample.
censored_statistics <- function(residuals, failed) {
  n <- length(residuals)
  steps <- kaplan_meier(residuals, failed, rep(1, n), NULL)
  sorted <- sort.int(residuals, method = "quick")
  before <- c(1, steps$after)[findInterval(sorted, steps$to, left.open = TRUE) + 1]
  at_risk <- n - findInterval(sorted, sorted, left.open = TRUE)
  reach <- max(sorted[n * before / at_risk <= 10 * (1 + 1e-9)])
  seen <- steps$to <= reach
  levels <- 1 - c(1, steps$after[seen])
  ends <- c(0, steps$to[seen], if (levels[length(levels)] == 1) Inf else reach)
  from <- seq_along(levels)
  largest_gap <- function(ends, levels) {
    cdf <- -expm1(-ends)
    max(abs(cdf[-1] - levels), abs(cdf[-length(cdf)] - levels))
  }
  normal <- censored_normal(normal_scores(residuals), failed)
  score <- (normal_scores(ends) - normal[1]) / normal[2]
  u <- stats::pnorm(score)
  # A level of 0 or 1 cancels the infinite logarithm at that end.
  along <- function(weight, logs) sum((weight * diff(logs))[weight > 0])
  cramer <- sum((u[from + 1] - levels)^3 - (u[from] - levels)^3) / 3
  anderson <- along(levels^2, stats::pnorm(score, log.p = TRUE)) -
    along((1 - levels)^2, stats::pnorm(-score, log.p = TRUE)) - u[length(u)]
  c(
    KS = largest_gap(c(0, steps$to, sorted[n]), 1 - c(1, steps$after)),
    starred(n * cramer, n * anderson, n), SS = NA, tested_KS = largest_gap(ends, levels)
  )
}

# The mean and deviation of right-censored normal values, by maximum likelihood with a complete
# sample's n - 1. Their exponentials are a lognormal sample.
censored_normal <- function(values, failed) {
  n <- length(values)
  informative <- failed | values > -Inf
  values <- values[informative]
  failed <- failed[informative]
  if (!all(is.finite(values)) || length(unique(values[failed])) < 2) return(c(NA_real_, NA))
  centre <- mean(values)
  unit <- max(abs(values - centre)) / 3
  times <- exp((values - centre) / unit)
  terms <- likelihood_terms(new_lifetimes(times, replace(times, !failed, Inf)))
  best <- best_optima(model_table$lognormal, list(terms))
  if (best$status != "interior") return(c(NA_real_, NA))
  deviation <- unit / exp(best$working[["alpha", 1]])
  c(centre - best$working[["beta", 1]] * deviation, deviation * sqrt(n / (n - 1)))
}
