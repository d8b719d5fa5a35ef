case <- conjugate_case()
post <- case$post
shape <- case$shape
rate <- case$rate

test_that("each loss has its closed form", {
  estimate <- function(...) coef(post, ...)[["beta"]]
  expect_equal(estimate(), shape / rate, tolerance = 0.01)
  expect_equal(estimate("absolute"), qgamma(0.5, shape, rate), tolerance = 0.01)
  for (a in c(-3, 1e-12, 8)) {
    expect_equal(estimate("linex", a), shape / a * log1p(a / rate), tolerance = 0.015)
  }
  expect_equal(estimate("entropy", 2), sqrt((shape - 1) * (shape - 2)) / rate, tolerance = 0.015)
  expect_warning(extreme <- estimate("linex", 1e9), "a few draws")
  expect_equal(extreme, min(as.matrix(post)), tolerance = 1e-5)
  expect_equal(c(vcov(post)), shape / rate^2, tolerance = 0.04)
})

test_that("intervals have equal tails, or equal densities at their ends", {
  tails <- qgamma(c(0.05, 0.95), shape, rate)
  expect_equal(c(confint(post, level = 0.9)), tails, tolerance = 0.015)
  width <- function(p) diff(qgamma(c(p, p + 0.9), shape, rate))
  shortest <- qgamma(optimize(width, c(0, 0.1))$minimum + c(0, 0.9), shape, rate)
  expect_equal(c(confint(post, "beta", 0.9, "hpd")), shortest, tolerance = 0.03)
  tidied <- tidy(post, conf.int = TRUE, conf.level = 0.9)
  expect_equal(c(tidied$conf.low, tidied$conf.high), tails, tolerance = 0.015)
})

test_that("predictions and measures are posterior means with their limits", {
  found <- predict(post, at = c(1, NA, 4), given = 0.5)
  left <- c(0.5, NA, 3.5)
  expect_equal(found$estimate, (rate / (rate + left))^shape, tolerance = 0.01)
  expect_equal(found$lower, exp(-left * qgamma(0.975, shape, rate)), tolerance = 0.02)
  expect_named(predict(post, interval = "none"), c("row", "at", "estimate"))
  short <- conjugate_case(1600)$post
  life <- c(rate / (shape - 1), 1 / qgamma(c(0.975, 0.025), shape, rate))
  expect_equal(unname(unlist(predict(short, type = "mean")[3:5])), life, tolerance = 0.08)
  expect_equal(unname(unlist(lps_interval(short, mean))), life, tolerance = 0.08)
  # The share of one of two like gamma variables has a beta law, even from one seed.
  both <- lps_interval(list(short, short), lps_stress_strength, method = "hpd")
  expected <- c(0.5, qbeta(c(0.025, 0.975), shape, shape))
  expect_equal(unname(unlist(both)), expected, tolerance = 0.05)
})

test_that("a regression predicts each row from each draw", {
  skip_if_not_installed("survival")
  fit <- lps_fit(survival::Surv(time, status) ~ age, "weibull", survival::colon[1:300, ],
    effect = "time", cure = "mixture", anc = list(cure = ~node4, alpha = ~node4)
  )
  post <- lps_bayes(fit, seed = 1)
  b <- as.data.frame(as.matrix(post))
  deaths <- subset(survival::colon[1:300, ], status == 1)
  age <- 60 - mean(deaths$age)
  node4 <- 1 - mean(deaths$node4)
  cure <- plogis(qlogis(b$cure) + b$`cure(node4)` * node4)
  scale <- b$beta^(-1 / b$alpha) * exp(b$age * age)
  alive <- pweibull(900, b$alpha * exp(b$`alpha(node4)` * node4), scale, lower.tail = FALSE)
  rows <- data.frame(age = c(60, NA, 60), node4 = 1)
  expected <- mean(cure + (1 - cure) * alive)
  expect_equal(predict(post, rows, at = 900)$estimate, c(expected, NA, expected))
  expect_equal(predict(post, rows[1, ], "cure")$estimate, mean(cure))
  expect_identical(nrow(predict(post, rows[0, ])), 0L)
  expect_equal(suppressWarnings(tidy(post, exponentiate = TRUE))$estimate[4], mean(exp(b$age)))
  expect_match(capture_warnings(estimates <- coef(post, "entropy", 1))[1], "positive values")
  expect_identical(is.na(estimates), apply(b < 0, 2, any))
})

test_that("the posterior and loo packages read a posterior", {
  skip_if_not_installed("posterior")
  skip_if_not_installed("loo")
  short <- conjugate_case(4000)$post
  draws <- posterior::as_draws_df(short)
  expect_identical(draws$.chain, rep(1:4, each = 1000))
  expect_identical(draws$beta, c(as.matrix(short)))
  expect_equal(tidy(short)$rhat, as.numeric(posterior::summarise_draws(draws)$rhat),
    tolerance = 0.003
  )
  # Without one time, the predictive density is Lomax's.
  exact <- log(shape - 1) + (shape - 1) * log(rate - case$times) - shape * log(rate)
  found <- suppressWarnings(loo::loo(short))
  expect_equal(unname(found$pointwise[, "elpd_loo"]), exact, tolerance = 0.02)
  weighted <- lps_bayes(lps_fit(c(1, 2, 4), "exp", weights = c(3, 1, 2)), seed = 1)
  expect_identical(nrow(suppressWarnings(loo::waic(weighted))$pointwise), 6L)
})

