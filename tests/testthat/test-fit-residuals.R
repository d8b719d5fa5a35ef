test_that("martingale and deviance residuals are those of the Poisson form of the exponential", {
  skip_if_not_installed("survival")
  rows <- survival::heart
  fit <- lps_fit(survival::Surv(start, stop, event) ~ age, "exp", rows)
  rival <- glm(event ~ age + offset(log(stop - start)), poisson, rows)
  for (type in list(c("martingale", "response"), c("deviance", "deviance"))) {
    expect_equal(c(residuals(fit, type[1])), unname(residuals(rival, type[2])), tolerance = 1e-6)
  }
})

test_that("an interval's residuals come from a hazard ratio of its own", {
  skip_if_not_installed("survival")
  from <- c(0, 1, 2, 0.5, 3)
  to <- c(2, 4, Inf, 0.6, 9)
  fit <- lps_fit(survival::Surv(from, replace(to, 3, NA), type = "interval2"), "exp")
  loglik <- function(u, i) log(diff(pexp(c(from[i], to[i]), coef(fit) * exp(u))))
  scores <- vapply(1:5, function(i) (loglik(1e-5, i) - loglik(-1e-5, i)) / 2e-5, 0)
  gains <- vapply(1:5, function(i) {
    max(vapply(seq(-20, 5, 0.005), loglik, 0, i)) - loglik(0, i)
  }, 0)
  expect_equal(c(residuals(fit, "martingale")), scores, tolerance = 1e-7)
  expect_equal(c(residuals(fit, "deviance")), sign(scores) * sqrt(2 * gains), tolerance = 1e-4)
})

test_that("residuals are padded under na.exclude, with their censoring", {
  skip_if_not_installed("survival")
  fit <- lps_fit(survival::Surv(c(1, NA, 3, 4), c(1, 1, 0, 1)), "exp")
  class(fit$na.action) <- "exclude"
  expected <- structure(c(1, NA, 3, 4) / 4, censoring = c("exact", NA, "right", "exact"))
  expect_equal(residuals(fit), expected)
})

test_that("simulate() says that it leaves out a background hazard", {
  expect_warning(simulate(lps_fit(aircon, "exp", bhazard = 0.001)), "no background hazard")
})
