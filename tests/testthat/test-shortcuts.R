# The commonest arguments take a short way through the core. It must lead where the long one does.

test_that("a distribution object is the same plain list by either way", {
  d <- lps_dist("lindleybinom", m = 3L, lambda = 0.5, beta = 2)
  expect_identical(d$member, list(
    series = "binomial", system = "min", generator = "rb", baseline = "lindley", clock = "power",
    beta = 2, lambda = 0.5, alpha = 1, delta = 1, gamma = 1, kappa = 1, m = 3, eta = log1p(0.5),
    log_beta = log(2)
  ))
  values <- list(beta = 2, lambda = 0.5, alpha = 1.5, delta = 3, gamma = 2, kappa = 0.7, m = 4)
  values$nu <- 1.5
  for (model in model_table) {
    given <- rev(values[model$free])
    expect_identical(do.call(lps_dist, c(model$name, given)), any_dist(model$name, given))
    expect_identical(do.call(lps_dist, c(list(model), given)), any_dist(model, given))
  }
  names(d)[1] <- "changed"
  expect_named(lps_dist("exp", beta = 1), c("format", "model", "member"))
})

test_that("what is out of the ordinary still gets its message", {
  expect_error(lps_dist("weibull", beta = 1, beta = 2), "a name of its own")
  expect_error(lps_dist("weibull", beta = 1, gamma = 2), "has `gamma`")
  expect_error(lps_dist("weibull", beta = 1, alpha = NA_integer_), "`alpha` must be one finite")
  expect_error(lps_dist("exp", beta = factor(1)), "`beta` must be numeric")
  expect_error(lps_dist("lindleylog", beta = 1, lambda = 1), "`lambda` must be below 1")
  d <- lps_dist("exp", beta = 1)
  for (f in list(lps_pdf, lps_cdf, lps_hazard, lps_loglik)) {
    expect_error(f(unclass(d), 1), "`d` must be a result of lps_dist")
    expect_error(f(replace(d, "format", 99L), 1), "newer version")
  }
  expect_error(lps_loglik(d, c(1, -1)), "negative times")
  expect_error(lps_loglik(d, c(1, Inf)), "infinite times")
  expect_error(lps_loglik(d, numeric()), "no rows")
  expect_error(lps_loglik(d, matrix(1:4, 2)), "has 2 columns")
  expect_error(lps_loglik(d, 1, 1.5), "`derivatives` must be a whole number")
  expect_equal(lps_loglik(d, c(1L, NA, 0L, 3L)), -4)
})

test_that("a plain sample has the terms of any other", {
  time <- c(3, 0.5, 7, 2, 2)
  covariates <- cbind(a = 1:5 / 2, b = c(0, 1, 1, 0, 1))
  for (upper in list(NULL, c(3, Inf, 7, Inf, 2), c(3, Inf, Inf, Inf, Inf))) {
    for (weights in list(NULL, c(1, 2, 0.5, 4, 1))) {
      sample <- new_lifetimes(time, upper, NULL, weights, covariates)
      # Only the long way has widths, and numbers the rows of a complete sample.
      shared <- function(terms) {
        list(terms$constant, lapply(terms$groups, function(group) {
          Filter(length, group[names(group) != "rows" | !is.null(upper)])
        }))
      }
      expect_identical(shared(cpp_plain_terms(sample, 4L)), shared(any_likelihood_terms(sample)))
    }
  }
  expect_null(cpp_plain_terms(new_lifetimes(time), 5L))
  expect_null(cpp_plain_terms(new_lifetimes(time, time + 1), 0L))
  expect_null(cpp_plain_terms(new_lifetimes(time, entry = time / 2), 0L))
})

test_that("the log-likelihood of censored times has its closed form", {
  skip_if_not_installed("survival")
  d <- lps_dist("exp", beta = 0.5)
  found <- lps_loglik(d, survival::Surv(c(1, 4, 2), c(1, 0, 1)), 2)
  expect_equal(found, structure(2 * log(0.5) - 3.5,
    gradient = c(beta = 2 / 0.5 - 7), hessian = matrix(-8, dimnames = list("beta", "beta"))
  ))
  expect_equal(lps_loglik(d, survival::Surv(c(1, 4, 2), c(1, NA, 0))), log(0.5) - 1.5)
  expect_error(lps_loglik(d, survival::Surv(1:2, c(0, 0))), "no events")
})

