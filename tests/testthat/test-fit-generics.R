skip_if_not_installed("survival")
Surv <- survival::Surv # nolint: object_name_linter.
veteran <- survival::veteran

full <- survival::Surv(time, status) ~ celltype + karno * trt + age
fit <- lps_fit(full, "weibull", veteran)
rival <- do.call(survival::survreg, list(full, veteran))

test_that("the formula, frame, matrix and fitted values are survreg's", {
  rows <- transform(veteran, age = replace(age, 3, NA), n = rep_len(1:3, 137))
  formula <- Surv(time, status) ~ celltype + log(age)
  ours <- lps_fit(formula, "weibull", rows, weights = n, subset = karno > 20)
  theirs <- survival::survreg(formula, rows, weights = n, subset = karno > 20, model = TRUE)
  expect_equal(formula(ours), formula, ignore_formula_env = TRUE)
  expect_identical(labels(terms(ours)), labels(terms(theirs)))
  expect_equal(lapply(model.frame(ours), as.vector), lapply(theirs$model, as.vector))
  expect_identical(rownames(model.frame(ours)), rownames(theirs$model))
  expect_equal(model.matrix(ours), model.matrix(formula, theirs$model))
  expect_equal(model.matrix(ours, rows[1:2, ])[, ], model.matrix(ours)[1:2, ])
  expect_equal(weights(ours), unname(weights(theirs)))
  expect_equal(fitted(ours), unname(predict(theirs, type = "quantile", p = 0.5)), tolerance = 1e-6)
  shifted <- lps_fit(time ~ I(age - mean(age)) + offset(karno / 99), "exp", veteran)
  expect_identical(colnames(model.matrix(shifted)), c("(Intercept)", "I(age - mean(age))"))
  expect_equal(c(model.frame(terms(shifted), veteran[1, ])[[2]]), 69 - mean(veteran$age))
})

test_that("times without a formula have a frame too", {
  plain <- lps_fit(aircon, "exp")
  expect_equal(formula(plain), aircon ~ 1, ignore_formula_env = TRUE)
  expect_equal(model.frame(plain)$aircon, aircon)
  expect_identical(dim(model.matrix(plain)), c(188L, 1L))
  expect_equal(c(median(plain), fitted(plain)), rep(log(2) * mean(aircon), 189))
  expect_null(weights(plain))
  expect_error(median(fit), "predict")
  responses <- list(
    Surv(1:3, c(1, 0, 1)), Surv(0:2, 2:4, c(1, 0, 1)),
    Surv(c(NA, 1, 2, 3), c(2, 1, NA, 5), type = "interval2")
  )
  for (y in responses) expect_equal(model.frame(lps_fit(y, "exp"))$y, y, ignore_attr = "dimnames")
})

test_that("terms are tested and chosen as for survreg, also inside a function", {
  expect_equal(drop1(fit, test = "Chisq"), drop1(rival, test = "Chisq"), tolerance = 1e-6)
  expect_equal(drop1(fit, ~age, k = 5)$AIC, drop1(rival, ~age, k = 5)$AIC)
  expect_equal(extractAIC(fit, k = 3), extractAIC(rival, k = 3))
  expect_equal(anova(fit)$p_value, anova(rival)$`Pr(>Chi)`, tolerance = 1e-6)
  expect_identical(nrow(anova(lps_fit(aircon))), 1L)
  expect_error(drop1(fit, "prior"), "`scope`")
  choose <- function(select, rows = veteran) {
    start <- lps_fit(Surv(time, status) ~ age + trt, "weibull", rows)
    select(start, ~ age + trt + karno + celltype, trace = 0)
  }
  best <- AIC(survival::survreg(Surv(time, status) ~ karno + celltype, veteran))
  expect_no_warning(expect_equal(AIC(choose(step)), best))
  skip_if_not_installed("MASS")
  expect_no_warning(expect_equal(AIC(choose(MASS::stepAIC)), best))
})

test_that("car's tests are of the terms, not of the distribution's parameters", {
  skip_if_not_installed("car")
  expect_equal(car::Anova(fit), car::Anova(rival), tolerance = 1e-6, ignore_attr = "heading")
  marginal <- drop1(rival, ~., test = "Chisq")$LRT[-1]
  expect_equal(car::Anova(fit, type = 3)$`LR Chisq`, marginal, tolerance = 1e-6)
  expect_error(car::Anova(fit, test.statistic = "F"), "`test.statistic`")
})

test_that("update() warns if the data that it finds are not the fit's", {
  rows <- veteran
  first <- lps_fit(time ~ age, "exp", rows)
  expect_no_warning(update(first, . ~ . + karno, subset = trt == 1))
  rows$age <- rev(rows$age)
  expect_warning(update(first, model = "weibull"), "not those of the fit")
  expect_no_warning(update(first, data = rows))
  withr::local_seed(1)
  random <- lps_fit(rexp(9), "exp")
  expect_warning(again <- update(random), "`x`")
  expect_equal(again$data$time, withr::with_seed(1, rexp(18)[10:18]))
})

