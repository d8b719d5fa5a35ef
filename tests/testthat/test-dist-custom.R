own_weibull <- lps_custom("own", dweibull, pweibull, c(shape = 1, scale = 1), lower = 0)

test_that("a custom distribution has the measures of its closed forms", {
  d <- lps_dist(own_weibull, shape = 2, scale = 3)
  euler <- -digamma(1)
  expect_equal(lps_moment(d, 1:3), 3^(1:3) * gamma(1 + 1:3 / 2), tolerance = 1e-8)
  expect_equal(lps_entropy(d), euler / 2 + log(3 / 2) + 1, tolerance = 1e-8)
  expect_equal(lps_gini(d), 1 - 2^(-1 / 2), tolerance = 1e-8)
  expect_equal(unname(quantile(d, 0.3)), qweibull(0.3, 2, 3), tolerance = 1e-10)
  information <- matrix(c(((1 - euler)^2 + pi^2 / 6) / 4, rep((euler - 1) / 3, 2), 4 / 9), 2)
  expect_equal(unname(lps_information(d)), information, tolerance = 1e-5)
  expect_error(lps_dist(own_weibull, shape = -1, scale = 3), "shape")
})

test_that("the later stages over a custom baseline have their textbook tails", {
  x <- c(0.2, 2, 7)
  s <- pweibull(x, 2, 3, lower.tail = FALSE)
  survival_of <- function(model, ...) {
    lps_cdf(lps_dist(model, shape = 2, scale = 3, ...), x, lower.tail = FALSE)
  }
  geometric <- lps_model("lambda", "geometric", baseline = own_weibull)
  expect_equal(survival_of(geometric, lambda = 0.6), 0.4 * s / (1 - 0.6 * s))
  expect_equal(survival_of(lps_model("gamma", baseline = own_weibull), gamma = 3), 1 - (1 - s)^3)
  generated <- lps_model("kappa", generator = "zb", baseline = own_weibull)
  expect_equal(survival_of(generated, kappa = 2.5), pgamma(-log(s), 2.5, lower.tail = FALSE))
})

test_that("a series over a custom baseline reaches the textbook likelihood's maximum", {
  fit <- lps_fit(aircon, lps_model("lambda", "geometric", baseline = own_weibull))
  best <- optim(c(0, 5, 0), function(p) {
    s <- pweibull(aircon, exp(p[1]), exp(p[2]), lower.tail = FALSE)
    f <- dweibull(aircon, exp(p[1]), exp(p[2]))
    -sum(log(plogis(-p[3]) * f / (1 - plogis(p[3]) * s)^2))
  }, control = list(reltol = 1e-13, maxit = 5000))
  expect_equal(log_lik(fit), -best$value, tolerance = 1e-7)
})

test_that("a study of a custom law has the exact mean, under a plan too", {
  # From r failures, the exponential rate's estimate has the mean rate r / (r - 1).
  d <- lps_dist(lps_custom("own", dexp, pexp, c(rate = 1), lower = 0), rate = 2)
  complete <- lps_study(d, 10, 400, seed = 1)
  expect_lt(abs(complete$mean - 2 * 10 / 9), 3 * complete$bias_se)
  stopped <- lps_study(d, 20, 400, plan = lps_plan(failures = 5), seed = 1)
  expect_lt(abs(stopped$mean - 2 * 5 / 4), 3 * stopped$bias_se)
})

test_that("a density that is no density, or not that of its cdf, is named before any fit", {
  define <- function(density, cdf) lps_custom("own", density, cdf, c(rate = 1), lower = 0)
  expect_error(define(function(x, rate) 2 * dexp(x, rate), pexp), "integrates to 2")
  expect_error(define(dexp, function(q, rate) pexp(q, 2 * rate)), "disagrees")
  expect_error(define(dexp, function(q, rate) exp(-rate * q)), "survival function")
  # The lost factor is 1 at the start.
  expect_error(define(function(x, rate) exp(-rate * x), pexp), "integrates to")
})
