lindley_log <- lps_dist("lindleylog", beta = 2.5, lambda = 0.7)

# Each figure lies within four of its Monte Carlo errors of the known value.
expect_near <- function(got, want, error) expect_lt(max(abs(got - want) / error), 4)

test_that("the table has its columns, rows and format", {
  study <- lps_study(lindley_log, c(40, 20), 30, c("mle", "ls"), seed = 1)
  expect_s3_class(study, c("lps_study", "data.frame"), exact = TRUE)
  expect_named(study, c(
    "parameter", "n", "mean", "bias", "rmse", "coverage", "width", "boundary", "limit", "failed",
    "bias_se", "rmse_se", "coverage_se", "width_se", "method", "true", "median", "intervals", "reps"
  ))
  expect_identical(study$method, rep(c("mle", "ls"), each = 4))
  expect_identical(study$parameter, rep(c("beta", "lambda"), each = 2, times = 2))
  expect_identical(study$n, rep(c(40, 20), 4))
  expect_identical(study$true, rep(c(2.5, 0.7), each = 2, times = 2))
  expect_identical(attr(study, "format"), 3L)
  expect_identical(is.na(study$coverage), study$method == "ls")
  expect_identical(nrow(attr(study, "estimates")), 120L)
  # The samples do not depend on the other methods.
  expect_identical(lps_study(lindley_log, c(40, 20), 30, "ls", seed = 1)$mean, study$mean[5:8])
})

test_that("the exponential rate has its exact bias, error, coverage and width, at any scale", {
  # The estimate is beta * n / G, with G a gamma variate of shape n.
  n <- 12
  moment <- function(k) n^k * gamma(n - k) / gamma(n)
  mse <- moment(2) - 2 * moment(1) + 1
  reach <- qnorm(0.95) / sqrt(n)
  for (beta in c(3, 1e-200)) {
    study <- lps_study(lps_dist("exp", beta = beta), n, 2000,
      level = 0.9, bounds = list(beta = beta * c(0.8, 1.5)), seed = 2
    )
    expect_near(study$bias, beta / (n - 1), study$bias_se)
    expect_near(study$rmse, beta * sqrt(mse), study$rmse_se)
    expect_near(study$coverage, diff(pgamma(n * (1 + c(-1, 1) * reach), n)), study$coverage_se)
    expect_near(study$width, 2 * reach * beta * moment(1), study$width_se)
    expect_near(study$within, diff(pgamma(n / c(1.5, 0.8), n)), study$within_se)
    expect_equal(study$bias_se / beta / sqrt((moment(2) - moment(1)^2) / 2000), 1, tolerance = 0.15)
    fourth <- moment(4) - 4 * moment(3) + 6 * moment(2) - 4 * moment(1) + 1
    expect_equal(study$rmse_se / beta / sqrt((fourth - mse^2) / (8000 * mse)), 1, tolerance = 0.35)
  }
})

test_that("Table 3 of Warahena-Liyanage and Pararai is reproduced at n = 600", {
  study <- lps_study(lindley_log, 600, 500, seed = 3)
  expect_near(study$bias, c(0.02160, -0.01637), study$bias_se)
  expect_near(study$rmse, c(0.18137, 0.08733), study$rmse_se)
  expect_near(study$coverage, c(0.95240, 0.94860), study$coverage_se)
  expect_near(study$width, c(0.70262, 0.32971), study$width_se)
})

