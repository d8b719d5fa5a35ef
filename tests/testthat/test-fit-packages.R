local_survival()

cells <- Surv(time, status) ~ celltype + karno

test_that("sandwich gives what it gives for survreg", {
  skip_if_not_installed("sandwich")
  times <- Surv(time, status) ~ ph.ecog + sex
  rows <- lung
  fit <- lps_fit(times, "weibull", rows, effect = "time")
  peer <- survreg(times, rows)
  expect_same <- function(ours, theirs) {
    expect_equal(ours[3:4, 3:4], theirs[2:3, 2:3], tolerance = 1e-5, ignore_attr = TRUE)
  }
  expect_same(sandwich::sandwich(fit), sandwich::sandwich(peer))
  expect_same(sandwich::vcovCL(fit, rows$age), sandwich::vcovCL(peer, rows$age))
  expect_same(sandwich::vcovCL(fit, ~age), sandwich::vcovCL(peer, rows$age))
  robust <- update(fit, robust = TRUE)
  expect_equal(sandwich::sandwich(robust), vcov(robust))
  expect_equal(c(sandwich::estfun(lps_fit(aircon, "exp"))), mean(aircon) - aircon)
  expect_error(sandwich::estfun(lps_fit(aircon, "exp", method = "mps")), "scores need")
})

test_that("emmeans gives survreg's means and contrasts", {
  skip_if_not_installed("emmeans")
  figures <- function(grid) unname(as.matrix(as.data.frame(grid)[2:3]))
  means <- function(fit, ...) emmeans::emmeans(fit, ~celltype, ...)
  # The lognormal's location is its log median.
  fit <- lps_fit(cells, "lognormal", veteran, effect = "time")
  peer <- survreg(cells, veteran, dist = "lognormal")
  expect_equal(figures(expect_silent(means(fit))), figures(means(peer)), tolerance = 1e-6)
  expect_equal(figures(pairs(means(fit), type = "response")),
    figures(pairs(means(peer), type = "response")),
    tolerance = 1e-6
  )
  degree <- 2
  curved <- lps_fit(Surv(time, status) ~ factor(sex) + poly(age, degree) + offset(age / 100),
    "weibull", lung,
    effect = "time", subset = age > 50
  )
  medians <- emmeans::emmeans(curved, ~sex, type = "response")
  new <- data.frame(sex = 1:2, age = mean(lung$age[lung$age > 50]))
  expect_equal(summary(medians)$median, predict(curved, new, "quantile")$estimate)
  cured <- lps_fit(Surv(time, status) ~ 1, "weibull", cured_rows(),
    cure = "mixture", anc = list(cure = ~arm)
  )
  shares <- summary(emmeans::emmeans(cured, ~arm, parameter = "cure", type = "response"))
  expected <- predict(cured, data.frame(arm = c("old", "new")), "cure")
  expect_equal(shares$asymp.LCL, expected$lower, tolerance = 1e-6)
  expect_error(emmeans::emmeans(cured, ~arm), "give `parameter`")
})

test_that("car's Wald tests and variance inflation are those of a linear model", {
  skip_if_not_installed("car")
  fit <- lps_fit(time ~ celltype * trt + karno, "lognormal", veteran, effect = "time")
  peer <- lm(log(time) ~ celltype * trt + karno, veteran)
  expect_equal(car::vif(fit), suppressMessages(car::vif(peer)), tolerance = 1e-6)
  squares <- car::Anova(peer)$`Sum Sq`
  expect_equal(car::Anova(fit, test.statistic = "Wald")$Chisq, 137 * squares[1:4] / squares[5],
    tolerance = 1e-6
  )
  robust <- update(fit, robust = TRUE)
  expect_named(car::Anova(robust), c("Chisq", "Df", "Pr(>Chisq)"))
  expect_error(car::Anova(robust, test.statistic = "LR"), "robust errors")
})

test_that("the terms of anc are tested too, and step() keeps the effect", {
  fit <- lps_fit(Surv(time, status) ~ sex, "weibull", lung, effect = "time",
    anc = list(alpha = ~sex)
  )
  gain <- survreg(Surv(time, status) ~ sex + strata(sex), lung)$loglik[2] -
    survreg(Surv(time, status) ~ sex, lung)$loglik[2]
  expect_equal(drop1(fit, test = "Chisq")["alpha(sex)", "LRT"], 2 * gain, tolerance = 1e-5)
  start <- lps_fit(Surv(time, status) ~ trt, "weibull", veteran, effect = "time")
  expect_named(coef(expect_silent(step(start, trace = 0))), c("beta", "alpha"))
  chosen <- step(start, ~ trt + karno, trace = 0)
  expect_equal(coef(chosen)[3], coef(survreg(Surv(time, status) ~ karno, veteran))[2],
    tolerance = 1e-6
  )
})
