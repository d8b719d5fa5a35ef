skip_if_not_installed("survival")
Surv <- survival::Surv # nolint: object_name_linter.
veteran <- survival::veteran

weibull_fit <- function(formula, data = veteran, ...) lps_fit(formula, "weibull", data, ...)

test_that("columns that would share a name are kept apart", {
  rows <- transform(veteran, k = factor(trt), k2 = karno, beta = age, beta_effect = diagtime)
  formula <- Surv(time, status) ~ k + k2 + beta + beta_effect
  fit <- weibull_fit(formula, rows)
  rival <- survival::survreg(formula, rows)
  expect_named(coef(fit), c("beta", "alpha", "k2.1", "k2", "beta_effect.1", "beta_effect"))
  expect_equal(unname(coef(fit)[-(1:2)]), -unname(coef(rival)[-1]) / rival$scale, tolerance = 1e-6)
  expect_equal(predict(fit, rows, "quantile")$estimate,
    unname(predict(rival, rows, type = "quantile", p = 0.5)),
    tolerance = 1e-6
  )
  named <- read_lifetimes(time ~ sdlog, transform(veteran, sdlog = age), parameters = "sdlog")
  expect_named(named$design$scale, "sdlog_effect")
})

test_that("an offset has a coefficient of 1 in the fit and in all that follows from it", {
  rows <- transform(veteran, offset = log(karno))
  fit <- lps_fit(Surv(time, status) ~ trt + offset(-offset), "exp", rows)
  rival <- glm(status ~ trt + offset(log(time / karno)), poisson, rows)
  expect_equal(coef(fit), c(beta = exp(coef(rival)[[1]]), coef(rival)[2]), tolerance = 1e-6)
  expect_no_match(capture_output(print(summary(fit))), "offset")
  rate <- exp(sum(coef(rival))) / c(20, 80)
  new <- data.frame(trt = 1, offset = log(c(20, 80)))
  expect_equal(predict(fit, new, "mean")$estimate, 1 / rate, tolerance = 1e-6)
  height <- function(b) logLik(glm(status ~ offset(log(time / karno) + b * trt), poisson, rows))
  drops <- as.numeric(logLik(rival)) - vapply(confint(fit, "trt"), height, 0)
  expect_equal(drops, rep(qchisq(0.95, 1) / 2, 2), tolerance = 1e-5)
  test <- anova(update(fit, . ~ . - trt), fit)
  expect_equal(test$statistic[2], anova(rival)$Deviance[2], tolerance = 1e-6)
  expect_error(anova(lps_fit(Surv(time, status) ~ 1, "exp", rows), fit), "not nested")
})

test_that("offsets add up, may be constant, and are kept by the bootstrap", {
  rows <- data.frame(time = aircon, dose = 5, size = 1:188 / 50)
  fit <- lps_fit(time ~ stats::offset(dose) + offset(size), "exp", rows)
  expect_equal(coef(fit), c(beta = 188 / sum(aircon * exp(5 + rows$size))))
  constant <- lps_fit(time ~ offset(dose), "exp", rows)
  expect_equal(coef(constant), c(beta = exp(-5) / mean(aircon)))
  for (type in c("parametric", "rows")) {
    limits <- confint(lps_boot(constant, 40, type = type, seed = 1))
    expect_lt(max(abs(log(limits / coef(constant)))), 0.5)
  }
})

test_that("special terms are refused by name, however they are written", {
  rows <- transform(veteran, strata = trt, cluster = celltype, ridge = age)
  refused <- function(terms, message) {
    expect_error(weibull_fit(eval(call("~", quote(time), substitute(terms))), rows), message)
  }
  refused(strata(strata), "strata\\(\\).*`anc`")
  refused(age:survival::strata(trt), "strata")
  refused(age * cluster(cluster), "cluster")
  refused(survival::pspline(age), "pspline")
  refused(ridge(ridge, theta = 1), "ridge")
  refused(frailty.gaussian(trt), "frailty.gaussian")
  refused(age - offset(karno), "offset\\(\\) must be a term of its own")
  refused(age * offset(karno), "offset\\(\\) must be a term of its own")
  refused(offset(celltype), "one number for each row")
  smooth <- survival::pspline
  refused(smooth(age), "penalised")
  expect_named(coef(weibull_fit(time ~ strata + ridge, rows))[3:4], c("strata", "ridge"))
  expect_warning(expect_length(coef(weibull_fit(time ~ time + age)), 3), "`time` is left out")
  expect_message(weibull_fit(time ~ 0 + celltype), "intercept")
})

