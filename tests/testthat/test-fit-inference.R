test_that("profile limits are where the textbook profile crosses its cutoff", {
  fit <- lps_fit(aircon)
  loglik <- function(beta, lambda) sum(log(textbook_pdf(aircon, beta, lambda)))
  top <- function(f, range) optimize(f, range, maximum = TRUE, tol = 1e-11)$objective
  limits <- confint(fit, level = 0.9)
  heights <- c(
    sapply(limits["beta", ], function(beta) top(function(l) loglik(beta, l), c(0.9, 0.99999))),
    sapply(limits["lambda", ], function(lambda) top(function(b) loglik(b, lambda), c(1e-3, 0.1)))
  )
  expect_equal(unname(2 * (log_lik(fit) - heights)), rep(qchisq(0.9, 1), 4), tolerance = 1e-6)
  expect_true(all(limits[, 1] < coef(fit) & coef(fit) < limits[, 2]))
  expect_identical(dimnames(limits), list(c("beta", "lambda"), c("5 %", "95 %")))
  expect_equal(confint(fit, 2, method = "wald"), confint.default(fit, "lambda"))
  expect_error(confint(fit, "theta"), "`parm`")
})

test_that("an interval is one-sided on a boundary, and open along a ridge", {
  boundary <- lps_fit(carbon_fibre)
  limits <- confint(boundary, "lambda")
  expect_identical(limits[[1]], 0)
  height <- optimize(function(b) sum(log(textbook_pdf(carbon_fibre, b, limits[[2]]))), c(0.1, 2),
    maximum = TRUE, tol = 1e-10
  )$objective
  expect_equal(2 * (log_lik(boundary) - height), qchisq(0.95, 1), tolerance = 1e-6)
  expect_true(all(is.na(confint(boundary, "lambda", method = "wald"))))
  expect_identical(confint(lps_fit(aircon, "twoparlindley"), "delta")[[1]], 0)
  expect_identical(confint(quiet_fit(carbon_fibre, "twoparlindley"), "delta")[[2]], Inf)
  # Along this ridge the law tends to a gamma of shape 2, whose rate stays bounded.
  rates <- c(confint(quiet_fit(carbon_fibre, "twoparlindley"), "beta"))
  heights <- sapply(c(2 / mean(carbon_fibre), rates), function(rate) {
    sum(dgamma(carbon_fibre, 2, rate, log = TRUE))
  })
  expect_equal(2 * (heights[1] - heights[-1]), rep(qchisq(0.95, 1), 2), tolerance = 1e-6)
  ridge <- confint(quiet_fit(carbon_fibre, "lindleypois"))
  expect_identical(c(ridge["beta", 1], ridge["lambda", 2]), c(0, Inf))
})

test_that("a profile interval spans a second peak that is high enough", {
  fit <- lps_fit(weaning$time, "exppois")
  expect_gt(confint(fit, "lambda")[[2]], 12.6)
  expect_lt(confint(fit, "lambda", level = 0.8)[[2]], 5)
})

test_that("profile limits of a regression agree with survreg's likelihood", {
  skip_if_not_installed("survival")
  fit <- lps_fit(survival::Surv(time, status) ~ smoke + I(yschool + 2000), "exp", weaning)
  limits <- confint(fit)
  drop <- function(formula) {
    2 * (log_lik(fit) - survival::survreg(formula, weaning, dist = "exponential")$loglik[2])
  }
  for (effect in limits["smoke", ]) {
    formula <- survival::Surv(time, status) ~ yschool + offset(-effect * smoke)
    expect_equal(drop(formula), qchisq(0.95, 1), tolerance = 1e-5)
  }
  for (beta in limits["beta", ]) {
    rival <- glm(status ~ 0 + smoke + I(yschool + 2000) + offset(log(time) + log(beta)), poisson,
      weaning,
      start = c(0, (log(0.06) - log(beta)) / 2012)
    )
    loglik <- c(logLik(rival)) - sum(weaning$status * log(weaning$time))
    expect_equal(2 * (log_lik(fit) - loglik), qchisq(0.95, 1), tolerance = 1e-5)
  }
})

