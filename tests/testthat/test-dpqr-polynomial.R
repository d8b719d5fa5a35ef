test_that("each named law has its published density", {
  published <- list(
    xlindley = function(x, b) b^2 * (2 + b + x) / (1 + b)^2,
    shanker = function(x, b) b^2 / (b^2 + 1) * (b + x),
    xgamma = function(x, b) b^2 / (1 + b) * (1 + b / 2 * x^2),
    akash = function(x, b) b^3 / (b^2 + 2) * (1 + x^2),
    sujatha = function(x, b) b^3 / (b^2 + b + 2) * (1 + x + x^2),
    ishita = function(x, b) b^3 / (b^3 + 2) * (b + x^2),
    aradhana = function(x, b) b^3 / (b^2 + 2 * b + 2) * (1 + x)^2,
    pranav = function(x, b) b^4 / (b^4 + 6) * (b + x^3)
  )
  expect_setequal(names(published), names(named_polynomials))
  x <- c(0, 0.3, 2, 9)
  for (beta in c(0.02, 1.7)) {
    for (name in names(published)) {
      expected <- published[[name]](x, beta) * exp(-beta * x)
      expect_equal(dlpsfamily(x, beta, baseline = name) / expected, rep(1, 4), tolerance = 1e-13)
      expect_equal(lps_pdf(lps_dist(name, beta = beta), x), expected, tolerance = 1e-13)
    }
    weighted <- beta^3.5 / ((beta + 2.5) * gamma(2.5)) * x^1.5 * (1 + x) * exp(-beta * x)
    expect_equal(lps_pdf(lps_dist("weightedlindley", beta = beta, nu = 2.5), x), weighted)
    expect_equal(dlpsfamily(x, beta, baseline = "weightedlindley", nu = 2.5), weighted)
  }
})

test_that("both tails and their quantiles keep their digits, up to degree 10", {
  withr::local_seed(1)
  log_p <- -c(0.2, 0.69, 3, 40, 600, 1e4)
  for (degree in 0:10) {
    a <- c(signif(10^runif(degree, -3, 3), 3) * (runif(degree) < 0.6), 1)
    beta <- 10^runif(1, -3, 3)
    for (nu in c(1, 10^runif(1, -0.5, 1.5))) {
      member <- list(beta = beta, nu = nu, baseline = as_baseline(polynomial_formula(a)))
      for_each_path(function(path) {
        for (lower in c(TRUE, FALSE)) {
          x <- family_at(member, "q", log_p, lower.tail = lower, log.p = TRUE)
          kept <- x * min(beta, 1) > 1e-300
          expected <- gamma_mixture(pgamma, x[kept], a, beta, nu, lower.tail = lower, log.p = TRUE)
          found <- family_at(member, "p", x[kept], lower.tail = lower, log.p = TRUE)
          density <- gamma_mixture(dgamma, x[kept], a, beta, nu, log = TRUE)
          misses <- c(
            expected / log_p[kept] - 1, found / expected - 1,
            (family_at(member, "d", x[kept], log = TRUE) - density) / (1 + abs(density))
          )
          expect_lt(max(abs(misses)), 1e-12, label = paste(path, degree, nu))
        }
      })
    }
  }
})

test_that("long vectors, and parameters that vary, give the same law", {
  withr::local_seed(2)
  p <- runif(700)
  beta <- 10^runif(700, -2, 2)
  delta <- replace(runif(700, 0, 3), 1:20, 0)
  for (nu in list(1, runif(700, 0.3, 4))) {
    x <- qlpsfamily(p, beta, delta = delta, nu = nu, baseline = ~ beta + delta * x^2)
    by_hand <- function(f, ...) {
      exp(mapply(function(x, beta, delta, nu) {
        gamma_mixture(f, x, c(beta, 0, delta), beta, nu, ...)
      }, x, beta, delta, nu))
    }
    expect_equal(by_hand(pgamma, log.p = TRUE), p, tolerance = 1e-12)
    expect_equal(dlpsfamily(x, beta, delta = delta, nu = nu, baseline = ~ beta + delta * x^2),
      by_hand(dgamma, log = TRUE),
      tolerance = 1e-12
    )
  }
  for (beta in c(0.01, 0.8, 30)) {
    x <- qlpsfamily(p, beta, baseline = "akash")
    expected <- exp(gamma_mixture(pgamma, x, c(1, 0, 1), beta, log.p = TRUE))
    expect_lt(max(abs(c(expected, plpsfamily(x, beta, baseline = "akash")) / p - 1)), 1e-12)
  }
})

test_that("a quantile is found across the plateau between two far modes", {
  a <- c(1, rep(0, 9), 1 / factorial(10))
  p <- 0.5 + c(-1e-2, -1e-6, 0, 1e-6, 1e-2)
  x <- qlpsfamily(p, 1, baseline = polynomial_formula(a))
  expect_equal(exp(gamma_mixture(pgamma, x, a, 1, log.p = TRUE)), p, tolerance = 1e-13)
})