test_that("a vector of betas gives what each does alone, valid or not", {
  withr::local_seed(1)
  x <- rexp(1030)
  for (beta in list(c(0.5, 2, 1e-200, 1e20, 3), c(1:3, NA), exp(rnorm(1030)))) {
    each <- rep_len(beta, 1030)
    density <- ifelse(each < 1e-100, 0, textbook_pdf(x, each, 0.6))
    for_each_path(function(path) {
      expect_equal(dlindleylog(x, beta, 0.6), density, tolerance = 1e-12)
      expect_equal(plindleylog(x, beta, 0.6, FALSE), textbook_survival(x, each, 0.6))
      expect_equal(hlpsfamily(x, beta, delta = 0), each + 0)
    })
  }
  for_each_path(function(path) {
    for (f in list(dlindley, plindley, hlindley)) {
      expect_warning(found <- f(c(1, -1, 1, 1, 1), c(-2, -2, 0, Inf, 1)), "NaNs produced")
      expect_identical(is.nan(found), c(TRUE, TRUE, TRUE, TRUE, FALSE))
    }
  })
})

test_that("tails that underflow before the generator keep their terms and derivatives", {
  skip_if_not_installed("survival")
  x <- c(1e-3, 0.02, 0.3, 1, 2, 5, 9, 40, 300)
  times <- survival::Surv(rep(x, 2), rep(1:0, each = 9))
  cases <- expand.grid(
    beta = c(0.3, 400), lambda = c(-3000, 0.5, 900), kappa = c(0.002, 2.5, 800),
    system = c("min", "max"), generator = c("rb", "zb"), stringsAsFactors = FALSE
  )
  for (i in seq_len(nrow(cases))) {
    d <- do.call(lps_dist, c("lpsfamily", cases[i, ], series = "poisson"))
    by_rows <- sum(lps_pdf(d, x, log = TRUE), lps_cdf(d, x, FALSE, TRUE))
    found <- lps_loglik(d, times, 2)
    expect_equal(c(found), by_rows, tolerance = 1e-11)
    expect_equal(found, on_scalar_path(lps_loglik(d, times, 2)), tolerance = 1e-8)
  }
  # Far out, the survival of RB-L is S^kappa / kappa!, with Lindley's S.
  d <- lps_dist("rbl", beta = 1, kappa = 0.01)
  expect_equal(
    lps_loglik(d, survival::Surv(c(1, 5000), 1:0)) - lps_loglik(d, 1),
    0.01 * (log1p(2500) - 5000) - lgamma(1.01)
  )
})

test_that("effects and cures after the generator are right in the far tails too", {
  skip_if_not_installed("survival")
  rows <- data.frame(time = c(1e-3, 0.3, 1, 2, 5, 9, 40), status = c(1, 0), z = 1:14 / 14)
  for (cure in c("none", "mixture")) {
    for (effect in c("beta", "hazard", "odds")) {
      for (at in list(c(400, 2, 0.002), c(400, 2, 2), c(0.3, 900, 800), c(0.3, 3000, 2))) {
        fixed <- c(beta = at[1], lambda = at[2], kappa = at[3], z = 0.5)
        height <- function() {
          log_lik(quiet_fit(survival::Surv(time, status) ~ z, "rblp", rows,
            fixed = c(fixed, if (cure != "none") c(cure = 0.2)), effect = effect, cure = cure
          ))
        }
        expect_equal(height(), on_scalar_path(height()), tolerance = 1e-11)
      }
    }
  }
})

test_that("the search over m finds the best of all hundred, though it scans only some", {
  withr::local_seed(4)
  for (m in c(5, 14)) {
    x <- rlindleybinom(300, 1, 0.4, m)
    held <- vapply(1:100, function(m) log_lik(quiet_fit(x, "lindleybinom", fixed = c(m = m))), 0)
    expect_equal(log_lik(quiet_fit(x, "lindleybinom")), max(held), tolerance = 1e-9)
  }
})

test_that("correlations of covariates are those of cor()", {
  withr::local_seed(5)
  columns <- matrix(rnorm(2800, 1e4), 700) %*% chol(0.5 + diag(0.5, 4))
  expect_equal(cpp_correlations(columns, c(1, 3, 4), colMeans(columns)), cor(columns[, -2]))
  expect_equal(cpp_column_spans(columns), rbind(colMeans(columns), apply(columns, 2, range)))
})

test_that("the log-likelihood alone is that which comes with derivatives, and base R's", {
  x <- c(0.2, 1, 3.5, 900)
  d <- lps_dist("weibull", beta = 2, alpha = 1.5)
  for (times in list(x, 1:3, c(x, NA), cbind(x), rep(x, 3000))) {
    want <- sum(dweibull(times, 1.5, 2^(-1 / 1.5), log = TRUE), na.rm = TRUE)
    expect_equal(lps_loglik(d, times), want, tolerance = 1e-14)
    expect_equal(c(lps_loglik(d, times, 2)), want, tolerance = 1e-13)
  }
  expect_error(lps_loglik(d, c(TRUE, TRUE)), "must be numeric times")
})
