test_that("one-parameter fits equal their closed forms", {
  mean <- mean(aircon)
  beta <- (1 - mean + sqrt((mean - 1)^2 + 8 * mean)) / (2 * mean)
  fit <- lps_fit(aircon, "lindley")
  expect_equal(coef(fit), c(beta = beta), tolerance = 1e-11)
  expect_equal(c(vcov(fit)), 1 / (188 * (2 / beta^2 - 1 / (1 + beta)^2)), tolerance = 1e-6)
  expect_equal(coef(lps_fit(aircon, "exp")), c(beta = 1 / mean), tolerance = 1e-11)
})

test_that("estimates and standard errors equal those from the textbook density", {
  loglik <- function(beta, lambda) sum(log(textbook_pdf(aircon, beta, lambda)))
  best <- textbook_maximum(loglik, c(0.01, 0.9))
  fit <- lps_fit(aircon)
  expect_equal(coef(fit) / best$estimate, c(beta = 1, lambda = 1), tolerance = 1e-6)
  expect_equal(log_lik(fit), best$value, tolerance = 1e-12)
  score <- function(p) numeric_jacobian(function(q) loglik(q[1], q[2]), p, c(1e-5, 1e-5))
  information <- -numeric_jacobian(score, coef(fit), c(1e-5, 1e-5))
  expect_equal(c(vcov(fit) / solve(information)), rep(1, 4), tolerance = 1e-4)
  expect_equal(c(AIC(fit), BIC(fit), nobs(fit)), c(-2 * best$value + 2 * c(2, log(188)), 188))
})

test_that("the search is as high as optim() from many starts, on foreign data in any unit", {
  withr::local_seed(1)
  models <- lps_models()
  models <- models[grepl("lambda", models$free) & !grepl(", m$", models$free), ]
  for (i in seq_len(nrow(models))) {
    row <- models[i, ]
    x <- foreign_sample(30)
    free <- strsplit(row$free, ", ")[[1]]
    loss <- function(p) {
      values <- as.list(stats::setNames(exp(p), free))
      if (row$series != "poisson") values$lambda <- -expm1(-values$lambda)
      alpha <- if (is.null(values$alpha)) 1 else values$alpha
      values$beta <- values$beta / exp(mean(log(x)))^alpha
      if (p[1] < -60 || any(abs(p[-1]) > 3.3)) return(1e10)
      -sum(do.call(dlpsfamily, c(list(x,
        series = row$series, system = sub("either", "min", row$system), log = TRUE,
        delta = if (nzchar(row$fixed)) 0 else 1
      ), values)))
    }
    rival <- -min(replicate(4, optim(runif(length(free), -2.5, 2.5), loss)$value))
    fit <- quiet_fit(x, row$model)
    expect_gte(log_lik(fit), rival - 1e-6, label = row$model)
    expect_equal(log_lik(fit), sum(lps_pdf(fit, x, log = TRUE)), tolerance = 1e-9)
  }
})

test_that("a model never fits worse than its sub-models", {
  withr::local_seed(2)
  chains <- list(
    c("lindley", "lindleylog", "logl"), c("exp", "twoparlindley", "extpowerlindley"),
    c("lindley", "twoparlindley"), c("weibull", "extpowerlindley"),
    c("powerlindley", "extpowerlindley"), c("lindleypois", "powerlindleypois"),
    c("powerlindley", "powerlindleygeom"), c("exponentiatedlindley", "elel"),
    c("lindleygeom", "eleg"), c("lindley", "rbl", "rblp"), c("exp", "explog", "weibulllog"),
    c("exp", "gamma"), c("lindley", "lindleybinom")
  )
  for (case in 1:8) {
    x <- foreign_sample(sample(c(10, 40, 600), 1))
    heights <- vapply(unique(unlist(chains)), function(model) log_lik(quiet_fit(x, model)), 0)
    for (chain in chains) expect_gte(min(diff(heights[chain])), -1e-7, label = toString(chain))
  }
})

test_that("a second peak is listed, and a start climbs to it", {
  # The LPS paper's Table 4 prints the lower of the two.
  fit <- lps_fit(weaning$time, "exppois")
  expect_equal(-2 * fit$optima$logLik, c(7002.855, 7006.1), tolerance = 1e-5)
  local <- lps_fit(weaning$time, "exppois", start = list(beta = 0.005, lambda = 12))
  expect_equal(-2 * log_lik(local), 7006.1, tolerance = 1e-5)
  expect_equal(coef(update(fit, start = fit$optima[2, ])), coef(local), tolerance = 1e-6)
})

