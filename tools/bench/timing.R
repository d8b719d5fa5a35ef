# What the benchmarks share. They run from the root, against the installed package.
source("tools/setup.R")
library(lindleyps)
options(width = 120)
lps_threads(1)
Sys.setenv(RCPP_PARALLEL_NUM_THREADS = 1) # for the quantiles of LindleyPowerSeries
set.seed(1)

# Seconds per call for each of the named functions: the best of several runs of `calls` calls. They
# take turns, so that a busy spell of the machine falls on all alike.
race <- function(..., runs = 7, calls = 1) {
  entrants <- lapply(list(...), compiler::cmpfun)
  best <- vapply(entrants, function(f) Inf, 0)
  for (run in seq_len(runs)) {
    for (k in seq_along(entrants)) {
      f <- entrants[[k]]
      start <- as.double(Sys.time())
      for (i in seq_len(calls)) f()
      best[k] <- min(best[k], (as.double(Sys.time()) - start) / calls)
    }
  }
  best
}

seconds <- function(f, runs = 7, calls = 1) race(f, runs = runs, calls = calls)

# How many times faster `ours` is.
gain <- function(peer, ours, ...) {
  times <- race(peer, ours, ...)
  times[1] / times[2]
}

report <- function(title, table) {
  cat("\n", title, "\n", sep = "")
  print(signif(table, 3), na.print = "")
}

# The Lindley-logarithmic model as a user would type it from the paper.
lindley_survival <- function(x, beta) (1 + beta * x / (beta + 1)) * exp(-beta * x)

dtextbook <- function(x, beta, lambda) {
  lambda * beta^2 / (beta + 1) * (1 + x) * exp(-beta * x) /
    (-log(1 - lambda) * (1 - lambda * lindley_survival(x, beta)))
}

ptextbook <- function(q, beta, lambda) {
  1 - log(1 - lambda * lindley_survival(q, beta)) / log(1 - lambda)
}

dpowertextbook <- function(x, beta, lambda, alpha) {
  dtextbook(x^alpha, beta, lambda) * alpha * x^(alpha - 1)
}

ppowertextbook <- function(q, beta, lambda, alpha) ptextbook(q^alpha, beta, lambda)

textbook_fit <- function(x, with_power = FALSE) {
  own <- seq_len(2 + with_power)
  suppressWarnings(fitdistrplus::fitdist(x, if (with_power) "powertextbook" else "textbook",
    start = list(beta = 1 / mean(x), lambda = 0.5, alpha = 1)[own],
    lower = rep(1e-10, 3)[own], upper = c(Inf, 1 - 1e-10, Inf)[own]
  ))
}
