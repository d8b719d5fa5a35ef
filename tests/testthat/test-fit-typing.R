local_survival()

aft <- function(formula, data, model = "weibull", ...) {
  lps_fit(formula, model, data, effect = "time", ...)
}

test_that("a fit owns its data", {
  skip_if_not_installed("data.table")
  rows <- data.table::as.data.table(transform(veteran, count = 1 + prior / 10))
  fit <- lps_fit(time ~ karno, "weibull", rows, weights = count)
  saved <- serialize(fit, NULL)
  data.table::setkey(rows, age)
  expect_identical(serialize(fit, NULL), saved)
})

test_that("a name in backticks comes from `newdata`", {
  rows <- setNames(veteran, sub("karno", "my score", names(veteran)))
  assign("my score", c(0, 0))
  expect_equal(
    predict(aft(Surv(time, status) ~ `my score`, rows), rows[1:2, ], "quantile")$estimate,
    predict(survreg(Surv(time, status) ~ karno, veteran), veteran[1:2, ], "quantile", p = 0.5),
    tolerance = 1e-6, ignore_attr = TRUE
  )
})

test_that("an aliased column is dropped, and its empty cell has no prediction", {
  rows <- subset(transform(veteran, trt = factor(trt)), trt == 1 | celltype != "adeno")
  cells <- Surv(time, status) ~ trt * celltype
  expect_warning(fit <- aft(cells, rows), "aliased")
  expect_equal(log_lik(fit), log_lik(survreg(cells, rows)))
  asked <- data.frame(trt = c("1", "2"), celltype = "adeno")
  expect_warning(found <- predict(fit, asked, at = 50), "says nothing")
  expect_identical(is.na(found$estimate), c(FALSE, TRUE))
  skip_if_not_installed("emmeans")
  means <- function(fit) summary(emmeans::emmeans(fit, ~ trt * celltype))$emmean
  lognormal <- suppressWarnings(aft(time ~ trt * celltype, rows, "lognormal"))
  expect_equal(means(lognormal), means(lm(log(time) ~ trt * celltype, rows)), tolerance = 1e-6)
})

test_that("na.exclude pads, and `cluster =` is cluster()", {
  fit <- aft(Surv(time, status) ~ wt.loss, lung, na.action = na.exclude)
  for (values in list(residuals(fit), fitted(fit), predict(fit, at = 9)$estimate)) {
    expect_identical(c(is.na(values)), is.na(lung$wt.loss))
  }
  expect_error(aft(Surv(time, status) ~ wt.loss, lung, na.action = na.fail), "14 rows")
  expect_equal(
    vcov(aft(Surv(time, status) ~ rx, rats, cluster = litter))["rx", "rx"],
    vcov(survreg(Surv(time, status) ~ rx, rats, cluster = litter))["rx", "rx"],
    tolerance = 1e-5
  )
  expect_warning(lps_fit(time ~ gamma(sex + 1), "exponentiatedlindley", lung), "`anc`")
  expect_error(lps_fit(time ~ shape(sex), "weibull", lung), "`anc`")
})

test_that("a likelihood that does not exist is refused", {
  rows <- truncated_rows()
  expect_error(lps_fit(time ~ 1, "weibull", rows, rtrunc = most, bhazard = 0.1), "`bhazard`")
  expect_error(lps_fit(time ~ 1, "weibull", rows, rtrunc = most, cure = "mixture"), "cancels")
  relative <- function(rates) coef(lps_fit(Surv(time, status) ~ 1, "exp", lung, bhazard = rates))
  expect_identical(relative(ifelse(lung$status == 2, 1e-4, NA)), relative(1e-4))
  expect_equal(
    coef(lps_fit(c(0.2, 1, 2), "exp", rtrunc = c(1 - 0.8, 9, 9))),
    coef(lps_fit(c(0.2, 1, 2), "exp", rtrunc = c(0.2, 9, 9)))
  )
})

test_that("on a ridge of shapes, an effect has the error that it has in the limiting law", {
  rows <- withr::with_seed(3, transform(data.frame(z = rnorm(80)), time = rlnorm(80, 0.5 * z)))
  # Symmetric log times leave the generalized gamma law nothing but its lognormal limit.
  rows <- rbind(rows, transform(rows, z = -z, time = 1 / time))
  ridge <- suppressWarnings(aft(time ~ z, rows, "gengamma"))
  expect_identical(ridge$status, "limit")
  expect_equal(vcov(ridge)["z", "z"], vcov(survreg(Surv(time) ~ z, rows, dist = "lognormal"))[2, 2],
    tolerance = 1e-3
  )
})

sites <- transform(subset(lung, !is.na(inst)), sex = factor(sex), old = factor(age > 62))