test_that("the print-out states the priors, a ridge and poor mixing", {
  expect_output(print(post), "beta ~ gamma(shape = 2, rate = 3)", fixed = TRUE)
  ridge <- quiet_fit(c(1, 2.5, 4), "powerlindleygeom", system = "max")
  ridge$status <- "limit"
  shown <- paste(capture.output(lps_bayes(ridge, seed = 1)), collapse = " ")
  expect_match(shown, "log(beta * 2.5^alpha) ~ norm(mean = 0, sd = 5), by default", fixed = TRUE)
  expect_match(shown, "the prior decides the parameters")
  expect_warning(lps_bayes(lps_fit(aircon), draws = 80, seed = 1), "Ask for more `draws`")
  skip_if_not_installed("posterior")
  stuck <- post
  stuck$workings[1:10000] <- stuck$workings[1:10000] + 1
  expect_output(print(stuck), "`beta` are not reliable")
})

test_that("one seed gives one answer on any number of threads, and leaves the stream alone", {
  fit <- lps_fit(aircon)
  withr::local_seed(5)
  before <- .Random.seed
  old <- lps_threads(1)
  withr::defer(lps_threads(old))
  alone <- lps_bayes(fit, seed = 2)
  lps_threads(2)
  expect_identical(lps_bayes(fit, seed = 2), alone)
  regression <- lps_fit(time ~ factor(yschool %% 11), "weibull", weaning[1:200, ])
  together <- lps_bayes(regression, seed = 2)
  lps_threads(1)
  expect_true(together$hamiltonian)
  expect_identical(lps_bayes(regression, seed = 2), together)
  expect_identical(.Random.seed, before)
  expect_false(identical(lps_bayes(fit)$draws, lps_bayes(fit)$draws))
  expect_identical(unserialize(serialize(alone, NULL)), alone)
  expect_identical(nrow(as.matrix(lps_bayes(fit, draws = 4000, chains = 3, seed = 1))), 4002L)
})

test_that("plots draw, and restore par()", {
  withr::local_pdf(NULL)
  three <- lps_bayes(lps_fit(carbon_fibre, "exppowerlindley"), seed = 1)
  before <- par("mfrow", "mar")
  for (type in c("trace", "pairs")) {
    expect_no_warning(plot(three, type, scale = "working"))
    expect_no_warning(plot(three, type, "alpha", col = "red"))
  }
  expect_identical(par("mfrow", "mar"), before)
})

test_that("bad input is refused by name", {
  fit <- lps_fit(aircon)
  flat <- lps_prior("unif")
  expect_error(lps_prior("cauchy"), "`name` must be one of")
  expect_error(lps_prior("gamma"), "needs `shape`")
  expect_error(lps_prior("gamma", 1, rate = 1, scale = 1), "not both")
  expect_error(lps_prior("norm", mu = 1), "not `mu`")
  expect_error(lps_prior("exp", 1, 2), "takes `rate`")
  expect_error(lps_prior("beta", 0, 1), "`shape1` must be positive")
  expect_error(lps_prior("unif", 0, Inf), "`max` must be one finite")
  expect_error(lps_prior("unif", 2), "`min` must be below")
  expect_error(lps_bayes(aircon), "`fit` must be a result")
  expect_error(lps_bayes(lps_fit(aircon, method = "ls")), "least squares")
  expect_error(lps_bayes(lps_fit(aircon, robust = TRUE)), "robust errors")
  expect_error(lps_bayes(lps_fit(aircon, "exp", fixed = list(beta = 1))), "no free")
  expect_error(lps_bayes(fit, flat), "must be a list")
  expect_error(lps_bayes(fit, list(flat)), "needs a name")
  expect_error(lps_bayes(fit, list(theta = flat)), "`theta`, but the coefficients")
  expect_error(lps_bayes(fit, list(beta = 1)), "must come from lps_prior")
  expect_error(lps_bayes(fit, list(lambda = lps_prior("unif", 2, 3))), "rules out every value")
  expect_error(lps_bayes(fit, draws = 5), "`draws`")
  expect_error(lps_bayes(fit, chains = 0), "`chains`")
  expect_error(coef(post, "linex"), "needs `a`")
  expect_error(coef(post, "entropy", 0), "other than 0")
  expect_warning(coef(post, a = 1), "`a` is not used")
  expect_error(lps_interval(list(post, fit), lps_stress_strength), "of one kind")
  expect_error(coef(replace(post, "format", 99)), "newer version")
})

test_that("a prediction along a path adds up the hazards of its stretches", {
  fit <- lps_fit(time ~ smoke, "exp", weaning)
  post <- suppressWarnings(lps_bayes(fit, draws = 200, seed = 1))
  b <- as.data.frame(as.matrix(post))
  alive <- exp(-b$beta * cbind(4, 5 + 7 * exp(b$smoke)))
  found <- predict(post, data.frame(smoke = 0:1), at = c(4, 12), path = c(0, 5))
  expect_equal(found$estimate, colMeans(alive))
  expect_identical(found$row, c(1L, 1L))
})

test_that("a long run shows a bar, and a short one none", {
  shown <- function(patience) {
    bar <- progress_by_share(patience)
    capture.output(invisible(c(bar$show(0.5), bar$close())), type = "message")
  }
  expect_match(shown(0), "50%", all = FALSE)
  expect_length(shown(100), 0)
})
