drop <- qchisq(0.95, 1) / 2
limits_of <- function(table) unlist(table[c("lower", "upper")], use.names = FALSE)

test_that("every type of prediction has the exponential law's profile limits", {
  fit <- lps_fit(bank_waiting, "exp")
  height <- function(rate) sum(dexp(bank_waiting, rate, log = TRUE)) - fit$loglik + drop
  rates <- sapply(c(0.01, 1), function(far) uniroot(height, c(far, 0.1), tol = 1e-13)$root)
  expected <- list(
    survival = exp(-2 * rates), hazard = rates, cumhaz = 2 * rates, density = dexp(2, rates),
    mean = 3 + 1 / rates, mrl = 1 / rates, rmst = 3 + pexp(2, rates) / rates,
    quantile = 3 + qexp(0.2, rates), cure = c(0, 0)
  )
  for (type in names(expected)) {
    at <- if (type == "quantile") 0.2 else if (!type %in% c("mean", "cure")) 5
    found <- predict(fit, type = type, at = at, given = 3, interval = "profile")
    expect_equal(limits_of(found), sort(expected[[type]]), tolerance = 1e-7, label = type)
  }
  ends <- predict(fit, at = c(0, NA, Inf), interval = "profile")
  expect_identical(limits_of(ends), c(1, NA, 0, 1, NA, 0))
})

# The highest log-likelihood of a Lindley series whose quantile is tied to `x`, over a fine grid.
tied_height <- function(data, model, p, x, lambdas) {
  height <- function(lambda) {
    law <- function(log_beta) lps_dist(model, beta = exp(log_beta), lambda = lambda)
    log_beta <- uniroot(function(b) lps_cdf(law(b), x) - p, c(-25, 6), tol = 1e-12)$root
    sum(lps_pdf(law(log_beta), data, log = TRUE))
  }
  heights <- vapply(lambdas, height, 0)
  near <- lambdas[pmin(pmax(which.max(heights) + c(-1, 1), 1), length(lambdas))]
  max(heights, optimize(height, near, maximum = TRUE, tol = 1e-9)$objective)
}

test_that("a profile interval holds on a ridge, on a boundary, and across two peaks", {
  lambdas <- c(0, exp(seq(-2, log(1e4), length.out = 50)))
  cases <- list(
    list(windshield, "lindleypois"), list(windshield, "exppois"), list(weaning$time, "exppois")
  )
  for (case in cases) {
    fit <- quiet_fit(case[[1]], case[[2]])
    for (p in c(0.1, 0.99)) {
      ends <- limits_of(predict(fit, type = "quantile", at = p, interval = "profile"))
      heights <- vapply(ends, tied_height, 0, data = case[[1]], model = case[[2]], p = p, lambdas)
      expect_equal(fit$loglik - heights, c(drop, drop), tolerance = 1e-5)
    }
  }
})

test_that("by default an interior fit keeps Wald limits, and the others are profiled", {
  interior <- lps_fit(aircon)
  expect_identical(predict(interior, at = 50), predict(interior, at = 50, interval = "wald"))
  expect_named(predict(interior, interval = "none"), c("row", "at", "estimate"))
  ridge <- quiet_fit(carbon_fibre, "twoparlindley")
  # All along this ridge the law is a gamma of shape 2.
  limit <- lps_fit(carbon_fibre, "gamma", fixed = list(kappa = 2))
  expected <- predict(limit, at = 2, interval = "profile")
  expect_equal(predict(ridge, at = 2), expected, tolerance = 1e-6)
  expect_message(many <- predict(ridge, at = 1:101), "more than 100")
  expect_true(all(is.na(many$lower)))
  expect_error(predict(lps_fit(aircon, method = "ls"), interval = "profile"), "no intervals")
  expect_error(predict(interior, interval = "exact"), "`interval` must be one of")
})

test_that("with covariates, a profile limit is that of the model moved to the row", {
  skip_if_not_installed("survival")
  rows <- regression_rows()
  formula <- survival::Surv(time, status) ~ group + slope
  fit <- lps_fit(formula, "weibull", rows, cure = "mixture", anc = list(cure = ~slope))
  moved <- update(fit, data = transform(rows, slope = slope - 7))
  new <- data.frame(group = c(0, NA, 0), slope = 7)
  cured <- predict(fit, new, "cure", interval = "profile")
  expect_equal(limits_of(cured[3, ]), c(confint(moved, "cure")), tolerance = 1e-5)
  expect_identical(is.na(cured$lower), c(FALSE, TRUE, FALSE))
  for (end in confint(fit, "slope")) {
    expect_equal(update(fit, fixed = list(slope = end))$loglik, fit$loglik - drop)
  }
})