test_that("the replicate loop reaches the maxima of lps_fit()", {
  cases <- list(
    list(lindley_log, "mle"), list(lindley_log, "mps"), list(lindley_log, "ad"),
    list(lps_dist("lindleypois", beta = 0.5, lambda = 4), "mle"),
    list(lps_dist("logl", beta = 1, lambda = -3), "wls"),
    list(lps_dist("powerlindleylog", beta = 2, lambda = 0.75, alpha = 4), "mle"),
    list(lps_dist("eleg", beta = 3, lambda = 0.5, gamma = 3), "mle"),
    list(lps_dist("rblp", beta = 0.3, lambda = 5, kappa = 1), "mle")
  )
  withr::local_seed(4)
  for (case in cases) {
    d <- case[[1]]
    samples <- replicate(6, simulate(d, 30), simplify = FALSE)
    for (start in list(NULL, coef(d))) {
      how <- list(model = d$model, method = case[[2]], start = start)
      together <- refit_columns(lapply(samples, new_lifetimes), how)
      for (i in seq_along(samples)) {
        fit <- suppressWarnings(lps_fit(samples[[i]], d$model, method = case[[2]], start = start))
        expect_identical(together$status[i], fit$status)
        reached <- lps_loglik(dist_at(d$model, together$working[, i]), samples[[i]])
        expect_lt(abs(reached - fit$loglik), 1e-5)
        expect_equal(together$errors[, i], sqrt(diag(vcov(fit))), tolerance = 1e-4)
      }
    }
  }
})

test_that("a local search stays on the hill of the truth", {
  d <- lps_dist("lindleypois", beta = 0.5, lambda = 6)
  lambda <- function(search) {
    attr(lps_study(d, 40, 100, "mle", search, seed = 5), "estimates")$lambda
  }
  local <- lambda("local")
  global <- lambda("global")
  moved <- abs(local - global) > 1e-3
  expect_gt(sum(moved), 5)
  expect_lt(median(abs(local - 6)[moved]), median(abs(global - 6)[moved]))
})

test_that("a true value on the boundary is estimated there half of the time", {
  d <- lps_dist("lindleygeom", beta = 1, lambda = 0)
  wald <- lps_study(d, 1000, 300, seed = 6)
  expect_near(wald$boundary, 0.5, 0.5 / sqrt(300))
  expect_equal(wald$intervals, c(1, 1 - wald$boundary[2]))
  profile <- lps_study(d, 200, 20, interval = "profile", seed = 6)
  expect_identical(profile$intervals, c(1, 1))
  expect_gt(min(profile$coverage), 0.75)
})

test_that("profile intervals of the exponential rate have their exact width", {
  study <- lps_study(lps_dist("exp", beta = 2), 4, 10, interval = "profile", seed = 7)
  drop <- function(ratio) 4 * (ratio - 1 - log(ratio)) - qchisq(0.95, 1) / 2
  ends <- c(uniroot(drop, c(0.01, 1), tol = 1e-10)$root, uniroot(drop, c(1, 9), tol = 1e-10)$root)
  expect_equal(study$width, diff(ends) * study$mean, tolerance = 1e-6)
})

test_that("the model fitted holds the truth", {
  truths <- list(
    lps_dist("lindleypois", beta = 1, lambda = -3),
    lps_dist("lindleypois", beta = 1, lambda = 3, system = "max")
  )
  for (d in truths) {
    expect_equal(lps_study(d, 3000, 10, seed = 8)$mean, unname(coef(d)), tolerance = 0.05)
  }
  binomial <- lps_dist("lindleybinom", beta = 1, lambda = 0.5, m = 5, system = "max")
  known <- lps_study(binomial, 3000, 10, fixed = "m", seed = 8)
  expect_equal(known$mean, c(1, 0.5), tolerance = 0.05)
  expect_identical(lps_study(binomial, 3000, 10, fixed = list(m = 5), seed = 8), known)
  expect_identical(lps_study(binomial, 30, 2, seed = 8)$parameter, c("beta", "lambda", "m"))
  fit <- lps_fit(aircon, "weibull")
  expect_equal(lps_study(fit, 20, 2, seed = 8)$true, unname(coef(fit)))
})

