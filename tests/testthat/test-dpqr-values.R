# tools/reference/dpqr.py makes the fixture from the definitions, in high precision.
reference <- utils::read.csv(test_path("fixtures", "dpqr.csv"))

expect_reference_values <- function(group_columns, path) {
  expect_errors_below(all_reference_errors(reference, group_columns), 1e-12, path)
}

test_that("the fixture covers every series, system and generator, and tails that underflow", {
  expect_setequal(
    paste(reference$series, reference$system), outer(dpqr_series, c("min", "max"), paste)
  )
  expect_setequal(reference$generator[reference$kappa != 1], c("rb", "zb"))
  expect_setequal(reference$series[reference$lambda < 0], dpqr_series)
  expect_setequal(reference$series[reference$log_cdf < -750], dpqr_series)
  expect_setequal(reference$series[reference$log_surv < -1e15], dpqr_series)
})

test_that("values are right with scalar parameters", {
  for_each_path(function(path) expect_reference_values(member_columns, path))
})

test_that("values are right with vector parameters", {
  for_each_path(function(path) expect_reference_values(choice_columns, path))
})

test_that("each shorter form is the member of the family that its name says", {
  at <- c(0.001, 0.3, 0.9)
  for_each_function(function(f, label, distribution) {
    member <- c(distribution$parameters, distribution$choices, distribution$holds)
    prefix <- substr(label, 1, 1)
    flags <- if (prefix %in% c("p", "q")) list(lower.tail = FALSE) else list(log = TRUE)
    expect_identical(f(at), family_at(member, prefix, at), label = label)
    expect_identical(
      do.call(f, c(list(at), flags)), family_at(c(member, flags), prefix, at),
      label = label
    )
  })
})

test_that("the exponential, Weibull and gamma members agree with base R", {
  x <- c(1e-9, 0.01, 0.4, 1, 2.5, 9, 20)
  p <- c(1e-200, 1e-9, 0.2, 0.5, 0.99)
  cases <- list(
    exp = list(member = list(), base = list(rate = 1.7)),
    weibull = list(member = list(alpha = 1.5), base = list(shape = 1.5, scale = 1.7^(-1 / 1.5))),
    gamma = list(member = list(kappa = 3.2, generator = "zb"), base = list(shape = 3.2, rate = 1.7))
  )
  for_each_path(function(path) {
    for (name in names(cases)) {
      base <- function(prefix, ...) do.call(paste0(prefix, name), c(list(...), cases[[name]]$base))
      ours <- function(...) family_at(c(cases[[name]]$member, beta = 1.7, delta = 0), ...)
      agree <- function(...) expect_each_close(ours(...), base(...), paste(path, ..1, name))
      agree("d", x)
      for (lower in c(TRUE, FALSE)) {
        agree("p", x, lower.tail = lower)
        agree("p", x, lower.tail = lower, log.p = TRUE)
        agree("q", p, lower.tail = lower)
        agree("q", log(p), lower.tail = lower, log.p = TRUE)
      }
      survival <- base("p", x, lower.tail = FALSE)
      expect_each_close(ours("h", x), base("d", x) / survival, paste(path, "h", name))
      log_survival <- base("p", x, lower.tail = FALSE, log.p = TRUE)
      expect_each_close(ours("H", x), -log_survival, paste(path, "H", name))
      expect_each_close(ours("H", x, log = TRUE), log(-log_survival), paste(path, "log H", name))
    }
  })
})

test_that("Lindley's law is its mixture of two gammas, with a rational hazard", {
  x <- c(1e-12, 0.1, 1, 7, 300)
  mixture <- function(f, ...) (2 * f(x, 1, 2, ...) + f(x, 2, 2, ...)) / 3
  far <- c(x, 1e15, 1e200)
  for_each_path(function(path) {
    expect_each_close(dlindley(x, 2), mixture(dgamma), path)
    expect_each_close(plindley(x, 2), mixture(pgamma), path)
    expect_each_close(plindley(x, 2, lower.tail = FALSE), mixture(pgamma, lower.tail = FALSE), path)
    expect_each_close(hlindley(far, 2), 4 * (1 + far) / (3 + 2 * far), path)
  })
})

test_that("far out, the hazard is Weibull's even where x^alpha is beyond the doubles", {
  grid <- expand.grid(x = 10^c(20, 60, 90, 120), t = 10^c(20, 60, 130, 190, 250))
  beta <- grid$t / grid$x / grid$x / grid$x
  usable <- beta > 1e-300
  for (delta in 0:1) {
    got <- hglps(grid$x[usable], beta[usable], 0.5, alpha = 3, delta = delta)
    expect_each_close(got, (3 * grid$t / grid$x)[usable], paste("delta", delta))
  }
})

test_that("far out, a quantile is a number even where -log(S) / kappa overflows", {
  # The "rb" generator makes log(S) tend to -kappa * beta * x.
  got <- qlpsfamily(-1e308, 1e10, kappa = 0.1, lower.tail = FALSE, log.p = TRUE)
  expect_true(got == Inf || abs(got / 1e299 - 1) < 1e-12)
})

test_that("Lindley's quantile has its last digits at every mixture, from a rough start", {
  x <- exp(seq(log(1e-4), log(400), length.out = 2000))
  for_each_path(function(path) {
    for (share in c(1e-12, 1e-3, 0.03, 0.1, 0.2, 0.35, 0.5, 0.7, 0.9)) {
      mixed <- function(lower) {
        share * pexp(x, 1, lower) + (1 - share) * pgamma(x, 2, lower.tail = lower)
      }
      q <- function(lower) qlpsfamily(mixed(lower), 1, delta = 1 / share - 1, lower.tail = lower)
      expect_each_close(ifelse(x < 1, q(TRUE), q(FALSE)), x, paste(path, share), 5e-15)
    }
  })
})

test_that("the logarithmic series keeps both tails, out to the ends of lambda's range", {
  x <- exp(seq(log(1e-9), log(600), length.out = 301))
  # With lambda = -odds, the minimum of exponentials has S = log(1 + odds e^-x) / log(1 + odds).
  for_each_path(function(path) {
    for (odds in c(1e-200, 1e-9, 0.5, 3, 1e15, 1e200, 4e307, 1.7e308)) {
      p <- function(lower) plpsfamily(x, 1, -odds, delta = 0, lower.tail = lower)
      gain <- odds * exp(-x)
      survival <- exp(-x) * ifelse(gain > 0, log1p(gain) / gain, 1) * (odds / log1p(odds))
      cdf <- log1p(-expm1(-x) * (odds / (1 + gain))) / log1p(odds)
      expect_each_close(c(p(TRUE), p(FALSE)), c(cdf, survival), paste(path, odds), 2e-13)
    }
  })
})
