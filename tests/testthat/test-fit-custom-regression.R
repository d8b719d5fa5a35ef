skip_if_not_installed("survival")

lung <- survival::lung
by_age_and_sex <- survival::Surv(time, status) ~ age + sex
by_sex <- survival::Surv(time, status) ~ sex

custom_exp <- function(...) lps_custom("exponential", dexp, pexp, c(rate = 1), ...)

# The custom Weibull law has the parameters of the family's, which has exact derivatives.
expect_same_as_family <- function(x, ...) {
  mine <- lps_fit(x, custom_weibull(), ...)
  own <- lps_fit(x, "weibull", ...)
  testthat::expect_identical(mine$status, own$status)
  testthat::expect_equal(mine$loglik, own$loglik, tolerance = 1e-9)
  testthat::expect_equal(coef(mine), coef(own), tolerance = 1e-5)
  testthat::expect_equal(vcov(mine), vcov(own), tolerance = 1e-4)
  invisible(list(mine = mine, own = own))
}

test_that("the default effect is survreg's, with offsets and with a calendar year", {
  lung$year <- 1990 + lung$age / 5
  for (right in c(~ age + sex, ~ sex + offset(age / 100), ~year)) {
    formula <- update(by_sex, right)
    fit <- lps_fit(formula, custom_lognormal(), lung)
    reference <- survival::survreg(formula, lung, dist = "lognormal")
    expect_equal(fit$loglik, reference$loglik[2])
    expect_equal(unname(coef(fit)[-2]), unname(coef(reference)), tolerance = 1e-5)
    kept <- seq_along(coef(reference))
    expect_equal(unname(vcov(fit)[-2, -2]), unname(vcov(reference)[kept, kept]), tolerance = 1e-3)
  }
})

test_that("a scale without stated bounds keeps its standard errors", {
  fit <- lps_fit(by_age_and_sex, custom_exp(), lung)
  reference <- survival::survreg(by_age_and_sex, lung, dist = "exponential")
  expect_equal(vcov(fit)[-1, -1], vcov(reference)[-1, -1], tolerance = 1e-4)
})

test_that("hazard and odds ratios, truncation and a background hazard are the family's", {
  expect_same_as_family(by_age_and_sex, data = lung, effect = "odds")
  expect_same_as_family(by_sex, data = lung, effect = "hazard", bhazard = lung$age * 4e-6)
  died <- lung[lung$status == 2, ]
  expect_same_as_family(time ~ sex,
    data = died, effect = "time", rtrunc = 900 + died$age, entry = died$time %/% 50
  )
  months <- 30 * floor(died$time / 30)
  died$seen <- survival::Surv(replace(months, months == 0, NA), months + 30, type = "interval2")
  expect_same_as_family(seen ~ sex, data = died, effect = "hazard", entry = months / 2)
})

test_that("both cures are the family's, and no cure is a boundary", {
  relapse <- survival::colon[survival::colon$etype == 1, ][1:200, ]
  formula <- survival::Surv(time / 365, status) ~ node4
  expect_same_as_family(formula, data = relapse, effect = "hazard", cure = "nonmixture")
  fits <- expect_same_as_family(update(formula, ~1),
    data = relapse, cure = "mixture", anc = list(cure = ~node4)
  )
  new <- data.frame(node4 = 0:1)
  cured <- lapply(fits, predict, new, "cure", interval = "wald")
  expect_equal(cured$mine, cured$own, tolerance = 1e-4)
  none <- expect_same_as_family(aircon, cure = "mixture")
  expect_identical(none$mine$status, "boundary")
  expect_equal(confint(none$mine, "cure"), confint(none$own, "cure"), tolerance = 1e-4)
})

test_that("`anc` is linear in a parameter without bounds, as in flexsurv", {
  skip_if_not_installed("flexsurv")
  fit <- lps_fit(update(by_sex, ~1), custom_lognormal(), lung,
    anc = list(meanlog = ~ age + sex, sdlog = ~sex)
  )
  reference <- flexsurv::flexsurvreg(by_age_and_sex,
    anc = list(sdlog = ~sex), data = lung, dist = "lnorm", control = list(reltol = 1e-14)
  )
  expect_equal(fit$loglik, reference$loglik, tolerance = 1e-8)
  expect_equal(unname(coef(fit)), unname(reference$res[, "est"]), tolerance = 1e-3)
  expect_equal(unname(sqrt(diag(vcov(fit)))), unname(reference$res[, "se"]), tolerance = 1e-2)
})

