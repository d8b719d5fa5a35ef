# Estimates of survival that assume no model. Each is a data frame of steps: survival falls from
# `before` to `after` somewhere between the times `from` and `to`. With delayed entry it is
# conditional on survival to the earliest entry.

empirical_survival <- function(lifetimes) {
  time <- lifetimes$time
  upper <- if (is.null(lifetimes$upper)) time else lifetimes$upper
  weights <- if (is.null(lifetimes$weights)) rep(1, length(time)) else lifetimes$weights
  if (all(upper == time | upper == Inf)) {
    kaplan_meier(time, upper == time, weights, lifetimes$entry)
  } else {
    turnbull(time, upper, weights)
  }
}

# What makes that an estimate of something else than the fitted law, in words; NULL if nothing.
empirical_obstacle <- function(lifetimes) {
  if (!is.null(lifetimes$bhazard)) return("a background hazard")
  if (!is.null(lifetimes$rtrunc)) return("right truncation")
  if (isTRUE(lifetimes$design[["changing"]])) return("covariates that change within units")
  if (!is.null(lifetimes$entry) && any(censoring_of(lifetimes) %in% c("left", "interval"))) {
    "delayed entry and interval censoring"
  }
}

estimate_name <- function(scene) {
  if (is.null(scene$steps$variance)) return("Turnbull")
  if (length(c(scene$lifetimes$upper, scene$lifetimes$entry))) "Kaplan-Meier" else "Empirical"
}

# Points on the estimate: halfway down the step of an exact time. An interval's step is known only
# at its end.
plotting_positions <- function(steps) {
  steps <- thinned_steps(steps)
  survival <- ifelse(steps$from == steps$to, (steps$before + steps$after) / 2, steps$after)
  list(time = steps$to[survival > 0], survival = survival[survival > 0])
}

earliest_entry <- function(lifetimes) if (is.null(lifetimes$entry)) 0 else min(lifetimes$entry)

# Tied events take one step each. `variance` is Greenwood's, of log(after).
kaplan_meier <- function(time, event, weights, entry) {
  sorted <- order(time, !event)
  from_end <- function(values) rev(cumsum(rev(values)))
  at_risk <- from_end(weights[sorted])
  if (!is.null(entry)) {
    waiting <- c(from_end(weights[order(entry)]), 0)
    at_risk <- at_risk - waiting[findInterval(time[sorted], sort(entry), left.open = TRUE) + 1]
  }
  rows <- sorted[event[sorted]]
  at_risk <- pmax(at_risk[event[sorted]], weights[rows])
  after <- cumprod(1 - weights[rows] / at_risk)
  list2DF(list(
    from = time[rows], to = time[rows], before = c(1, after)[seq_along(after)], after = after,
    variance = cumsum(weights[rows] / at_risk / (at_risk - weights[rows]))
  ))
}

# Turnbull's self-consistent estimate, for left- and interval-censored times.
turnbull <- function(time, upper, weights) {
  n <- length(time)
  # At one time, exact rows open first, then all rows close, then intervals (open on the left) open.
  sorted <- order(c(time, upper), c(ifelse(time == upper, 0, 2), rep(1, n)))
  opens <- sorted <= n
  # Mass can lie only where an opening is followed at once by a closing.
  is_cell <- c(opens[-(2 * n)] & !opens[-1], FALSE)
  cells_before <- (cumsum(is_cell) - is_cell)[order(sorted)]
  # Rows that cover the same cells count as one.
  key <- cells_before[seq_len(n)] * (n + 1) + cells_before[-seq_len(n)]
  weights <- drop(rowsum(weights, key, reorder = FALSE)) / sum(weights)
  first <- cells_before[which(!duplicated(key))] + 1
  last <- cells_before[n + which(!duplicated(key))]
  cells <- seq_len(sum(is_cell))
  # For each cell, the sum of `values` over the rows whose `bound` is at most its number.
  summing <- function(bound) {
    ranked <- order(bound)
    counts <- findInterval(cells, bound[ranked]) + 1
    function(values) c(0, cumsum(values[ranked]))[counts]
  }
  opened <- summing(first)
  closed <- summing(last + 1)
  cdf <- c(0, cells / length(cells))
  for (iteration in seq_len(max(100, min(5000, 2e7 / length(first))))) {
    shares <- unname(weights) / (cdf[last + 1] - cdf[first])
    previous <- cdf
    cdf <- c(0, cumsum(diff(cdf) * pmax(opened(shares) - closed(shares), 0)))
    if (max(abs(cdf - previous)) < 1e-8) break
  }
  ends <- c(time, upper)[sorted]
  survival <- 1 - cdf / cdf[length(cdf)]
  steps <- data.frame(
    from = ends[is_cell], to = ends[which(is_cell) + 1], before = survival[cells],
    after = survival[cells + 1]
  )
  steps[steps$to < Inf & steps$before - steps$after > 1e-3 * min(weights), ]
}

# At most about 2,000 of the steps, the extreme ones among them; more would only blot the page.
thinned_steps <- function(steps) {
  n <- nrow(steps)
  if (n <= 2000) return(steps)
  steps[unique(c(1:100, round(seq(101, n - 100, length.out = 1800)), n - 99:0)), ]
}

# The first times at which the estimate has made the given shares of its whole fall.
step_quantiles <- function(steps, shares) {
  fallen <- (1 - steps$after) / (1 - steps$after[nrow(steps)])
  steps$to[pmin(findInterval(shares, fallen, left.open = TRUE) + 1, nrow(steps))]
}

# A hazard that is constant between quantiles of the events: the probability that each piece loses,
# over the time lived in it.
empirical_hazard <- function(steps, start) {
  pieces <- max(2, min(10, round(sqrt(nrow(steps)) / 1.5)))
  ends <- unique(step_quantiles(steps, seq_len(pieces) / pieces))
  last <- findInterval(ends, steps$to)
  lost <- -diff(c(1, steps$after[last]))
  lived <- diff(c(0, time_on_test(steps, start)[last]))
  data.frame(from = c(start, ends)[seq_along(ends)], to = ends, hazard = lost / lived)
}

# The integral of the estimate from `start` to the end of each step.
time_on_test <- function(steps, start) {
  level <- steps$before * (steps$from - c(start, steps$to)[seq_len(nrow(steps))])
  cumsum(level + (steps$before + steps$after) / 2 * (steps$to - steps$from))
}
