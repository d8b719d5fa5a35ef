test_that("the named laws reach the maximum of their published likelihood", {
  for (name in names(named_polynomials)) {
    best <- optimize(function(beta) {
      a <- baseline_coefficients(model_table[[name]], beta, 1)
      sum(gamma_mixture(dgamma, bank_waiting, a, beta, log = TRUE))
    }, c(0.05, 1), maximum = TRUE, tol = 1e-8)
    fit <- lps_fit(bank_waiting, name)
    expect_equal(c(coef(fit), logLik(fit)), unlist(best), tolerance = 1e-6, ignore_attr = TRUE)
  }
  expanded <- with_sets_expanded(c(a = "exp", "polynomial"))
  expect_identical(expanded[1:3], c(a = "exp", "lindley", "xlindley"))
})

test_that("regressions on a polynomial baseline have the stated likelihood and curvature", {
  skip_if_not_installed("survival")
  rows <- regression_rows()
  cases <- list(
    list(c("beta", "alpha"), "shanker", "beta", NULL),
    list(c("beta", "alpha"), ~ 1 + delta * x^2, "hazard", NULL),
    list(c("beta", "nu"), "akash", "time", list(nu = ~group)),
    list("beta", "xgamma", "odds", list(beta = ~group))
  )
  for (case in cases) {
    model <- lps_model(case[[1]], baseline = case[[2]])
    formula <- survival::Surv(time, status) ~ slope
    fit <- lps_fit(formula, model, rows,
      effect = case[[3]], anc = case[[4]], cure = "mixture", centre = FALSE
    )
    by_hand <- function(b) {
      member <- list(baseline = model$baseline)
      if ("nu" %in% names(b)) member$nu <- b[["nu"]] * exp(b[["nu(group)"]] * rows$group)
      law <- stated_law(b, rows$time, rows, case[[3]], "mixture", member)
      sum(log(ifelse(rows$status, law$f, law$s)))
    }
    b <- coef(fit)
    expect_equal(c(logLik(fit)), by_hand(b), tolerance = 1e-11)
    expect_peak_of(by_hand, fit)
  }
})

test_that("a law with a scale gives one fit in any unit of time", {
  skip_if_not_installed("survival")
  rows <- withr::with_seed(2, data.frame(
    time = rlpsfamily(300, 1, alpha = rep(c(1, 1.5), 150), delta = 2, baseline = ~ 1 + delta * x^2),
    group = 0:1, slope = rnorm(300)
  ))
  for (baseline in c(~ 1 + delta * x^2, ~ delta + x^2)) {
    model <- lps_model(c("beta", "alpha", "delta"), baseline = baseline)
    expect_true(baseline_scales(model))
    fits <- lapply(c(1, 1e-4, 1e5), function(unit) {
      rows$time <- rows$time * unit
      fit <- lps_fit(time ~ slope, model, rows, effect = "time", anc = list(alpha = ~group))
      expect_equal(sum(row_logliks(fit)), c(logLik(fit)))
      logs <- row_logs(row_laws(fit, fit$data$covariates), rows$time)
      expect_equal(sum(logs["pdf", ]), c(logLik(fit)))
      c(logLik(fit) + 300 * log(unit), coef(fit)[c("slope", "alpha(group)")])
    })
    expect_equal(fits[[2]], fits[[1]], tolerance = 1e-6)
    expect_equal(fits[[3]], fits[[1]], tolerance = 1e-6)
  }
  scales <- function(free, baseline, ...) baseline_scales(lps_model(free, baseline = baseline, ...))
  expect_false(scales("beta", "akash"))
  expect_false(scales("beta", ~ 1 + delta * x^2))
  expect_false(scales(c("beta", "delta"), ~ 1 + x + delta * x^2))
  expect_true(scales("beta", ~ 1 + beta * x))
  expect_true(scales("beta", ~ delta + beta * x))
  expect_true(scales("beta", ~ x + delta * x^2, fixed = list(delta = 0)))
})

test_that("a factor on beta is a hazard ratio only where P is constant", {
  ratio <- function(free, baseline) {
    beta_is_ratio(lps_model(free, baseline = baseline, fixed = list(delta = 0)))
  }
  expect_identical(ratio("beta", ~ 1 + delta * x^2), "hazard")
  expect_identical(ratio("beta", ~ 1 + x + delta * x^2), "")
  expect_identical(ratio(c("beta", "nu"), "lindley"), "")
})

test_that("a covariate may still be called nu", {
  rows <- data.frame(time = bank_waiting, nu = rep(0:1, 50))
  rows$other <- rows$nu
  fit <- lps_fit(time ~ nu, "lindley", rows)
  expect_named(coef(fit), c("beta", "nu"))
  expect_equal(unname(coef(fit)), unname(coef(lps_fit(time ~ other, "lindley", rows))))
  expect_equal(
    logLik(lps_fit(time ~ other, "lindley", rows, fixed = list(other = -0.1))),
    logLik(lps_fit(time ~ nu, "lindley", rows, fixed = list(nu = -0.1)))
  )
  expect_named(coef(lps_fit(time ~ nu, "weightedlindley", rows)), c("beta", "nu", "nu_effect"))
})

test_that("a polynomial alone is that law alone", {
  free <- function(...) lps_model(...)$free
  akash <- lps_fit(repair40, lps_model(baseline = ~ 1 + x^2))
  expect_equal(mean(akash), mean(repair40), tolerance = 1e-7)
  expect_identical(akash$model$free, "beta")
  expect_identical(free(baseline = ~ 1 + delta * x^3), c("beta", "delta"))
  expect_identical(free(baseline = ~ 1 + delta * x^3, fixed = list(delta = 2)), "beta")
  expect_identical(free(baseline = "akash", series = "poisson"), c("beta", "lambda"))
  expect_identical(free(baseline = "weightedlindley"), c("beta", "nu"))
  expect_identical(free(baseline = "lognormal"), c("beta", "lambda"))
})
