lognormal_law <- function(meanlog, sdlog) {
  lps_dist("lognormal", beta = exp(-meanlog / sdlog), alpha = 1 / sdlog)
}

test_that("the lognormal law is base R's, in both tails and far out", {
  x <- c(0, 1e-200, 1e-9, 0.3, exp(1), 40, 1e12, 1e250, Inf)
  ours <- function(f, at, ...) f(at, exp(-2), alpha = 2, baseline = "lognormal", ...)
  for_each_path(function(path) {
    expect_each_close(ours(dlpsfamily, x, log = TRUE), dlnorm(x, 1, 0.5, log = TRUE), path)
    for (lower in c(TRUE, FALSE)) {
      log_p <- plnorm(x, 1, 0.5, lower, TRUE)
      expect_each_close(ours(plpsfamily, x, lower.tail = lower, log.p = TRUE), log_p, path)
    }
    p <- c(0, 1e-300, 1e-12, 1:99 / 100, 1)
    expect_each_close(ours(qlpsfamily, p), qlnorm(p, 1, 0.5), path)
  })
})

test_that("a large gamma shape has base R's tails", {
  for (shape in c(19.9, 20.1, 350, 1e5, 1e8)) {
    x <- qgamma(c(1e-200, 1e-20, 1e-3, 0.3, 0.5, 0.7, 0.999), shape)
    x <- c(x, shape, qgamma(c(1e-20, 1e-200), shape, lower.tail = FALSE))
    for_each_path(function(path) {
      for (lower in c(TRUE, FALSE)) {
        ours <- plpsfamily(x, 1, delta = 0, kappa = shape, generator = "zb", lower.tail = lower)
        limit <- 1e-12 * max(1, sqrt(shape) / 30)
        expect_each_close(ours, pgamma(x, shape, lower.tail = lower), paste(path, shape), limit)
      }
    })
  }
})

test_that("moments have their closed forms, and diverge where those do", {
  orders <- c(-6, -2.9, -1, 0.5, 2, 2.99, 3, 4)
  expected <- exp(orders + 2 * orders^2)
  expect_each_close(lps_moment(lognormal_law(1, 2), orders), expected, "lognormal", 1e-10)
  fisk <- lps_dist("loglogistic", beta = 8, alpha = 3)
  expected <- ifelse(abs(orders) < 3, 2^-orders * (pi * orders / 3) / sin(pi * orders / 3), Inf)
  expect_each_close(lps_moment(fisk, orders), expected, "log-logistic", 1e-10)
  frechet <- lps_dist("invweibull", beta = 8, alpha = 3)
  expected <- c(2^orders[1:6] * gamma(1 - orders[1:6] / 3), Inf, Inf)
  expect_each_close(lps_moment(frechet, orders), expected, "inverse Weibull", 1e-10)
  expect_identical(mean(lps_dist("invlindley", beta = 2)), Inf)
  expect_equal(lps_moment(lps_dist("invlindley", beta = 2), -1), 2 / 3)
})

test_that("later stages change a heavy tail's order", {
  inverse_gamma <- lps_dist("gengamma", beta = 5, alpha = 1, kappa = 2.5, clock = "inverse")
  expect_equal(lps_moment(inverse_gamma, c(1, 2, 2.5)), c(5 / 1.5, 25 / 0.75, Inf))
  # The least of three log-logistic lives is Burr's law.
  burr <- lps_dist("lpsfamily",
    beta = 1, alpha = 2, lambda = 0, m = 3, series = "pascal", baseline = "loglogistic"
  )
  expect_equal(lps_moment(burr, c(5, 6)), c(3 * beta(0.5, 3.5), Inf))
  least <- lps_order(lps_dist("loglogistic", beta = 1, alpha = 2), 1, 3)
  expect_equal(lps_moment(least, c(5, 6)), c(3 * beta(0.5, 3.5), Inf))
})

test_that("the mgf is infinite from the hazard's limit on", {
  expect_identical(lps_mgf(lognormal_law(0, 0.1), 1e-9), Inf)
  expect_identical(lps_mgf(lps_dist("invweibull", beta = 1, alpha = 50), 1e-9), Inf)
  # exp(X) - 1 is exponential for Gompertz's law, and log-logistic on the other baseline.
  expect_equal(lps_mgf(lps_dist("gompertz", beta = 2, alpha = 1), 1:2), c(1.5, 2.5))
  flat <- lps_dist("lpsfamily", beta = 2, alpha = 2, baseline = "loglogistic", clock = "gompertz")
  expect_equal(lps_mgf(flat, c(1, 1.999, 2, 3)), c(2, 2000, Inf, Inf))
  expect_equal(lps_hazard(flat, c(0, 1, 1e300, Inf)), rep(2, 4))
})