test_that("subset, weights and NA choose the rows, and levels go after them", {
  rows <- transform(veteran, karno = ifelse(celltype == "adeno", NA, karno), n = rep_len(0:2, 137))
  formula <- Surv(time, status) ~ celltype + karno
  fit <- weibull_fit(formula, rows, weights = n, subset = celltype != "squamous")
  kept <- droplevels(subset(rows, celltype != "squamous" & n > 0 & !is.na(karno)))
  expect_equal(log_lik(fit), survival::survreg(formula, kept, weights = n)$loglik[2])
  expect_output(print(fit), "27 rows with NA dropped")
  rate <- function(...) coef(lps_fit(aircon, "exp", ...))[[1]]
  expect_equal(rate(subset = -(1:10)), 1 / mean(aircon[-(1:10)]))
  expect_equal(rate(subset = c(9, 9, 2)), 1 / mean(aircon[c(9, 9, 2)]))
  expect_equal(rate(subset = ifelse(aircon > 50, TRUE, NA)), 1 / mean(aircon[aircon > 50]))
  expect_equal(nobs(weibull_fit(time ~ 1, subset = c("3", "7", "20"))), 3)
  for (bad in list(c(TRUE, FALSE), 189, c(-1, 2), "a", rep(0:1, 94), FALSE, factor(1))) {
    expect_error(rate(subset = bad), "`subset`")
  }
  table <- lps_compare(formula, c("exp", "weibull"), veteran, subset = trt == 1)
  expect_equal(nobs(update(table$fits$exp, model = "gamma")), 69)
})

test_that("code passed through a wrapper means what it did where it was written", {
  k <- 50
  inner <- function(...) lapply("exp", function(model) lps_fit(time ~ age, model, veteran, ...))
  outer <- function(k, ...) inner(...)[[1]]
  fit <- (function(k) outer(9, weights = trt * k, subset = age > 20 * k))(3)
  expect_equal(nobs(fit), with(veteran, sum(3 * trt[age > 60])))
  expect_identical(fit$call$weights, quote(trt * k))
})

test_that("an id is named before its matrix is built", {
  rows <- data.frame(time = 1:5e4, id = paste0("u", 1:5e4), a = gl(250, 200), b = gl(250, 1, 5e4))
  expect_error(weibull_fit(time ~ id, rows), "`id`.*50000 levels")
  expect_error(weibull_fit(time ~ a * b, rows), "`a:b`")
  expect_error(weibull_fit(time ~ id, rows[1:8, ]), "`id`")
})

test_that("times are read from any class that holds them, or refused", {
  framed <- data.frame(y = Surv(veteran$time, veteran$status))
  rate <- c(beta = sum(veteran$status) / sum(veteran$time))
  expect_equal(coef(lps_fit(framed, "exp")), rate)
  spans <- list(from = as.difftime(1:3, units = "weeks"), to = as.difftime(31:33, units = "days"))
  expect_error(lps_fit(Surv(from, to, c(1, 1, 0)) ~ 1, "exp", spans), "`from`, `to`.*units")
  skip_if_not_installed("bit64")
  long <- veteran
  long[c("time", "age", "trt")] <- lapply(long[c("time", "age", "trt")], bit64::as.integer64)
  formula <- Surv(time, status) ~ age + I(age * 0.013 * age)
  expect_equal(log_lik(weibull_fit(formula, long, weights = trt)),
    survival::survreg(formula, veteran, weights = trt)$loglik[2]
  )
  expect_equal(coef(lps_fit(long$time, "exp")), c(beta = 1 / mean(veteran$time)))
  expect_error(lps_fit(Surv(long$time, long$status), "exp"), "integer64")
  expect_error(lps_cdf(lps_dist("exp", beta = 1), long$time), "integer64")
})

