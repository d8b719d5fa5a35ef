test_that("Lindley's moments, summaries and mgf match their closed forms", {
  for (b in extreme_betas) {
    d <- lps_dist("lindley", beta = b)
    r <- c(-0.999, -0.5, 0, 0.3, 1, 6, 20)
    expect_measure(lps_moment(d, r), gamma(r + 1) * (b + r + 1) / (b^r * (b + 1)))
    v <- b^2 + 4 * b + 2
    expect_measure(lps_describe(d)[-6], c(
      c(b + 2, sqrt(v)) / (b * (b + 1)), sqrt(v) / (b + 2),
      2 * (b^3 + 6 * b^2 + 6 * b + 2) / v^1.5,
      3 * (3 * b^4 + 24 * b^3 + 44 * b^2 + 32 * b + 8) / v^2, max(0, (1 - b) / b)
    ))
    expect_measure(plindley(lps_describe(d)[["median"]], b), 0.5)
    t <- b * c(-1e100, -1, 0, 1e-9, 0.5, 0.999, 1 - 1e-10, 1 - 1e-15)
    expect_measure(lps_mgf(d, t), b^2 * (b - t + 1) / ((b + 1) * (b - t)^2))
  }
})

test_that("Weibull's and gamma's moments match, from spikes at 0 to narrow laws", {
  for (b in extreme_betas) {
    for (a in c(0.1, 0.5, 2, 100)) {
      r <- c(-0.99 * a, 0.5, 2)
      d <- lps_dist("weibull", beta = b, alpha = a)
      expect_measure(lps_moment(d, r), b^(-r / a) * gamma(1 + r / a))
      expect_measure(lps_describe(d)[["mode"]], (max(0, 1 - 1 / a) / b)^(1 / a))
    }
    for (k in c(1e-3, 0.5, 3, 1e3)) {
      d <- lps_dist("gamma", beta = b, kappa = k)
      summaries <- c(k / b, sqrt(k) / b, 1 / sqrt(k), 2 / sqrt(k), 3 + 6 / k, max(0, k - 1) / b)
      expect_measure(lps_describe(d)[-6], summaries)
      central <- c(1, 0, k, 2 * k, 3 * k^2 + 6 * k) / b^(0:4)
      expect_measure(lps_moment(d, 0:4, central = TRUE), central)
      t <- b * c(-0.5, 0.3, 0.95, 1 - 1e-9)
      expect_measure(lps_mgf(d, t), (b / (b - t))^k)
    }
  }
})

test_that("the moments of Warahena-Liyanage and Pararai's Table 2 reproduce", {
  table <- rbind(
    c(1.5, 0.2, 0.88532, 1.47751, 3.56137, 11.14074, 42.68053, 193.0802, 0.8329, 0.94079, 1.77394),
    c(2.5, 0.8, 0.34703, 0.28771, 0.37932, 0.67679, 1.50879, 4.01367, 0.409, 1.17856, 2.38785),
    c(3, 0.1, 0.40608, 0.32071, 0.37171, 0.5645, 1.05659, 2.34584, 0.39472, 0.97202, 1.8689),
    c(5, 0.95, 0.11284, 0.04024, 0.02469, 0.02106, 0.02273, 0.02949, 0.16586, 1.46994, 3.0554),
    c(0.9, 0.9, 0.99769, 2.39911, 9.11713, 46.57626, 295.6918, 2230.434, 1.18479, 1.18754, 2.35858)
  )
  table <- cbind(table, c(7.5519, 11.24393, 8.09289, 16.52638, 10.93549))
  for (i in 1:5) {
    d <- lps_dist("lindleylog", beta = table[i, 1], lambda = table[i, 2])
    expect_measure(c(lps_moment(d, 1:6), lps_describe(d)[2:5]), table[i, -(1:2)], 1e-5, floor = 1)
  }
})

test_that("moments agree with the series of that paper's Lemmas 2.5 and 2.6", {
  # The part of E[X^r] that lies above t, when N has the probabilities `mass`.
  series <- function(beta, mass, r, t) {
    sum(vapply(seq_along(mass), function(n) {
      i <- rep(0:(n - 1), 2:(n + 1))
      j <- sequence(2:(n + 1)) - 1
      upper_gamma <- gamma(j + r + 1) * pgamma(n * beta * t, j + r + 1, lower.tail = FALSE)
      terms <- choose(n - 1, i) * choose(i + 1, j) * upper_gamma /
        (n^(j + r + 1) * beta^(r + j - i + 1))
      mass[n] * n * beta^2 * sum(terms) / (beta + 1)^n
    }, 0))
  }
  n <- 1:45
  masses <- list(
    logarithmic = 0.4^n / (n * -log(0.6)), geometric = dgeom(n - 1, 0.6),
    poisson = dpois(n, 0.4) / -expm1(-0.4), binomial = choose(5, n) * 0.4^n / (1.4^5 - 1)
  )
  for (name in names(masses)) {
    d <- lps_dist("lpsfamily", beta = 1.5, lambda = 0.4, series = name, m = 5)
    for (t in c(0, 0.7, 9)) {
      parts <- vapply(c(0, 0.5, 1, 4), series, 0, beta = 1.5, mass = masses[[name]], t = t)
      expect_measure(lps_moment(d, c(0.5, 1, 4), given = t), parts[-1] / parts[1])
    }
  }
})

