# The gradient that guides Hamiltonian steps. A wrong one would only slow the sampler, so no test of
# the draws would show it.

gradient_miss <- function(fit, prior = list()) {
  fit$model <- with_both_sides(fit)
  with_posterior(fit, names(coef(fit)), prior, function(problem, unknowns, settings) {
    start <- full_start(pmin(pmax(fit$working, -30), 30), settings)
    at <- function(offset) cpp_posterior_density(problem, unknowns, start, offset)
    offset <- 0.02 * sin(seq_along(unknowns))
    differences <- vapply(seq_along(unknowns), function(j) {
      step <- 1e-6 * (seq_along(unknowns) == j)
      (at(offset + step)$density - at(offset - step)$density) / 2e-6
    }, 0)
    max(abs(at(offset)$gradient - differences) / (1 + abs(differences)))
  })
}

test_that("the gradient is the density's, for every stage, effect and anchor", {
  skip_if_not_installed("survival")
  lung <- survival::lung
  lung$entry <- lung$time / 4
  lung$upper <- ifelse(lung$status == 2, lung$time + 30, NA)
  right <- survival::Surv(time, status) ~ age + sex
  shape <- list(alpha = ~sex)
  fits <- list(
    quiet_fit(right, "lindley", lung, weights = rep(1:3, 76), entry = entry),
    quiet_fit(right, "weibull", lung, effect = "hazard", bhazard = rep(1e-4, 228)),
    quiet_fit(right, "weibull", lung, effect = "time", anc = shape),
    quiet_fit(right, "powerlindley", lung, effect = "hazard", anc = shape, centre = FALSE),
    quiet_fit(right, "extpowerlindley", lung, anc = list(alpha = ~age)),
    quiet_fit(right, "gengamma", lung, effect = "time", anc = list(alpha = ~age, kappa = ~sex)),
    quiet_fit(right, "invweibull", lung, effect = "odds", anc = list(alpha = ~age)),
    quiet_fit(right, "gompertz", lung, effect = "time"),
    quiet_fit(right, "twoparlindley", lung, anc = list(delta = ~sex)),
    quiet_fit(right, "gamma", lung, effect = "odds", fixed = list(age = 0.01)),
    quiet_fit(update(right, ~ . + cluster(ph.karno)), "weibull", lung, frailty = "gamma"),
    quiet_fit(right, "weibull", lung, cure = "nonmixture", cure_link = "loglog"),
    quiet_fit(right, "lindleypois", lung), quiet_fit(right, "shanker", lung),
    quiet_fit(right, lps_model(c("beta", "delta", "nu"), baseline = ~ 1 + delta * x^2), lung),
    quiet_fit(right, "powerlindleygeom", lung, cure = "mixture", anc = list(cure = ~sex)),
    quiet_fit(right, "lognormal", lung, effect = "time", cure = "nonmixture"),
    quiet_fit(survival::Surv(time, upper, type = "interval2") ~ sex + offset(age / 100),
      "loglogistic", lung
    )
  )
  for (fit in fits) expect_lt(gradient_miss(fit), 1e-4, label = fit$model$name)
})

test_that("the gradient is the density's under each kind of prior", {
  fit <- quiet_fit(time ~ smoke + yschool, "powerlindleygeom", weaning[1:150, ])
  prior <- list(
    beta = lps_prior("gamma", 0.01, 0.01), lambda = lps_prior("beta", 2, 3),
    alpha = lps_prior("lnorm"), smoke = lps_prior("unif", -1, 1), yschool = lps_prior("norm", 1, 2)
  )
  expect_lt(gradient_miss(fit, prior), 1e-4)
})