test_that("a boundary fit is its sub-model, by name", {
  fit <- expect_no_warning(lps_fit(carbon_fibre, "lindleylog"))
  lindley <- lps_fit(carbon_fibre, "lindley")
  expect_identical(fit$status, "boundary")
  expect_identical(coef(fit)[["lambda"]], 0)
  expect_equal(vcov(fit)[1, 1], vcov(lindley)[1, 1], tolerance = 1e-6)
  expect_true(all(is.na(vcov(fit)["lambda", ])))
  expect_output(print(fit), "\"lindley\"")
  exponential <- lps_fit(aircon, "twoparlindley")
  expect_equal(coef(exponential), c(beta = 1 / mean(aircon), delta = 0), tolerance = 1e-9)
  expect_output(print(exponential), "\"exp\"")
})

test_that("a ridge gives one warning, a usable law and no standard errors", {
  warnings <- capture_warnings(fit <- lps_fit(carbon_fibre, "twoparlindley"))
  expect_length(warnings, 1)
  expect_match(warnings, "`delta` grows")
  expect_identical(fit$status, "limit")
  expect_true(all(is.na(vcov(fit))))
  # As delta grows, the law becomes a gamma of shape 2.
  expect_equal(lps_cdf(fit, 1:3), pgamma(1:3, 2, 2 / mean(carbon_fibre)), tolerance = 1e-7)
})

test_that("a fit with nothing finite fails with a warning", {
  expect_warning(
    fit <- lps_fit(c(1, 1e300), "weibull", start = list(beta = 1, alpha = 50)), "not finite"
  )
  expect_identical(fit$status, "failed")
  expect_output(print(fit), "failed")
  expect_error(predict(fit), "failed fit")
})

test_that("fixed values and the system are honoured", {
  expect_equal(
    coef(lps_fit(aircon, "weibull", fixed = list(alpha = 2))), c(beta = 1 / mean(aircon^2))
  )
  alpha <- optimize(function(a) sum(dweibull(aircon, a, 0.05^(-1 / a), log = TRUE)), c(0.1, 2),
    maximum = TRUE, tol = 1e-10
  )$maximum
  expect_equal(coef(lps_fit(aircon, "weibull", fixed = c(beta = 0.05))), c(alpha = alpha),
    tolerance = 1e-7
  )
  nothing <- lps_fit(aircon, "exp", fixed = list(beta = 0.01))
  expect_equal(log_lik(nothing), sum(dexp(aircon, 0.01, log = TRUE)))
  expect_output(print(nothing), "beta = 0.01")
  maximum <- lps_fit(carbon_fibre, "lindleypois", system = "max")
  either <- lps_fit(carbon_fibre, "lindleypois", system = "either")
  expect_equal(coef(either), coef(maximum) * c(1, -1), tolerance = 1e-7)
  five <- lps_fit(repair46, "lindleybinom", fixed = list(m = 5))
  expect_equal(lps_cdf(five, 2), plindleybinom(2, coef(five)[[1]], coef(five)[[2]], 5))
})

test_that("a whole-number m is searched, and counts as a parameter", {
  withr::local_seed(5)
  x <- rlindleybinom(300, 0.3, 5, 3)
  fit <- quiet_fit(x, "lindleybinom")
  each <- vapply(1:100, function(m) log_lik(quiet_fit(x, "lindleybinom", fixed = list(m = m))), 0)
  expect_equal(log_lik(fit), max(each))
  expect_identical(coef(fit)[["m"]], as.double(which.max(each)))
  expect_identical(attr(logLik(fit), "df"), 3L)
  expect_false(any(diff(sort(fit$optima$m)) == 1))
  inside <- range(which(each > max(each) - qchisq(0.95, 1) / 2))
  expect_equal(pmin(c(confint(fit, "m")), 100), inside)
})

test_that("any member can be a model", {
  withr::local_seed(6)
  truth <- c(beta = 0.5, lambda = 0.8, alpha = 1.5, gamma = 2)
  x <- do.call(rlpsfamily, c(list(3000, series = "pascal", m = 2, system = "max"), truth))
  model <- lps_model(names(truth), "pascal", "either", fixed = list(m = 2))
  fit <- quiet_fit(x, model)
  at_truth <- do.call(dlpsfamily, c(list(x, series = "pascal", m = 2, system = "max"), truth))
  expect_gte(log_lik(fit), sum(log(at_truth)))
  expect_equal(log_lik(fit), sum(lps_pdf(fit, x, log = TRUE)))
  expect_identical(lps_model(c("beta", "alpha"), fixed = list(delta = 0))$name, "weibull")
})

test_that("a condensed search ends where a search of the counts does", {
  withr::local_seed(7)
  x <- round(rlnorm(50000, 3, 0.8)) + 1
  counts <- table(x)
  for (model in c("powerlindleylog", "elep", "rblp")) {
    whole <- quiet_fit(x, model)
    counted <- quiet_fit(as.double(names(counts)), model, weights = c(counts))
    expect_equal(log_lik(whole), log_lik(counted), tolerance = 1e-11)
    expect_identical(whole$status, counted$status)
  }
})

