unit_rate <- lps_dist("exp", beta = 1)

test_that("both cures have their defining tails, density and quantiles", {
  x <- c(0, 1e-280, 1e-9, 0.4, 3, 30, 900)
  mixture <- lps_cure(unit_rate, 0.3)
  promotion <- lps_cure(unit_rate, 0.3, "non-mixture")
  for_each_path(function(path) {
    expect_each_close(lps_cdf(mixture, c(x, Inf)), 0.7 * pexp(c(x, Inf)), path)
    expect_each_close(lps_pdf(mixture, x, log = TRUE), log(0.7) - x, path)
    expect_each_close(lps_cdf(promotion, x), -expm1(log(0.3) * pexp(x)), path)
    expect_each_close(lps_hazard(promotion, x[-7]), -log(0.3) * dexp(x[-7]), path)
  })
  p <- c(0, 1e-200, 0.2, 0.69)
  expect_equal(quantile(mixture, c(p, 0.71, 1)), c(qexp(p / 0.7), Inf, Inf))
  expect_equal(quantile(promotion, c(p, 0.71)), c(qexp(log1p(-p) / log(0.3)), Inf))
  expect_identical(lps_hazard(mixture, Inf), 0)
})

test_that("what counts the cured is infinite, and the rest is of the uncured", {
  d <- lps_cure(unit_rate, 0.3)
  infinite <- c(mean(d), lps_moment(d, 0.01), lps_mrl(d, 2), lps_mgf(d, 1e-9), lps_deviation(d))
  expect_identical(infinite, rep(Inf, 5))
  expect_equal(lps_rmst(d, c(2, Inf)), c(0.6 + 0.7 * pexp(2), Inf))
  expect_equal(c(lps_mgf(d, -1), lps_moment(d, -0.5)), 0.7 * c(0.5, sqrt(pi)))
  beyond <- integrate(function(x) 0.7 * dexp(x) / x, 1, Inf, rel.tol = 1e-12)$value
  expect_equal(lps_moment(d, -1, given = 1), beyond / (0.3 + 0.7 * exp(-1)))
  expect_equal(lps_describe(d)[c("sd", "median", "mode")], c(Inf, log(3.5), 0), ignore_attr = TRUE)
  expect_equal(lps_stress_strength(d, unit_rate), 0.3 + 0.7 / 2)
  expect_equal(lps_stress_strength(unit_rate, d), 0.7 / 2)
  expect_identical(lps_hazard_shape(d)$shape, "decreasing")
  expect_equal(lps_loglik(d, c(1, 2)), 2 * log(0.7) - 3)
  expect_error(lps_entropy(d), "cured share")
  expect_error(lps_information(d), "a cure")
})

test_that("a cure goes over and under the other layers", {
  least <- lps_order(lps_cure(unit_rate, 0.3), 1, 2)
  expect_equal(lps_cdf(least, c(1, Inf), lower.tail = FALSE), (0.3 + 0.7 * exp(-c(1, Inf)))^2)
  expect_identical(mean(least), Inf)
  squared <- lps_transform(lps_cure(unit_rate, 0.3), function(x) x^2, function(x) 2 * x)
  expect_equal(c(lps_cdf(squared, c(2, Inf)), mean(squared)), c(0.7 * pexp(c(4, Inf)), Inf))
  for (d in list(least, lps_cure(lps_order(unit_rate, 1, 2), 0.09))) {
    draws <- simulate(d, 4000, seed = 1)
    expect_gt(binom.test(sum(draws == Inf), 4000, 0.09)$p.value, 1e-3)
    expect_gt(ks.test(lps_cdf(d, draws[draws < Inf]) / 0.91, punif)$p.value, 1e-3)
  }
})

test_that("no cure is the law itself, and a bad share is named", {
  expect_identical(lps_cure(unit_rate, 0), unit_rate)
  expect_equal(coef(lps_cure(unit_rate, 0.3)), c(beta = 1, cure = 0.3))
  expect_output(print(lps_cure(unit_rate, 0.3)), "cured share of 0.3 \\(mixture\\)")
  expect_error(lps_cure(unit_rate, 1), "`cure` must be at least 0 and below 1")
  expect_error(lps_cure(unit_rate, 0, "nonmixture"), "`cure` must be above 0")
  expect_error(lps_cure(unit_rate, 0.2, "none"), "`type` must be one of")
})
