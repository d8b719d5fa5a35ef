random_free_member <- function() {
  series <- sample(c("poisson", "geometric", "logarithmic", "binomial", "negbinomial", "pascal"), 1)
  shapes <- c(alpha = exp(runif(1, -1, 1)), delta = 10^runif(1, -2, 2))
  shapes <- c(shapes, gamma = 10^runif(1, -1, 1.5), kappa = 10^runif(1, -1.5, 1.5))
  lambda <- sample(c(runif(1, -0.9, 0.99), 0.01), 1) * if (series == "poisson") 20 else 1
  list(
    values = c(beta = 10^runif(1, -6, 3), lambda = lambda, sample(shapes, sample(0:4, 1))),
    choices = list(
      series = series, system = sample(c("min", "max"), 1), generator = sample(c("rb", "zb"), 1),
      m = if (series == "negbinomial") 1.7 else 3
    )
  )
}

test_that("gradients and Hessians match numerical ones, for every kind of row", {
  skip_if_not_installed("survival")
  withr::local_seed(1)
  for (case in 1:60) {
    member <- random_free_member()
    with_values <- function(f, values, ...) {
      do.call(f, c(list(...), as.list(values), member$choices))
    }
    x <- with_values(qlpsfamily, member$values, c(1e-9, 0.1, 0.3, 0.45, 0.6, 0.8, 0.9, 1 - 1e-9))
    rows <- survival::Surv(c(x[1:3], NA, x[5:6], x[8]), c(x[1:2], NA, x[4], x[7], x[6], NA),
      type = "interval2"
    )
    by_hand <- function(values) {
      p <- function(...) with_values(plpsfamily, values, ...)
      sum(with_values(dlpsfamily, values, x[c(1, 2, 6)], log = TRUE)) + p(x[4], log.p = TRUE) +
        sum(p(x[c(3, 8)], lower.tail = FALSE, log.p = TRUE)) + log(p(x[7]) - p(x[5]))
    }
    exact <- function(values) lps_loglik(with_values(lps_dist, values, "lpsfamily"), rows, 2)
    at <- member$values
    free <- names(at)
    step <- 2e-4 * pmin(abs(at), ifelse(free == "lambda", abs(1 - abs(at)), Inf))
    found <- exact(at)
    expect_equal(c(found), by_hand(at), tolerance = 1e-12)
    expect_equal(
      unname(attr(found, "gradient")[free] * step), numeric_jacobian(by_hand, at, step) * step,
      tolerance = 1e-7, ignore_attr = TRUE
    )
    second <- numeric_jacobian(function(v) attr(exact(v), "gradient")[free], at, step)
    expect_equal(
      attr(found, "hessian")[free, free] * tcrossprod(step), second * tcrossprod(step),
      tolerance = 1e-6, ignore_attr = TRUE
    )
  }
})

test_that("derivatives are right where a stage is off, and where tails underflow", {
  x <- c(1e-200, 0.5, 3, 2000)
  at <- c(beta = 1.3, lambda = 0, alpha = 1, gamma = 1, kappa = 1)
  for (series in c("poisson", "geometric", "logarithmic")) {
    by_hand <- function(v) {
      sum(do.call(dlpsfamily, c(list(x, series = series, log = TRUE), as.list(v))))
    }
    exact <- function(v) {
      lps_loglik(do.call(lps_dist, c(list("lpsfamily", series = series), as.list(v))), x, 2)
    }
    step <- rep(1e-3, 5)
    expect_equal(attr(exact(at), "gradient") / numeric_jacobian(by_hand, at, step), rep(1, 5),
      tolerance = 1e-7, ignore_attr = TRUE
    )
    expect_equal(attr(exact(at), "hessian"),
      numeric_jacobian(function(v) attr(exact(v), "gradient"), at, step),
      tolerance = 1e-7, ignore_attr = TRUE
    )
  }
})