test_that("`anc` adds columns for other parameters, from the same rows", {
  rows <- transform(veteran, prior = replace(prior, 1:3, NA), twice = 2 * age)
  anc <- list(alpha = ~ celltype + age, gamma = ~prior)
  chosen <- rows$celltype != "large"
  read <- read_lifetimes(time ~ age + offset(trt), rows, subset = chosen, anc = anc)
  kept <- droplevels(subset(rows, celltype != "large" & !is.na(prior)))
  expected <- with(kept, cbind(age, trt, celltype == "smallcell", celltype == "adeno", age, prior))
  expect_equal(read$covariates, expected, ignore_attr = TRUE)
  expect_named(read$design$scale, c(
    "age", "(offset)", "alpha(celltypesmallcell)", "alpha(celltypeadeno)", "alpha(age)",
    "gamma(prior)"
  ))
  expect_identical(read$design$target, rep(c("main", "alpha", "gamma"), c(2, 3, 1)))
  expect_identical(new_covariates(read$design, kept), read$covariates)
  bare <- read_lifetimes(Surv(rows$time, rows$status), rows, anc = anc["gamma"])
  expect_identical(new_covariates(bare$design, rows[-(1:3), ]), bare$covariates)
  dotted <- read_lifetimes(time ~ 1, rows[c("time", "age")], anc = list(alpha = ~.))
  expect_identical(colnames(dotted$covariates), "alpha(age)")
  with_anc <- function(anc) read_lifetimes(time ~ 1, rows, anc = anc, parameters = "alpha")
  expect_warning(with_anc(list(alpha = ~ age + twice)), "`anc\\$alpha` are collinear.*`twice`")
  expect_error(with_anc(list(shape = ~age)), "`shape`")
  expect_error(with_anc(list(~age)), "name")
  expect_error(with_anc(~age), "list of one-sided")
  expect_error(with_anc(list(alpha = ~ offset(age))), "offset")
})

test_that("truncation, background hazards and clusters follow their rows", {
  rows <- data.frame(
    from = c(NA, 2, 3, 4, 5), to = c(4, 6, 3, NA, 7), id = c("b", "a", "b", "c", NA)
  )
  formula <- Surv(from, to, type = "interval2") ~ survival::cluster(id)
  read <- read_lifetimes(formula, rows, entry = c(1, 1, NA, 0, 0), bhazard = 1:5 / 10)
  expect_equal(read[c("time", "upper", "entry", "bhazard", "cluster")], list(
    time = c(1, 2, 4), upper = c(4, 6, Inf), entry = c(1, 1, 0), bhazard = c(0.1, 0.2, 0.4),
    cluster = 1:3
  ))
  expect_equal(read_lifetimes(formula, rows, rtrunc = 11:15)$rtrunc, 11:14)
  expect_null(read$covariates)
  taken <- take_rows(read, 3:2)
  expect_equal(taken[c("bhazard", "cluster")], list(bhazard = 2:1 / 5, cluster = 3:2))
  expect_null(read_lifetimes(1:3, rtrunc = Inf)$rtrunc)
  expect_error(read_lifetimes(formula, rows, entry = 2.5), "`entry` must come before.*1 row")
  expect_error(read_lifetimes(Surv(0:1, 2:3, c(1, 1)), entry = 1), "already")
  expect_error(read_lifetimes(formula, rows, rtrunc = 5), "`rtrunc`.*1 row")
  expect_error(read_lifetimes(1:3, bhazard = -1), "`bhazard`")
  expect_error(read_lifetimes(1:3, rtrunc = 4:5), "`rtrunc` has 2 values")
  days <- as.difftime(1:2, units = "days")
  expect_equal(read_lifetimes(days, rtrunc = as.difftime(1, units = "weeks"))$rtrunc, c(7, 7))
})
