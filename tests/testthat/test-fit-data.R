skip_if_not_installed("survival")
Surv <- survival::Surv # nolint: object_name_linter.

expect_same_as_survreg <- function(fit, rival) {
  alpha <- 1 / rival$scale
  effects <- -alpha * coef(rival)
  expect_equal(log_lik(fit), rival$loglik[2], tolerance = 1e-10)
  expect_equal(coef(fit)[-1], c(alpha = alpha, effects[-1]), tolerance = 1e-7)
  expect_equal(log(coef(fit)[[1]]), effects[[1]], tolerance = 1e-7)
  # From survreg's coefficients and log scale to beta, alpha and the effects.
  k <- length(effects)
  jacobian <- cbind(-alpha * diag(k), -effects)
  jacobian <- rbind(jacobian[1, ] * exp(effects[1]), c(rep(0, k), -alpha), jacobian[-1, ])
  errors <- sqrt(diag(jacobian %*% vcov(rival) %*% t(jacobian)))
  expect_equal(sqrt(diag(vcov(fit))) / errors, rep(1, k + 1), tolerance = 1e-5, ignore_attr = TRUE)
}

test_that("the Weibull fit equals survreg's, with factors, interactions, NA and weights", {
  lung <- transform(survival::lung, count = rep_len(1:3, 228), sex = factor(sex))
  formula <- Surv(time, status) ~ sex * age + poly(inst %in% 1:5 + age, 2) + wt.loss
  fit <- lps_fit(formula, "weibull", lung, weights = count)
  expect_same_as_survreg(fit, survival::survreg(formula, lung, weights = count))
  expect_output(print(fit), "14 rows with NA dropped")
})

test_that("left and interval censoring equal survreg's, and intervals may be open", {
  lower <- floor(bank_waiting / 3) * 3
  upper <- ifelse(lower > 20, Inf, lower + 3)
  upper[50:55] <- lower[50:55]
  rival <- survival::survreg(Surv(ifelse(lower == 0, NA, lower), upper, type = "interval2") ~ 1)
  expect_same_as_survreg(lps_fit(Surv(lower, upper, type = "interval2"), "weibull"), rival)
  left <- Surv(pmax(bank_waiting, 4), bank_waiting > 4, type = "left")
  expect_same_as_survreg(lps_fit(left, "weibull"), survival::survreg(left ~ 1))
})

test_that("delayed entry conditions on survival to entry", {
  entry <- aircon * rep_len(c(0, 0.2, 0.7), 188)
  event <- rep_len(c(1, 1, 1, 0), 188)
  rows <- Surv(entry, aircon, event)
  expect_equal(coef(lps_fit(rows, "exp")), c(beta = sum(event) / sum(aircon - entry)))
  best <- textbook_maximum(function(...) {
    exit <- ifelse(event == 1, textbook_pdf(aircon, ...), textbook_survival(aircon, ...))
    sum(log(exit / textbook_survival(entry, ...)))
  }, c(0.01, 0.9))
  expect_equal(log_lik(lps_fit(rows)), best$value, tolerance = 1e-11)
})

test_that("covariates act on log(beta) in a Lindley model, with delta held or free", {
  for (model in c("lindleylog", "extpowerlindley", "twoparlindley")) {
    fit <- quiet_fit(time ~ z, model, data.frame(time = guinea_pigs, z = sin(1:72)))
    loglik <- function(p) {
      values <- as.list(p[names(p) != "z"])
      values$beta <- values$beta * exp(p[["z"]] * sin(1:72))
      sum(do.call(dlpsfamily, c(list(guinea_pigs, log = TRUE), values)))
    }
    expect_equal(log_lik(fit), loglik(coef(fit)), tolerance = 1e-11)
    if (fit$status != "interior") next
    score <- function(p) numeric_jacobian(loglik, p, 1e-2 * abs(coef(fit)))
    errors <- sqrt(diag(solve(-numeric_jacobian(score, coef(fit), 1e-2 * abs(coef(fit))))))
    expect_lt(max(abs(score(coef(fit)) * errors)), 1e-4)
    expect_equal(sqrt(diag(vcov(fit))) / errors, errors^0, tolerance = 1e-3, ignore_attr = TRUE)
  }
})

test_that("badly scaled covariates give the same fit", {
  good <- lps_fit(Surv(time, status) ~ yschool + smoke, "powerlindleylog", weaning)
  bad <- suppressWarnings(update(good, . ~ I(1e9 + 1e4 * yschool) + I(smoke / 1e12)))
  expect_equal(log_lik(bad), log_lik(good), tolerance = 1e-11)
  expect_equal(unname(coef(bad)[4:5] / coef(good)[4:5]) * c(1e4, 1e-12), c(1, 1), tolerance = 1e-6)
  new <- data.frame(yschool = 12, smoke = 0:1)
  expect_equal(predict(bad, new), predict(good, new), tolerance = 1e-5)
})

