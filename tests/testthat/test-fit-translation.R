local_survival()

deaths <- Surv(time, status) ~ sex
ours <- function(model, effect = "time") {
  fit <- lps_fit(deaths, model, survival::lung, effect = effect)
  b <- utils::modifyList(list(alpha = 1), as.list(coef(fit)))
  c(b, mu = -log(b$beta) / b$alpha, list(fit = fit))
}

test_that("the table of ?lps_translation gives survreg's coefficients", {
  for (model in c("exp", "weibull", "lognormal", "loglogistic")) {
    peer <- survreg(deaths, lung, dist = model)
    expect_equal(with(ours(model), c(mu, sex, 1 / alpha)), unname(c(coef(peer), peer$scale)),
      tolerance = 1e-6
    )
  }
  expect_equal(with(ours("weibull", "hazard"), -sex / alpha), coef(survreg(deaths, lung))[[2]],
    tolerance = 1e-6
  )
})

test_that("it gives flexsurv's, and the customary parameters have flexsurv's errors", {
  skip_if_not_installed("flexsurv")
  table <- alist(
    exp = c(beta, -sex), weibull = c(alpha, exp(mu), sex), lognormal = c(mu, 1 / alpha, sex),
    loglogistic = c(alpha, exp(mu), sex), gompertz = c(alpha, beta, sex),
    gamma = c(kappa, beta, -sex), gengamma = c(summary(fit)$customary[, 1], sex)
  )
  for (model in names(table)) {
    b <- ours(model, if (model == "gompertz") "hazard" else "time")
    # Shorter steps would leave flexsurv's Q at its start, where its density is noisy.
    step <- if (model == "gengamma") 1e-3 else 1e-6
    peer <- flexsurv::flexsurvreg(deaths, data = lung, dist = sub("loglogistic", "llogis", model),
      control = list(reltol = 1e-14, ndeps = rep(step, length(coef(b$fit))))
    )$res
    expect_lt(max(abs(eval(table[[model]], b) / peer[, "est"] - 1)), 3e-3)
    customary <- summary(b$fit)$customary
    if (model == "gompertz") next
    expect_equal(unname(customary[, 2] / peer[rownames(customary), "se"]), rep(1, nrow(customary)),
      tolerance = 0.01
    )
  }
  expect_output(print(ours("weibull")$fit), "shape = 1.324 \\(SE 0.08")
})

test_that("it gives the survival functions of Stata's manual for streg", {
  stata <- alist(
    exp = exp(-exp(log(beta) + sex) * 300), weibull = exp(-exp(log(beta) + sex) * 300^alpha),
    gompertz = exp(-exp(log(beta) + sex) / alpha * expm1(alpha * 300)),
    lognormal = 1 - pnorm((log(300) - (mu + sex)) / (1 / alpha)),
    loglogistic = 1 / (1 + (exp(-(mu + sex)) * 300)^(1 / (1 / alpha)))
  )
  for (model in names(stata)) {
    b <- ours(model, if (startsWith(model, "log")) "time" else "hazard")
    expect_equal(predict(b$fit, data.frame(sex = 1), at = 300)$estimate, eval(stata[[model]], b))
  }
})
