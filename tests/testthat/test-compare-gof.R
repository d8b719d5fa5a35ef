test_that("the statistics are those that the papers print", {
  gof <- lps_gof(lps_fit(aircon, "lindleylog"))
  expect_named(gof, c(
    "model", "status", "df", "logLik", "AIC", "AICc", "BIC", "HQIC", "KS", "KS_p", "W_star",
    "A_star", "SS"
  ))
  # Warahena-Liyanage and Pararai's Table 6, and Alkarni's Table 7.
  expect_equal(round(c(gof$AIC, gof$AICc, gof$BIC), 1), c(2067.9, 2068.0, 2074.4))
  expect_equal(c(gof$W_star, gof$A_star), c(0.02192, 0.16651), tolerance = 2e-4)
  expect_equal(round(c(gof$KS, gof$KS_p), c(4, 3)), c(0.0359, 0.969))
  expect_equal(lps_gof(lps_fit(aircon, "explog"))$SS, 0.07521, tolerance = 1e-3)
  # The Ristic-Balakrishnan paper's Table 5.
  expect_equal(lps_gof(lps_fit(component_failures, "lindley"))$HQIC, 243.084, tolerance = 1e-6)
})

test_that("the K-S test is base R's, and exact for a small sample", {
  x <- qlnorm(ppoints(20))
  reference <- ks.test(x, "pexp", 1 / mean(x), exact = TRUE)
  gof <- lps_gof(lps_fit(rev(x), "exp"))
  expect_equal(c(gof$KS, gof$KS_p), c(reference$statistic[[1]], reference$p.value))
  expect_null(attr(gof, "notes"))
})

test_that("normal scores are exact far out, where qnorm() was not before R 4.3", {
  # Under the standard lognormal law, the scores are the logarithms.
  score <- c(-400, -1, 0.5, 2, 300)
  found <- gof_statistics(lps_dist("lognormal", beta = 1, alpha = 1), exp(score))
  cramer <- sum((pnorm(c(scale(score))) - (1:5 - 0.5) / 5)^2) + 1 / 60
  expect_equal(found[["W_star"]], cramer * 1.1, tolerance = 1e-13)
  ends <- c(-Inf, score[-1], Inf, NA)
  expect_equal(normal_scores(-pnorm(-ends, log.p = TRUE)), ends, tolerance = 1e-14)
})

test_that("an outlier leaves A* finite and right, with or without log tails", {
  x <- c(qexp(ppoints(499)), 400)
  score <- -qnorm(-x / mean(x), log.p = TRUE)
  score <- (score - mean(score)) / sd(score)
  terms <- (2 * 1:500 - 1) * (pnorm(score, log.p = TRUE) + pnorm(-rev(score), log.p = TRUE))
  expected <- (-500 - mean(terms)) * (1 + 0.75 / 500 + 2.25 / 500^2)
  expect_equal(lps_gof(lps_fit(x, "exp"))$A_star, expected)
  plain <- lps_fit(x, custom_weibull(), fixed = list(alpha = 1))
  expect_equal(lps_gof(plain)$A_star, expected, tolerance = 1e-6)
})

test_that("ties bring one note, and weights are repeats", {
  expect_silent(gof <- lps_gof(lps_fit(c(1, 2, 2, 2, 5, 5, 9), "lindley")))
  expect_length(grep("ties", capture.output(gof)), 1)
  expect_equal(lps_gof(lps_fit(c(1, 2, 5, 9), "lindley", weights = c(1, 3, 2, 1))), gof)
})

test_that("a statistic with no meaning is NA, with the reason", {
  expect_na <- function(fit, columns, reason) {
    gof <- lps_gof(fit)
    expect_identical(names(gof)[is.na(gof)], columns)
    expect_match(attr(gof, "notes"), reason, all = FALSE)
  }
  distances <- c("KS", "KS_p", "W_star", "A_star", "SS")
  expect_na(lps_fit(time ~ smoke, "exp", weaning), c("KS_p", "SS"), "covariates")
  expect_na(lps_fit(1:4, "exp", weights = rep(1.5, 4)), distances, "whole numbers")
  expect_na(lps_fit(0:5, "exp"), c("W_star", "A_star"), "strictly between")
  expect_na(lps_fit(rep(2, 7), "exp"), c("W_star", "A_star"), "distinct")
  expect_na(lps_fit(1:2, "exp"), c("AICc", "HQIC"), "more observations")
  expect_error(lps_gof(aircon), "`fit` must be a result")
  skip_if_not_installed("survival")
  expect_na(lps_fit(survival::Surv(time, status) ~ 1, "exp", weaning), distances[c(2, 5)], "cens")
  expect_na(lps_fit(survival::Surv(1:5, 3:7, rep(1, 5)), "exp"), c("KS_p", "SS"), "delayed entry")
  expect_na(lps_fit(survival::Surv(1:5, 3:7, type = "interval2"), "exp"), distances, "interval")
  expect_na(lps_fit(1:5, "exp", bhazard = 0.01), distances, "background")
  expect_na(lps_fit(1:5, "exp", weights = 1:5, robust = TRUE), distances, "sampling")
})
