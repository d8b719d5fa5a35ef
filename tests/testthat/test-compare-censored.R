local_survival()

test_that("K-S under censoring is the distance from survfit's curve", {
  fit <- lps_fit(Surv(time, status) ~ 1, "exp", veteran)
  curve <- survfit(Surv(time, status) ~ 1, veteran)
  fitted <- exp(-curve$time * with(veteran, sum(status) / sum(time)))
  gaps <- c(curve$surv - fitted, c(1, head(curve$surv, -1)) - fitted)
  expect_equal(lps_gof(fit)$KS, max(abs(gaps)))
})

test_that("with covariates the distances are those of the residuals", {
  fit <- lps_fit(time ~ age + sex, "lognormal", lung, effect = "time")
  errors <- residuals(lm(log(time) ~ age + sex, lung))
  n <- length(errors)
  u <- pnorm(sort(errors) / sd(errors))
  i <- seq_len(n)
  gof <- lps_gof(fit)
  expect_equal(gof$W_star, (sum((u - (i - 0.5) / n)^2) + 1 / (12 * n)) * (1 + 0.5 / n),
    tolerance = 1e-6
  )
  anderson <- -n - mean((2 * i - 1) * log(u * (1 - rev(u))))
  expect_equal(gof$A_star, anderson * (1 + 0.75 / n + 2.25 / n^2), tolerance = 1e-6)
  distance <- suppressWarnings(ks.test(errors, "pnorm", 0, sqrt(mean(errors^2))))$statistic
  expect_equal(gof$KS, distance[[1]], tolerance = 1e-6)
})

test_that("W* and A* under censoring are their defining integrals", {
  x <- sort(repair46)
  times <- Surv(pmin(x, 4.2), x < 4.2)
  normal <- survreg(times ~ 1, dist = "lognormal")
  ends <- c(0, unique(x[x < 4.2]), 4.2)
  u <- plnorm(ends, coef(normal), normal$scale * sqrt(46 / 45))
  integral <- function(weight) {
    46 * sum(vapply(seq_along(u)[-1], function(j) {
      integrate(function(p) (mean(x <= ends[j - 1]) - p)^2 * weight(p), u[j - 1], u[j])$value
    }, 0))
  }
  gof <- lps_gof(lps_fit(times, "lognormal"))
  expect_equal(gof$W_star, integral(function(p) 1) * (1 + 0.5 / 46), tolerance = 1e-5)
  expect_equal(gof$A_star, integral(function(p) 1 / p / (1 - p)) * (1 + 0.75 / 46 + 2.25 / 46^2),
    tolerance = 1e-5
  )
})

test_that("a thin end of the curve does not hide a misfit", {
  fit <- lps_fit(Surv(time, status) ~ 1, "weibull", colon, subset = etype == 1)
  tests <- lps_boot(fit, 99, seed = 1)$gof
  expect_lt(max(tests$p_value), 0.03)
  expect_identical(rownames(tests), c("1", "2", "3"))
})
