local_survival()

times <- Surv(time, status) ~ age + sex

test_that("standardised predictions are flexsurv's", {
  skip_if_not_installed("flexsurv")
  fit <- lps_fit(times, "weibull", lung)
  rows <- lung[1:25, ]
  peer <- flexsurv::flexsurvreg(Surv(time, status) ~ age + sex, data = lung, dist = "weibull")
  for (type in c("survival", "hazard")) {
    theirs <- suppressMessages(flexsurv::standsurv(peer, rows, list(list(sex = 1), list(sex = 2)),
      type = type, t = c(100, 365), contrast = "ratio", trans.contrast = "log", ci = TRUE
    ))
    ours <- lps_standardize(fit, list(sex = 1:2), type, c(100, 365), "ratio", rows)
    expect_equal(unlist(ours[3:5]), unlist(theirs[paste0("contrast2_1", c("", "_lci", "_uci"))]),
      tolerance = 2e-3, ignore_attr = TRUE
    )
  }
})

test_that("every type is that of the mixture of the rows", {
  fit <- lps_fit(Surv(time, status) ~ log(age) + ph.ecog + factor(sex), "exp", lung,
    weights = age, subset = age > 50
  )
  rows <- subset(lung, age > 50 & !is.na(ph.ecog))
  rate <- coef(fit)[[1]] * exp(drop(cbind(log(rows$age), rows$ph.ecog, 1) %*% coef(fit)[-1]))
  over <- function(values) weighted.mean(values, rows$age)
  ours <- function(...) lps_standardize(fit, list(sex = 2), ...)$estimate
  alive <- exp(-200 * rate)
  expected <- c(
    survival = over(alive), cumhaz = -log(over(alive)), density = over(rate * alive),
    hazard = over(rate * alive) / over(alive), rmst = over((1 - alive) / rate),
    mrl = over(alive / rate) / over(alive)
  )
  expect_equal(vapply(names(expected), ours, 0, 200), expected)
  expect_equal(ours("mean"), over(1 / rate))
  expect_equal(ours("quantile", c(0, 1 - over(alive), 1, NA)), c(0, 200, Inf, NA))
})

test_that("a time ratio is the ratio of the population's quantiles, with its limits", {
  fit <- lps_fit(times, "lognormal", lung, effect = "time", robust = TRUE)
  peer <- survreg(times, lung, dist = "lognormal", robust = TRUE)
  ours <- lps_standardize(fit, list(sex = 1:2), "quantile", 0.3, "ratio")
  expect_equal(unlist(ours[3:5]), exp(c(coef(peer)[3], confint.default(peer)[3, ])),
    tolerance = 1e-5, ignore_attr = TRUE
  )
})

test_that("the cured count, and bad input is named", {
  fit <- lps_fit(Surv(time, status) ~ 1, "weibull", cured_rows(),
    cure = "mixture", anc = list(cure = ~arm)
  )
  shares <- plogis(qlogis(coef(fit)[["cure"]]) + c(0, coef(fit)[[4]]))
  arms <- list(arm = c("old", "new"))
  expect_equal(lps_standardize(fit, arms, "cure", contrast = "difference")$estimate, diff(shares))
  late <- (1 - mean(shares)) * c(0.9, 1.1)
  scale <- coef(fit)[["beta"]]^(-1 / coef(fit)[["alpha"]])
  expect_equal(lps_standardize(fit, type = "quantile", at = late)$estimate,
    c(qweibull(0.9, coef(fit)[["alpha"]], scale), Inf)
  )
  expect_error(lps_standardize(fit, list(sex = 1)), "`set` has `sex`")
  expect_error(lps_standardize(fit, list(arm = "other")), "`set` does not fit")
  expect_error(lps_standardize(fit, list(arm = "old"), contrast = "ratio"), "two settings")
  expect_error(lps_standardize(fit, newdata = data.frame(arm = NA)), "NA covariates")
  expect_error(lps_standardize(lps_fit(aircon)), "no covariates")
})

test_that("a group without events is not immortal by any route", {
  rows <- data.frame(
    time = c(qexp(ppoints(40)), rep(0.3, 3)), status = rep(1:0, c(40, 3)),
    group = rep(0:1, c(40, 3))
  )
  fit <- quiet_fit(Surv(time, status) ~ group, "exp", rows)
  groups <- list(group = 0:1)
  # No event in 0.9 units of time: the rate is at most the cut-off over that.
  least <- exp(-qchisq(0.95, 1) / 2 / 0.9)
  found <- lps_standardize(fit, groups, at = 1)
  expect_equal(c(found$lower[2], found$upper[2]), c(least, 1), tolerance = 1e-5)
  gain <- lps_standardize(fit, groups, at = 1, contrast = "difference")
  expect_true(gain$lower < least - found$estimate[1] + 1e-6 && gain$lower > least - found$upper[1])
  wald <- lps_standardize(fit, groups, at = 1, contrast = "difference", interval = "wald")
  expect_identical(wald$lower, NA_real_)
  failed_by_1 <- function(d) lps_cdf(d, 1)
  new <- as.data.frame(groups)
  expect_equal(lps_interval(fit, failed_by_1, newdata = new)$upper[2], 1 - least, tolerance = 1e-5)
  wald <- lps_interval(fit, failed_by_1, method = "wald", newdata = new)
  expect_identical(is.na(wald$upper), c(FALSE, TRUE))
  boot <- suppressWarnings(lps_boot(fit, 59, seed = 1))
  expect_warning(limits <- lps_interval(boot, failed_by_1, newdata = new), "without events")
  expect_identical(is.na(limits$upper), c(FALSE, TRUE))
})

test_that("a boundary counts in a population as it does for one row", {
  fit <- lps_fit(Surv(time, status) ~ karno, "weibull", veteran, cure = "mixture")
  new <- data.frame(karno = 60)
  expect_equal(lps_standardize(fit, at = 1000, newdata = new)[2:4],
    predict(fit, new, at = 1000)[3:5],
    tolerance = 1e-5
  )
  expect_equal(lps_standardize(fit, type = "cure")$upper, confint(fit, "cure")[2], tolerance = 1e-5)
  expect_message(lps_standardize(fit, at = 1:11), "more than 10")
  expect_named(lps_standardize(fit, at = 1, interval = "none"), c("at", "estimate"))
})

test_that("a large population's mean has the limits of the time ratio", {
  fit <- lps_fit(times, "weibull", lung, effect = "time")
  ratio <- lps_standardize(fit, list(sex = 1:2), "mean", contrast = "ratio", interval = "profile")
  expect_equal(c(ratio$lower, ratio$upper), exp(c(confint(fit, "sex"))), tolerance = 1e-5)
  laws <- row_laws(fit, fit$data$covariates)
  few <- condensed_population(laws, rep(1 / laws$count, laws$count))
  expect_identical(few$laws$count, 16L)
  expect_equal(sum(few$shares * exp(5 * few$laws$own$main)), mean(exp(5 * laws$own$main)))
})
