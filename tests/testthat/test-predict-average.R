models <- lps_compare(repair46, c("lognormal", "loglogistic", "exp", "weibull"))

test_that("a comparison averages its models, and its limits are the union of theirs", {
  y <- log(repair46)
  sigma <- sqrt(mean((y - mean(y))^2))
  two <- models[models$model %in% c("lognormal", "exp"), ]
  logliks <- c(
    sum(dlnorm(repair46, mean(y), sigma, log = TRUE)) - 2,
    sum(dexp(repair46, 1 / mean(repair46), log = TRUE)) - 1
  )
  weights <- exp(logliks) / sum(exp(logliks))
  expect_equal(predict(two, type = "quantile")$estimate,
    sum(weights * c(exp(mean(y)), log(2) * mean(repair46)))
  )
  # The exponential law is 7.8 behind, so it counts only at a high level.
  level <- 1 - 1e-5
  room <- 23 * log1p(qt((1 + level) / 2, 44)^2 / 44) + c(0, diff(logliks))
  own <- exp(mean(y) + c(-1, 1) * sigma * qt((1 + level) / 2, 44) / sqrt(44))
  fall <- function(ratio) 46 * (ratio - 1 - log(ratio)) - room[2]
  rival <- log(2) * mean(repair46) / uniroot(fall, c(0.1, 1), tol = 1e-12)$root
  expect_gt(rival, own[2])
  found <- predict(two, type = "quantile", level = level)
  expect_equal(c(found$lower, found$upper), c(own[1], rival), tolerance = 1e-6)
  expect_equal(lps_interval(two, median, level), found[3:5], tolerance = 1e-6)
  expect_named(predict(two, conf.int = FALSE), c("row", "at", "estimate"))
})

test_that("a comparison of one model is that model, with profile limits", {
  alone <- predict(models$fits[[2]], at = 3, interval = "profile")
  expect_identical(predict(models[2, ], at = 3), alone)
  expect_equal(predict(models[4:1, ], at = 3), predict(models, at = 3))
  expect_error(predict(models[c("model", "AIC")]), "must keep its columns")
})

test_that("an infinite average names its model, and the limits hold the estimate", {
  heavy <- lps_compare(exp(qlogis(ppoints(25)) * 1.2), c("lognormal", "loglogistic", "weibull"))
  expect_warning(found <- predict(heavy, type = "mean", interval = "none"), "\"loglogistic\"")
  expect_identical(found$estimate, Inf)
  narrow <- predict(models, type = "quantile", at = 0.999, level = 0.01)
  expect_true(narrow$lower <= narrow$estimate && narrow$estimate <= narrow$upper)
})

test_that("regressions are standardised over a comparison", {
  both <- lps_compare(time ~ smoke, c("exp", "weibull"), weaning)
  new <- data.frame(smoke = 0:1)
  expect_equal(lps_standardize(both, new, at = 60)[3:5], predict(both, new, at = 60)[3:5],
    tolerance = 1e-5
  )
  expect_message(predict(both, at = 5), "a comparison gets Wald")
})

test_that("the limits widen to hold an average that a distant model pulls outside", {
  best <- data.frame(estimate = c(10, 10), lower = 9, upper = 11)
  table <- averaged_table(list(best, data.frame(estimate = c(-90, 110))), c(0.9, 0.1))
  expect_equal(table, data.frame(estimate = c(0, 20), lower = c(0, 9), upper = c(11, 20)))
})
