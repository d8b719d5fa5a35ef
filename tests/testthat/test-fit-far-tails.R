# Terms whose tails leave the range of doubles on the way, as they do along many a ridge.
skip_if_not_installed("survival")

log_sum <- function(a, b) pmax(a, b) + log1p(exp(-abs(a - b)))

# A law is the logarithms of its cdf, its survival and its density.
log_gamma_law <- function(log_t, shape) {
  t <- exp(log_t)
  kernel <- shape * log_t - t - lgamma(shape)
  list(
    cdf = ifelse(log_t < -40, kernel - log(shape), pgamma(t, shape, log.p = TRUE)),
    survival = pgamma(t, shape, lower.tail = FALSE, log.p = TRUE), density = kernel
  )
}

other_tail <- function(law) list(cdf = law$survival, survival = law$cdf, density = law$density)

with_odds <- function(law, level) {
  total <- log_sum(law$cdf + level, law$survival)
  list(
    cdf = law$cdf + level - total, survival = law$survival - total,
    density = law$density + level - 2 * total
  )
}

with_exponent <- function(law, power) {
  cdf <- power * law$cdf
  list(cdf = cdf, survival = log(-expm1(cdf)), density = log(power) + law$density - law$cdf + cdf)
}

with_nonmixture <- function(law, depth) {
  survival <- -exp(log(depth) + law$cdf)
  density <- log(depth) + law$density + survival
  list(cdf = log(-expm1(survival)), survival = survival, density = density)
}

far_rows <- data.frame(
  time = c(0.4, 0.7, 1, 1.3, 1.9, 2.6, 0.5, 1.1, 2.2), seen = rep(c(1, 0, 2), 3), dose = 1
)

# `law` gives the density of log x. Every row has a dose of 1, which is taken about 0.
expect_far_terms <- function(model, effect, cure, working, law) {
  model <- with_cure(as_model(model), cure)
  model$effect <- effect
  failed <- far_rows$seen == 1
  lifetimes <- new_lifetimes(
    ifelse(far_rows$seen == 2, 0, far_rows$time), ifelse(far_rows$seen == 0, Inf, far_rows$time),
    covariates = cbind(far_rows$dose),
    design = list(centre = 0, scale = c(dose = 1), target = "main")
  )
  settings <- search_settings(model, lifetimes$design)
  problem <- cpp_problem(likelihood_terms(lifetimes), settings)
  on.exit(cpp_release(problem))
  start <- cpp_starting_points(problem, list(full_start(working, settings)))[[1]]
  objective <- function(at) cpp_objective(problem, at, start$variant)
  logs <- law(log(far_rows$time))
  expected <- sum(
    logs$density[failed] - log(far_rows$time[failed]), logs$survival[far_rows$seen == 0],
    logs$cdf[far_rows$seen == 2]
  )
  free <- settings$free + 1
  for_each_path(function(path) {
    label <- paste(model$name, effect, cure, path)
    here <- objective(start$at)
    expect_equal(here$value, expected, tolerance = 1e-10, label = label)
    slopes <- function(part) {
      moved <- function(at) objective(replace(start$at, free, at))[[part]]
      numeric_jacobian(moved, start$at[free], rep(1e-6, length(free)))
    }
    expect_equal(here$gradient[free], c(slopes("value")), tolerance = 1e-5, label = label)
    expect_equal(here$hessian[free, free], unname(slopes("gradient")[free, ]),
      tolerance = 1e-5, label = label
    )
  })
}

test_that("an odds ratio brings back either tail of a gamma law", {
  working <- c(beta = -3, kappa = log(300), dose = 2300)
  expect_far_terms("gamma", "odds", "none", working, function(x) {
    with_odds(log_gamma_law(x - 3, 300), 2300)
  })
  expect_far_terms("gamma", "odds", "none", c(beta = 7, kappa = log(2), dose = -1200), function(x) {
    with_odds(log_gamma_law(x + 7, 2), -1200)
  })
})

test_that("an odds ratio brings back a tail on the inverse clock", {
  expect_far_terms("invweibull", "odds", "none", c(beta = 7, alpha = 0, dose = 900), function(x) {
    with_odds(other_tail(log_gamma_law(7 - x, 1)), 900)
  })
})

