# Objects saved in each format. Every later version must open them whole.
saved <- function(name, format = 1) {
  readRDS(test_path("fixtures", paste0("format-", format), paste0(name, ".rds")))
}

holds_pointer <- function(x) {
  typeof(x) %in% c("externalptr", "weakref") ||
    any(vapply(c(if (is.list(x)) unclass(x), attributes(x)), holds_pointer, TRUE))
}

test_that("a saved distribution opens", {
  # lps_dist("lindleylog", beta = 2.5, lambda = 0.7), and the smallest of four such lifetimes.
  d <- saved("dist")
  expect_equal(lps_pdf(d$plain, 1:3), textbook_pdf(1:3, 2.5, 0.7))
  expect_equal(lps_cdf(d$order, 1), 1 - textbook_survival(1, 2.5, 0.7)^4)
  area <- integrate(textbook_survival, 0, Inf, 2.5, 0.7)$value
  expect_equal(mean(d$plain), area, tolerance = 1e-7)
  expect_output(print(d$order), "order statistic 1 of 4")
})

test_that("a saved fit opens", {
  # lps_fit(aircon), and an exponential regression of the weaning times on factor(smoke).
  fits <- saved("fit")
  estimates <- as.list(coef(fits$plain))
  expect_equal(log_lik(fits$plain), sum(log(do.call(textbook_pdf, c(list(aircon), estimates)))))
  expect_equal(predict(fits$plain, at = 50)$estimate, do.call(textbook_survival, c(50, estimates)))
  expect_equal(confint(fits$plain), confint(lps_fit(aircon)), tolerance = 1e-6)
  expect_equal(lps_gof(fits$plain)$AIC, 2067.9, tolerance = 1e-4)
  means <- with(weaning, tapply(time, smoke, sum) / tapply(status, smoke, sum))
  expect_equal(predict(fits$regression, data.frame(smoke = 0:1), "mean")$estimate, unname(c(means)))
  expect_output(print(summary(fits$regression)), "35 right-censored")
})

test_that("a saved study opens", {
  # lps_study(lps_dist("exp", beta = 2), c(10, 40), 400, seed = 1). The estimate's mean is
  # beta n / (n - 1).
  study <- saved("study")
  expect_lt(max(abs(study$mean - 2 * study$n / (study$n - 1)) / study$bias_se), 3)
  expect_output(print(study), "beta")
  withr::local_pdf(NULL)
  expect_no_error(plot(study))
})

test_that("a cured lognormal law saved in format 2 opens", {
  # The lognormal law with beta = 1 and alpha = 2, in a mixture with 30% cured.
  d <- saved("dist", 2)
  expect_equal(lps_cdf(d, 1:3), 0.7 * plnorm(1:3, 0, 0.5))
  expect_identical(mean(d), Inf)
})

test_that("a cure regression saved in format 2 opens", {
  # A Weibull mixture for the deaths in survival::ovarian, with a time ratio for `rx`.
  fit <- saved("fit", 2)
  b <- as.list(coef(fit))
  uncured <- exp(-b$beta * (400 * exp(-b$rx * 1:2))^b$alpha)
  expect_equal(
    predict(fit, data.frame(rx = 1:2), at = 400)$estimate, b$cure + (1 - b$cure) * uncured
  )
  expect_output(print(summary(fit)), "[Tt]ime ratio")
})

test_that("new objects hold no pointers, and one from a later format is refused", {
  fit <- lps_fit(time ~ factor(smoke), "weibull", weaning)
  d <- lps_dist("lindley", beta = 1)
  expect_false(holds_pointer(list(fit, d, lps_study(d, 10, 5, seed = 1))))
  d$format <- fit$format <- 99L
  expect_error(mean(d), "newer version")
  expect_error(predict(fit), "newer version")
})

test_that("a planned study, a bootstrap and a posterior saved in format 2 open", {
  # All are of the exponential law. From the first 8 failures of 20 at beta = 2, the estimate's mean
  # is 16 / 7.
  study <- saved("study", 2)
  expect_lt(abs(study$mean - 16 / 7) / study$bias_se, 3)
  expect_output(print(study), "8")
  # On repair40, where a gamma prior with shape 2 and rate 1 is conjugate.
  boot <- saved("boot", 2)
  exact <- 40 * 40 / sum(repair40) / qgamma(c(0.975, 0.025), 40)
  expect_equal(c(confint(boot)), exact, tolerance = 0.05)
  post <- saved("posterior", 2)
  expect_equal(coef(post)[["beta"]], 42 / (1 + sum(repair40)), tolerance = 0.02)
  expect_equal(predict(post, at = 3)$estimate, (1 + 3 / (1 + sum(repair40)))^-42, tolerance = 0.02)
})

test_that("a centred fit and a polynomial law saved in format 3 open", {
  # Lindley's law with a hazard ratio for `rx` in survival::ovarian, whose deaths have a mean `rx`
  # of 17 / 12. And the law of 1 + delta x^4 at beta = 1 and delta = 1 / 24.
  fit <- saved("fit", 3)$centred
  b <- as.list(coef(fit))
  baseline <- (1 + b$beta * 400 / (1 + b$beta)) * exp(-b$beta * 400)
  expect_equal(
    predict(fit, data.frame(rx = 1:2), at = 400)$estimate, baseline^exp(b$rx * (1:2 - 17 / 12))
  )
  expect_equal(lps_cdf(saved("dist", 3), 1:3), (pexp(1:3) + pgamma(1:3, 5)) / 2)
})

test_that("a frailty, competing causes and units saved in format 3 open", {
  # All are exponential: for survival::kidney, shock_absorbers and survival::heart.
  fits <- saved("fit", 3)
  b <- as.list(coef(fits$frailty))
  expect_equal(
    predict(fits$frailty, at = 100)$estimate, (1 + b$variance * b$beta * 100)^(-1 / b$variance)
  )
  expect_equal(predict(fits$causes, type = "incidence", at = Inf)$estimate, c(7, 4) / 11)
  expect_equal(nobs(fits$units), 103)
  for (fit in fits) expect_output(print(summary(fit)), "log-likelihood")
  expect_false(holds_pointer(fits))
})