test_that("a quantile that may lie among the cured has an infinite limit", {
  skip_if_not_installed("survival")
  fit <- lps_fit(survival::Surv(time, status) ~ 1, "weibull", regression_rows(), cure = "mixture")
  failing <- 1 - c(confint(fit, "cure")[2], coef(fit)[["cure"]], confint(fit, "cure")[1])
  p <- c(failing[1] - 0.02, failing[2] + c(-0.01, 0.01), failing[3] + 0.01)
  found <- predict(fit, type = "quantile", at = p, interval = "profile")
  expect_identical(found$upper == Inf, c(FALSE, TRUE, TRUE, TRUE))
  expect_identical(found$lower == Inf, c(FALSE, FALSE, FALSE, TRUE))
  # The limits of a quantile and of the survival there are one boundary.
  survival <- predict(fit, at = found$lower[1:3], interval = "profile")
  expect_equal(survival$lower, 1 - p[1:3], tolerance = 1e-5)
  none <- lps_fit(aircon, "exp", cure = "mixture")
  plain <- predict(lps_fit(aircon, "exp"), type = "mean", interval = "profile")
  expect_equal(limits_of(predict(none, type = "mean")), c(plain$lower, Inf), tolerance = 1e-6)
  expect_equal(limits_of(predict(none, type = "cure")), c(confint(none, "cure")), tolerance = 1e-5)
})

test_that("predictions given survival so far are those of the conditional law", {
  fit <- lps_fit(time ~ smoke, "lognormal", weaning, effect = "time")
  b <- coef(fit)
  meanlog <- -log(b[["beta"]]) / b[["alpha"]] + b[["smoke"]] * 0:1
  s <- function(x, row) plnorm(x, meanlog[row], 1 / b[["alpha"]], lower.tail = FALSE)
  area <- function(from, to, row) integrate(s, from, to, row, rel.tol = 1e-12)$value / s(from, row)
  given <- c(4, 30)
  ours <- function(type, at = NULL) {
    predict(fit, data.frame(smoke = 0:1), type, at, given = given)$estimate
  }
  expect_equal(ours("survival", c(10, 50)), c(s(c(10, 50), 1) / s(4, 1), 1, s(50, 2) / s(30, 2)))
  expect_equal(s(ours("quantile", 0.25), 1:2), 0.75 * s(given, 1:2))
  expect_equal(ours("mean"), given + c(area(4, Inf, 1), area(30, Inf, 2)))
  expect_equal(ours("mrl", 50), c(area(50, Inf, 1), area(50, Inf, 2)))
  expected <- c(4 + area(4, 900, 1), 4 + area(4, 10, 1), 30 + area(30, 900, 2), 10)
  expect_equal(ours("rmst", c(900, 10)), expected)
  expect_error(predict(fit, data.frame(smoke = 0:1), given = 1:3), "`given` must be one time")
})

test_that("restricted means at many times keep their accuracy", {
  at <- c(0, 1e-9, 0.5, 1:3, 1e3, 1e200)
  for (x in list(aircon, 1000 + carbon_fibre)) {
    fit <- quiet_fit(x / mean(x), "weibull")
    b <- coef(fit)
    t <- b[[1]] * at^b[[2]]
    expected <- b[[1]]^(-1 / b[[2]]) * gamma(1 + 1 / b[[2]]) * pgamma(t, 1 / b[[2]])
    expected[t == 0] <- at[t == 0]
    expect_each_close(predict(fit, type = "rmst", at = at)$estimate, expected, "rmst", 1e-10)
  }
})

