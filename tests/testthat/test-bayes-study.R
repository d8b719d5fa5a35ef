d <- lps_dist("exp", beta = 2)
prior <- list(beta = lps_prior("gamma", shape = 2, rate = 3))

test_that("under a plan, each sample's Bayes estimate is the conjugate one", {
  study <- lps_study(d, 12, 100, c("mle", "bayes"), plan = lps_plan(8), prior = prior, seed = 1)
  estimates <- split(attr(study, "estimates")$beta, attr(study, "estimates")$method)
  rates <- 3 + 8 / estimates$mle
  expect_equal(estimates$bayes, 10 / rates, tolerance = 0.02)
  row <- study[study$method == "bayes", ]
  expect_equal(row$width, mean(diff(qgamma(c(0.025, 0.975), 10)) / rates), tolerance = 0.02)
  expect_output(print(study), "beta ~\\s+gamma")
  alone <- lps_study(d, 12, 100, plan = lps_plan(8), seed = 1)
  expect_identical(attr(alone, "estimates")$beta, estimates$mle)
})

test_that("the default priors serve a study, and workers do not change it", {
  skip_if_not_installed("future")
  skip_on_cran()
  run <- function() {
    lps_study(lps_dist("weibull", beta = 1e-6, alpha = 2), 40, 50, "bayes", seed = 1)
  }
  study <- run()
  expect_equal(study$median[study$parameter == "alpha"], 2, tolerance = 0.1)
  old <- future::plan(future::multisession, workers = 2)
  withr::defer(future::plan(old))
  expect_identical(run(), study)
})

test_that("a study checks its prior before it starts", {
  negative <- list(beta = lps_prior("unif", -2, -1))
  expect_error(lps_study(d, 10, 5, "bayes", prior = negative), "rules out every value")
  expect_error(lps_study(d, 10, 5, "bayes", prior = list(alpha = prior$beta)), "`alpha`")
  expect_warning(lps_study(d, 10, 5, prior = prior), "`prior` is not used")
  expect_error(lps_study(d, 10, 5, c("bayes", "ls"), censoring = 0.2), "complete samples only")
})