test_that("functions that take one set of parameters at a time give the same fit", {
  # The first stops on a vector, and the second is silently wrong.
  strict <- function(x, meanlog, sdlog) if (sdlog > 0) dlnorm(x, meanlog, sdlog) else x * NaN
  careless <- function(q, meanlog, sdlog) plnorm(q, meanlog, sdlog[1])
  scalar <- lps_custom("scalar", strict, careless, c(meanlog = 0, sdlog = 1), c(sdlog = 0))
  fit <- lps_fit(by_sex, scalar, lung, anc = list(sdlog = ~sex))
  strata <- survival::strata
  reference <- survival::survreg(survival::Surv(time, status) ~ sex + strata(sex), lung,
    dist = "lognormal"
  )
  expect_equal(fit$loglik, reference$loglik[2])
})

test_that("what follows on a fit with `anc` is the family's", {
  # The user's law is written with beta, which the family holds only at zero covariates.
  fits <- expect_same_as_family(by_sex,
    data = lung, effect = "time", anc = list(alpha = ~age), centre = FALSE
  )
  agree <- function(f, ...) {
    expect_equal(f(fits$mine, ...), f(fits$own, ...), tolerance = 1e-4, ignore_attr = TRUE)
  }
  new <- data.frame(sex = c(1, 2, 2), age = c(50, 70, NA))
  agree(predict, new, "hazard", c(1, 300, 2e4), interval = "wald")
  agree(predict, new, "quantile", c(0, 1e-8, 0.5, 0.99), interval = "wald")
  agree(predict, new, "rmst", 365, interval = "wald")
  agree(residuals)
  agree(simulate, seed = 1)
  agree(confint, c("alpha", "sex"))
  smaller <- lps_fit(by_sex, custom_weibull(), lung)
  reference <- survival::survreg(by_sex, lung)
  expect_equal(anova(smaller, fits$mine)$statistic[2], 2 * (fits$own$loglik - reference$loglik[2]),
    tolerance = 1e-5
  )
})

test_that("a group without events costs only its own standard error", {
  lung$spared <- lung$status == 1 & lung$age > 70
  reference <- survival::survreg(by_sex, lung[!lung$spared, ], dist = "lognormal")
  for (right in c(~ sex + spared, ~ sex + I(!spared))) {
    expect_warning(fit <- lps_fit(update(by_sex, right), custom_lognormal(), lung), "runs off")
    expect_equal(vcov(fit)["sex", "sex"], vcov(reference)["sex", "sex"], tolerance = 1e-3)
  }
})

test_that("a law may have more parameters than the family", {
  cuts <- c(0, 60, 120, 180, 240, 300, 400, 500, 700)
  spent <- function(x) pmax(outer(x, c(cuts[-1], Inf), pmin) - rep(cuts, each = length(x)), 0)
  cdf <- function(q, ...) -expm1(-drop(spent(q) %*% c(...)))
  density <- function(x, ...) c(...)[findInterval(x, cuts, left.open = TRUE)] * (1 - cdf(x, ...))
  start <- setNames(rep(0.002, 9), paste0("h", 1:9))
  fit <- lps_fit(by_sex, lps_custom("pieces", density, cdf, start, 0), lung,
    effect = "hazard", start = start
  )
  Surv <- survival::Surv # nolint: object_name_linter.
  split <- survival::survSplit(Surv(time, status) ~ sex, lung, cut = cuts[-1])
  reference <- glm(status ~ 0 + factor(tstart) + sex + offset(log(time - tstart)), poisson, split)
  expect_equal(unname(c(log(coef(fit)[1:9]), coef(fit)[10])), unname(coef(reference)),
    tolerance = 1e-6
  )
})
