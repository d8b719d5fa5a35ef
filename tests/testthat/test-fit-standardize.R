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
