# The exact posterior on a grid. `axes` holds evenly spaced points of each variable, and
# `log_joint` takes one of each.
grid_posterior <- function(log_joint, ...) {
  axes <- list(...)
  points <- expand.grid(axes)
  logs <- do.call(mapply, c(list(log_joint), unname(points)))
  masses <- exp(logs - max(logs))
  cell <- prod(vapply(axes, function(axis) diff(axis[1:2]), 0))
  list(
    log_evidence = max(logs) + log(sum(masses) * cell), points = points,
    masses = masses / sum(masses)
  )
}

# The midpoints of `count` equal cells.
cells <- function(from, to, count = 60) from + (seq_len(count) - 0.5) * (to - from) / count

# `draws` has a column for each variable of the grid. The means are held to a twentieth of the
# posterior's deviation, which is about five Monte Carlo errors of 20,000 draws.
expect_posterior <- function(post, exact, draws = as.matrix(post)) {
  means <- colSums(exact$points * exact$masses)
  deviations <- sqrt(colSums(sweep(exact$points, 2, means)^2 * exact$masses))
  testthat::expect_lt(max(abs(colMeans(draws) - means) / deviations), 0.05)
  testthat::expect_lt(max(abs(apply(draws, 2, sd) / deviations - 1)), 0.06)
  testthat::expect_lt(abs(post$log_evidence - exact$log_evidence), 0.02)
}

long_run <- function(fit, ...) lps_bayes(fit, list(...), draws = 20000, seed = 1)

# Exponential times and a gamma prior have a gamma posterior.
conjugate_case <- function(draws = 40000) {
  times <- c(0.4, 1.1, 1.9, 2.6, 5)
  prior <- list(beta = lps_prior("gamma", shape = 2, rate = 3))
  post <- lps_bayes(lps_fit(times, "exp"), prior, draws, seed = 1)
  list(post = post, times = times, shape = 2 + 5, rate = 3 + sum(times))
}
