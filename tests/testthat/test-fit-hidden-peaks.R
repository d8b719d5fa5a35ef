# Regressions whose highest peak no single profile passes over. Random starts found each of them.
skip_if_not_installed("survival")

test_that("a peak is found behind a limit in which the series does nothing", {
  motors <- local({
    utils::data("reliability", package = "survival", envir = environment())
    with(imotor, data.frame(
      time, status = status == 1, slope = 11605 / (temp + 273.15), group = as.numeric(temp > 180)
    ))
  })
  peak <- c(
    beta = 0.001459164, lambda = -7.685831, cure = 0.006169494, slope = -2.537705,
    `lambda(group)` = 2.119533
  )
  law <- stated_law(
    peak, motors$time, about_centre(motors), "hazard", "nonmixture", list(series = "poisson")
  )
  fit <- quiet_fit(survival::Surv(time, status) ~ slope, "lindleypois", motors,
    effect = "hazard", cure = "nonmixture", anc = list(lambda = ~group)
  )
  expect_equal(fit$loglik, sum(log(ifelse(motors$status, law$f, law$s))), tolerance = 1e-7)
})

test_that("a main effect and one on a shape are tried with either sign", {
  rats <- subset(survival::rats, sex == "f")
  for (model in c("powerlindleygeom", "powerlindleylog")) {
    fit_from <- function(start) {
      quiet_fit(survival::Surv(time, status) ~ rx, model, rats,
        effect = "hazard", cure = "nonmixture", anc = list(alpha = ~rx), start = start
      )
    }
    lambda <- if (model == "powerlindleygeom") 0.9996 else 0.999993
    other_sign <- fit_from(list(lambda = lambda, cure = 1e-200, rx = -36, `alpha(rx)` = 1.45))
    expect_lt(coef(other_sign)[["rx"]], -20)
    expect_gt(fit_from(NULL)$loglik, other_sign$loglik - 1e-3)
  }
})

test_that("a ridge through the values of m is followed once", {
  colon <- subset(survival::colon, etype == 1)
  lifetimes <- read_lifetimes(survival::Surv(time, status) ~ rx + node4, colon,
    anc = list(gamma = ~node4), parameters = "gamma"
  )
  model <- replace(with_cure(model_table$eleb, "mixture"), "effect", "odds")
  lifetimes <- centred_for(with_origin(lifetimes, TRUE), model)
  problem <- cpp_problem(likelihood_terms(lifetimes), search_settings(model, lifetimes$design))
  withr::defer(cpp_release(problem))
  trials <- vapply(cpp_starting_points(problem, list()), `[[`, 0L, "variant") + 1
  expect_identical(trials[1], 100)
  expect_false(any(trials %in% 30:98))
})
