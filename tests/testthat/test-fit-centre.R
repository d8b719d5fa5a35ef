local_survival()

# The same lives, with the covariates in another origin, scale and reference level, in another
# order, and with each row split in two.
retyped <- function(rows) {
  rows$z <- runif(1, -500, 500) + runif(1, 0.1, 30) * sample(c(-1, 1), 1) * rows$z
  rows$arm <- factor(rows$arm, sample(levels(rows$arm)))
  cut <- rows$time * runif(nrow(rows))
  halves <- rbind(transform(rows, time = cut, status = FALSE), transform(rows, from = cut))
  halves$unit <- seq_len(nrow(rows))
  halves
}

test_that("one answer, however the covariates and the rows are typed", {
  withr::local_seed(11)
  cases <- expand.grid(
    effect = c("time", "hazard", "odds"), model = c("lindley", "lognormal", "gompertz", "akash"),
    stringsAsFactors = FALSE
  )
  for (i in seq_len(nrow(cases))) {
    rows <- data.frame(z = rnorm(90), arm = gl(3, 30), from = 0, unit = 1:90)
    life <- rweibull(90, 1.4, 3 * exp(0.3 * rows$z))
    rows <- transform(rows, time = pmin(life, 5), status = life < 5)
    other <- retyped(rows)
    answers <- lapply(list(rows, other), function(data) {
      fit <- quiet_fit(Surv(from, time, status) ~ z + arm, cases$model[i],
        data[sample(nrow(data)), ],
        effect = cases$effect[i], id = unit
      )
      c(log_lik(fit), drop1(fit)$AIC, unlist(predict(fit, data[c(1, 50), ], at = 2)))
    })
    expect_equal(answers[[1]], answers[[2]], tolerance = 1e-5, label = toString(cases[i, ]))
  }
})

test_that("the centre is the failures' mean, unless `centre` says otherwise", {
  by_arm <- function(formula, ...) lps_fit(formula, "lindley", veteran, effect = "hazard", ...)
  fit <- by_arm(Surv(time, status) ~ trt)
  stated <- function(b, origin) {
    u <- b[[2]] * (veteran$trt - origin)
    rate <- b[[1]]
    hazard <- with(veteran, rate^2 * (1 + time) / (1 + rate + rate * time))
    with(veteran, sum(
      status * (u + log(hazard)) + exp(u) * (log1p(rate * time / (1 + rate)) - rate * time)
    ))
  }
  expect_equal(log_lik(fit), stated(coef(fit), with(veteran, mean(trt[status == 1]))))
  expect_output(print(fit), "centre: trt = 1.5")
  for (origin in c(0, 2)) {
    own <- by_arm(Surv(time, status) ~ trt, centre = if (origin) data.frame(trt = 2) else FALSE)
    expect_equal(log_lik(own), stated(coef(own), origin))
  }
  expect_error(by_arm(Surv(time, status) ~ trt, centre = 2), "`centre`")
})

test_that("with covariates on alpha the rows share a scale, in any unit of time", {
  peer <- survreg(Surv(time, status) ~ sex + strata(sex), lung)
  for (unit in c(1, 365)) {
    fit <- lps_fit(Surv(time / unit, status) ~ sex, "weibull", lung,
      effect = "time", anc = list(alpha = ~sex)
    )
    expect_equal(coef(fit)[["sex"]], coef(peer)[["sex"]], tolerance = 1e-5)
  }
  expect_identical(summary(fit)$ratios$ratio, "Scale ratio")
  expect_identical(nrow(summary(update(fit, effect = "hazard"))$ratios), 0L)
})

test_that("a centre that would round the data away is refused", {
  far <- data.frame(smoke = 1e308)
  expect_error(lps_fit(time ~ smoke, "weibull", weaning, centre = far), "`centre` is over 1e8")
})

test_that("an offset is not centred", {
  fit <- lps_fit(time ~ smoke + offset(yschool / 9), "lindley", weaning, effect = "time")
  b <- as.list(coef(fit))
  age <- 10 / exp(b$smoke * (1 - mean(weaning$smoke)) + 12 / 9)
  expect_equal(
    predict(fit, data.frame(smoke = 1, yschool = 12), at = 10)$estimate,
    (1 + b$beta * age / (1 + b$beta)) * exp(-b$beta * age)
  )
})

test_that("update() keeps a fit from before the centre at zero covariates", {
  fit <- lps_fit(time ~ yschool, "lindley", weaning, effect = "hazard", centre = FALSE)
  old <- fit
  old$call$centre <- NULL
  expect_equal(coef(update(old)), coef(fit))
})

test_that("emmeans gives the medians of a centred fit", {
  skip_if_not_installed("emmeans")
  fit <- lps_fit(time ~ factor(smoke) + yschool, "lindley", weaning, effect = "time")
  medians <- summary(emmeans::emmeans(fit, ~smoke, at = list(yschool = 12)), type = "response")
  b <- coef(fit)
  u <- b[[2]] * (0:1 - mean(weaning$smoke)) + b[[3]] * (12 - mean(weaning$yschool))
  expect_equal(medians$median, exp(u) * qlindley(0.5, b[["beta"]]))
})
