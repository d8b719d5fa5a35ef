test_that("a lognormal fit has its closed form in any unit, and leaves the random stream alone", {
  withr::local_seed(1)
  stream <- .Random.seed
  for (x in list(aircon, aircon * 1e-9, aircon * 1e9, 1000 + carbon_fibre)) {
    fit <- lps_fit(x, custom_lognormal())
    spread <- sqrt(mean((log(x) - mean(log(x)))^2))
    expect_equal(unname(coef(fit)) / c(mean(log(x)), spread), c(1, 1), tolerance = 1e-7)
    errors <- unname(sqrt(diag(vcov(fit))))
    expect_equal(errors * sqrt(1:2 * length(x)) / spread, c(1, 1), tolerance = 1e-5)
  }
  expect_identical(.Random.seed, stream)
})

test_that("the fit is a distribution", {
  fit <- lps_fit(repair46, custom_lognormal())
  mu <- coef(fit)[[1]]
  sigma <- coef(fit)[[2]]
  expect_equal(lps_pdf(fit, c(0, 1, 50)), dlnorm(c(0, 1, 50), mu, sigma))
  expect_equal(quantile(fit, c(1e-6, 0.9)), qlnorm(c(1e-6, 0.9), mu, sigma))
  expect_equal(mean(fit), exp(mu + sigma^2 / 2))
  median <- predict(fit, type = "quantile", at = 0.5)
  expect_equal(median$upper, exp(mu + qnorm(0.975) * sigma / sqrt(46)), tolerance = 1e-5)
  expect_gt(ks.test(unlist(simulate(fit, 20, seed = 1)), plnorm, mu, sigma)$p.value, 0.01)
  expect_equal(mean(unserialize(serialize(fit, NULL))), mean(fit))
  normal <- lps_fit(aircon, lps_custom("normal", dnorm, pnorm, c(mean = 0, sd = 1)))
  expect_equal(lps_cdf(normal, c(1, mean(aircon))), pnorm(c(1, mean(aircon)), 92.07447, 107.6289),
    tolerance = 1e-6
  )
})

test_that("functions without log tails get them from the density", {
  fit <- lps_fit(aircon, custom_weibull())
  at <- c(1e-20, 1, 3000, 1e5)
  expected <- coef(fit)[["beta"]] * at^coef(fit)[["alpha"]]
  expect_equal(lps_hazard(fit, at, "cumulative") / expected, rep(1, 4), tolerance = 1e-7)
})

test_that("every estimator agrees with the family's own fit", {
  for (method in c("mle", "mps", "ls", "wls", "cvm", "ad", "mom")) {
    fit <- lps_fit(repair46, custom_weibull(), method = method)
    own <- lps_fit(repair46, "weibull", method = method)
    expect_equal(coef(fit), coef(own), tolerance = 1e-6, label = method)
    expect_equal(vcov(fit), vcov(own), tolerance = 1e-5, label = method)
    expect_equal(fit$loglik, own$loglik, tolerance = 1e-7, label = method)
  }
})

test_that("censoring, weights and delayed entry are taken", {
  skip_if_not_installed("survival")
  left <- floor(bladder_remission)
  times <- survival::Surv(replace(left, left == 0, NA),
    ifelse(left > 20, NA, left + left %% 2 + (left == 0)),
    type = "interval2"
  )
  counts <- rep(1:2, 64)
  reference <- survival::survreg(times ~ 1, weights = counts, dist = "lognormal")
  fit <- lps_fit(times, custom_lognormal(), weights = counts)
  expect_equal(unname(coef(fit)), c(coef(reference)[[1]], reference$scale), tolerance = 1e-6)
  expect_equal(fit$loglik, reference$loglik[1])
  late <- survival::Surv(sqrt(aircon) / 2, aircon, aircon < 300)
  rate <- coef(lps_fit(late, lps_custom("exponential", dexp, pexp, c(rate = 1))))
  expect_equal(rate[[1]], sum(aircon < 300) / sum(aircon - sqrt(aircon) / 2), tolerance = 1e-7)
})

test_that("a large sample is searched in part and finished in full", {
  x <- qlnorm(ppoints(5000), 3, 0.5)^1.1 + 1
  expect_equal(coef(lps_fit(x, custom_lognormal()))[[1]], mean(log(x)))
})

