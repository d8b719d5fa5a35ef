test_that("moments and transforms are the published ones", {
  b <- 0.7
  akash <- lps_dist("akash", beta = b)
  r <- 1:6
  raw <- factorial(r) * (b^2 + (r + 1) * (r + 2)) / (b^r * (b^2 + 2))
  expect_equal(lps_moment(akash, r), raw, tolerance = 1e-14, ignore_attr = TRUE)
  central <- vapply(2:6, function(n) {
    sum(choose(n, 0:n) * c(1, raw)[1:(n + 1)] * (-raw[1])^(n:0))
  }, 0)
  expect_equal(lps_moment(akash, 2:6, central = TRUE), central,
    tolerance = 1e-12, ignore_attr = TRUE
  )
  expect_equal(
    unlist(lps_describe(akash))[1:5],
    c(raw[1], sqrt(central[1]) / c(1, raw[1]), central[2:3] / central[1]^c(1.5, 2)),
    tolerance = 1e-12, ignore_attr = TRUE
  )
  t <- c(-1e6, -2, 0.3, b - 1e-12)
  expected <- b^3 / (b^2 + 2) * (1 / (b - t) + 2 / (b - t)^3)
  expect_equal(lps_mgf(akash, t) / expected, rep(1, 4), tolerance = 1e-13, ignore_attr = TRUE)
  expect_equal(lps_mgf(akash, b), Inf, ignore_attr = TRUE)
})

test_that("the closed forms hold under a power of time, and diverge where they must", {
  model <- function(...) lps_model(c("beta", "alpha", "nu"), baseline = ~ x + x^3, ...)
  for (clock in c("power", "inverse")) {
    d <- lps_dist(model(clock = clock), beta = 2, alpha = 1.5, nu = 0.8)
    side <- if (clock == "power") 1 else -1
    orders <- side * c(-2.5, -1, 0.5, 3)
    expected <- vapply(orders, function(order) {
      integrate(function(y) {
        y^(side * order / 1.5) * exp(gamma_mixture(dgamma, y, c(0, 1, 0, 1), 2, 0.8, log = TRUE))
      }, 0, Inf, rel.tol = 1e-10)$value
    }, 0)
    expect_equal(lps_moment(d, orders), expected, tolerance = 1e-8, ignore_attr = TRUE)
    expect_equal(lps_moment(d, -side * 2.71), Inf, ignore_attr = TRUE)
  }
})

test_that("a narrow law keeps the digits of its variance", {
  d <- lps_dist(lps_model(c("beta", "nu"), baseline = ~1), beta = 3, nu = 1e8)
  expect_equal(lps_moment(d, 1), 1e8 / 3, tolerance = 1e-14, ignore_attr = TRUE)
  expect_equal(lps_moment(d, 2, central = TRUE), 1e8 / 9, tolerance = 1e-14, ignore_attr = TRUE)
})

test_that("under a series, the mgf is right beside its pole", {
  # The larger of a Poisson number of lifetimes has the density lambda f exp(-lambda S) / (1 -
  # e^-lambda).
  d <- lps_dist("lpsfamily",
    beta = 1, lambda = 2, nu = 1.5, series = "poisson", system = "max", baseline = "akash"
  )
  for (gap in c(1e-2, 1e-7)) {
    shortfall <- integrate(function(x) {
      s <- exp(gamma_mixture(pgamma, x, c(1, 0, 1), 1, 1.5, lower.tail = FALSE, log.p = TRUE))
      -expm1(-2 * s) * exp(gamma_mixture(dgamma, x, c(1, 0, 1), 1, 1.5, log = TRUE) + (1 - gap) * x)
    }, 0, 80, rel.tol = 1e-12)$value
    weights <- gamma_weights(c(1, 0, 1), 1, 1.5)
    whole <- sum(exp(weights$log) / (1 - (1 - gap))^weights$shape)
    expect_equal(lps_mgf(d, 1 - gap), 2 * (whole - shortfall) / -expm1(-2),
      tolerance = 1e-9, ignore_attr = TRUE
    )
  }
})

test_that("derivatives are exact, far out and at delta = 0 too", {
  skip_if_not_installed("survival")
  x <- c(1e-30, 0.4, 2, 7, 3000)
  rows <- survival::Surv(c(x, x), rep(1:0, each = 5))
  baseline <- ~ beta + (1 + delta * x)^2 * x
  for (at in list(
    c(beta = 0.6, alpha = 1.1, delta = 2, nu = 1.7), c(beta = 0.6, lambda = 0.5, delta = 0.3),
    c(beta = 0.6, kappa = 0.5, nu = 1)
  )) {
    model <- lps_model(names(at), baseline = baseline)
    exact <- function(v) lps_loglik(do.call(lps_dist, c(list(model), as.list(v))), rows, 2)
    by_hand <- function(v) {
      member <- c(as.list(v), baseline = baseline)
      sum(
        family_at(member, "d", x, log = TRUE),
        family_at(member, "p", x, lower.tail = FALSE, log.p = TRUE)
      )
    }
    for_each_path(function(path) {
      found <- exact(at)
      expect_equal(c(found), by_hand(at), tolerance = 1e-13)
      slope <- function(v) attr(exact(v), "gradient")
      expect_equal(slope(at) / numeric_jacobian(by_hand, at), at / at, tolerance = 1e-6)
      expect_equal(attr(found, "hessian"), numeric_jacobian(slope, at),
        tolerance = 1e-7, ignore_attr = TRUE
      )
    })
  }
  # log f = log(1 + delta x^2) - log(1 + 2 delta / beta^2) + what has no delta.
  d <- lps_dist(lps_model(c("beta", "delta"), baseline = ~ 1 + delta * x^2), beta = 2, delta = 0)
  for_each_path(function(path) {
    found <- lps_loglik(d, x, 2)
    expect_equal(attr(found, "gradient")[["delta"]], sum(x^2 - 0.5))
    expect_equal(attr(found, "hessian")["delta", "delta"], sum(0.25 - x^4))
  })
})
