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
