# Default priors that do not see how the data are typed, and the warnings about a posterior.

test_that("a default posterior is the same however the data are typed", {
  skip_if_not_installed("survival")
  Surv <- survival::Surv # nolint: object_name_linter.
  withr::local_seed(1)
  life <- rweibull(18, 1.5)
  rows <- data.frame(
    entry = 0, time = pmin(life, 1.2), status = life < 1.2, dose = rnorm(18), arm = gl(3, 6),
    w = 1:2
  )
  rows$status[rows$arm == 3] <- FALSE
  answer <- function(rows, new = data.frame(dose = 0.5, arm = "3"), unit = 1) {
    fit <- quiet_fit(Surv(entry, time, status) ~ arm + dose, "weibull", rows, weights = w)
    post <- lps_bayes(fit, draws = 20000, seed = 1)
    jacobian <- sum(rows$w * rows$status) * log(unit)
    c(post$log_evidence + jacobian, predict(post, new, at = 3 * unit)$estimate)
  }
  expected <- answer(rows)
  split <- survival::survSplit(Surv(entry, time, status) ~ ., rows, cut = 1:11 / 10)
  recoded <- transform(rows, arm = relevel(arm, "3"), dose = 100 - 7 * dose, time = 24 * time)
  for (found in list(
    answer(split), answer(transform(rows[rev(rep(1:18, rows$w)), ], w = 1)),
    answer(recoded, data.frame(dose = 96.5, arm = "3"), 24)
  )) {
    expect_lt(max(abs(found - expected) / c(0.04, 0.015)), 1)
  }
})

test_that("the default effects have the joint prior that the help page states", {
  rows <- data.frame(time = c(0.1, 3, 0.4, 9, 0.05, 1.5), a = c(0, 0, 1, 1, 2, 2), b = c(0:4, 7))
  x <- cbind(rows$a, rows$b)
  line <- lm(log(time) ~ a + b, rows)
  typical <- exp(mean(log(rows$time)) + sort(residuals(line))[3])
  masses <- 1 + rows$time / (rows$time + typical)
  precision <- cov.wt(x, masses, method = "ML")$cov * (min(1, sigma(line)) / 5)^2
  joint <- function(a, b) {
    sum(dexp(rows$time, exp(x %*% c(a, b)), log = TRUE)) + log(det(precision)) / 2 - log(2 * pi) -
      sum(c(a, b) * precision %*% c(a, b)) / 2
  }
  post <- long_run(lps_fit(time ~ a + b, "exp", rows, fixed = list(beta = 1)))
  expect_posterior(post, grid_posterior(joint, cells(-8, 10, 120), cells(-5, 3, 120)))
})

test_that("the default prior lets a steep law be steep", {
  withr::local_seed(1)
  rows <- data.frame(stress = rep(0:2, c(14, 4, 12)))
  rows$time <- rweibull(30, 60, 1000 * exp(-1.5 * rows$stress))
  for (effect in c("beta", "time", "hazard")) {
    fit <- lps_fit(time ~ stress, "weibull", rows, effect = effect)
    post <- expect_no_warning(lps_bayes(fit, seed = 1))
    expect_equal(c(confint(post, "alpha")), c(confint(fit, "alpha")), tolerance = 0.08)
  }
})

test_that("a conflict is reported, whether the prior or the data win it", {
  fit <- lps_fit(aircon, "exp")
  run <- function(...) lps_bayes(fit, list(beta = lps_prior(...)), seed = 1)
  expect_warning(post <- run("unif", 0.02, 0.03), "conflict. The prior holds `beta`")
  expect_output(print(post), "conflict")
  expect_warning(run("lnorm", 0, 1), "conflict. The data pull `beta`")
  expect_no_warning(run("unif", 0, 1000))
  expect_no_warning(run("gamma", 0.001, 0.001))
})

test_that("an estimate that does not exist says so", {
  # The posterior is a gamma law of shape 4 and rate 7.
  prior <- list(beta = lps_prior("gamma", 1, 1))
  post <- lps_bayes(lps_fit(1:3, "exp"), prior, seed = 1)
  expect_warning(coef(post, "linex", -7), "\"linex\" estimate of `beta` .* may not exist")
  expect_warning(coef(post, "entropy", 4), "may not exist")
  expect_no_warning(c(coef(post), coef(post, "linex", -2), coef(post, "entropy", 1), vcov(post)))
  expect_no_warning(predict(post, type = "mean"))
  # With the shape 1.01, the mean life has nearly no mean.
  lone <- lps_bayes(lps_fit(2, "exp"), list(beta = lps_prior("gamma", 0.01, 1)), seed = 1)
  expect_warning(predict(lone, type = "mean"), "1 prediction is decided by a few draws")
  post$draws[1] <- 1e4
  expect_warning(coef(post), "mean of `beta`")
  expect_warning(tidy(post), "mean of `beta`")
  expect_warning(vcov(post), "variance of `beta`")
  expect_output(print(post), "decided by a few draws")
})