test_that("any measure gets limits from a fit, two fits or a bootstrap", {
  a <- lps_fit(aircon, "exp")
  b <- lps_fit(bank_waiting, "exp")
  expect_equal(limits_of(lps_interval(a, lps_entropy)), rev(1 - log(c(confint(a)))))
  wald <- lps_interval(a, lps_entropy, 0.9, "wald")
  expect_equal(wald$upper - wald$estimate, qnorm(0.95) / sqrt(188), tolerance = 1e-6)
  # The log ratio of two rates has this profile.
  fall <- function(r) 288 * log((188 + 100 * r) / 288) - 100 * log(r)
  odds <- 1 / (1 / limits_of(lps_interval(list(a, b), lps_stress_strength)) - 1)
  expect_equal(fall(odds * mean(bank_waiting) / mean(aircon)), c(drop, drop), tolerance = 1e-6)
  log_odds <- function(d1, d2) qlogis(lps_stress_strength(d1, d2))
  wald <- lps_interval(list(a, b), log_odds, method = "wald")
  expect_equal(wald$upper - wald$estimate, qnorm(0.975) * sqrt(1 / 188 + 1 / 100), tolerance = 1e-6)
  boot <- lps_boot(a, 199, seed = 1)
  expect_equal(limits_of(lps_interval(boot, mean)), sort(1 / boot$estimates)[c(5, 195)])
})

test_that("a measure may have several values, and be taken at new rows", {
  fit <- lps_fit(time ~ smoke, "lindleylog", weaning, effect = "odds")
  new <- data.frame(smoke = c(1, NA))
  found <- lps_interval(fit, function(d) quantile(d, c(low = 0.1, high = 0.9)), newdata = new)
  expect_named(found, c("row", "measure", "estimate", "lower", "upper"))
  expected <- predict(fit, new[1, , drop = FALSE], "quantile", c(0.1, 0.9), interval = "profile")
  expect_equal(found[1:2, 3:5], expected[3:5], tolerance = 1e-6)
  expect_identical(found$estimate[3], NA_real_)
  expect_error(lps_interval(fit, mean), "`newdata` is needed")
  expect_error(lps_interval(fit, "mean"), "`measure` must be a function")
  expect_error(lps_interval(fit, function(d) "a", newdata = new), "must return numbers")
  expect_error(lps_interval(list(fit, fit, fit), mean), "list of two")
})

test_that("long work shows its progress", {
  bar <- capture.output(squares <- with_progress_over(3, 1, function(i) i^2, 0), type = "message")
  expect_match(paste(bar, collapse = ""), "100%")
  expect_identical(squares, c(1, 4, 9))
})

test_that("a function where text or a number belongs is refused by name", {
  fit <- lps_fit(repair40, "weibull")
  expect_error(predict(fit, type = sum), "`type` must be one string")
  expect_error(simulate(fit, seed = quote(a)), "`seed` must be numeric")
  expect_error(lps_interval(fit, sum), "`measure` stopped: invalid")
})

# The fall in log likelihood when one coefficient is held at each of `values`.
falls_at <- function(fit, name, values, ...) {
  vapply(values, function(value) {
    fit$loglik - quiet_fit(..., fixed = stats::setNames(list(value), name))$loglik
  }, 0)
}

test_that("a coefficient's limits are on the cut-off or at the end of its range, by any route", {
  cases <- list(
    list(bank_waiting, "twoparlindley"), list(carbon_fibre, "lindleypois"),
    list(windshield, "lindleylog"), list(repair46, "gompertz")
  )
  for (case in cases) {
    fit <- quiet_fit(case[[1]], case[[2]])
    limits <- confint(fit)
    expect_equal(limits_of(lps_interval(fit, coef)), c(limits), tolerance = 1e-9)
    expect_true(all(limits >= 0))
    for (name in rownames(limits)) {
      inside <- Filter(function(end) end > 0 && end < 100, unname(limits[name, ]))
      falls <- falls_at(fit, name, inside, case[[1]], case[[2]])
      expect_equal(falls, rep(drop, length(inside)), tolerance = 1e-4)
    }
  }
  expect_identical(profile(fit, "beta"), lps_profile(fit, "beta"))
})

test_that("a measure that rises and falls with its one coefficient reaches its own top", {
  fit <- lps_fit(bank_waiting, "exp")
  at <- 1 / (1.05 * coef(fit)[[1]])
  expect_equal(lps_interval(fit, function(d) lps_pdf(d, at))$upper, exp(-1) / at, tolerance = 1e-6)
})

test_that("many effects have the limits that refits give", {
  rows <- transform(weaning, block = factor(seq_along(time) %% 9))
  fit <- lps_fit(time ~ smoke + block, "weibull", rows)
  falls <- falls_at(fit, "smoke", c(confint(fit, "smoke")), time ~ smoke + block, "weibull", rows)
  expect_equal(falls, c(drop, drop), tolerance = 1e-4)
})