test_that("`fixed`, confint() and anova() work", {
  y <- log(repair46)
  free <- lps_fit(repair46, custom_lognormal())
  held <- lps_fit(repair46, custom_lognormal(), fixed = list(sdlog = 1))
  expect_equal(coef(held), c(meanlog = mean(y)), tolerance = 1e-7)
  variance <- mean((y - mean(y))^2)
  expect_equal(anova(held, free)$statistic[2], 46 * (variance - 1 - log(variance)))
  margin <- sqrt(variance * expm1(qchisq(0.95, 1) / 46))
  expect_equal(c(confint(free, "meanlog")), mean(y) + c(-1, 1) * margin, tolerance = 1e-6)
  none <- lps_fit(repair46, custom_lognormal(), fixed = list(meanlog = 0, sdlog = 1))
  expect_equal(none$loglik, sum(dlnorm(repair46, log = TRUE)))
})

test_that("a faulty definition gets a message that names the cause", {
  make <- function(density = dexp, cdf = pexp, start = c(rate = 1), ...) {
    lps_custom("mine", density, cdf, start, ...)
  }
  expect_output(print(make(lower = list(rate = 0))), "rate +1 +0 +Inf")
  expect_error(make(density = "dexp"), "`density` must be a function")
  expect_error(make(start = 1), "needs a name")
  expect_error(make(start = c(scale = 1)), "`scale`, but `density` has no such")
  expect_error(make(start = c(rate = -1)), "NaN at `start`")
  expect_error(make(lower = 2), "outside its bounds")
  expect_error(make(lower = c(0, 0)), "`lower` needs names")
  expect_error(make(upper = c(shape = 1)), "not in `start`")
  expect_error(make(lower = 1, upper = 1), "below `upper`")
  expect_error(make(cdf = function(q, rate) pexp(q[1], rate)), "one number for each")
  expect_error(make(cdf = function(q, rate) stop("broken")), "`cdf` failed.*broken")
  for (wrong in list(
    function(q, rate) pexp(q, 2 * rate), function(q, rate) exp(-rate * q),
    function(q, rate, lower.tail = TRUE) pexp(q, rate)
  )) {
    expect_error(make(cdf = wrong), "as its derivative")
  }
  expect_error(lps_fit(time ~ smoke, make(), weaning, effect = "beta"), "use `anc`")
  expect_error(lps_fit(aircon, make(), system = "max"), "`system` is for")
  expect_error(lps_fit(aircon, make(), fixed = list(shape = 1)), "free parameters")
})

test_that("zeros are accepted only where the density there is always finite and positive", {
  expect_equal(coef(lps_fit(0:4, lps_custom("e", dexp, pexp, c(rate = 1))))[[1]], 0.5)
  expect_error(lps_fit(0:4, custom_weibull()), "times of 0")
})

test_that("a cdf may use integrate(), which is wrong far beyond the mass", {
  cdf <- function(q, rate) vapply(q, function(u) integrate(dgamma, 0, u, 2, rate)$value, 0)
  model <- lps_custom("Erlang", function(x, rate) dgamma(x, 2, rate), cdf, c(rate = 1), 0)
  fit <- lps_fit(repair46, model)
  expect_equal(lps_cdf(fit, c(1, 10)), pgamma(c(1, 10), 2, 2 / mean(repair46)), tolerance = 1e-6)
})

test_that("a custom law's last quantile is the end of its support, and not of the doubles", {
  last <- function(density, cdf, a) {
    model <- lps_custom("own", density, cdf, c(a = a), c(a = 0))
    quantile(uncured_dist(model, to_working(model, c(a = a))), 1, names = FALSE)
  }
  for (a in c(0.3, 3)) {
    pasted <- function(x, a) a * x^(a - 1) * exp(-x^a)
    expect_identical(last(pasted, function(q, a) 1 - exp(-q^a), a), Inf)
    logged <- function(x, a, log = FALSE) dweibull(x, a, log = log)
    expect_identical(last(logged, function(q, a) pweibull(q, a), a), Inf)
  }
  expect_equal(last(function(x, a) dunif(x, 0, a), function(q, a) punif(q, 0, a), 3), 3)
  expect_equal(last(function(x, a) dbeta(x, 2, a), function(q, a) pbeta(q, 2, a), 40), 1,
    tolerance = 1e-5
  )
})
