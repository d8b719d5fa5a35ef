# Cancels to noise as lambda nears 0, where it is 0 / 0.
plain_exppois <- lps_custom("EP",
  function(x, beta, lambda) {
    lambda * beta * exp(-lambda - beta * x + lambda * exp(-beta * x)) / (1 - exp(-lambda))
  },
  function(q, beta, lambda) (exp(lambda * exp(-beta * q)) - exp(lambda)) / (1 - exp(lambda)),
  start = c(beta = 0.005, lambda = 12), lower = 0
)

exponential_loglik <- function(x) -length(x) * (1 + log(mean(x)))

test_that("the search leaves a lower maximum, unless `start` asks for it", {
  # Warahena-Liyanage and Pararai print the lower one.
  fit <- lps_fit(weaning$time, plain_exppois)
  expect_equal(round(-2 * fit$optima$logLik, 1), c(7002.9, 7006.1))
  local <- lps_fit(weaning$time, plain_exppois, start = plain_exppois$start)
  expect_equal(round(-2 * local$loglik, 1), 7006.1)
})

test_that("a maximum on a bound is exact, with a one-sided interval", {
  fit <- lps_fit(windshield, custom_lindleylog())
  expect_identical(fit$status, "boundary")
  average <- mean(windshield)
  beta <- (1 - average + sqrt((average - 1)^2 + 8 * average)) / (2 * average)
  expect_equal(coef(fit), c(beta = beta, lambda = 0))
  expect_identical(is.na(diag(vcov(fit))), c(beta = FALSE, lambda = TRUE))
  expect_equal(confint(fit, "lambda"), confint(lps_fit(windshield), "lambda"), tolerance = 1e-6)
})

test_that("a ridge is a limit, and rounding noise is not taken for likelihood", {
  lomax <- lps_custom("Lomax", function(x, a, s) a / s * (1 + x / s)^(-a - 1),
    function(q, a, s) 1 - (1 + q / s)^-a,
    start = c(a = 1, s = 1), lower = 0
  )
  expect_warning(fit <- lps_fit(bank_waiting, lomax), "`a` grows.*`s` grows")
  expect_equal(fit$loglik, exponential_loglik(bank_waiting), tolerance = 1e-6)
  expect_true(all(is.na(vcov(fit))))
  # The noise grows with the rows.
  for (x in list(windshield, qweibull(ppoints(2e4), 1.3, 50))) {
    expect_warning(lps_fit(x, lomax), "`a` grows")
  }
  expect_warning(fit <- lps_fit(windshield, plain_exppois), "`lambda` shrinks")
  expect_equal(fit$loglik, exponential_loglik(windshield), tolerance = 1e-6)
  expect_equal(lps_cdf(fit, 2), pexp(2, 1 / mean(windshield)), tolerance = 1e-3)
})

test_that("a ridge towards a bound is not mistaken for a peak where the digits run out", {
  mine <- lps_custom("mine", deleg, peleg, c(beta = 1, lambda = 0.5, gamma = 1), 0, c(lambda = 1))
  expect_warning(lps_fit(windshield, mine), "`lambda` grows")
})

test_that("parameters that cannot be told apart, and thresholds, get no standard errors", {
  product <- lps_custom("product", function(x, a, b) dexp(x, a * b),
    function(q, a, b) pexp(q, a * b),
    start = c(a = 1, b = 1), lower = 0
  )
  expect_warning(lps_fit(aircon, product), "flat in `a`")
  expect_warning(fit <- lps_fit(aircon, lps_custom("u", dunif, punif, c(max = 1))), "`max` shrinks")
  expect_equal(coef(fit), c(max = max(aircon)))
})

test_that("a peak with a corner is still a peak", {
  laplace <- lps_custom("Laplace", function(x, m, s) dexp(abs(x - m), 1 / s) / 2,
    function(q, m, s) (1 + sign(q - m) * pexp(abs(q - m), 1 / s)) / 2,
    start = c(m = 1, s = 1), lower = c(s = 0)
  )
  fit <- lps_fit(qnorm(ppoints(51), 20), laplace)
  expect_identical(fit$status, "interior")
  expect_equal(coef(fit)[["m"]], 20, tolerance = 1e-6)
})

test_that("functions that stop are stepped around, and no finite point is a failure", {
  touchy <- function(f) function(x, rate) if (rate > 2 || rate < 1e-3) stop("no") else f(x, rate)
  model <- lps_custom("touchy", touchy(dexp), touchy(pexp), c(rate = 1))
  expect_equal(coef(lps_fit(aircon, model))[[1]], 1 / mean(aircon), tolerance = 1e-7)
  expect_warning(fit <- lps_fit(aircon * 1e9, model), "not finite")
  expect_identical(lps_gof(fit)$status, "failed")
})

test_that("no probability is left at infinity", {
  skip_if_not_installed("flexsurv")
  # A falling hazard would need a negative shape, at which some units never fail.
  gompertz <- lps_custom("Gompertz", flexsurv::dgompertz, flexsurv::pgompertz,
    start = c(shape = 1, rate = 1), lower = c(rate = 0)
  )
  expect_warning(fit <- lps_fit(aircon, gompertz), "`shape` shrinks")
  expect_equal(fit$loglik, exponential_loglik(aircon), tolerance = 1e-6)
  expect_equal(lps_cdf(fit, 100), pexp(100, 1 / mean(aircon)), tolerance = 1e-2)
})