test_that("limits look at the boundary sub-model, and a share stays a share", {
  local_survival()
  new <- data.frame(sex = 1, age = 60)
  times <- Surv(time, status) ~ sex + age
  cured <- lps_fit(times, "weibull", lung, cure = "mixture")
  plain <- lps_fit(times, "weibull", lung)
  # Only the law without a cure has a mean, so it gets what is left of the cut-off.
  left <- pchisq(2 * (drop - cured$loglik + plain$loglik), 1)
  expect_equal(predict(cured, new, "mean", interval = "profile")$lower,
    predict(plain, new, "mean", level = left, interval = "profile")$lower,
    tolerance = 1e-5
  )
  loglog <- lps_fit(times, with_cure_link(cured$model, "loglog"), lung)
  expect_equal(confint(loglog, "cure"), confint(cured, "cure"), tolerance = 1e-4)
  ridge <- quiet_fit(Surv(time, status) ~ karno, "gompertz", veteran,
    effect = "odds", cure = "mixture", anc = list(cure = ~trt)
  )
  share <- limits_of(predict(ridge, veteran[1, ], "cure"))
  expect_true(share[1] >= 0 && share[2] > 0.01 && share[2] < 0.1)
})

test_that("the law of a row with a shared scale is profiled as it is predicted", {
  local_survival()
  fit <- lps_fit(Surv(time, status) ~ age, "weibull", lung,
    effect = "time", anc = list(alpha = ~sex)
  )
  new <- data.frame(age = 70, sex = 2)
  expect_equal(limits_of(predict(fit, new, "quantile", 0.2, interval = "profile")),
    limits_of(lps_interval(fit, function(d) quantile(d, 0.2), newdata = new)),
    tolerance = 1e-6
  )
})

test_that("Wald limits are those of the time that is left", {
  fit <- lps_fit(bank_waiting[1:4], "exp")
  # The exponential law forgets, so survival to 500 only moves the clock.
  for (type in c("quantile", "mean", "rmst", "mrl")) {
    at <- switch(type, quantile = c(0.1, 0.1), rmst = c(3, 503), mrl = c(0, 0))
    expect_equal(limits_of(predict(fit, type = type, at = at[2], given = 500)),
      500 + limits_of(predict(fit, type = type, at = at[1])),
      tolerance = 1e-6, label = type
    )
  }
  expect_equal(limits_of(predict(fit, type = "quantile", at = 0, given = 500)), c(500, 500))
})

test_that("rows that na.exclude left out are predicted as NA", {
  rows <- transform(weaning[1:40, ], smoke = replace(smoke, c(2, 7), NA))
  excluding <- lps_fit(time ~ smoke, "exp", rows, na.action = na.exclude)
  padded <- predict(excluding, at = 9, given = 1:38 / 9)
  plain <- predict(lps_fit(time ~ smoke, "exp", rows), at = 9, given = 1:38 / 9)
  expect_identical(which(is.na(padded$estimate)), c(2L, 7L))
  expect_equal(padded[-c(2, 7), 3:5], plain[3:5], ignore_attr = TRUE)
})

test_that("a fit saved before a parameter existed has the same limits", {
  fit <- lps_fit(time ~ smoke + poverty, "weibull", weaning)
  saved <- fit
  saved$working <- fit$working[!names(fit$working) %in% c("nu", "(cure)")]
  expect_equal(confint(saved), confint(fit))
})

test_that("an effect that has run off far still has its finite limit", {
  # Without events in 30 days at the others' rate, the limit has a closed form.
  rows <- data.frame(time = c(1:20, 10, 20), status = rep(1:0, c(20, 2)), safe = rep(0:1, c(20, 2)))
  fit <- quiet_fit(survival::Surv(time, status) ~ safe, "exp", rows, start = list(safe = -600))
  ratio <- 210 / 30 * expm1(qchisq(0.95, 1) / 40)
  expect_equal(c(confint(fit, "safe")), c(-Inf, log(ratio)), tolerance = 1e-4)
})

test_that("a local fit's interval reaches a boundary sub-model beyond a valley", {
  x <- withr::with_seed(7, rlindley(600, 1))
  peak <- lps_fit(x, "lindleypois", start = list(beta = 0.3, lambda = 5))
  expect_identical(confint(peak, "lambda")[1], 0)
})
