test_that("models are ranked by AIC, with Akaike weights and their fits", {
  table <- lps_compare(aircon, c("lindley", "weibull", "lindleylog", "explog"))
  # Warahena-Liyanage and Pararai's Table 6.
  printed <- c(lindleylog = 2067.9, explog = 2074.0, weibull = 2077.5, lindley = 2167.3)
  expect_equal(setNames(round(table$AIC, 1), table$model), printed)
  expect_equal(table$weight, unname(prop.table(exp((2000 - printed) / 2))), tolerance = 0.01)
  expect_named(table, c(
    names(lps_gof(table$fits[[1]])), "delta_AIC", "weight", "estimates", "note"
  ))
  expect_equal(vapply(table$fits, AIC, 0), setNames(table$AIC, table$model))
  expect_output(print(table), "beta = 0.008897 (0.00121), lambda = 0.9932 (0.0034)", fixed = TRUE)
  expect_identical(update(table$fits$weibull, model = "exp")$model$name, "exp")
  expect_identical(lps_compare(aircon)$model[1], "lindleylog")
})

test_that("boundaries, ridges and failures keep their rows and are marked", {
  nowhere <- lps_custom("nowhere", function(x, a) dbeta(x, a, 1), function(q, a) pbeta(q, a, 1),
    start = c(a = 1)
  )
  expect_silent(table <- lps_compare(windshield, list(nowhere, "lindleylog", "eleg")))
  expect_identical(table$status, c("limit", "boundary", "failed"))
  expect_equal(sum(table$weight[1:2]), 1)
  text <- capture.output(table)
  for (mark in c("eleg [r]", "lindleylog [b]", "nowhere [f]")) {
    expect_match(text, mark, fixed = TRUE, all = FALSE)
  }
  refused <- lps_compare(c(0, repair46), c("weibull", "exp"))
  expect_identical(refused$model, c("exp", "weibull"))
  expect_match(refused$note[2], "times of 0")
  expect_null(refused$fits$weibull)
  expect_output(print(lps_compare(c(0, repair46), "weibull")), "times of 0")
})

test_that("`fixed`, `start` and `system` reach the models that they concern", {
  models <- list(c("lindleybinom", "gamma"), own = lps_model(series = "pois"), custom_lognormal())
  table <- lps_compare(repair46, models, fixed = list(m = 5, lognormal = list(sdlog = 1)))
  expect_equal(
    setNames(table$df, table$model)[c("lindleybinom", "gamma", "own", "lognormal")],
    c(lindleybinom = 2, gamma = 2, own = 2, lognormal = 1)
  )
  estimates <- coef(table$fits$lindleybinom)
  reference <- suppressWarnings(ks.test(repair46, plindleybinom, estimates[1], estimates[2], 5))
  expect_equal(table$KS[table$model == "lindleybinom"], reference$statistic[[1]])

  # The lower maximum of Warahena-Liyanage and Pararai's Table 4.
  start <- list(beta = 0.005, lambda = 12)
  for (given in list(start, list(exppois = start))) {
    local <- lps_compare(weaning$time, c("exppois", "weibull"), start = given)$fits
    expect_equal(round(-2 * local$exppois$loglik, 1), 7006.1)
    expect_identical(local$weibull$search, "global")
  }

  # Ali's Table 4.5 has this maximum of the other system.
  other <- lps_compare(windshield, list("eleg", custom_lognormal()), system = "max")
  expect_equal(round(other$AIC[1], 2), 262.19)
  expect_identical(other$status[2], "interior")
  expect_output(print(other), "system = \"max\"")
})

test_that("formulas, weights and estimators pass through", {
  counts <- data.frame(t = c(1, 2, 4, 8), n = c(3, 5, 2, 1))
  expect_equal(
    lps_compare(t ~ 1, "exp", counts, weights = n)$logLik,
    sum(counts$n * dexp(counts$t, 11 / 29, log = TRUE))
  )
  expect_identical(lps_compare(repair46, "gamma", method = "cvm")$fits$gamma$method, "cvm")
  mixed <- lps_compare(time ~ smoke, list("exp", custom_lognormal()), weaning)
  expect_identical(mixed$status, c("interior", "interior"))
})

test_that("subsets print and keep their fits, and knitr renders the table", {
  table <- lps_compare(repair46, c("exp", "gamma", "lindleylog", "exp"))
  expect_equal(nrow(table), 3)
  expect_named(table[3:2, ]$fits, table$model[3:2])
  expect_output(print(head(table, 1)), "Estimates")
  expect_output(print(table[c("model", "AIC")]), "model +AIC")
  expect_output(print(subset(table, AIC < 0)), "0 rows")
  expect_type(table[, "AIC"], "double")
  skip_if_not_installed("knitr")
  expect_length(knitr::kable(table), 5)
})

test_that("a mistake in the call stops it", {
  expect_error(lps_compare(aircon, c("exp", "wiebull")), "Did you mean \"weibull\"")
  expect_error(lps_compare(aircon, list()), "`models` must be")
  expect_error(lps_compare(time ~ smoke, weaning), "`data = `")
  expect_error(lps_compare(aircon, "exp", fixed = list(m = 5)), "none of the `models`")
  expect_error(lps_compare(aircon, "weibull", start = list(beta = 1)), "not complete")
  expect_error(lps_compare(time ~ smoke, data = weaning, method = "ls"), "cannot take covariates")
})