test_that("scale-free models ignore the unit, even where beta underflows", {
  fit <- lps_fit(carbon_fibre, "weibull")
  for (unit in c(1e-100, 1e9, 1e100)) {
    scaled <- suppressWarnings(lps_fit(carbon_fibre * unit, "weibull"))
    expect_equal(coef(scaled)[["alpha"]], coef(fit)[["alpha"]], tolerance = 1e-8)
    medians <- lapply(list(scaled, fit), predict, type = "quantile")
    expect_equal(medians[[1]][3:5] / unit, medians[[2]][3:5], tolerance = 1e-6)
  }
  expect_warning(lps_fit(carbon_fibre * 1e100, "weibull"), "unit of time")
  tiny <- lps_fit(c(1, 2, 5) * 1e200, "exp")
  expect_equal(summary(tiny)$coefficients[[2]] / coef(tiny)[[1]], 1 / sqrt(3), tolerance = 1e-6)
})

test_that("a fit leaves the random stream alone", {
  withr::local_seed(8)
  before <- .Random.seed
  confint(lps_fit(aircon, "elel"), "gamma")
  expect_identical(.Random.seed, before)
})

test_that("m is the best on all rows, though the scan sees a sample of them", {
  withr::local_seed(9)
  rows <- data.frame(z = rnorm(9000))
  rows$time <- rlindleybinom(9000, 0.3 * exp(0.2 * rows$z), 0.6, 6)
  fit <- quiet_fit(time ~ z, "lindleybinom", rows)
  for (m in setdiff(coef(fit)[["m"]] + c(-1, 1), c(0, 101))) {
    expect_gt(log_lik(fit), log_lik(quiet_fit(time ~ z, "lindleybinom", rows, fixed = list(m = m))))
  }
})

test_that("narrow data may have an alpha above 100", {
  x <- qweibull(ppoints(50), 900)
  score <- function(alpha) 1 / alpha + mean(log(x)) - sum(x^alpha * log(x)) / sum(x^alpha)
  fit <- lps_fit(x, "weibull")
  expect_equal(coef(fit)[["alpha"]], uniroot(score, c(500, 2000), tol = 1e-9)$root)
  expect_true(all(is.finite(confint(fit))))
})

test_that("a binomial series that is off is a boundary at m = 1, however the ties round", {
  withr::local_seed(3)
  resting <- 0
  for (i in 1:24) {
    x <- rgamma(c(30, 300, 3000)[i %% 3 + 1], 3)
    fit <- quiet_fit(x, "eleb")
    if (log_lik(fit) > log_lik(lps_fit(x, "exponentiatedlindley")) + 1e-7) next
    resting <- resting + 1
    expect_identical(fit$status, "boundary")
    expect_identical(coef(fit)[c("lambda", "m")], c(lambda = 0, m = 1))
  }
  expect_gt(resting, 3)
})

test_that("a large sample gets the best whole m, and no maximum that only leads up to it", {
  x <- withr::with_seed(7, rlindleybinom(1e5, 1, 0.3, m = 11))
  fit <- lps_fit(x, "lindleybinom")
  held <- vapply(1:30, function(m) log_lik(quiet_fit(x, "lindleybinom", fixed = c(m = m))), 0)
  expect_equal(fit$optima$m, which.max(held))
  expect_equal(log_lik(fit), max(held), tolerance = 1e-12)
  # Each m has its peak, and those of one ridge must not crowd out the others.
  problem <- cpp_problem(likelihood_terms(fit$data), fit_settings(fit))
  withr::defer(cpp_release(problem))
  expect_lt(length(cpp_starting_points(problem, list())), 4)
})

test_that("times at the ends of the range of doubles keep their logarithms", {
  x <- c(5e-324, 1e-310, 1e-280, 0.5, 1, 3, 1e200, 1.7e308, 2:9)
  d <- lps_dist("lognormal", beta = 1, alpha = 0.01)
  expected <- sum(dnorm(log(x), 0, 100, log = TRUE) - log(x))
  for_each_path(function(path) expect_equal(c(lps_loglik(d, x, 1)), expected, tolerance = 1e-14))
})

test_that("a fit of many values, confirmed in one pass, has all its digits", {
  withr::local_seed(2)
  x <- rweibull(2e5, 1.5, 3)
  score <- function(alpha) 1 / alpha + mean(log(x)) - sum(x^alpha * log(x)) / sum(x^alpha)
  alpha <- uniroot(score, 1:2, tol = 1e-15)$root
  beta <- 1 / mean(x^alpha)
  fit <- lps_fit(x, "weibull")
  expect_equal(coef(fit), c(beta = beta, alpha = alpha), tolerance = 1e-11)
  expected <- sum(dweibull(x, alpha, beta^(-1 / alpha), log = TRUE))
  expect_equal(log_lik(fit), expected, tolerance = 1e-14)
})

test_that("a model that names a parameter which it lacks is refused", {
  model <- lps_model()
  model$free <- c("beta", "zeta")
  expect_error(lps_fit(aircon, model), "damaged")
})
