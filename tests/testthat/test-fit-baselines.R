test_that("the lognormal fit has its closed form in any unit", {
  for (x in list(aircon, aircon * 1e-9, 1000 + carbon_fibre)) {
    spread <- sqrt(mean((log(x) - mean(log(x)))^2))
    fit <- quiet_fit(x, "lognormal")
    expect_equal(fit$loglik, sum(dlnorm(x, mean(log(x)), spread, log = TRUE)))
    median <- predict(fit, type = "quantile", at = 0.5)
    expect_equal(log(median$upper), mean(log(x)) + qnorm(0.975) * spread / sqrt(length(x)))
  }
})

test_that("an inverse law is the law of the reciprocals, by every estimator", {
  for (method in c("mle", "mps", "ls", "wls", "cvm", "ad")) {
    inverse <- lps_fit(1 / bank_waiting, "invpowerlindley", method = method)
    # Only a tie's term tells the product of spacings which way time runs.
    direct <- lps_fit(bank_waiting, "powerlindley", method = method)
    expect_equal(coef(inverse), coef(direct), tolerance = 1e-6, label = method)
    expect_equal(vcov(inverse), vcov(direct), tolerance = 1e-5, label = method)
  }
  spread <- sqrt(log(mean(aircon^2) / mean(aircon)^2))
  expect_equal(coef(lps_fit(aircon, "lognormal", method = "mom"))[["alpha"]], 1 / spread)
})

test_that("regressions on the new baselines are survreg's", {
  skip_if_not_installed("survival")
  formula <- survival::Surv(time, status) ~ age + factor(ph.ecog > 1)
  for (name in c("lognormal", "loglogistic")) {
    theirs <- survival::survreg(formula, survival::lung, dist = name)
    ours <- lps_fit(formula, name, survival::lung, effect = "time")
    expect_equal(ours$loglik, theirs$loglik[2])
    expect_equal(coef(ours)[3:4], coef(theirs)[2:3], tolerance = 1e-6)
    expect_equal(vcov(ours)[3:4, 3:4], vcov(theirs)[2:3, 2:3], tolerance = 1e-5)
  }
})

test_that("gengamma reaches flexsurv's likelihood for Q of either sign, and near 0", {
  skip_if_not_installed("flexsurv")
  for (q in c(-3, -0.6, -0.02, 0.004, 0.3, 4)) {
    x <- flexsurv::qgengamma(ppoints(300), 2, 0.7, q)
    theirs <- suppressWarnings(flexsurv::flexsurvreg(survival::Surv(x) ~ 1, dist = "gengamma"))
    ours <- lps_fit(x, "gengamma")
    expect_gt(ours$loglik, theirs$loglik - 1e-7)
    usual <- customary_parameters(as_dist(ours)$member)
    expect_equal(usual, theirs$res[, "est"], tolerance = 2e-3)
    expect_equal(ours$loglik, sum(flexsurv::dgengamma(x, usual[1], usual[2], usual[3], log = TRUE)))
    expect_identical(ours$model$clock, if (q < 0) "inverse" else "power")
    expect_equal(lps_fit(x, "gengamma", start = ours$optima[1, ])$loglik, ours$loglik)
  }
})

test_that("at Q = 0 gengamma is a ridge as high as the lognormal, whose intervals cross it", {
  x <- qlnorm(ppoints(200), 2, 0.7)
  expect_warning(fit <- lps_fit(x, "gengamma"), "all but the lognormal")
  expect_equal(fit$loglik, lps_fit(x, "lognormal")$loglik, tolerance = 1e-8)
  # The sample is symmetric in log x, so each tail's interval mirrors the other's.
  ends <- log(predict(fit, type = "quantile", at = c(0.01, 0.99))[c("lower", "upper")]) - 2
  expect_equal(ends$lower, -rev(ends$upper), tolerance = 1e-5)
})

test_that("Gompertz's law is flexsurv's, and the exponential is its boundary", {
  falling <- lps_fit(aircon, "gompertz")
  expect_identical(falling$status, "boundary")
  expect_equal(coef(falling), c(beta = 1 / mean(aircon), alpha = 0))
  expect_output(print(falling), "sub-model \"exp\"")
  expect_identical(confint(falling, "alpha")[1], 0)
  rising <- lps_fit(bank_waiting, "gompertz")
  test <- anova(lps_fit(bank_waiting, "exp"), rising)
  expect_equal(test$p_value[2], pchisq(test$statistic[2], 1, lower.tail = FALSE) / 2)
  skip_if_not_installed("flexsurv")
  theirs <- flexsurv::flexsurvreg(survival::Surv(bank_waiting) ~ 1, dist = "gompertz")
  expect_equal(unname(coef(rising)), unname(theirs$res[2:1, "est"]), tolerance = 1e-3)
  expect_equal(sqrt(vcov(rising)[2, 2]), theirs$res[1, "se"], tolerance = 1e-2)
  for (unit in c(1e-6, 1e6)) {
    expect_equal(coef(lps_fit(bank_waiting * unit, "gompertz")), coef(rising) / unit)
  }
})

test_that("later stages compose with the new ones, and nest as they should", {
  model <- lps_model(c("beta", "lambda", "alpha"), "poisson", baseline = "lognormal")
  fit <- lps_fit(bladder_remission, model)
  b <- as.list(coef(fit))
  z <- log(b$beta * bladder_remission^b$alpha)
  stated <- dnorm(z) * b$alpha / bladder_remission * b$lambda * exp(b$lambda * pnorm(-z))
  expect_equal(fit$loglik, sum(log(if (b$lambda == 0) NaN else stated / expm1(b$lambda))))
  expect_identical(nrow(anova(lps_fit(bladder_remission, "lognormal"), fit)), 2L)
  general <- lps_fit(aircon, "gengamma")
  for (name in c("weibull", "invweibull", "gamma")) {
    expect_identical(nrow(anova(lps_fit(aircon, name), general)), 2L)
  }
  expect_error(anova(lps_fit(aircon, "exp"), lps_fit(aircon, "lognormal")), "not nested")
  expect_error(anova(lps_fit(aircon, "exp"), lps_fit(aircon, "invweibull")), "not nested")
})

test_that("the names that people type are accepted", {
  typed <- c("exponential", "lnorm", "llogis", "Log-Normal", "Weibull", "generalized gamma")
  names <- vapply(typed, function(name) as_model(name)$name, "", USE.NAMES = FALSE)
  expect_identical(names, c("exp", "lognormal", "loglogistic", "lognormal", "weibull", "gengamma"))
  expect_error(lps_fit(aircon, "lognromal"), "Did you mean \"lognormal\"")
  rivals <- c("lognormal", "loglogistic", "gompertz", "gengamma")
  expect_true(all(rivals %in% lps_compare(aircon)$model))
})