test_that("every instruction set and the scalar tier give one likelihood", {
  withr::local_seed(2)
  d <- lps_dist("rblp", beta = 0.4, lambda = 3, kappa = 2)
  x <- rrblp(1003, 0.4, 3, 2)
  cpp_use_vector_tier(FALSE)
  scalar <- lps_loglik(d, x, 2)
  cpp_use_vector_tier(TRUE)
  before <- lps_simd()
  withr::defer(lps_simd(before))
  for (set in cpp_instruction_sets()) {
    lps_simd(set)
    expect_equal(lps_loglik(d, x, 2), scalar, tolerance = 1e-11)
  }
})

test_that("the number of threads does not change a fit", {
  withr::local_seed(3)
  x <- rlindleylog(50000, 1.5, 0.7)
  before <- lps_threads(1)
  withr::defer(lps_threads(before))
  one <- lps_fit(x)
  lps_threads(2)
  expect_identical(lps_fit(x), one)
})

test_that("an interval far in either tail keeps its digits", {
  skip_if_not_installed("survival")
  d <- lps_dist("exp", beta = 1)
  far <- survival::Surv(c(900, 1e-200), c(901, 3e-200), type = "interval2")
  expect_equal(lps_loglik(d, far), -900 + log1p(-exp(-1)) + log(2e-200), tolerance = 1e-13)
  width <- 2^-40
  narrow <- survival::Surv(1, 1 + width, type = "interval2")
  expect_equal(lps_loglik(d, narrow), -1 + log(-expm1(-width)), tolerance = 1e-13)
})

test_that("a custom model refuses derivatives, and shows its own parameters", {
  fit <- lps_fit(repair46, lps_custom("lognormal", dlnorm, plnorm, c(meanlog = 0, sdlog = 1)))
  expect_error(lps_loglik(fit, repair46, 1), "no exact derivatives")
  expect_output(print(lps_order(fit, 1, 2)), "lognormal\n  meanlog = [^\n]*\n  then order")
})

test_that("a time at which beta x^alpha overflows gives no NaN", {
  skip_if_not_installed("survival")
  d <- lps_dist("lpsfamily", beta = 1.5, lambda = 0.7, alpha = 3, kappa = 0.6)
  expect_identical(lps_loglik(d, 1e308), -Inf)
  huge <- survival::Surv(c(1, 0), c(1e308, 1e308), type = "interval2")
  found <- lps_loglik(d, huge, 2)
  expect_equal(c(found), lps_cdf(d, 1, lower.tail = FALSE, log.p = TRUE))
  expect_true(all(is.finite(attr(found, "hessian"))))
})

test_that("a short interval has the derivatives of the density, also across the median", {
  skip_if_not_installed("survival")
  d <- lps_dist("lpsfamily", beta = 0.8, lambda = 0.6, alpha = 1.4, gamma = 2, kappa = 1.5)
  x <- unname(quantile(d, c(0.1, 0.5, 0.9)))
  short <- lps_loglik(d, survival::Surv(x * (1 - 1e-7), x * (1 + 1e-7), type = "interval2"), 2)
  expect_equal(attributes(short), attributes(lps_loglik(d, x, 2)), tolerance = 1e-6)
})

test_that("a background hazard has exact slopes where the survival underflows", {
  skip_if_not_installed("survival")
  rows <- regression_rows(20)
  lifetimes <- read_lifetimes(survival::Surv(time, status) ~ group, rows, bhazard = 30)
  settings <- search_settings(with_cure(model_table$powerlindley, "nonmixture"), lifetimes$design)
  problem <- cpp_problem(likelihood_terms(lifetimes), settings)
  withr::defer(cpp_release(problem))
  free <- settings$free + 1
  part_at <- function(part) {
    function(at) cpp_objective(problem, replace(settings$held, free, at), 0)[[part]]
  }
  at <- c(2, 0.3, -9, 0.2)
  slopes <- c(numeric_jacobian(part_at("value"), at, rep(1e-4, 4)))
  expect_equal(part_at("gradient")(at)[free], slopes, tolerance = 1e-7)
})
