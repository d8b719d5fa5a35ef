local_survival()

errors_in <- function(fit, names) sqrt(diag(vcov(fit)))[names]

eyes <- Surv(futime, status) ~ trt + risk + cluster(id)

test_that("the rows' log-likelihoods are the textbook's under every kind of observation", {
  rows <- data.frame(
    from = c(1, 2, NA, 1.5, 3, 0.7, 2.5, 4), to = c(1, NA, 2, 2.5, NA, 0.7, 2.5, 6),
    start = c(0, 1, 0.5, 0, 1, 0.2, 0, 2), most = c(Inf, Inf, 4, 5, 7, Inf, 3, Inf), x = 0:1
  )
  fit <- lps_fit(Surv(from, to, type = "interval2") ~ x, "weibull", rows,
    weights = 1:8, effect = "time", cure = "mixture", fixed = list(cure = 0.2), rtrunc = most,
    entry = start, id = 1:8
  )
  shape <- coef(fit)[["alpha"]]
  scale <- coef(fit)[["beta"]]^(-1 / shape) * exp(coef(fit)[["x"]] * rows$x)
  cdf <- function(time) ifelse(time == Inf, 1, 0.8 * pweibull(time, shape, scale))
  expected <- with(rows, {
    mass <- cdf(ifelse(is.na(to), most, to)) - cdf(ifelse(is.na(from), start, from))
    ifelse(mass == 0, 0.8 * dweibull(from, shape, scale), mass) / (cdf(most) - cdf(start))
  })
  expect_equal(row_logliks(fit), log(expected))
  expect_equal(sum(1:8 * row_logliks(fit)), log_lik(fit))
  excess <- lps_fit(Surv(time, status) ~ 1, "exp", veteran, bhazard = 0.001)
  expect_equal(row_logliks(excess, replace(excess$working, "beta", log(0.01))),
    with(veteran, status * log(0.011) - 0.01 * time)
  )
})

test_that("robust errors are survreg's", {
  for (dist in c("weibull", "lognormal", "loglogistic")) {
    fit <- lps_fit(eyes, dist, retinopathy, effect = "time")
    peer <- survreg(eyes, retinopathy, dist = dist)
    expect_equal(vcov(fit)[3:4, 3:4], vcov(peer)[2:3, 2:3], tolerance = 1e-5)
    expect_equal(errors_in(fit, 2) / coef(fit)[2], errors_in(peer, 4),
      tolerance = 1e-5, ignore_attr = TRUE
    )
  }
  expect_true(fit$robust)
  expect_output(print(fit), "Robust standard errors, from 197 clusters")
})

test_that("sampling weights have no scale, and no count", {
  x <- repair46
  w <- rep(1:2, 23) / 7
  fit <- lps_fit(x, "exp", weights = w, robust = TRUE)
  rate <- sum(w) / sum(w * x)
  expect_equal(vcov(fit)[[1]], sum((w * (1 / rate - x))^2) * (rate^2 / sum(w))^2, tolerance = 1e-5)
  expect_equal(vcov(update(fit, weights = 1e4 * w)), vcov(fit), tolerance = 1e-5)
  expect_equal(c(nobs(fit), nrow(simulate(fit))), c(46, 46))
  expect_equal(sqrt(vcov(lps_boot(fit, 400, seed = 1)) / vcov(fit))[[1]], 1, tolerance = 0.25)
  expect_error(lps_boot(fit, type = "parametric"), "sampling weights")
})

test_that("the bootstrap draws whole clusters", {
  copies <- data.frame(time = rep(bank_waiting, 9), id = 1:100)
  fit <- lps_fit(time ~ cluster(id), "exp", copies)
  expect_equal(vcov(fit), vcov(lps_fit(bank_waiting, "exp", robust = TRUE)), tolerance = 1e-5)
  expect_equal(sqrt(vcov(lps_boot(fit, 300, seed = 1)) / vcov(fit))[[1]], 1, tolerance = 0.15)
  expect_error(lps_boot(fit, type = "parametric"), "clusters")
})

test_that("tests and intervals use the robust errors, or refuse", {
  fit <- lps_fit(eyes, "weibull", retinopathy, effect = "time")
  p_values <- unname(summary(survreg(eyes, retinopathy))$table[c("trt", "risk"), "p"])
  expect_equal(drop1(fit)$`Pr(>Chi)`, p_values, tolerance = 1e-5)
  expect_equal(anova(fit)$p_value[3], p_values[2], tolerance = 1e-5)
  expect_equal(anova(update(fit, . ~ . - trt), fit)$p_value[2], p_values[1], tolerance = 1e-5)
  expect_equal(tidy(fit, conf.int = TRUE)$conf.low[3:4],
    unname(confint.default(survreg(eyes, retinopathy))[2:3, 1]),
    tolerance = 1e-5
  )
  expect_error(anova(update(fit, model = "exp"), fit), "only by some effects")
  expect_error(step(fit), "robust errors")
  expect_error(lps_profile(fit), "robust errors")
  expect_error(confint(fit, method = "profile"), "robust errors")
  expect_error(lps_fit(aircon, method = "ls", robust = TRUE), "`robust`")
  expect_error(lps_fit(time ~ cluster(0 * age), "exp", lung), "two clusters")
  compared <- lps_compare(eyes, "weibull", retinopathy, effect = "time")
  expect_equal(vcov(compared$fits$weibull), vcov(fit))
})

