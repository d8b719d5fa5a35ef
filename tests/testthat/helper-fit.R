quiet_fit <- function(...) suppressWarnings(lps_fit(...))

log_lik <- function(fit) as.numeric(logLik(fit))

# The Lindley-logarithmic model as the papers print it, for references that share no code with
# the package. It is accurate at ordinary arguments only.
textbook_survival <- function(x, beta, lambda) {
  log1p(-lambda * (1 + beta * x / (1 + beta)) * exp(-beta * x)) / log1p(-lambda)
}

textbook_pdf <- function(x, beta, lambda) {
  lindley_s <- (1 + beta * x / (1 + beta)) * exp(-beta * x)
  lindley_f <- beta^2 / (1 + beta) * (1 + x) * exp(-beta * x)
  lambda * lindley_f / (-log1p(-lambda) * (1 - lambda * lindley_s))
}

# Maximises f(beta, lambda) without derivatives.
textbook_maximum <- function(f, start) {
  natural <- function(p) c(beta = exp(p[1]), lambda = plogis(p[2]))
  found <- list(par = c(log(start[[1]]), qlogis(start[[2]])))
  for (restart in 1:2) {
    found <- optim(found$par, function(p) -do.call(f, as.list(natural(p))),
      control = list(reltol = 1e-15, maxit = 2000)
    )
  }
  list(estimate = natural(found$par), value = -found$value)
}

# Central differences with one Richardson step; one column per element of `at`.
numeric_jacobian <- function(f, at, step = 1e-3 * abs(at)) {
  vapply(seq_along(at), function(j) {
    slope <- function(h) (f(replace(at, j, at[j] + h)) - f(replace(at, j, at[j] - h))) / (2 * h)
    (4 * slope(step[j] / 2) - slope(step[j])) / 3
  }, f(at))
}

# A sample from one of several laws outside the family, in a random unit of time.
foreign_sample <- function(n) {
  x <- switch(sample(5, 1),
    rweibull(n, exp(runif(1, -1, 2))),
    rlnorm(n, 0, exp(runif(1, -2, 0.7))),
    rgamma(n, exp(runif(1, -1, 3))),
    c(rexp(n / 2), rnorm(n / 2, 8)),
    runif(n)^-0.5
  )
  x * 10^runif(1, -2, 3)
}

# The fit is at a peak of the log likelihood `by_hand`, and has its curvature.
expect_peak_of <- function(by_hand, fit) {
  information <- solve(vcov(fit))
  step <- 0.01 / sqrt(diag(information))
  slope <- function(b) numeric_jacobian(by_hand, b, step)
  testthat::expect_lt(max(abs(slope(coef(fit)) * step)), 1e-7)
  units <- tcrossprod(step)
  testthat::expect_equal(-numeric_jacobian(slope, coef(fit), step) * units, information * units,
    tolerance = 1e-4, ignore_attr = TRUE
  )
}
