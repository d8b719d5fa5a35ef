errors_of <- function(object) sqrt(diag(vcov(object)))

expect_ratios_near_one <- function(got, want, limit) expect_lt(max(abs(got / want - 1)), limit)

test_that("the parametric bootstrap of an exponential rate has its exact law", {
  fit <- lps_fit(bank_waiting[seq(5, 100, 5)], "exp")
  boot <- lps_boot(fit, 1999, seed = 1)
  # A replicate is beta * n / G, with G a gamma variate of shape n.
  scale <- coef(fit)[["beta"]] * 20
  expect_gt(ks.test(scale / boot$estimates[, "beta"], "pgamma", 20)$p.value, 0.001)
  expect_ratios_near_one(errors_of(boot), scale / (19 * sqrt(18)), 0.08)
  expect_ratios_near_one(confint(boot, level = 0.9), scale / qgamma(c(0.95, 0.05), 20), 0.04)
  expect_equal(c(confint(boot)), sort(boot$estimates)[c(50, 1950)])
  expect_identical(dimnames(confint(boot, 1)), list("beta", c("2.5 %", "97.5 %")))
  expect_identical(coef(boot), coef(fit))
  expect_identical(boot$format, 3L)
})

test_that("the K-S p-value allows for the estimation", {
  # Stephens (1974): with an estimated exponential rate, this statistic's 5% point is 1.094.
  n <- 30
  modified <- function(shape) {
    (lps_gof(lps_fit(qweibull(ppoints(n), shape), "exp"))$KS - 0.2 / n) *
      (sqrt(n) + 0.26 + 0.5 / sqrt(n))
  }
  shape <- uniroot(function(shape) modified(shape) - 1.094, c(1, 3))$root
  fit <- lps_fit(qweibull(ppoints(n), shape), "exp")
  gof <- lps_boot(fit, 1999, seed = 2)$gof
  expect_identical(gof$statistic, c("KS", "W_star", "A_star"))
  expect_equal(gof$value, unlist(lps_gof(fit)[gof$statistic], use.names = FALSE))
  expect_lt(abs(gof$p_value[1] - 0.05), 0.017)
  expect_gt(lps_gof(fit)$KS_p, 0.15)
  wrong <- lps_fit(c(1 + ppoints(50), 20 + ppoints(50)), "weibull")
  expect_identical(lps_boot(wrong, 49, seed = 2)$gof$p_value, rep(1 / 50, 3))
})

test_that("rows are resampled with weights as counts", {
  x <- c(1, 2, 4, 9)
  weights <- c(400, 300, 200, 100)
  # The rate is 1 / mean, so the delta method gives its error.
  all <- rep(x, weights)
  error <- sd(all) / sqrt(1000) / mean(all)^2
  for (fit in list(lps_fit(x, "exp", weights = weights), lps_fit(all, "exp"))) {
    boot <- lps_boot(fit, 600, "rows", seed = 3)
    expect_ratios_near_one(errors_of(boot), error, 0.12)
    expect_null(boot$gof)
  }
  expect_identical(
    lps_boot(lps_fit(x, "exp", weights = weights), 5, seed = 3)$gof$p_value,
    lps_boot(lps_fit(all, "exp"), 5, seed = 3)$gof$p_value
  )
  expect_error(lps_boot(lps_fit(x, "exp", weights = weights / 7)), "not whole numbers")
  expect_error(lps_boot(lps_fit(x, "exp", weights = weights * 1e5)), "above 5e7")
  expect_error(lps_boot(lps_fit(x, "exp", weights = weights * 1e9), 9, "rows"), "above 2\\^31")
})

test_that("every estimator is refitted by itself", {
  for (method in c("mle", "mps", "ls", "wls", "cvm", "ad", "mom")) {
    fit <- lps_fit(bank_waiting, "powerlindley", method = method)
    boot <- lps_boot(fit, 3, seed = 4)
    samples <- withr::with_seed(4, run_chunks(plan_chunks(100, 3), function(...) simulate(fit, 3)))
    refit <- lps_fit(samples[[1]]$sim_3, "powerlindley", method = method)
    expect_equal(boot$estimates[3, ], coef(refit), tolerance = 1e-6)
  }
})

test_that("fixed values and a local maximum are kept", {
  x <- withr::with_seed(5, rlindleybinom(2000, 1, 3, 5))
  fit <- lps_fit(x, "lindleybinom", fixed = list(m = 5, lambda = 3))
  expect_ratios_near_one(lps_boot(fit, 10, seed = 5)$estimates, 1, 0.1)
  lower <- lps_fit(weaning$time, "exppois", start = list(beta = 0.005, lambda = 12))
  expect_gt(median(lps_boot(lower, 20, "rows", seed = 5)$estimates[, "lambda"]), 5)
})

test_that("censoring, entry and covariates give the errors of the likelihood", {
  skip_if_not_installed("survival")
  data <- withr::with_seed(6, {
    group <- rep(0:1, 200)
    entry <- runif(400, 0, 0.5)
    life <- sqrt(entry^2 + rexp(400, exp(0.7 * group)))
    end <- pmax(entry, runif(400, 0, 1.5)) + 0.05
    data.frame(group, entry, time = pmin(life, end), status = life <= end)
  })
  fit <- lps_fit(survival::Surv(entry, time, status) ~ group, "weibull", data)
  for (type in c("parametric", "rows")) {
    boot <- lps_boot(fit, 200, type, seed = 6)
    expect_ratios_near_one(errors_of(boot), errors_of(fit), 0.2)
    expect_lt(max(abs(colMeans(boot$estimates) - coef(fit)) / errors_of(fit)), 0.4)
    expect_identical(is.null(boot$gof), type == "rows")
  }
  held <- lps_boot(update(fit, fixed = list(group = 0.7)), 3, seed = 6)
  expect_identical(dim(held$estimates), c(3L, 2L))
})