test_that("emmeans takes vcov., weights and an offset", {
  skip_if_not_installed("emmeans")
  skip_if_not_installed("sandwich")
  times <- Surv(time, status) ~ sex + old
  gap <- function(fit) {
    summary(pairs(emmeans::emmeans(fit, ~sex, vcov. = sandwich::vcovCL(fit, sites$inst))))$SE
  }
  expect_equal(gap(aft(times, sites)), gap(survreg(times, sites)), tolerance = 1e-4)
  means <- function(fit, ...) summary(emmeans::emmeans(fit, ~sex, ...))$emmean
  ours <- lps_fit(time ~ sex + old + offset(log(age)), "lognormal", sites,
    weights = ph.ecog + 1, effect = "time"
  )
  peer <- survreg(Surv(time) ~ sex + old + offset(log(age)), sites,
    weights = ph.ecog + 1, dist = "lognormal"
  )
  expect_equal(means(ours, weights = "prop"), means(peer, weights = "prop"), tolerance = 1e-6)
  expect_equal(means(ours, offset = 0), means(peer, offset = 0), tolerance = 1e-6)
})

test_that("sandwich knows subset and cluster(), and refuses what needs a linear model", {
  skip_if_not_installed("sandwich")
  times <- Surv(time, status) ~ wt.loss
  fit <- lps_fit(times, "weibull", sites, subset = age > 55, effect = "time")
  peer <- survreg(times, sites, subset = age > 55)
  expect_equal(sandwich::vcovCL(fit, ~inst)[3, 3], sandwich::vcovCL(peer, ~inst)[2, 2],
    tolerance = 1e-5
  )
  rows <- nobs(fit)
  expect_equal(
    sandwich::vcovHC(fit, "HC1")[3, 3], sandwich::sandwich(peer)[2, 2] * rows / (rows - 3),
    tolerance = 1e-5
  )
  clustered <- aft(Surv(time, status) ~ rx + cluster(litter), rats)
  expect_equal(sandwich::vcovCL(clustered, cadjust = FALSE), vcov(clustered))
  expect_error(sandwich::vcovHC(fit, "HC3"), "linear models")
  expect_error(sandwich::vcovCL(fit, ~inst, type = "HC2"), "linear models")
  expect_error(sandwich::vcovBS(fit), "lps_boot")
})

test_that("car, multcomp and mice work quietly, on a boundary too", {
  for (package in c("car", "multcomp", "mice")) skip_if_not_installed(package)
  fit <- lps_fit(Surv(time / 100, status) ~ karno, "twoparlindley", veteran)
  peer <- survreg(Surv(time / 100, status) ~ karno, veteran, dist = "exponential")
  z <- coef(peer)[[2]] / sqrt(vcov(peer)[2, 2])
  expect_identical(fit$status, "boundary")
  expect_equal(car::linearHypothesis(fit, "karno = 0")$Chisq[2], z^2, tolerance = 1e-5)
  expect_equal(car::Anova(fit, vcov. = 4 * vcov(fit))$Chisq, z^2 / 4, tolerance = 1e-5)
  expect_equal(car::deltaMethod(fit, "2 * karno")$SE, 2 * sqrt(vcov(peer)[2, 2]), tolerance = 1e-5)
  expect_equal(c(vcov(multcomp::glht(fit, "karno = 0"))), vcov(peer)[2, 2], tolerance = 1e-5)
  expect_error(car::linearHypothesis(fit, "delta = 1"), "standard error of `delta`")
  expect_error(multcomp::glht(fit, "delta = 1"), "standard error of `delta`")
  times <- Surv(time, status) ~ celltype + karno
  tukey <- function(fit) multcomp::glht(fit, multcomp::mcp(celltype = "Tukey"))
  expect_equal(vcov(tukey(aft(times, veteran))), vcov(tukey(survreg(times, veteran))),
    tolerance = 1e-5
  )
  fits <- lapply(1:2, function(i) aft(Surv(time, status) ~ age, lung[-i, ]))
  expect_no_warning(pooled <- mice::pool(mice::as.mira(fits)))
  expect_equal(pooled$pooled$estimate[3], mean(vapply(fits, function(one) coef(one)[[3]], 0)))
})

test_that("flexsurv can start from a fit on a ridge", {
  skip_if_not_installed("flexsurv")
  times <- qlnorm(ppoints(30), 0, 0.1)
  law <- lps_flexsurv("twoparlindley")
  said <- capture_warnings(peer <- flexsurv::flexsurvreg(Surv(times) ~ 1, dist = law))
  expect_match(said[1], "Do not trust")
  # The ridge leads to the gamma law of shape 2.
  expect_equal(peer$loglik, sum(dgamma(times, 2, 2 / mean(times), log = TRUE)), tolerance = 1e-3)
})