test_that("the other measures have their closed forms", {
  d <- lognormal_law(1, 0.8)
  expect_equal(lps_entropy(d), 1 + log(0.8 * sqrt(2 * pi * exp(1))))
  expect_equal(lps_gini(d), 2 * pnorm(0.8 / sqrt(2)) - 1)
  expect_equal(lps_describe(d)[c("median", "mode")], c(median = exp(1), mode = exp(1 - 0.64)))
  expect_equal(lps_stress_strength(d, lognormal_law(0, 0.6)), pnorm(1))
  expect_identical(lps_hazard_shape(d)$shape, "upside-down bathtub")
  expect_identical(lps_mrl(d, Inf), Inf)
  expect_equal(lps_gini(lps_dist("loglogistic", beta = 3, alpha = 4)), 1 / 4)
  expect_identical(lps_hazard_shape(lps_dist("gompertz", beta = 1, alpha = 0))$shape, "constant")
  expect_identical(lps_hazard_shape(lps_dist("gompertz", beta = 1, alpha = 2))$shape, "increasing")
  # log(beta) + alpha log(X) is standard normal.
  expected <- matrix(c(1, 0, 0, 2), 2, dimnames = rep(list(c("beta", "alpha")), 2))
  expect_equal(lps_information(lognormal_law(0, 1)), expected)
})

test_that("the density at 0 is its limit", {
  at_zero <- function(...) dlpsfamily(0, 4, ...)
  expect_identical(at_zero(alpha = c(0.5, 1, 2), baseline = "loglogistic"), c(Inf, 4, 0))
  expect_identical(at_zero(baseline = "loglogistic", clock = "inverse"), 0.25)
  expect_identical(at_zero(alpha = c(0, 3), delta = 0, clock = "gompertz"), c(4, 4))
  expect_identical(c(at_zero(baseline = "lognormal"), at_zero(clock = "inverse")), c(0, 0))
})

test_that("every baseline and clock draws from its law, by both methods", {
  withr::local_seed(3)
  for (baseline in family_names$baseline) {
    for (clock in family_names$clock) {
      member <- list(beta = 0.7, lambda = 0.6, alpha = 1.4, baseline = baseline, clock = clock)
      for (method in c("inversion", "compound")) {
        u <- family_at(member, "p", family_at(member, "r", 2000, method = method))
        expect_gt(ks.test(u, punif)$p.value, 1e-3, label = paste(baseline, clock, method))
      }
    }
  }
})

test_that("a parameter that a stage lacks, or a stage that does not exist, is refused", {
  expect_warning(expect_identical(dlpsfamily(1, 1, delta = 2, baseline = "lognormal"), NaN), "NaN")
  expect_warning(expect_identical(dlpsfamily(1, 1, alpha = -1, clock = "gompertz"), NaN), "NaN")
  expect_error(dlpsfamily(1, 1, clock = "slow"), "`clock` must be one of \"power\"")
  expect_error(lps_model(c("beta", "delta"), baseline = "lognormal"), "`delta`.*no parameter")
  expect_error(lps_dist("lpsfamily", beta = 1, delta = 0, baseline = "loglogistic"), "`delta`")
})

test_that("the laws of LindleyR are the members that the help names", {
  x <- c(0.2, 1, 6)
  theta <- 0.7
  lindley <- (1 + theta * x / (1 + theta)) * exp(-theta * x)
  survival <- function(...) lps_cdf(lps_dist(..., beta = theta), x, lower.tail = FALSE)
  quasi <- (1 + 3 + theta * x) / (1 + 3) * exp(-theta * x)
  expect_equal(survival("twoparlindley", delta = theta / 3), quasi)
  for (a in c(-0.6, 0.4)) {
    transmuted <- (1 + a) * (1 - lindley) - a * (1 - lindley)^2
    expect_equal(survival("lindleybinom", lambda = 2 * a / (1 - a), m = 2), 1 - transmuted)
    expect_equal(survival("lindleygeom", lambda = a), (1 - a) * lindley / (1 - a * lindley))
  }
  inverse <- (1 + theta / (1 + theta) / x^2) * exp(-theta / x^2)
  expect_equal(survival("invpowerlindley", alpha = 2), 1 - inverse)
})

test_that("print-outs give the customary parameters, and no export masks one of a peer", {
  expect_output(print(lognormal_law(1, 0.5)), "meanlog = 1, sdlog = 0.5")
  expect_output(print(lps_dist("invweibull", beta = 8, alpha = 3)), "shape = 3, scale = 2")
  expect_output(print(lps_dist("gengamma", beta = 4, alpha = 1 / 4, kappa = 4, clock = "inverse")),
    "mu = 0, sigma = 2, Q = -0.5"
  )
  skip_if_not_installed("flexsurv")
  peers <- c("base", "stats", "utils", "graphics", "flexsurv")
  taken <- intersect(getNamespaceExports("lindleyps"), unlist(lapply(peers, getNamespaceExports)))
  expect_identical(setdiff(taken, getNamespaceExports("generics")), character())
})