test_that("censoring times are drawn from their Kaplan-Meier estimate, beyond each failure", {
  withr::local_seed(7)
  # At 2, three units could be censored, since the failure there came first; at 4, two.
  units <- new_lifetimes(c(1, 2, 2, 4, 5), c(1, 2, Inf, Inf, 5))
  ends <- replicate(3000, censoring_sampler(units)())
  expect_identical(apply(ends[3:5, ], 1, unique), c(2, 4, Inf))
  for (row in 1:2) expect_ratios_near_one(table(ends[row, ]), rep(1000, 3), 0.1)
  # The last unit now enters after 2.
  units$entry <- c(0, 0, 0, 0, 3)
  ends <- replicate(3000, censoring_sampler(units)()[1])
  expect_ratios_near_one(table(ends), c(1500, 750, 750), 0.12)
})

test_that("interval-censored replicates keep the data's inspection times", {
  skip_if_not_installed("survival")
  lower <- floor(bank_waiting / 5) * 5
  fit <- lps_fit(survival::Surv(lower, lower + 5, type = "interval2"), "lindley")
  for (type in c("parametric", "rows")) {
    expect_ratios_near_one(errors_of(lps_boot(fit, 200, type, seed = 8)), errors_of(fit), 0.2)
  }
  samples <- withr::with_seed(8, resample_model(fit, 50))
  from <- unlist(lapply(samples, `[[`, "time"))
  to <- unlist(lapply(samples, `[[`, "upper"))
  expect_true(all(from %% 5 == 0 & (to - from == 5 | (from == 40 & to == Inf))))
  expect_ratios_near_one(tabulate(from / 5 + 1, 3), 5000 * diff(plindley(0:3 * 5, coef(fit))), 0.1)
})

test_that("current-status replicates are inspected independently of their lifetimes", {
  skip_if_not_installed("survival")
  visit <- rep(c(0.5, 1.5), 200)
  failed <- withr::with_seed(8, rexp(400)) < visit
  seen <- survival::Surv(ifelse(failed, NA, visit), ifelse(failed, visit, NA), type = "interval2")
  fit <- lps_fit(seen, "exp")
  samples <- withr::with_seed(8, resample_model(fit, 20))
  cells <- table(unlist(lapply(samples, function(one) paste(one$time, one$upper))))
  chances <- pexp(c(0.5, 1.5), coef(fit))
  expected <- 4000 * c(chances, 1 - chances)
  expect_ratios_near_one(c(cells[c("0 0.5", "0 1.5", "0.5 Inf", "1.5 Inf")]), expected, 0.1)
})

test_that("replicates that only repeat an extreme estimate give no interval", {
  skip_if_not_installed("survival")
  rows <- data.frame(time = c(bank_waiting, 1, 1, 1), status = rep(1:0, c(100, 3)))
  rows$arm <- 1 - rows$status
  fit <- quiet_fit(survival::Surv(time, status) ~ arm, "weibull", rows)
  boot <- lps_boot(fit, 39, seed = 1)
  expect_warning(limits <- confint(boot), "no bootstrap interval for `arm`")
  expect_identical(is.na(limits[, 2]), c(beta = FALSE, alpha = FALSE, arm = TRUE))
  expect_silent(confint(boot, "alpha"))
  expect_identical(is.na(suppressWarnings(errors_of(boot))), is.na(limits[, 2]))
  expect_output(print(boot), "no bootstrap interval")
  uncured <- lps_boot(lps_fit(bank_waiting, "weibull", cure = "mixture"), 39, "rows", seed = 1)
  expect_warning(expect_true(all(is.na(confint(uncured, "cure")))), "`cure`")
})

test_that("failed and limit replicates are counted and announced", {
  skip_if_not_installed("survival")
  fit <- lps_fit(survival::Surv(1:5, c(1, 0, 0, 0, 0)), "exp")
  expect_warning(boot <- lps_boot(fit, 300, "rows", seed = 9), "of 300 .* failed.*no events")
  expect_lt(abs(mean(boot$status == "failed") - 0.8^5), 0.1)
  expect_identical(is.na(boot$estimates[, 1]), boot$status == "failed")
  expect_equal(c(vcov(boot)), var(boot$estimates[, 1], na.rm = TRUE))
  expect_output(print(boot), paste(sum(boot$status == "failed"), "fits failed"))
  ridge <- lps_boot(suppressWarnings(lps_fit(bank_waiting, "twoparlindley")), 20, seed = 9)
  expect_warning(vcov(ridge), "edge of the search region")
  expect_warning(confint(ridge), "at least 39 replicates")
  expect_error(vcov(lps_boot(lps_fit(aircon), 1, seed = 9)), "fewer than two")
})

test_that("a custom model gives what the same model of the family gives", {
  own <- lps_fit(bank_waiting, lps_custom("own", dexp, pexp, list(rate = 1), lower = 0))
  for (type in c("parametric", "rows")) {
    custom <- lps_boot(own, 6, type, seed = 10)
    family <- lps_boot(lps_fit(bank_waiting, "exp"), 6, type, seed = 10)
    expect_equal(c(custom$estimates), c(family$estimates), tolerance = 1e-5)
    expect_equal(custom$gof, family$gof, tolerance = 1e-5)
  }
})

test_that("bad arguments are named", {
  fit <- lps_fit(aircon)
  expect_error(lps_boot(aircon), "`fit` must be a result")
  expect_error(lps_boot(fit, 1e12), "`reps` must")
  expect_error(lps_boot(fit, 9, "wild"), "`type` must")
  expect_error(confint(lps_boot(fit, 2, seed = 1), "theta"), "`parm` must")
})