test_that("a small exponent brings back Lindley's early tail, where beta itself underflows", {
  working <- c(beta = -900, gamma = log(0.01), dose = 17)
  expect_far_terms("exponentiatedlindley", "odds", "none", working, function(x) {
    early <- list(cdf = -1800 + x + log1p(exp(x) / 2), density = -1800 + x + log1p(exp(x)))
    with_odds(with_exponent(early, 0.01), 17)
  })
})

test_that("Poisson's series and an odds ratio cancel, however strong both are", {
  working <- c(beta = -1, lambda = 4000, dose = -1300)
  expect_far_terms("exppois", "odds", "none", working, function(x) {
    cdf <- -expm1(-exp(x - 1))
    survival <- -4000 * cdf + log(-expm1(-4000 * (1 - cdf)))
    density <- log(4000) - 4000 * cdf + x - 1 - exp(x - 1)
    with_odds(list(cdf = log(-expm1(survival)), survival = survival, density = density), -1300)
  })
})

test_that("a deep non-mixture cure keeps its digits, after an effect on time or on the hazard", {
  working <- c(beta = 7, alpha = 0, cure = -5000, dose = -8)
  expect_far_terms("weibull", "time", "nonmixture", working, function(x) {
    with_nonmixture(log_gamma_law(x + 15, 1), 5000)
  })
  working <- c(beta = 8, kappa = log(3), cure = -3000, dose = -9)
  expect_far_terms("gamma", "hazard", "nonmixture", working, function(x) {
    with_nonmixture(other_tail(with_exponent(other_tail(log_gamma_law(x + 8, 3)), exp(-9))), 3000)
  })
})

test_that("the tiers agree all over the search's region", {
  withr::local_seed(4)
  rows <- regression_rows(24)
  rows$kind <- rep_len(c(0, 1, 1, 2), 24)
  models <- c("extpowerlindley", "elep", "eleg", "eleb", "rblp", "gengamma", "invpowerlindley")
  for (case in 1:120) {
    model <- with_cure(model_table[[sample(models, 1)]], sample(c("none", "nonmixture"), 1))
    model$effect <- sample(list(NULL, "time", "hazard", "odds"), 1)[[1]]
    lifetimes <- read_lifetimes(survival::Surv(time, time, kind, "interval") ~ slope + group, rows)
    # A frailty's terms are hazards.
    if (case %% 3 == 0) {
      model <- with_frailty(model, "gamma")
      lifetimes <- read_lifetimes(survival::Surv(time, status) ~ slope + group, rows)
      lifetimes <- grouped_for(lifetimes, model, "mle")
    }
    settings <- search_settings(model, lifetimes$design)
    problem <- cpp_problem(likelihood_terms(lifetimes), settings)
    variant <- length(settings$m) * length(settings$sides) - 1
    free <- settings$free + 1
    box <- cpp_objective(problem, settings$held, variant)
    at <- replace(settings$held, "m", log(max(settings$m)))
    reach <- sample(c(1, 5, 100), length(free), replace = TRUE)
    at[free] <- pmin(pmax(rnorm(length(free), 0, reach), box$lower[free]), box$upper[free], 12)
    scalar <- on_scalar_path(cpp_objective(problem, at, variant))
    if (abs(scalar$value) < 1e20) {
      vector <- cpp_objective(problem, at, variant)
      expect_equal(vector$value, scalar$value, tolerance = 1e-11, label = paste("case", case))
      for (part in c("gradient", "hessian")) {
        error <- max(abs(vector[[part]] - scalar[[part]])) / (1 + max(abs(scalar[[part]])))
        expect_lt(error, 1e-7, label = paste(part, "of case", case))
      }
    }
    cpp_release(problem)
  }
})

test_that("an early tail keeps its curvature under a vast power", {
  settings <- search_settings(model_table$weibull)
  problem <- cpp_problem(likelihood_terms(new_lifetimes(c(0.5, 0.8, 1.25, 2))), settings)
  withr::defer(cpp_release(problem))
  # There the log likelihood is linear in both coordinates, since the log times sum to 0.
  at <- replace(settings$held, c("beta", "alpha"), c(-3e12, log(1e12)))
  for_each_path(function(path) {
    expect_lt(max(abs(cpp_objective(problem, at, 0)$hessian)), 0.01, label = path)
  })
})