test_that("the other stages go over a polynomial baseline", {
  x <- c(0.2, 1, 3)
  tail_at <- function(y, ...) exp(gamma_mixture(pgamma, y, c(1, 0, 1), 0.8, 2, log.p = TRUE, ...))
  ours <- function(...) plpsfamily(x, 0.8, baseline = "akash", nu = 2, ...)
  expect_equal(ours(alpha = 1.5), tail_at(x^1.5))
  expect_equal(ours(alpha = 0.3, clock = "gompertz"), tail_at(expm1(0.3 * x) / 0.3))
  expect_equal(ours(clock = "inverse"), tail_at(1 / x, lower.tail = FALSE))
  expect_equal(
    ours(gamma = 2, lambda = 3, series = "poisson", system = "max"),
    expm1(3 * tail_at(x)^2) / expm1(3)
  )
  expect_equal(ours(kappa = 2.5), pgamma(-log(tail_at(x)), 2.5, lower.tail = FALSE))
  for (clock in c("power", "gompertz", "inverse")) {
    member <- list(
      beta = 0.8, lambda = 0.5, alpha = 1.2, gamma = 2, kappa = 0.7, baseline = "pranav", nu = 2,
      clock = clock
    )
    expect_equal(family_at(member, "q", family_at(member, "p", x)), x, tolerance = 1e-9)
  }
  withr::local_seed(3)
  draws <- rlpsfamily(2000, 0.8, 0.5, baseline = "akash", nu = 2, method = "compound")
  expect_gt(ks.test(draws, plpsfamily, 0.8, 0.5, baseline = "akash", nu = 2)$p.value, 0.01)
})

test_that("the ends take their limits, and nu has a range", {
  expect_identical(dlpsfamily(0, 2, nu = c(0.5, 3), baseline = "akash"), c(Inf, 0))
  expect_equal(dlpsfamily(0, 2, baseline = ~ x + x^2), 0)
  # F goes as (x^2 beta^2 / 4)^(1/2).
  expect_equal(dlpsfamily(0, 2, gamma = 0.5, baseline = ~ x + x^2), 1)
  expect_equal(hlpsfamily(c(1e300, Inf), 2, nu = 3, baseline = "akash"), c(2, 2))
  expect_warning(out <- plpsfamily(1, 1, nu = c(0, 2e8, NA)), "outside its range")
  expect_identical(out, c(NaN, NaN, NA))
  expect_warning(dlpsfamily(1, 1, nu = 2, baseline = "lognormal"), "outside its range")
  expect_warning(dlpsfamily(1, 1, delta = 2, baseline = "akash"), "outside its range")
})

test_that("a formula is expanded symbol by symbol", {
  coefficients <- function(formula) {
    values <- baseline_coefficients(lps_model("beta", baseline = formula), 2, 3)
    values / values[length(values)]
  }
  expect_equal(coefficients(~ beta^2 + (delta + x)^2 * x / 4), c(16, 9, 6, 1))
  expect_equal(coefficients(~ (1 + x)^3 - 1 - I(3 * x)), c(0, 0, 3, 1))
  expect_equal(coefficients(~ 1 + x / delta + 2^-1 * x^2 / beta^2), c(8, 8 / 3, 1))
  expect_equal(coefficients(~ 1 + 0.3 * x^2 - 0.1 * x^2 - 0.2 * x^2 + x), c(1, 1))
  expect_identical(lps_model("beta", baseline = ~ 3 * x^2 + 3), model_table$akash)
  expect_identical(lps_model("beta", baseline = ~ beta * (1 + x * delta)), model_table$lindley)
  expect_identical(lps_model("beta", baseline = "weightedlindley"), model_table$weightedlindley)
  expect_false(identical(lps_model("beta", baseline = ~ 1 + 2 * x^2)$baseline, "akash"))
})

test_that("what is no such polynomial is refused by its term, and never evaluated", {
  refused <- function(formula, words) {
    expect_error(lps_model(baseline = formula), words, fixed = TRUE)
    expect_error(dlpsfamily(1, 1, baseline = formula), words, fixed = TRUE)
  }
  refused(~ (1 - x)^2, "negative coefficient, in the term `-2 * x`")
  refused(~ 1 + stop("evaluated"), "`stop(\"evaluated\")` is not a sum")
  refused(~ theta + x, "`theta` is none of these")
  refused(~ 1 + x^11, "`x^11` has degree 11 in x")
  refused(~ (1 + x)^1e9, "has degree 1e+09 in x")
  refused(~ x^6 * (1 + x^5), "has degree 11")
  refused(~ 1 + x^0.5, "`x^0.5` has a power that is not a whole number")
  refused(~ 1 + x^beta, "`x^beta` has a power that is not a number")
  refused(~ 1 + 1 / x, "`1/x` divides by x")
  refused(~ x / (1 + beta), "divides by a sum")
  refused(~ 1 + x / 0, "is not finite")
  refused(~ x - x, "is 0")
  refused(~ delta * (1 + x), "same law at every `delta`")
  refused(y ~ 1 + x, "one-sided")
  refused(3, "a name or a formula")
  refused(reformulate(rep("x", 300)), "too long")
  expect_error(lps_model(c("beta", "delta"), baseline = "akash"), "`delta` in `free` is no param")
  expect_error(lps_model(c("beta", "nu"), baseline = "lognormal"), "`nu` in `free` is no param")
  d <- lps_dist(lps_model("beta", baseline = ~ 1 + x^4), beta = 1)
  attr(d$member$baseline, "polynomial")[2, "x"] <- 400
  expect_error(lps_pdf(d, 1), "damaged")
})

test_that("R and the core have one table of parameters", {
  expect_equal(family_names$usual, usual_values)
})
