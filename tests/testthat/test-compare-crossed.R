local_survival()

test_that("a comparison takes the arguments of a fit, in their order", {
  expect_identical(names(formals(lps_compare))[-2], names(formals(lps_fit))[-2])
})

test_that("effects and cures are crossed with the models", {
  times <- Surv(time, status) ~ age + sex
  table <- lps_compare(times, c("weibull", "loglogistic"), lung,
    effect = c("time", "hazard"), cure = c("none", "mixture")
  )
  expect_identical(nrow(table), 8L)
  peer <- function(dist) survreg(times, lung, dist = dist)$loglik[2]
  expect_equal(table$fits$`loglogistic (time)`$loglik, peer("loglogistic"))
  expect_equal(table$fits$`weibull (hazard)`$loglik, peer("weibull"))
  fit <- table$fits$`loglogistic (hazard, mixture cure)`
  expect_equal(coef(suppressWarnings(update(fit))), coef(fit))
  # Weibull's two effects are one model, which must not count twice.
  weight <- setNames(table$weight, table$model)
  expect_equal(
    2 * weight[["weibull (time)"]] / weight[["loglogistic (time)"]],
    exp(peer("weibull") - peer("loglogistic"))
  )
  expect_warning(plain <- lps_compare(aircon, "exp", effect = c("time", "odds")), "not used")
  expect_identical(plain$model, "exp")
  expect_error(lps_compare(aircon, cure = c("none", "some")), "`cure` must be one of")
  expect_error(lps_compare(aircon, effect = 1), "`effect` must hold")
})

test_that("anc goes to the models that have the parameter, on the same rows", {
  table <- lps_compare(Surv(time, status) ~ sex, c("weibull", "exp"), lung,
    anc = list(alpha = ~ph.ecog), fixed = list(sex = -0.5)
  )
  expect_named(coef(table$fits$weibull), c("beta", "alpha", "alpha(ph.ecog)"))
  known <- lung[!is.na(lung$ph.ecog), ]
  rate <- with(known, sum(status == 2) / sum(time * exp(-0.5 * sex)))
  expect_equal(coef(table$fits$exp), c(beta = rate))
  expect_equal(coef(expect_silent(update(table$fits$exp))), c(beta = rate))
  expect_error(lps_compare(time ~ 1, "exp", lung, anc = list(alpha = ~sex)), "none of the")
})

test_that("notes tell of a plateau and of short follow-up", {
  notes <- function(...) paste(attr(lps_compare(..., models = "weibull"), "notes"), collapse = " ")
  relapse <- Surv(edrel, rel) ~ 1
  expect_match(notes(relapse, data = nwtco), "long plateau, at 0.85")
  expect_false(grepl("plateau", notes(relapse, data = nwtco, cure = "mixture")))
  expect_false(grepl("plateau", notes(Surv(time, status) ~ 1, data = lung)))
  life <- qexp(ppoints(500))
  stopped <- Surv(pmin(life, 0.5), life < 0.5)
  expect_false(grepl("plateau", notes(stopped)))
  expect_match(lps_compare(stopped, "exp", cure = "mixture")$note, "Follow-up is too short")
})

test_that("a plateau that the covariates explain suggests no cure", {
  notes <- function(x, data) toString(attr(lps_compare(x, "weibull", data), "notes"))
  expect_match(notes(Surv(time, status) ~ 1, imotor), "plateau")
  expect_false(grepl("plateau", notes(Surv(time, status) ~ temp, imotor)))
  expect_match(notes(Surv(edrel, rel) ~ age, nwtco), "plateau")
})