test_that("loo() takes its documented arguments, and names any other", {
  skip_if_not_installed("loo")
  case <- conjugate_case(1600)
  logliks <- outer(c(as.matrix(case$post)), case$times, function(b, x) log(b) - b * x)
  expected <- suppressWarnings(loo::loo(logliks, r_eff = rep(0.5, 5), is_method = "tis"))
  found <- suppressWarnings(loo::loo(case$post, r_eff = 0.5, is_method = "tis", save_psis = TRUE))
  expect_equal(found$pointwise, expected$pointwise)
  expect_s3_class(found$tis_object, "tis")
  expect_error(loo::loo(case$post, r_eff = 1:2), "`r_eff`")
  expect_match(capture_warnings(loo::loo(case$post, draws = 1)), "`draws`", all = FALSE)
})

test_that("four failures are enough to show that a law is steep", {
  rows <- data.frame(stress = c(0, 0, 2, 2), time = c(1000, 950, 50, 48))
  post <- lps_bayes(lps_fit(time ~ stress, "weibull", rows), seed = 1)
  # The times at each stress differ by a twentieth, as they do for a shape of about 30.
  expect_gt(confint(post, "alpha")[2], 50)
})

test_that("an estimate that its prior rules out says so, though no draw shows it", {
  # The likelihood is positive at lambda = 0, so E lambda^-a is finite only for an a below the first
  # shape of the prior.
  fit <- lps_fit(aircon, "lindleylog")
  expect_warning(coef(lps_bayes(fit, seed = 1), "entropy", 1), "`lambda` does not exist")
  post <- lps_bayes(fit, list(lambda = lps_prior("beta", 2, 1)), seed = 1)
  expect_warning(coef(post, "entropy", c(lambda = 2, beta = 1)), "`lambda` does not exist")
  expect_no_warning(coef(post, "entropy", 1.9))
  expect_no_warning(coef(replace(post, "divergence", NULL), "entropy", 2))
  away <- lps_bayes(fit, list(lambda = lps_prior("unif", 0.5, 1)), seed = 1)
  expect_no_warning(coef(away, "entropy", 2))
  # It is positive at an infinite delta, so E exp(-a delta) needs the prior's rate to exceed -a.
  fit <- quiet_fit(aircon, "twoparlindley")
  expect_warning(coef(lps_bayes(fit, seed = 1), "linex", -0.1), "`delta` does not exist")
  post <- suppressWarnings(lps_bayes(fit, list(delta = lps_prior("exp", 5)), seed = 1))
  expect_warning(coef(post, "linex", -5), "`delta` does not exist")
  expect_no_warning(c(coef(post, "linex", -4), coef(post, "linex", 5)))
})

test_that("a rough standard deviation is reported, and an ordinary one is not", {
  skip_if_not_installed("survival")
  fit <- lps_fit(survival::Surv(time, status) ~ age + sex, "weibull", survival::lung)
  post <- lps_bayes(fit, seed = 1)
  expect_no_warning(c(tidy(post), vcov(post)))
  post$draws[1, "alpha"] <- 50
  expect_warning(tidy(post), "standard deviation of `alpha`")
})

test_that("loo() is quiet on a regression, whose rows have the textbook's likelihood", {
  skip_if_not_installed("loo")
  skip_if_not_installed("survival")
  rows <- survival::lung[1:80, ]
  fit <- lps_fit(survival::Surv(time, status) ~ sex, "weibull", rows, anc = list(alpha = ~age))
  post <- lps_bayes(fit, draws = 1000, chains = 1, seed = 1)
  dead <- rows$status == 2
  logliks <- t(apply(as.matrix(post), 1, function(b) {
    shape <- b[["alpha"]] * exp(b[["alpha(age)"]] * (rows$age - mean(rows$age[dead])))
    ratio <- exp(b[["sex"]] * (rows$sex - mean(rows$sex[dead])))
    hazard <- ratio * (rows$time * b[["beta"]]^(1 / b[["alpha"]]))^shape
    dead * log(shape * hazard / rows$time) - hazard
  }))
  expect_equal(pointwise_logliks(post), logliks, ignore_attr = TRUE)
  plain <- lps_bayes(lps_fit(aircon, "weibull"), seed = 1)
  expect_silent(loo::loo(plain))
  expect_silent(loo::loo(plain, r_eff = rep(1, 188)))
  expect_silent(loo::loo(plain, r_eff = NA))
})