test_that("a large regression, scanned on a sample of rows, equals survreg's", {
  withr::local_seed(1)
  rows <- data.frame(z = rnorm(20000), group = gl(2, 1, 20000), rare = 1:20000 <= 6)
  rows$time <- rweibull(20000, 1.4, exp(0.3 * rows$z))
  formula <- Surv(pmin(time, 2), time < 2) ~ z + group + rare
  expect_same_as_survreg(lps_fit(formula, "weibull", rows), survival::survreg(formula, rows))
})

test_that("a group without events is a limit that names its effect", {
  rows <- data.frame(time = aircon, group = gl(2, 1, 188))
  expect_warning(fit <- lps_fit(Surv(time, group == 1) ~ group, "weibull", rows), "`group2`")
  expect_identical(fit$status, "limit")
})

test_that("weights are counts", {
  counts <- rep_len(0:3, 46)
  for (method in c("mle", "mps", "cvm", "mom")) {
    weighted <- lps_fit(repair46, "weibull", method = method, weights = counts)
    repeated <- lps_fit(rep(repair46, counts), "weibull", method = method)
    expect_equal(summary(weighted)$coefficients, summary(repeated)$coefficients, tolerance = 1e-7)
    expect_equal(BIC(weighted), BIC(repeated))
  }
})

test_that("times may come in several forms", {
  expected <- coef(lps_fit(aircon))
  forms <- list(
    as.difftime(aircon, units = "hours"), data.frame(aircon), matrix(aircon), as.integer(aircon),
    c(NA, aircon, NaN), Surv(aircon), aircon ~ 1, as.difftime(aircon, units = "days") ~ 1
  )
  for (x in forms) expect_equal(coef(lps_fit(x)), expected)
  expect_output(print(lps_fit(c(NA, aircon))), "188 observations; 1 row with NA dropped")
})

test_that("zeros are accepted where the density at 0 is finite and positive", {
  x <- c(0, 0, bank_waiting)
  expect_equal(coef(lps_fit(x, "exp")), c(beta = 1 / mean(x)))
  fit <- lps_fit(x, "lindleygeom", start = list(beta = 0.2, lambda = 0.3))
  expect_equal(log_lik(fit), sum(do.call(dlindleygeom, c(list(x, log = TRUE), coef(fit)))))
  for (model in c("weibull", "elep", "rbl", "gamma")) expect_error(lps_fit(x, model), "interval")
  expect_error(lps_fit(x, "exp", method = "ad"), "interval")
  expect_equal(coef(lps_fit(x, "weibull", fixed = list(alpha = 1))), c(beta = 1 / mean(x)))
  censored_at_zero <- Surv(c(0, aircon), c(0, aircon > 0))
  expect_equal(coef(lps_fit(censored_at_zero, "weibull")), coef(lps_fit(aircon, "weibull")))
})

test_that("a message names the cause of bad input", {
  rows <- transform(weaning, twice = 2 * smoke, one = 1, level = "a")
  expect_error(lps_fit(c(1, -2, 3)), "negative")
  expect_error(lps_fit(c(1, Inf, 3)), "infinite")
  expect_error(lps_fit(Surv(c(1, Inf, 3), c(1, 0, 1))), "infinite")
  expect_error(lps_fit(factor(1:5)), "factor")
  expect_error(lps_fit(c("1,5", "2")), "decimal commas")
  expect_error(lps_fit(time ~ 1, data = data.frame(time = c("1,5", "2"))), "decimal commas")
  expect_error(lps_fit(Surv(1:5, rep(0, 5))), "no events")
  expect_error(lps_fit(c(2, 2, 2), "weibull"), "too few distinct")
  expect_error(lps_fit(numeric()), "no rows")
  expect_error(lps_fit(c(NA, NA)), "no rows")
  expect_error(lps_fit(rows), "columns")
  expect_warning(lps_fit(time ~ smoke + twice, data = rows), "collinear: `twice`")
  expect_warning(lps_fit(time ~ one, data = rows), "collinear: `one`")
  expect_error(lps_fit(time ~ level, data = rows), "one level")
  expect_error(lps_fit(time ~ log(smoke), data = rows), "infinite")
  expect_error(lps_fit(time ~ absent, data = rows), "absent")
  expect_error(lps_fit(aircon, "lindlylog"), "Did you mean \"lindleylog\"")
  expect_error(lps_fit(aircon, weights = 1:2), "`weights` has 2 values")
  expect_error(lps_fit(aircon, weights = -aircon), "`weights` are counts")
  expect_error(lps_fit(aircon, fixed = list(theta = 1)), "`fixed` has `theta`")
  expect_error(lps_fit(aircon, fixed = list(lambda = 1)), "`lambda` must be below 1")
  expect_error(lps_fit(aircon, start = list(theta = 1)), "`start` has `theta`")
  expect_error(lps_fit(aircon, system = "both"), "`system`")
  expect_error(lps_fit(Surv(time, status) ~ 1, data = rows, method = "ls"), "cannot take censoring")
  expect_error(lps_fit(time ~ smoke, data = rows, method = "mom"), "cannot take covariates")
})
