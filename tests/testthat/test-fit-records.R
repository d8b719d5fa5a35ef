# Each design of ?lps_records against its textbook likelihood, for the Weibull law.
skip_if_not_installed("survival")

expect_textbook_maximum <- function(fit, log_likelihood) {
  b <- as.list(coef(fit))
  expect_equal(log_lik(fit), log_likelihood(b$alpha, b$beta^(-1 / b$alpha)))
  best <- optim(c(0, 3), function(p) -log_likelihood(exp(p[1]), exp(p[2])),
    control = list(reltol = 1e-13)
  )
  expect_equal(log_lik(fit), -best$value, tolerance = 1e-7)
}

arrivals <- withr::with_seed(1, sample(bank_waiting))

test_that("upper records are failures that enter at the record before", {
  r <- unique(cummax(arrivals))
  n <- length(r)
  fit <- lps_fit(survival::Surv(c(0, r[-n]), r, rep(1, n)), "weibull")
  expect_textbook_maximum(fit, function(k, s) {
    sum(dweibull(r, k, s, log = TRUE)) - sum(pweibull(r[-n], k, s, FALSE, TRUE))
  })
})

test_that("lower records are right-truncated at the record before", {
  r <- unique(cummin(arrivals))
  n <- length(r)
  expect_textbook_maximum(lps_fit(r, "weibull", rtrunc = c(Inf, r[-n])), function(k, s) {
    sum(dweibull(r, k, s, log = TRUE)) - sum(pweibull(r[-n], k, s, TRUE, TRUE))
  })
})

test_that("a ranked set sample is three weighted rows for each value", {
  rank <- rep(1:3, 6)
  sets <- matrix(bank_waiting[(1:54 * 37) %% 100 + 1], 3)
  x <- apply(sets, 2, sort)[cbind(rank, 1:18)]
  rows <- survival::Surv(c(x, 0 * x, x), c(x, x, Inf * x), type = "interval2")
  fit <- lps_fit(rows, "weibull", weights = c(rep(1, 18), rank - 1, 3 - rank))
  expect_textbook_maximum(fit, function(k, s) {
    of_rank <- dbeta(pweibull(x, k, s), rank, 4 - rank) * beta(rank, 4 - rank)
    sum(dweibull(x, k, s, log = TRUE), log(of_rank))
  })
})

test_that("a rounded count is a time in the interval up to the next count", {
  y <- floor(bank_waiting)
  fit <- lps_fit(survival::Surv(y, y + 1, type = "interval2"), "weibull")
  expect_textbook_maximum(fit, function(k, s) sum(log(pweibull(y + 1, k, s) - pweibull(y, k, s))))
})
