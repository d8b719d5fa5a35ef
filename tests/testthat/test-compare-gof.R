test_that("the statistics are those that the papers print", {
  gof <- lps_gof(lps_fit(aircon, "lindleylog"))
  expect_named(gof, c(
    "model", "status", "df", "logLik", "AIC", "AICc", "BIC", "HQIC", "KS", "KS_p", "W_star",
    "A_star", "SS"
  ))
  # Warahena-Liyanage and Pararai's Table 6, and Alkarni's Table 7.
  expect_equal(round(c(gof$AIC, gof$AICc, gof$BIC), 1), c(2067.9, 2068.0, 2074.4))
  expect_equal(c(gof$W_star, gof$A_star), c(0.02192, 0.16651), tolerance = 2e-4)
  expect_equal(round(c(gof$KS, gof$KS_p), c(4, 3)), c(0.0359, 0.969))
  expect_equal(lps_gof(lps_fit(aircon, "explog"))$SS, 0.07521, tolerance = 1e-3)
  # The Ristic-Balakrishnan paper's Table 5.
  expect_equal(lps_gof(lps_fit(component_failures, "lindley"))$HQIC, 243.084, tolerance = 1e-6)
})

test_that("the K-S test is base R's, and exact for a small sample", {
  x <- qlnorm(ppoints(20))
  reference <- ks.test(x, "pexp", 1 / mean(x), exact = TRUE)
  gof <- lps_gof(lps_fit(rev(x), "exp"))
  expect_equal(c(gof$KS, gof$KS_p), c(reference$statistic[[1]], reference$p.value))
  expect_null(attr(gof, "notes"))
})

test_that("normal scores are exact far out, where qnorm() was not before R 4.3", {
  # Under the standard lognormal law, the scores are the logarithms.
  score <- c(-400, -1, 0.5, 2, 300)
  found <- gof_statistics(lps_dist("lognormal", beta = 1, alpha = 1), exp(score))
  cramer <- sum((pnorm(c(scale(score))) - (1:5 - 0.5) / 5)^2) + 1 / 60
  expect_equal(found[["W_star"]], cramer * 1.1, tolerance = 1e-13)
  ends <- c(-Inf, score[-1], Inf, NA)
  expect_equal(normal_scores(-pnorm(-ends, log.p = TRUE)), ends, tolerance = 1e-14)
})

test_that("an outlier leaves A* finite and right, with or without log tails", {
  x <- c(qexp(ppoints(499)), 400)
  score <- -qnorm(-x / mean(x), log.p = TRUE)
  score <- (score - mean(score)) / sd(score)
  terms <- (2 * 1:500 - 1) * (pnorm(score, log.p = TRUE) + pnorm(-rev(score), log.p = TRUE))
  expected <- (-500 - mean(terms)) * (1 + 0.75 / 500 + 2.25 / 500^2)
  expect_equal(lps_gof(lps_fit(x, "exp"))$A_star, expected)
  plain <- lps_fit(x, custom_weibull(), fixed = list(alpha = 1))
  expect_equal(lps_gof(plain)$A_star, expected, tolerance = 1e-6)
})

test_that("ties bring one note, and weights are repeats", {
  expect_silent(gof <- lps_gof(lps_fit(c(1, 2, 2, 2, 5, 5, 9), "lindley")))
  expect_length(grep("ties", capture.output(gof)), 1)
  expect_equal(lps_gof(lps_fit(c(1, 2, 5, 9), "lindley", weights = c(1, 3, 2, 1))), gof)
})

test_that("a statistic with no meaning is NA, with the reason", {
  expect_na <- function(fit, columns, reason) {
    gof <- lps_gof(fit)
    expect_identical(names(gof)[is.na(gof)], columns)
    expect_match(attr(gof, "notes"), reason, all = FALSE)
  }
  distances <- c("KS", "KS_p", "W_star", "A_star", "SS")
  expect_na(lps_fit(time ~ smoke, "exp", weaning), c("KS_p", "SS"), "covariates")
  expect_na(lps_fit(1:4, "exp", weights = rep(1.5, 4)), distances, "whole numbers")
  expect_na(lps_fit(0:5, "exp"), c("W_star", "A_star"), "strictly between")
  expect_na(lps_fit(rep(2, 7), "exp"), c("W_star", "A_star"), "distinct")
  expect_na(lps_fit(1:2, "exp"), c("AICc", "HQIC"), "more observations")
  expect_error(lps_gof(aircon), "`fit` must be a result")
  skip_if_not_installed("survival")
  expect_na(lps_fit(survival::Surv(time, status) ~ 1, "exp", weaning), distances[c(2, 5)], "cens")
  expect_na(lps_fit(survival::Surv(1:5, 3:7, rep(1, 5)), "exp"), c("KS_p", "SS"), "delayed entry")
  expect_na(lps_fit(survival::Surv(1:5, 3:7, type = "interval2"), "exp"), distances, "interval")
  expect_na(lps_fit(1:5, "exp", bhazard = 0.01), distances, "background")
  expect_na(quiet_fit(1:5, "exp", weights = 1:5, robust = TRUE), distances, "sampling")
})