test_that("likelihood-ratio tests use the mixture on a boundary only", {
  fits <- sapply(c("lindley", "lindleylog", "logl", "powerlindleylog", "exp", "twoparlindley"),
    function(model) lps_fit(bladder_remission, model),
    simplify = FALSE
  )
  ratio <- function(a, b) 2 * (log_lik(fits[[b]]) - log_lik(fits[[a]]))
  tail <- function(x, df) pchisq(x, df, lower.tail = FALSE)
  table <- anova(fits$lindley, fits$lindleylog, fits$powerlindleylog)
  expect_named(table, c("model", "df", "logLik", "statistic", "p_value", "reference"))
  expect_identical(table$reference, c("", "mixture, 0 and 1 df", "chi-squared, 1 df"))
  expect_equal(table$p_value[2] / tail(ratio(1, 2), 1), 0.5)
  expect_equal(table$p_value[3], tail(ratio(2, 4), 1))
  expect_equal(anova(fits$logl, fits$lindley)$p_value[2] / tail(ratio(1, 3), 1), 1)
  expect_warning(two <- anova(fits$lindley, fits$powerlindleylog, replicates = 0), "only a guide")
  expect_equal(two$p_value[2] / mean(tail(ratio(1, 4), 1:2)), 1)
  expect_identical(anova(fits$exp, fits$twoparlindley)$p_value[2], 1)
  expect_equal(anova(fits$lindley, fits$twoparlindley)$p_value[2] / tail(ratio(1, 6), 1), 1)
  expect_error(anova(fits$exp, fits$lindleylog), "not nested")
  expect_error(anova(fits$logl, fits$powerlindleylog), "not nested")
  expect_error(anova(fits$lindley, lps_fit(aircon)), "different data")
  expect_error(anova(fits$lindley, lps_fit(bladder_remission, method = "ls")), "likelihood")
  binomial <- quiet_fit(bladder_remission, "lindleybinom", fixed = list(m = 5))
  expect_identical(anova(fits$lindley, binomial, test = "none")$df, 1:2)
})

test_that("tests of covariates equal survreg's", {
  skip_if_not_installed("survival")
  small <- lps_fit(survival::Surv(time, status) ~ yschool, "weibull", weaning)
  large <- update(small, . ~ poly(yschool, 2) + smoke)
  rival <- lapply(list(small, large), function(fit) survival::survreg(eval(fit$call$x), weaning))
  expect_equal(anova(small, large)$p_value[2], anova(rival[[1]], rival[[2]])$`Pr(>Chi)`[2],
    tolerance = 1e-6
  )
  expect_error(anova(update(small, . ~ poverty), large), "not nested")
  expect_named(coef(update(update(small, . ~ 1), . ~ . + smoke)), c("beta", "alpha", "smoke"))
})

test_that("predictions and their intervals equal closed forms and survreg's", {
  skip_if_not_installed("survival")
  formula <- survival::Surv(time, status) ~ factor(smoke) + yschool
  fit <- lps_fit(formula, "weibull", weaning)
  rival <- survival::survreg(formula, weaning)
  new <- data.frame(smoke = c(0, NA, 1), yschool = c(9, 12, 16))
  found <- predict(fit, new, "quantile", c(0.1, 0.5))
  expect_named(found, c("row", "at", "estimate", "lower", "upper"))
  expect_identical(found$row, rep(1:3, each = 2))
  log_q <- predict(rival, new, type = "uquantile", p = c(0.1, 0.5), se.fit = TRUE)
  expect_equal(found$upper, c(t(exp(log_q$fit + qnorm(0.975) * log_q$se.fit))), tolerance = 1e-6)
  scale <- unname(exp(predict(rival, new, type = "lp")))
  shape <- 1 / rival$scale
  at_ten <- function(type) predict(fit, new, type, 10)$estimate
  cumhaz <- (10 / scale)^shape
  expect_equal(at_ten("survival"), exp(-cumhaz), tolerance = 1e-7)
  expect_equal(at_ten("cumhaz"), cumhaz, tolerance = 1e-7)
  expect_equal(at_ten("hazard"), shape * cumhaz / 10, tolerance = 1e-7)
  means <- predict(fit, new, "mean")$estimate
  expect_equal(means, scale * gamma(1 + 1 / shape), tolerance = 1e-7)
  expect_equal(at_ten("rmst"), means * pgamma(cumhaz, 1 / shape), tolerance = 1e-7)
  expect_identical(nrow(predict(fit, new[0, ])), 0L)
  expect_true(is.na(predict(fit, data.frame(smoke = 1, yschool = NA), at = 1)$estimate))
  expect_error(predict(fit, new[1]), "no column `yschool`")
  expect_error(predict(fit, data.frame(smoke = 2, yschool = 1)), "new level")
  expect_error(predict(fit, data.frame(smoke = 1, yschool = "1")), "yschool")
})