test_that("an effect that runs off gets no robust error", {
  rows <- transform(veteran, safe = seq_along(time) %in% which(status == 0)[1:4])
  fit <- quiet_fit(Surv(time, status) ~ safe + karno, "weibull", rows, robust = TRUE)
  rest <- lps_fit(Surv(time, status) ~ karno, "weibull", rows, subset = !safe, robust = TRUE)
  expect_equal(errors_in(fit, 3:4), c(safeTRUE = NA, errors_in(rest, 3)), tolerance = 1e-4)
})

test_that("the scale of sampling weights does not matter, however small", {
  lung <- survival::lung
  peer <- survival::survreg(survival::Surv(time, status) ~ sex, lung, age)
  fit <- lps_fit(survival::Surv(time, status) ~ sex, "weibull", lung,
    weights = age * 1e-12, effect = "time", robust = TRUE
  )
  expect_identical(fit$status, "interior")
  expect_equal(coef(fit)[["sex"]], coef(peer)[["sex"]], tolerance = 1e-6)
  expect_equal(vcov(fit), vcov(update(fit, weights = age)), tolerance = 1e-5)
  expect_equal(fit$loglik * 1e12, peer$loglik[2])
})

test_that("effects on a ridge of shapes get the robust errors of the limiting law", {
  times <- Surv(time, status) ~ karno + age
  fit <- quiet_fit(times, "extpowerlindley", veteran, effect = "time", robust = TRUE)
  expect_identical(fit$places[["delta"]], "high")
  # As delta grows, beta * time^alpha comes to follow a gamma law of shape 2.
  logliks <- function(p) {
    log_t <- p[1] + p[2] * with(veteran, log(time) - p[3] * (karno - 60) - p[4] * (age - 60))
    ifelse(veteran$status == 1, 2 * log_t + log(p[2]), log1p(exp(log_t))) - exp(log_t)
  }
  b <- coef(fit)
  top <- c(log(b[["beta"]]) - 60 * b[["alpha"]] * sum(b[4:5]), b[c("alpha", "karno", "age")])
  steps <- c(1e-4, 1e-5, 1e-5, 1e-5)
  scores <- function(p) numeric_jacobian(logliks, p, steps)
  bread <- solve(numeric_jacobian(function(p) colSums(scores(p)), top, steps))
  expected <- crossprod(scores(top) %*% bread)[3:4, 3:4]
  expect_equal(vcov(fit)[4:5, 4:5] / expected, matrix(1, 2, 2),
    tolerance = 1e-4, ignore_attr = TRUE
  )
  expect_equal(fit$ridge_covariance[4:5, 4:5], vcov(fit)[4:5, 4:5])
})

test_that("few clusters draw a warning, however they come to be few", {
  withr::local_seed(1)
  rows <- data.frame(time = rexp(600), x = rnorm(600), id = 1:60)
  fit <- function(formula, ...) lps_fit(formula, "weibull", rows, ...)
  expect_no_warning(fit(time ~ x + I(id > 30) + cluster(id)))
  expect_warning(fit(time ~ x + cluster(id %% 20)), "only 20 clusters")
  expect_warning(fit(time ~ x, subset = 1:15, robust = TRUE), "only 15 rows")
  expect_warning(fit(time ~ x + I(id > 2) + cluster(id)), "information on `I\\(id > 2\\)TRUE`, so")
  rare <- cut(rows$id, c(0, 1, 30, 60), c("a", "b", "c"))
  expect_warning(fit(time ~ x + rare + cluster(id)), "information on `rareb`.*`rarec`, so")
  expect_warning(fit(time ~ cluster(pmin(id, 35))), "A few of the 35 clusters")
  # With a share p of the clusters treated, the count is 1 over the kurtosis of a coin, times 60.
  quarter <- fit(time ~ I(id > 15) + cluster(id))
  expect_equal(unname(quarter$effective_clusters), c(60, 60, 60 / (1 / (0.25 * 0.75) - 3)))
})

test_that("ids of every kind are numbered alike", {
  ids <- c(7, -2, 7, 3, -2, 0)
  for (kind in list(ids, as.integer(ids), factor(ids), ids / 8, ids * 1e9, as.character(ids))) {
    expect_identical(numbered(kind), c(1L, 2L, 1L, 3L, 2L, 4L))
  }
  expect_identical(numbered(c(5L, NA, 5L)), c(1L, NA, 1L))
})

test_that("robust errors claim no precision for a group without events", {
  rows <- transform(lung, safe = status == 1 & time < 200)
  fit <- quiet_fit(Surv(time, status) ~ safe, "exp", rows, robust = TRUE)
  # Its scores vanish, so the sandwich alone would give it a variance near 0.1.
  expect_gt(fit$covariance["safeTRUE", "safeTRUE"], 1e4)
})
