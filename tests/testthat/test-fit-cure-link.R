loglog_fit <- function(model, cure, rows, anc = list(cure = ~ group + slope), ...) {
  model <- with_cure_link(with_cure(as_model(model), cure), "loglog")
  lps_fit(survival::Surv(time, status) ~ 1, model, rows, anc = anc, ...)
}

test_that("under the log-log link, log(-log(cure)) is linear", {
  skip_if_not_installed("survival")
  rows <- regression_rows()
  for (cure in c("mixture", "nonmixture")) {
    fit <- loglog_fit("weibull", cure, rows)
    law <- function(b) {
      share <- b[["cure"]]^exp(b[["cure(group)"]] * rows$group + b[["cure(slope)"]] * rows$slope)
      scale <- b[["beta"]]^(-1 / b[["alpha"]])
      f <- dweibull(rows$time, b[["alpha"]], scale)
      s <- pweibull(rows$time, b[["alpha"]], scale, lower.tail = FALSE)
      if (cure == "mixture") {
        return(list(f = (1 - share) * f, s = share + (1 - share) * s, cure = share))
      }
      list(f = -log(share) * f * share^(1 - s), s = share^(1 - s), cure = share)
    }
    by_hand <- function(b) with(law(b), sum(log(ifelse(rows$status, f, s))))
    b <- coef(fit)
    expect_equal(c(logLik(fit), sum(row_logliks(fit))), rep(by_hand(b), 2), tolerance = 1e-11)
    expect_peak_of(by_hand, fit)
    laws <- row_laws(fit, fit$data$covariates)
    expect_equal(exp(row_log_cure(laws)), law(b)$cure, ignore_attr = TRUE)
    expect_equal(exp(row_log_survival(laws, rows$time)), law(b)$s)
    moved <- loglog_fit("weibull", cure, transform(rows, slope = 50 * slope + 1e5))
    expect_equal(logLik(moved), logLik(fit))
    expect_equal(coef(moved)[["cure(slope)"]] * 50, b[["cure(slope)"]], tolerance = 1e-6)
  }
})

test_that("without covariates the link changes no fit, on the boundary either", {
  skip_if_not_installed("survival")
  rows <- regression_rows()
  for (cure in c("mixture", "nonmixture")) {
    logit <- lps_fit(survival::Surv(time, status) ~ 1, "weibull", rows, cure = cure)
    loglog <- loglog_fit("weibull", cure, rows, NULL)
    expect_equal(coef(loglog), coef(logit), tolerance = 1e-7)
    expect_equal(vcov(loglog), vcov(logit), tolerance = 1e-6)
    expect_equal(lps_cdf(loglog, c(5, Inf)), lps_cdf(logit, c(5, Inf)), tolerance = 1e-7)
    expect_equal(
      logLik(loglog_fit("weibull", cure, rows, NULL, fixed = list(cure = 0.1))),
      logLik(update(logit, fixed = list(cure = 0.1)))
    )
  }
  failed <- rows[rows$status, ]
  none <- suppressWarnings(loglog_fit("weibull", "mixture", failed, NULL))
  expect_identical(c(none$status, coef(none)[["cure"]]), c("boundary", "0"))
  expect_equal(sum(row_logliks(none)), c(logLik(lps_fit(failed$time, "weibull"))))
})

test_that("it gives flexsurv's Gompertz law of negative shape", {
  skip_if_not_installed("flexsurv")
  rows <- regression_rows()
  formula <- survival::Surv(time, status) ~ group + slope
  peer <- flexsurv::flexsurvreg(formula,
    data = rows, dist = "gompertz", control = list(reltol = 1e-14)
  )
  fit <- loglog_fit("exp", "nonmixture", rows)
  expect_equal(c(logLik(fit)), peer$loglik, tolerance = 1e-8)
  expect_equal(unname(coef(fit)[-2]), unname(coef(peer)[-2]) * c(-1, 1, 1), tolerance = 1e-3)
})

test_that("a link needs a cure, and leaves with it", {
  expect_error(with_cure_link(model_table$exp, "loglog"), "`cure_link` needs a cured share")
  cured <- with_cure(model_table$exp, "mixture")
  expect_error(with_cure_link(cured, "probit"), "`cure_link` must be one of")
  expect_identical(with_cure(with_cure_link(cured, "log-log"), "none")$cure_link, NULL)
  entries <- crossed_entries(model_table["exp"], NULL, c("none", "mixture"), "loglog")
  has_link <- vapply(entries, function(entry) is_loglog(entry$model), NA)
  expect_identical(unname(has_link), c(FALSE, TRUE))
  expect_error(crossed_entries(model_table["exp"], NULL, NULL, "loglog"), "needs a cured share")
})