test_that("censoring has the share asked for, and samples with no events are counted", {
  for (scheme in c("random", "time")) {
    study <- lps_study(lps_dist("weibull", beta = 2, alpha = 3), 3, 500,
      censoring = 0.7, scheme = scheme, fixed = "alpha", bounds = list(beta = c(0, Inf)), seed = 9
    )
    expect_near(study$failed, 0.7^3, sqrt(0.343 * 0.657 / 500))
    expect_equal(study$within, 1 - study$failed)
    expect_equal(sum(attr(study, "failures")), 500 * study$failed)
    expect_equal(study$mean, mean(attr(study, "estimates")$beta, na.rm = TRUE))
    expect_output(print(study), "fits failed: The sample has no events")
    # The exponential rate's variance is beta^2 over the number of events.
    large <- lps_study(lps_dist("exp", beta = 1), 1000, 100,
      censoring = 0.6, scheme = scheme, seed = 9
    )
    expect_equal(large$width, 2 * qnorm(0.975) / sqrt(400), tolerance = 0.02)
    expect_near(large$bias, 0, large$bias_se)
  }
})

test_that("limit and failed fits are shown", {
  ridge <- lps_study(lps_dist("twoparlindley", beta = 1, delta = 20), 20, 40, seed = 10)
  expect_gt(ridge$limit[1], 0)
  expect_equal(ridge$intervals[1], 1 - ridge$limit[1])
  expect_output(print(ridge), "Limit fits enter")
  moments <- lps_study(lindley_log, 15, 12, "mom", seed = 10)
  expect_match(names(attr(moments, "failures")), "moment equations")
  # Most of this law lies below the smallest double.
  none <- lps_study(lps_dist("exponentiatedlindley", beta = 1, gamma = 1e-4), 20, 3, seed = 10)
  expect_identical(none$failed, c(1, 1))
  expect_identical(none$rmse, c(NA_real_, NA_real_))
  expect_error(plot(none), "no finite values")
})

test_that("a study prints, plots and combines as a table", {
  study <- lps_study(lindley_log, c(20, 40), 10, c("mle", "cvm"), seed = 11)
  expect_output(print(study), "10 samples of each size.*likelihood.*coverage.*Cramer")
  expect_output(print(study[c("n", "rmse_se")]), "rmse_se")
  expect_identical(class(rbind(study, study)), "data.frame")
  expect_identical(rbind(study, study)$mean, rep(study$mean, 2))
  withr::local_pdf(NULL)
  before <- par("mfrow", "mar", "cex")
  expect_identical(expect_invisible(plot(study, col = 1:2, main = "A")), study)
  expect_identical(par("mfrow", "mar", "cex"), before)
  plot(study[study$parameter == "beta", ], "rmse")
  expect_true(all(findInterval(study$rmse[study$parameter == "beta"], par("usr")[3:4]) == 1))
  expect_error(plot(study, "within"), "no column `within`")
})

test_that("a design that cannot work is refused at once", {
  refused <- function(message, ..., d = lindley_log) expect_error(lps_study(d, ...), message)
  refused("`n`.*missing")
  for (n in list(1, 1e15, 10.5, NA, numeric(), "9")) refused("`n` must", n = n)
  for (reps in list(0, 1e12, NA, 1:2)) refused("`reps` must", 10, reps)
  refused("limit is 1e11", 1e7, 1e6)
  refused("limit is 1e7", 10:30, 1e6)
  refused("`method` must", 10, method = c("mle", "guess"))
  refused("`censoring` is a share", 10, censoring = 30)
  refused("`censoring` needs", 10, method = "ls", censoring = 0.3)
  refused("`bounds` has `theta`", 10, bounds = list(theta = 1:2))
  refused("`bounds` needs two", 10, bounds = list(beta = 2:1))
  refused("`fixed` has `m`", 10, fixed = "m")
  refused("no parameter", 10, fixed = c("beta", "lambda"))
  refused("member of the family", 10, d = lps_order(lindley_log, 1, 3))
  refused("`lambda = 0.5`", 10, d = lps_dist("lindleylog", beta = 1, lambda = -1, system = "max"))
  refused("fixed = \"m\"", 10, 5, "mom", d = lps_dist("lindleybinom", beta = 1, lambda = 1, m = 2))
})
