local_survival()

# For r exponential failures, the likelihood ratio of the rate has an exact distribution.
exact_drop <- function(r) {
  fall <- function(total) total - r - r * log(total / r)
  coverage <- function(drop) {
    gap <- function(total) fall(total) - drop
    ends <- vapply(c(1e-9, 99), function(far) uniroot(gap, c(far, r))$root, 0)
    diff(pgamma(ends, r))
  }
  uniroot(function(drop) coverage(drop) - 0.95, c(1, 4))$root
}

falls_of <- function(rates, fit, r) r * (rates / coef(fit) - 1 - log(rates / coef(fit)))

test_that("the cut-off is the exact one of a type II test, by every route", {
  fit <- lps_fit(Surv(rep(2, 12), rep(1:0, c(1, 11))), "exp")
  rates <- c(confint(fit, method = "calibrated", replicates = 3999))
  # The usual cut-off is 15% lower, and the simulation's error is 3%.
  expect_equal(falls_of(rates, fit, 1), rep(exact_drop(1), 2), tolerance = 0.07)
  rates <- c(confint(fit, method = "calibrated", replicates = 199))
  mean <- predict(fit, type = "mean", interval = "calibrated", replicates = 199)
  expect_equal(c(mean$upper, mean$lower), 1 / rates, tolerance = 1e-5)
  median <- lps_interval(fit, median, method = "calibrated", replicates = 199)
  expect_equal(c(median$upper, median$lower), log(2) / rates, tolerance = 1e-5)
})

test_that("the plan is read from the data, or given", {
  plan_of <- function(time, status) apparent_plan(quiet_fit(Surv(time, status), "exp"))
  expect_identical(plan_of(c(1, 1, 3, 3, 3), c(1, 1, 1, 0, 0)), lps_plan(3))
  progressive <- plan_of(c(1, 1, 1, 2, 3, 3), c(1, 0, 0, 1, 1, 0))
  expect_identical(progressive, lps_plan(removed = c(2, 0, 1)))
  expect_null(plan_of(c(1, 2, 3, 4, 4), c(1, 1, 1, 0, 0)))
  expect_null(plan_of(c(1, 1, 1, 2, 3), c(1, 1, 0, 1, 1)))
  fit <- lps_fit(Surv(c(1, 2, 3, rep(3, 9)), rep(1:0, c(3, 9))), "weibull")
  limits <- function(...) confint(fit, "alpha", method = "calibrated", replicates = 199, ...)
  expect_identical(limits(plan = lps_plan(3)), limits())
  expect_false(identical(limits(plan = lps_plan(3, time = 3)), limits()))
  expect_gt(limits()[2], 1.15 * confint(fit, "alpha")[2])
})

test_that("calibration depends on the data alone, and leaves the random stream alone", {
  rows <- subset(lung, inst == 22)
  limits <- function(rows) {
    fit <- lps_fit(Surv(time, status) ~ age, "weibull", rows)
    confint(fit, method = "calibrated", replicates = 99)
  }
  set.seed(5)
  before <- .Random.seed
  first <- limits(rows)
  expect_identical(.Random.seed, before)
  expect_equal(limits(rows[rev(seq_len(nrow(rows))), ]), first, tolerance = 1e-5)
  usual <- confint(lps_fit(Surv(time, status) ~ age, "weibull", rows))
  expect_true(all(first[, 1] <= usual[, 1] + 1e-9 & first[, 2] >= usual[, 2] - 1e-9))
})

test_that("what cannot be calibrated is named", {
  fit <- lps_fit(repair40, "exp")
  expect_error(confint(fit, method = "calibrated", replicates = 10), "at least 19")
  expect_error(confint(fit, method = "calibrated", plan = 3), "`plan` must be")
  expect_warning(predict(fit, replicates = 99), "`replicates` is used only")
  expect_error(predict(lps_fit(repair40, "exp", robust = TRUE), interval = "calibrated"), "robust")
  halves <- lps_fit(repair40, "exp", weights = rep(0.5, 40), robust = FALSE)
  expect_error(confint(halves, method = "calibrated"), "simulates the data.*`weights`")
})

test_that("a level near 0 gives the estimate itself", {
  fit <- lps_fit(repair40, "exp")
  limits <- confint(fit, level = 1e-300, method = "calibrated", replicates = 99)
  expect_equal(c(limits), rep(1 / mean(repair40), 2), tolerance = 0.02)
})

test_that("a fit far along a ridge is also calibrated at the plainest law that the data allow", {
  x <- qunif(ppoints(20), 0.3, 3)
  fit <- quiet_fit(x, "powerlindleylog")
  plain <- plainest_fit(fit, 1.92)
  expect_gt(fit$working[["lambda"]], 10)
  expect_lt(plain$working[["lambda"]], 1)
  expect_gt(sum(log(lps_pdf(plain, x))), log_lik(fit) - 1.92)
  expect_identical(plainest_fit(lps_fit(x, "weibull"), 1.92), lps_fit(x, "weibull"))
  upper <- function(...) predict(fit, type = "quantile", at = 0.99, ...)$upper
  expect_gt(upper(interval = "calibrated"), 1.03 * upper(interval = "profile"))
})

test_that("beside an unknown shape, a lognormal median gets Student's interval", {
  x <- c(1.2, 3.4, 2.2, 7.9, 0.8, 2.9)
  fit <- lps_fit(x, "lognormal")
  ends <- predict(fit, type = "quantile", at = 0.5, interval = "calibrated", replicates = 2999)
  expect_equal(log(ends$upper / ends$lower), diff(t.test(log(x))$conf.int), tolerance = 0.06)
})

test_that("a plan that the data do not follow is named once, however many laws are sampled", {
  fit <- quiet_fit(component_failures, "powerlindleylog")
  expect_false(identical(plainest_fit(fit, nominal_drop(0.95))$working, fit$working))
  warnings <- capture_warnings(
    confint(fit, "alpha", method = "calibrated", replicates = 40, plan = lps_plan(40))
  )
  expect_length(grep("do not follow `plan`", warnings), 1)
})
