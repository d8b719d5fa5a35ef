local_survival()

spread_ratios <- function(boot) sqrt(diag(vcov(boot)) / diag(vcov(boot$fit)))

test_that("both bootstraps of a cure model agree with its standard errors", {
  fit <- lps_fit(Surv(time, status) ~ 1, "exp", cured_rows(300),
    cure = "mixture", anc = list(cure = ~arm)
  )
  for (type in c("parametric", "rows")) {
    ratios <- spread_ratios(lps_boot(fit, 80, type, seed = 1))
    expect_lt(max(abs(ratios[-1] - 1)), 0.25)
  }
  expect_error(lps_boot(fit, plan = lps_plan(failures = 100)), "might never end")
})

test_that("a cured draw is censored even where the data have no censoring", {
  fit <- lps_fit(repair46, "exp", cure = "mixture", fixed = list(cure = 0.3))
  sample <- withr::with_seed(1, resample_model(fit, 1))[[1]]
  expect_true(any(sample$upper == Inf) && all(sample$time < Inf))
})

test_that("a parametric bootstrap keeps to rtrunc, and refuses bhazard", {
  fit <- lps_fit(time ~ 1, "weibull", truncated_rows(), rtrunc = most)
  boot <- lps_boot(fit, 100, seed = 1)
  expect_lt(max(abs(spread_ratios(boot) - 1)), 0.25)
  expect_equal(colMeans(boot$estimates), coef(fit), tolerance = 0.03)
  expect_error(lps_boot(fit, plan = lps_plan(time = 5)), "right truncation")
  expect_error(lps_boot(lps_fit(aircon, "exp", bhazard = 1e-3)), "`bhazard`")
})

test_that("replicates on gengamma's other branch lie beyond the edge, and keep their law", {
  fit <- lps_fit(qgamma(ppoints(40), 40)^6, "gengamma")
  boot <- lps_boot(fit, 12, seed = 1)
  crossed <- boot$workings[, other_side] != fit$working[[other_side]]
  expect_true(any(crossed))
  expect_identical(boot$estimates[, "kappa"] == Inf, crossed)
  medians <- apply(boot$workings, 1, function(working) median(dist_at(fit$model, working)))
  expect_lt(max(abs(log(medians / qgamma(0.5, 40)^6))), 0.7)
})

test_that("a study of a cured law censors the share that was asked for", {
  for (type in c("mixture", "nonmixture")) {
    d <- lps_cure(lps_dist("exp", beta = 2), 0.3, type)
    study <- lps_study(d, 300, 40, censoring = 0.45, seed = 1)
    expect_equal(study$mean, c(2, 0.3), tolerance = 0.06)
    for (scheme in c("random", "time")) {
      design <- replace(attr(study, "design"), "scheme", scheme)
      sample <- withr::with_seed(1, study_samples(design, 2e4, 1))[[1]]
      expect_equal(mean(sample$upper == Inf), 0.45, tolerance = 0.03)
    }
  }
  expect_error(lps_study(d, 100, censoring = 0.2), "above their share")
  expect_error(lps_study(lps_order(d, 1, 2), 100), "must be a member")
})

test_that("studies of the standard laws find the truth", {
  for (model in c("lognormal", "loglogistic", "gompertz", "invweibull")) {
    study <- lps_study(lps_dist(model, beta = 1, alpha = 1.5), 400, 25, seed = 1)
    expect_equal(study$mean, c(1, 1.5), tolerance = 0.08)
  }
})
