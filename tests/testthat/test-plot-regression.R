local_survival()

panel <- function(x, which, ...) {
  withr::local_pdf(NULL)
  testthat::expect_silent(plot(x, which, ...))[[which]]
}

test_that("curves carry a factor's levels and their cured shares", {
  fit <- lps_fit(Surv(time, status) ~ 1, "weibull", cured_rows(),
    cure = "mixture", anc = list(cure = ~arm)
  )
  curves <- panel(fit, "survival")
  expect_identical(unique(curves$curve), c("old", "new"))
  expect_equal(attr(curves, "cured"), plogis(qlogis(coef(fit)[[3]]) + c(0, coef(fit)[[4]])),
    ignore_attr = TRUE
  )
  # The censored stay censored, though their residual at Inf is finite.
  curve <- survfit(Surv(c(residuals(fit)), cured_rows()$status) ~ 1)
  falls <- curve$n.event > 0
  middles <- (curve$surv + c(1, head(curve$surv, -1))) / 2
  expect_equal(panel(fit, "pp")$y, 1 - middles[falls])
})

test_that("no panel sets a fit against an estimate of something else", {
  rows <- truncated_rows()
  fit <- lps_fit(time ~ 1, "weibull", rows, rtrunc = most)
  shape <- coef(fit)[["alpha"]]
  cdf <- function(time) pweibull(time, shape, coef(fit)[["beta"]]^(-1 / shape))
  expect_equal(panel(fit, "pp")$x, sort(cdf(rows$time) / cdf(rows$most)))
  expect_error(plot(fit, "weibull"), "right truncation")
  expect_error(lps_ttt(fit), "right truncation")
  excess <- lps_fit(aircon, "weibull", bhazard = 1e-3)
  expect_error(plot(excess, "qq"), "background hazard")
  late <- lps_fit(Surv(time, time + 1, type = "interval2") ~ 1, "weibull", rows, entry = time / 2)
  strokes <- function(fit, which) {
    withr::local_pdf(NULL)
    dev.control("enable")
    plot(fit, which)
    sum(vapply(recordPlot()[[1]], function(step) identical(step[[2]][[1]]$name, "C_plotXY"), NA))
  }
  for (which in c("survival", "hazard")) {
    with_estimate <- strokes(lps_fit(aircon), which)
    expect_equal(vapply(list(fit, excess, late), strokes, 0, which), rep(with_estimate - 1, 3))
  }
})

test_that("probability paper shows survreg's line and band", {
  fit <- lps_fit(Surv(time, status) ~ 1, "weibull", lung)
  peer <- survreg(Surv(time, status) ~ 1, lung)
  for (paper in c("weibull", "lognormal")) {
    curve <- panel(fit, paper, ylim = c(0.01, 0.99))
    z <- (log(curve$x) - coef(peer)) / peer$scale
    slopes <- cbind(1 / peer$scale, z)
    error <- sqrt(rowSums(slopes %*% vcov(peer) * slopes))
    expect_equal(curve$y, -expm1(-exp(z)), tolerance = 1e-6)
    expect_equal(curve$upper, -expm1(-exp(z + qnorm(0.975) * error)), tolerance = 1e-6)
  }
  expect_equal(paper_heights$lognormal(log(-log(0.9))), qnorm(0.1))
  withr::local_pdf(NULL)
  expect_error(plot(fit, "weibull", xlim = c(0, 10)), "`xlim` must lie above 0")
})

test_that("a fit on a ridge has its profile band", {
  fit <- quiet_fit(repair46, "rblp")
  curve <- panel(fit, "survival")
  curve <- curve[round(nrow(curve) * c(0.15, 0.5)), ]
  expected <- predict(fit, at = curve$x, interval = "profile")
  expect_equal(curve[c("lower", "upper")], expected[c("lower", "upper")],
    tolerance = 0.02, ignore_attr = TRUE
  )
})
