# Times lps_describe() beside integrate() on the textbook Lindley-logarithmic density.
# Usage: Rscript tools/bench/describe.R
source("tools/bench/timing.R")

textbook_summary <- function(beta, lambda) {
  cdf <- function(x) ptextbook(x, beta, lambda)
  density <- function(x) dtextbook(x, beta, lambda)
  moment <- function(order, centre) {
    integrate(function(x) (x - centre)^order * density(x), 0, Inf, rel.tol = 1e-10)$value
  }
  mean <- moment(1, 0)
  central <- vapply(2:4, moment, 0, centre = mean)
  sd <- sqrt(central[1])
  c(
    mean, sd, sd / mean, central[2] / sd^3, central[3] / sd^4,
    uniroot(function(x) cdf(x) - 0.5, c(0, mean + sd), tol = 1e-10)$root,
    optimize(density, c(0, mean + sd), maximum = TRUE, tol = 1e-10)$maximum
  )
}

cases <- data.frame(beta = c(1.5, 2.5, 5, 0.9, 0.1), lambda = c(0.2, 0.8, 0.95, 0.9, 0.5))
rows <- Map(function(beta, lambda) {
  d <- lps_dist("lindleylog", beta = beta, lambda = lambda)
  us <- 1e6 * race(function() lps_describe(d), function() textbook_summary(beta, lambda),
    runs = 30, calls = 10
  )
  data.frame(
    beta, lambda, lps_describe_us = us[1], integrate_us = us[2], speedup = us[2] / us[1],
    largest_difference = max(abs(lps_describe(d) - textbook_summary(beta, lambda)))
  )
}, cases$beta, cases$lambda)
print(do.call(rbind, rows), digits = 3, row.names = FALSE)