test_that("prediction intervals respect the range, and a ridge has none", {
  fit <- lps_fit(repair46[c(1, 20, 30, 46)], "weibull")
  at <- c(0, 1e-9, 5, 1e4, Inf)
  survival <- predict(fit, at = at)
  expect_true(with(survival, all(0 <= lower & lower <= estimate & estimate <= upper & upper <= 1)))
  rmst <- predict(fit, type = "rmst", at = at)
  expect_true(with(rmst, all(0 <= lower & lower <= estimate & estimate <= upper & upper <= at)))
  mean <- predict(lps_fit(aircon, "exp"), type = "mean")
  expect_equal(mean$upper, mean(aircon) * exp(qnorm(0.975) / sqrt(188)), tolerance = 1e-6)
  ridge <- predict(quiet_fit(carbon_fibre, "twoparlindley"), at = 2, interval = "wald")
  expect_identical(is.na(unlist(ridge[3:5], use.names = FALSE)), c(FALSE, TRUE, TRUE))
})

test_that("a saved fit predicts in a new process, and carries no workspace", {
  skip_on_cran()
  fit <- local({
    ballast <- runif(1e6) # nolint: object_usage_linter.
    cut <- 12
    lps_fit(time ~ I(yschool > cut) + poly(yschool, 2), "lindleylog", weaning)
  })
  files <- withr::local_tempfile(fileext = c(".rds", ".out.rds", ".R"))
  saveRDS(fit, files[1])
  expect_lt(file.size(files[1]), 1e5)
  writeLines(c(
    "library(lindleyps)", "files <- commandArgs(TRUE)",
    "saveRDS(predict(readRDS(files[1]), data.frame(yschool = c(10, 14))), files[2])"
  ), files[3])
  withr::local_envvar(R_LIBS = paste(.libPaths(), collapse = .Platform$path.sep), R_TESTS = "")
  system2(file.path(R.home("bin"), "Rscript"), shQuote(files[c(3, 1, 2)]))
  expect_equal(readRDS(files[2]), predict(fit, data.frame(yschool = c(10, 14))))
})

test_that("residuals and simulated times follow the fitted law", {
  skip_if_not_installed("survival")
  rows <- transform(weaning, entry = time * rep_len(c(0, 0.5), 927))
  fit <- lps_fit(survival::Surv(entry, time, status) ~ smoke, "exp", rows)
  rate <- coef(fit)[["beta"]] * exp(coef(fit)[["smoke"]] * rows$smoke)
  expect_equal(c(residuals(fit)), rate * (rows$time - rows$entry))
  expect_equal(c(residuals(fit, "quantile")), qnorm(pexp(rows$time - rows$entry, rate)))
  expect_identical(attr(residuals(fit), "censoring") == "exact", rows$status == 1)
  drawn <- simulate(fit, 3, seed = 1)
  expect_identical(dim(drawn), c(927L, 3L))
  expect_identical(drawn, simulate(fit, 3, seed = 1))
  expect_gt(ks.test(unlist((drawn - rows$entry) * rate), "pexp")$p.value, 0.01)
  grouped <- lps_fit(survival::Surv(0:2, 1:3, type = "interval2"), "exp")
  middle <- (pexp(0:2, coef(grouped)) + pexp(1:3, coef(grouped))) / 2
  expect_equal(c(residuals(grouped, "quantile")), qnorm(middle))
})
