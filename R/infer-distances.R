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
  # The hazards count from time 0, so a late row tests a late part of the law, however it is split.
  hazard <- function(times) {
    # Rounding must not part a row's start from the end of the row that it continues.
    signif(pmax(-observed_log_survival(fit, times, entry = NULL)[rows], 0), 11)
  }
  entry <- if (!is.null(lifetimes$entry)) hazard(lifetimes$entry)
  censored_statistics(hazard(lifetimes$time), censoring_of(lifetimes)[rows] == "exact", entry)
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

# The same between the unit exponential law and the Kaplan-Meier estimate. Where few units are at
# risk, that estimate's steps are so large that their noise would drown any misfit. So all start
# once a tenth of the largest risk set has entered, and all but `KS` stop where a step would be ten
# times that of a complete sample of that size.
censored_statistics <- function(residuals, failed, entry = NULL) {
  n <- length(residuals)
  if (!is.null(entry)) {
    entries <- sort(entry)
    present <- findInterval(entries, entries) - findInterval(entries, sort(residuals))
    n <- max(present, 1)
    start <- entries[which.max(present >= n / 10)]
    kept <- residuals > start | start == 0
    if (!any(failed[kept])) return(c(KS = NA_real_, W_star = NA, A_star = NA, SS = NA))
    failed <- failed[kept]
    residuals <- residuals[kept] - start
    entry <- pmax(entry[kept] - start, 0)
  }
  steps <- kaplan_meier(residuals, failed, rep(1, length(failed)), entry)
  sorted <- sort.int(residuals, method = "quick")
  before <- c(1, steps$after)[findInterval(sorted, steps$to, left.open = TRUE) + 1]
  earlier <- function(values) findInterval(sorted, values, left.open = TRUE)
  entered <- if (is.null(entry)) n else pmax(earlier(sort(entry)), sum(entry == 0))
  at_risk <- entered - earlier(sorted)
  reach <- max(0, sorted[n * before <= 10 * (1 + 1e-9) * at_risk])
  seen <- steps$to <= reach
  heights <- 1 - c(1, steps$after[seen])
  ends <- c(0, steps$to[seen], if (heights[length(heights)] == 1) Inf else reach)
  from <- seq_along(heights)
  largest_gap <- function(ends, heights) {
    cdf <- -expm1(-ends)
    max(abs(cdf[-1] - heights), abs(cdf[-length(cdf)] - heights))
  }
  if (!is.null(entry)) entry <- normal_scores(entry)
  normal <- censored_normal(normal_scores(residuals), failed, entry)
  score <- (normal_scores(ends) - normal[1]) / (normal[2] * sqrt(n / (n - 1)))
  u <- stats::pnorm(score)
  # A height of 0 or 1 cancels the infinite logarithm at that end.
  along <- function(weight, logs) sum((weight * diff(logs))[weight > 0])
  cramer <- sum((u[from + 1] - heights)^3 - (u[from] - heights)^3) / 3
  anderson <- along(heights^2, stats::pnorm(score, log.p = TRUE)) -
    along((1 - heights)^2, stats::pnorm(-score, log.p = TRUE)) - u[length(u)]
  c(
    KS = largest_gap(c(0, steps$to, max(sorted)), 1 - c(1, steps$after)),
    starred(n * cramer, n * anderson, n), SS = NA, tested_KS = largest_gap(ends, heights)
  )
}

# The mean and deviation of right-censored and left-truncated normal values, by maximum likelihood.
# Their exponentials are a lognormal sample.
censored_normal <- function(values, failed, entry) {
  informative <- failed | values > -Inf
  values <- values[informative]
  failed <- failed[informative]
  if (!all(is.finite(values)) || length(unique(values[failed])) < 2) return(c(NA_real_, NA))
  centre <- mean(values)
  unit <- max(abs(values - centre)) / 3
  times <- exp((values - centre) / unit)
  if (!is.null(entry)) entry <- exp((entry[informative] - centre) / unit)
  terms <- likelihood_terms(new_lifetimes(times, replace(times, !failed, Inf), entry))
  best <- best_optima(model_table$lognormal, list(terms))
  if (best$status != "interior") return(c(NA_real_, NA))
  deviation <- unit / exp(best$working[["alpha", 1]])
  c(centre - best$working[["beta", 1]] * deviation, deviation)
}
