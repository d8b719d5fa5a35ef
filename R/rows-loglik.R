# The likelihood row by row, and its slopes.

# Each row's log-likelihood, without its weight.
logliks_under <- function(laws, lifetimes) {
  time <- lifetimes$time
  upper <- if (is.null(lifetimes$upper)) time else lifetimes$upper
  entry <- if (is.null(lifetimes$entry)) 0 * time else lifetimes$entry
  rtrunc <- if (is.null(lifetimes$rtrunc)) time + Inf else lifetimes$rtrunc
  upper <- pmin(upper, rtrunc)
  exact <- which(upper == time)
  open <- which(upper > time)
  values <- numeric(length(time))
  logs <- row_logs(take_laws(laws, exact), time[exact])
  values[exact] <- if (is.null(lifetimes$bhazard)) {
    logs["pdf", ]
  } else {
    log_sum(logs["pdf", ], log(lifetimes$bhazard[exact]) + logs["survival", ])
  }
  values[open] <- log_between(take_laws(laws, open), time[open], upper[open])
  cut <- which(entry > 0 | rtrunc < Inf)
  values[cut] <- values[cut] - log_between(take_laws(laws, cut), entry[cut], rtrunc[cut])
  values
}

# The log probability of each row's interval. One that ends at Inf holds the cured too.
log_between <- function(laws, from, to) {
  start <- row_logs(laws, from)
  values <- start["survival", ]
  closed <- which(to < Inf)
  end <- row_logs(take_laws(laws, closed), to[closed])
  start <- start[, closed, drop = FALSE]
  in_cdf <- end["cdf", ] < log(0.5)
  larger <- ifelse(in_cdf, end["cdf", ], start["survival", ])
  smaller <- ifelse(in_cdf, start["cdf", ], end["survival", ])
  width <- to[closed] - from[closed]
  # A difference of probabilities has no digits left over a very short interval.
  values[closed] <- ifelse(width < 1e-7 * from[closed],
    (start["pdf", ] + end["pdf", ]) / 2 + log(width),
    ifelse(larger == -Inf, -Inf, larger + log(-expm1(pmin(smaller - larger, 0))))
  )
  unname(values)
}

# The weighted slopes of those in the working forms of the coefficients `names`, one column each.
# However many effects there are, a row has few linear predictors to differentiate in.
row_scores <- function(fit, names) {
  lifetimes <- fit$data
  covariates <- lifetimes$covariates
  laws <- row_laws(fit, covariates)
  column <- match(names, colnames(covariates))
  slots <- ifelse(is.na(column), names, column_slots(fit)[column])
  scores <- matrix(0, length(lifetimes$time), length(names), dimnames = list(NULL, names))
  for (slot in unique(slots)) {
    scores[, slots == slot] <- slopes_at_zero(function(by) {
      logliks_under(moved_laws(laws, slot, by), lifetimes)
    }, max(1, abs(slot_values(laws, slot))))
  }
  effects <- which(!is.na(column))
  if (length(effects)) scores[, effects] <- scores[, effects] * covariates[, column[effects]]
  if (is.null(lifetimes$weights)) scores else scores * lifetimes$weights
}

# Correlated estimates magnify the error of a slope. So a first difference finds the step that suits
# the values, and Richardson's rule cancels that step's curvature.
slopes_at_zero <- function(f, size) {
  difference <- function(step) (f(step) - f(-step)) / (2 * step)
  step <- 1e-3 / max(sqrt(mean(difference(1e-8 * size)^2)), 1 / size)
  (4 * difference(step) - difference(2 * step)) / 3
}
