# Under any progressive plan with r failures, an exponential rate's estimate is r beta / G, where G
# is gamma with shape r.
exponential <- lps_dist("exp", beta = 2)
scheme <- c(3, 0, 0, 2, 0, 4)
progressive <- lps_plan(removed = scheme)
observed <- lps_progressive(c(0.1, 0.2, 0.4, 0.5, 0.9, 1.4), scheme)

expect_inverse_gamma <- function(estimates, beta, failures) {
  expect_gt(ks.test(failures * beta / estimates, "pgamma", failures)$p.value, 0.001)
}

test_that("a study under a plan has the estimator's exact law, and prints its median", {
  study <- lps_study(exponential, reps = 1500, plan = progressive, seed = 1)
  expect_identical(study$n, 15)
  estimates <- attr(study, "estimates")$beta
  expect_inverse_gamma(estimates, 2, 6)
  shown <- paste0("Progressive type II plan.*mean +median.* ", signif(median(estimates), 3), " ")
  expect_output(print(study), shown)
  study <- lps_study(exponential, c(5, 40), 700, plan = lps_plan(failures = 4), seed = 1)
  expect_inverse_gamma(attr(study, "estimates")$beta, 2, 4)
})

test_that("a type I test that sees no failure counts as failed", {
  study <- lps_study(exponential, 5, 1000, plan = lps_plan(time = 0.1), seed = 1)
  expect_gt(binom.test(round(1000 * study$failed), 1000, exp(-1))$p.value, 0.001)
})

test_that("a plan that censors nothing changes nothing", {
  run <- function(...) as.data.frame(lps_study(exponential, 8, 30, c("mle", "ls"), seed = 1, ...))
  expect_identical(run(plan = lps_plan(failures = 8)), run())
  boot <- function(...) lps_boot(lps_fit(repair40, "exp"), 30, seed = 1, ...)[c("estimates", "gof")]
  expect_identical(boot(plan = lps_plan()), boot())
})

test_that("a bootstrap under a plan repeats the test", {
  fit <- lps_fit(observed, "exp")
  expect_no_warning(boot <- lps_boot(fit, 1500, plan = progressive, seed = 1))
  expect_inverse_gamma(boot$estimates, coef(fit), 6)
  expect_output(print(boot), "Progressive type II plan for 15 units")
})

test_that("weights count as units, and covariates stay with theirs", {
  skip_if_not_installed("survival")
  fit <- lps_fit(survival::Surv(c(1:4, 4), c(1, 1, 1, 1, 0)), "exp", weights = c(1, 1, 1, 1, 6))
  boot <- lps_boot(fit, 500, plan = lps_plan(failures = 4), seed = 1)
  expect_inverse_gamma(boot$estimates, coef(fit), 4)

  units <- data.frame(fast = rep(0:1, each = 100))
  life <- withr::with_seed(1, rexp(200, exp(units$fast)))
  units$y <- survival::Surv(pmin(life, sort(life)[150]), rank(life) <= 150)
  fit <- lps_fit(y ~ fast, "exp", units)
  boot <- lps_boot(fit, 100, plan = lps_plan(failures = 150), seed = 1)
  expect_lt(abs(mean(boot$estimates[, "fast"]) - coef(fit)[["fast"]]), 0.07)
})

test_that("a bootstrap warns when the data do not follow its plan", {
  boot <- function(y, ...) lps_boot(lps_fit(y, "exp"), 2, plan = lps_plan(...), seed = 1)
  expect_warning(boot(observed, removed = rev(scheme)), "do not follow")
  expect_warning(boot(observed, failures = 6), "do not follow")
  expect_warning(boot(observed, failures = 5), "do not follow")
  expect_warning(boot(observed, removed = scheme, time = 1), "do not follow")
  expect_no_warning(boot(observed, removed = scheme, time = 2))
  stopped <- lps_progressive(c(0.1, 0.2, 0.4), scheme[1:3], 15, 0.45)
  expect_no_warning(boot(stopped, removed = scheme, time = 0.45))
  expect_warning(boot(stopped, removed = scheme), "do not follow")
  expect_output(print(boot(1:9, time = 10)), "Goodness of fit")
})

test_that("what a plan cannot go with is refused", {
  study <- function(...) lps_study(exponential, ..., plan = progressive)
  expect_error(study(c(15, 20)), "6 failures \\+ 9 removed = 15 units, but `n` is 20")
  expect_error(study(censoring = 0.2), "leave out `censoring`")
  expect_error(study(scheme = "time"), "leave out `censoring` and `scheme`")
  expect_error(study(method = c("mle", "ls")), "`plan` needs `method")
  expect_error(lps_study(exponential, 9, plan = 3), "result of lps_plan")
  fit <- lps_fit(repair40, "exp")
  expect_error(lps_boot(fit, plan = progressive), "= 15 units, but `fit` has 40")
  expect_error(lps_boot(fit, type = "rows", plan = lps_plan(5)), "parametric")
  expect_error(lps_boot(update(fit, method = "ls"), plan = lps_plan(5)), "`plan` needs `method")
  skip_if_not_installed("survival")
  late <- lps_fit(survival::Surv(repair40 / 2, repair40, rep(1, 40)), "exp")
  expect_error(lps_boot(late, plan = lps_plan(5)), "delayed entry")
})

test_that("the methods of plans, studies and bootstraps warn of unused arguments", {
  boot <- lps_boot(lps_fit(repair40, "exp"), 40, seed = 1)
  study <- lps_study(exponential, 5, 5, seed = 1)
  for (method in list(coef, vcov, confint)) expect_warning(method(boot, typo = 1), "`typo`")
  for (x in list(boot, study, progressive)) {
    expect_warning(capture.output(print(x, typo = 1)), "`typo`")
  }
  expect_warning(as.data.frame(study, typo = 1), "`typo`")
  expect_no_warning(data.frame(study, extra = 1))
  expect_identical(rownames(as.data.frame(study, row.names = "a")), "a")
})