test_that("wherever the classical K-S p-value is printed, so is its caveat", {
  gof <- lps_gof(lps_fit(qlnorm(ppoints(20)), "exp"))
  ranking <- lps_compare(qlnorm(ppoints(20)), c("exp", "weibull"))
  for (table in list(gof, gof["KS_p"], ranking, ranking[c("model", "KS_p")])) {
    expect_output(print(table), "ignores that the parameters were estimated")
  }
  known <- lps_gof(lps_fit(qlnorm(ppoints(20)), "exp", fixed = list(beta = 1)))
  for (table in list(gof["KS"], known)) expect_no_match(capture.output(table), "ignores")
})

test_that("fit tests do not change when rows are split", {
  local_survival()
  rows <- transform(veteran, entry = ifelse(trt == 1, 0, time / 3))
  whole <- Surv(entry, time, status) ~ karno
  pieces <- survSplit(whole, rows, cut = c(10.5, 30, 100, 200))
  fits <- lapply(list(rows, pieces), function(data) lps_fit(whole, "lognormal", data))
  expect_equal(lps_gof(fits[[2]])[tested_statistics], lps_gof(fits[[1]])[tested_statistics])
  tests <- lapply(fits, function(fit) lps_boot(fit, 19, seed = 1)$gof)
  expect_equal(tests[[2]], tests[[1]])
  pieces <- survSplit(Surv(time, status) ~ 1, veteran, cut = 1:20 * 25)
  expect_equal(
    lps_gof(lps_fit(Surv(tstart, time, status) ~ 1, "exp", pieces))[tested_statistics],
    lps_gof(lps_fit(Surv(time, status) ~ 1, "exp", veteran))[tested_statistics]
  )
})

test_that("K-S under delayed entry is the distance from survfit's curve, once it is steady", {
  local_survival()
  rows <- withr::with_seed(3, data.frame(entry = runif(300, 2, 6), life = rweibull(300, 2.5, 6)))
  rows <- subset(transform(rows, time = pmin(life, entry + 2)), life > entry)
  # One unit fails before any other enters, which takes the whole curve to 0.
  rows <- rbind(rows, data.frame(entry = 0.1, life = 0.2, time = 0.2))
  times <- Surv(entry, time, life == time) ~ 1
  present <- with(rows, vapply(entry, function(t) sum(entry <= t & t < time), 0))
  start <- min(rows$entry[present >= max(present) / 10])
  curve <- survfit(times, subset(rows, time > start))
  fit <- lps_fit(times, "exp", rows)
  fitted <- exp(-coef(fit) * (curve$time - start))
  gaps <- c(curve$surv - fitted, c(1, head(curve$surv, -1)) - fitted)
  expect_equal(lps_gof(fit)$KS, max(abs(gaps)))
})

test_that("fit tests follow a unit through its rows, in any order", {
  local_survival()
  pieces <- survSplit(Surv(time, status) ~ karno, veteran, cut = c(30, 100), id = "unit")
  pieces <- pieces[order(-pieces$tstart), ]
  whole <- veteran[unique(pieces$unit), ]
  split <- lps_fit(Surv(tstart, time, status) ~ karno, "weibull", pieces, id = unit)
  expect_equal(
    lps_boot(split, 19, seed = 1)$gof,
    lps_boot(lps_fit(Surv(time, status) ~ karno, "weibull", whole), 19, seed = 1)$gof
  )
  # Under cumulative exposure, the test is that of the units' ages.
  spells <- Surv(start, stop, event) ~ transplant
  ageing <- lps_fit(spells, "weibull", heart, effect = "time", id = id)
  pace <- exp(-coef(ageing)[["transplant1"]] * (heart$transplant == 1))
  ages <- with(heart, Surv(c(rowsum((stop - start) * pace, id)), c(rowsum(event, id))))
  expect_equal(lps_gof(ageing)$KS, lps_gof(lps_fit(ages, "weibull"))$KS, tolerance = 1e-5)
  expect_identical(lps_boot(ageing, 2, seed = 1)$type, "rows")
  expect_error(lps_boot(ageing, 2, "parametric"), "beyond its last row")
  expect_length(lps_boot(update(ageing, effect = "hazard"), 2, seed = 1)$gof$p_value, 3)
})