test_that("other packages' spellings are honoured", {
  new <- veteran[1, ]
  expect_equal(predict(fit, new, "quantile", p = 0.1)$estimate,
    predict(rival, new, type = "quantile", p = 0.1)[[1]],
    tolerance = 1e-6
  )
  expect_identical(predict(fit, new, times = 9, conf.level = 0.5), predict(fit, new, , 9, 0.5))
  expect_named(predict(fit, new, conf.int = FALSE), c("row", "at", "estimate"))
  expect_warning(predict(fit, new, p = 0.1), "`p` is not used for")
  expect_warning(predict(fit, new, at = 1, times = 2), "`times` is not used beside")
  ratios <- tidy(fit, TRUE, conf.method = "wald", exponentiate = TRUE)
  expected <- c(1 / rival$scale, exp(-coef(rival)[-1] / rival$scale))
  expect_equal(ratios$estimate[-1], unname(expected), tolerance = 1e-6)
  expect_equal(ratios$conf.low[3], exp(confint(fit, 3, method = "wald")[1]))
  expect_length(anova(update(fit, . ~ . - age), fit, test = "none"), 4)
  expect_named(quantile(lps_fit(aircon), c(0.025, 0.5), names = TRUE), c("2.5%", "50%"))
})

test_that("every method warns of an argument that it does not use, without evaluating it", {
  plain <- lps_fit(aircon, "exp")
  d <- lps_dist("exp", beta = 1)
  generics <- c(
    coef, vcov, logLik, nobs, summary, print, predict, confint, residuals, simulate, tidy, glance,
    augment, formula, terms, model.frame, model.matrix, fitted, weights, mean, median, quantile,
    drop1, extractAIC
  )
  expect_unused <- function(generic, object) {
    expect_warning(capture_output(generic(object, zzz = stop("evaluated"))), "`zzz` is not used")
  }
  for (generic in generics) expect_unused(generic, plain)
  for (generic in c(print, mean, median, quantile, simulate)) expect_unused(generic, d)
  table <- lps_compare(aircon, c("exp", "lindley"))
  for (object in list(summary(plain), table, lps_hazard_shape(d))) expect_unused(print, object)
  expect_unused(tidy, table)
  expect_warning(capture_output(print(lps_gof(plain), zzz = 1)), "`zzz`")
  expect_warning(anova(plain, zzz = 1), "`zzz`")
  expect_no_warning({
    capture_output(print(list(d, plain, table), digits = 3, quote = FALSE))
    c(vcov(plain, complete = FALSE), median(d, na.rm = TRUE), as.formula(plain))
  })
})

test_that("simulate() takes new data, and records its seed as lm's method does", {
  rates <- lps_fit(time ~ trt, "exp", veteran)
  drawn <- simulate(rates, 2, seed = 3, newdata = data.frame(trt = c(2, 1, NA)))
  means <- unname(c(rev(tapply(veteran$time, veteran$trt, mean)), NA))
  expect_equal(drawn$sim_1, withr::with_seed(3, rexp(3)) * means, tolerance = 1e-6)
  expect_identical(attr(drawn, "seed"), attr(simulate(lm(aircon ~ 1), seed = 3), "seed"))
  withr::local_seed(1)
  before <- .Random.seed
  expect_identical(attr(simulate(rates), "seed"), before)
})

test_that("lines() adds the fitted curves to a plot", {
  withr::local_pdf(NULL)
  rates <- lps_fit(time ~ trt, "exp", veteran)
  plot(survival::survfit(Surv(time) ~ trt, veteran))
  drawn <- lines(rates, data.frame(trt = 2), ci = TRUE, col = "red")
  expect_equal(drawn$y, exp(-drawn$x / mean(veteran$time[veteran$trt == 2])), tolerance = 1e-6)
  expect_true(all(drawn$lower <= drawn$y))
  expect_length(unique(lines(rates, type = "hazard")$curve), 2)
  density <- lines(lps_fit(aircon, "exp"), type = "density")
  expect_equal(density$y, dexp(density$x, 1 / mean(aircon)))
  cdf <- lines(lps_dist("exp", beta = 0.01), "cdf")
  expect_equal(cdf$cdf, pexp(cdf$x, 0.01))
})

test_that("augment() puts each result at its row, whatever `subset` did", {
  picked <- lps_fit(time ~ 1, "exp", veteran, subset = c(4, 2, 2))
  expected <- veteran$time[1:5] / mean(veteran$time[c(4, 2, 2)]) * c(NA, 1, NA, 1, NA)
  expect_equal(augment(picked, veteran)$.resid[1:5], expected)
})