test_that("a second peak far out in the tail is not missed", {
  # The minimum of N exponentials has the moments r! / N^r, so N = 1 dominates at high orders.
  n <- 1:2000
  for (case in list(c(300, 50), c(300, 56), c(1000, 144), c(1000, 160))) {
    r <- case[2]
    terms <- dpois(n, case[1], log = TRUE) + lgamma(r + 1) - r * log(n)
    d <- lps_dist("exppois", beta = 1, lambda = case[1])
    expect_measure(lps_moment(d, r), sum(exp(terms)))
    expect_measure(lps_moment(d, r, given = 1e-30), sum(exp(terms)))
  }
  t <- 1 - 2^-50
  d <- lps_dist("exppois", beta = 1, lambda = 40)
  expect_measure(lps_mgf(d, t), sum(dpois(n, 40) * n / (n - t)))
})

test_that("conditioning works where the survival underflows", {
  d <- lps_dist("exp", beta = 2)
  given <- c(1e-300, 0.1, 49, 51, 1e3, 1e9, 1e100)
  expect_measure(lps_moment(d, 2, given = given), given^2 + given + 0.5)
  expect_measure(lps_moment(d, 2, central = TRUE, given = given), rep(0.25, 7))
  expect_measure(lps_moment(d, 3, central = TRUE, given = given), rep(0.25, 7))
  expect_measure(lps_moment(d, -3, given = 1e-100), 1e200)
})

test_that("what diverges is Inf, without a warning", {
  d <- lps_dist("elep", beta = 2, lambda = 1, gamma = 0.3)
  expect_identical(expect_silent(lps_moment(d, c(-0.3, -0.31, -5))), rep(Inf, 3))
  expect_true(is.finite(lps_moment(d, -0.299)))
  expect_identical(expect_silent(lps_mgf(d, c(2, 3, Inf, -Inf))), c(Inf, Inf, Inf, 0))
  expect_identical(lps_mgf(lps_dist("weibull", beta = 1, alpha = 0.999), 1e-9), Inf)
  expect_identical(expect_silent(lps_mgf(lps_dist("weibull", beta = 1, alpha = 1.001), 3)), Inf)
  # The generator moves the pole to kappa * beta.
  d <- lps_dist("rbl", beta = 2, kappa = 3)
  expect_identical(is.finite(lps_mgf(d, c(5.9, 6))), c(TRUE, FALSE))
})

test_that("the mgf is finite at a pole that the tail's power makes integrable", {
  # The minimum of three gamma(1/2) values has a density near x^-1.5 exp(-3x).
  d <- lps_order(lps_dist("gamma", beta = 1, kappa = 0.5), 1, 3)
  # The integral of erfcx^2 gives its mgf at 3.
  expect_measure(lps_mgf(d, 3), 6 * sqrt(2) * asinh(1) / pi)
})

test_that("an integral that misses its tolerance warns", {
  series <- lps_dist("explog", beta = 1, lambda = 0.5)
  expect_warning(lps_moment(series, -1 + 1e-13), "missed its tolerance")
  d <- lps_order(lps_dist("exp", beta = 1), 2, 1e6)
  expect_warning(lps_mgf(d, 999999 * (1 - 1e-8)), "missed its tolerance")
})

test_that("the mode is the higher of two peaks", {
  for (lambda in c(0.5, 0.7, 0.9, 0.99)) {
    d <- lps_dist("lindleylog", beta = 0.1, lambda = lambda)
    x <- seq(0, 20, by = 0.001)
    highest <- x[which.max(dlindleylog(x, 0.1, lambda))]
    expect_measure(lps_describe(d)[["mode"]], highest, 1e-3, floor = 1)
  }
})

test_that("arguments keep their names and missing values, and bad ones are refused", {
  d <- lps_dist("exp", beta = 2)
  expect_equal(lps_moment(d, c(a = 1, b = NA)), c(a = 0.5, b = NA))
  expect_equal(lps_moment(d, 1, given = c(a = 1, b = NaN)), c(a = 1.5, b = NaN))
  expect_identical(dim(lps_mgf(d, diag(2))), c(2L, 2L))
  expect_identical(lps_moment(d, numeric()), numeric())
  expect_named(lps_describe(d), c("mean", "sd", "cv", "skewness", "kurtosis", "median", "mode"))
  expect_equal(mean(d), 0.5)
  expect_error(lps_moment(d, 0.5, central = TRUE), "`order` must be a whole number")
  expect_error(lps_moment(d, Inf), "`order` must be finite")
  expect_error(lps_moment(d, 1, given = Inf), "`given`")
  expect_error(lps_moment(d, "1"), "`order` must be numeric")
  expect_error(lps_describe(1), "`d` must be")
})
