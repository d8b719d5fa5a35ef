skip_if_not_installed("survival")
rows <- regression_rows()
both <- survival::Surv(time, status) ~ group + slope

# The sum of terms in the search's coordinates, against central differences of its own value.
expect_exact_slopes <- function(model, effect, cure, anc) {
  model <- with_cure(model, cure)
  lifetimes <- read_lifetimes(both, rows, anc = anc, parameters = model$free)
  model$effect <- if (effect != "beta") effect
  lifetimes <- centred_for(with_origin(lifetimes, TRUE), model)
  settings <- search_settings(model, lifetimes$design)
  problem <- cpp_problem(likelihood_terms(lifetimes), settings)
  on.exit(cpp_release(problem))
  free <- settings$free + 1
  at <- replace(settings$held, free, 0.1 + seq_along(free) / 30)
  moved <- function(j, by) cpp_objective(problem, replace(at, j, at[j] + by), 0)
  slopes <- function(part, size) {
    vapply(free, function(j) (moved(j, 1e-5)[[part]] - moved(j, -1e-5)[[part]]) / 2e-5, size)
  }
  here <- moved(1, 0)
  label <- paste(model$name, effect, cure, names(anc))
  expect_equal(here$gradient[free], slopes("value", 0), tolerance = 1e-6, label = label)
  expect_equal(here$hessian[free, free], unname(slopes("gradient", at)[free, ]),
    tolerance = 1e-6, label = label
  )
  scalar <- on_scalar_path(moved(1, 0))
  expect_equal(here[c("value", "hessian")], scalar[c("value", "hessian")], label = label)
}

test_that("derivatives are exact for every start, effect, cure and parameter with covariates", {
  models <- c(
    model_table[c("extpowerlindley", "elep", "rblp", "gompertz", "gengamma", "invpowerlindley")],
    lapply(c("lognormal", "loglogistic"), function(baseline) {
      free <- c("beta", "lambda", "alpha")
      lps_model(free, "negbinomial", baseline = baseline, clock = "gompertz")
    })
  )
  turn <- 0
  for (model in models) {
    for (effect in family_names$effect) {
      for (cure in family_names$cure) {
        targets <- c("", setdiff(model$free, "beta"), if (cure != "none") "cure")
        target <- targets[(turn <- turn + 1) %% length(targets) + 1]
        expect_exact_slopes(model, effect, cure, if (nzchar(target)) setNames(list(~group), target))
      }
    }
  }
  # The rows share a scale, beside each kind of effect and a second shape.
  for (model in model_table[c("extpowerlindley", "gengamma", "invweibull")]) {
    for (effect in family_names$effect) {
      anc <- setNames(list(~slope, ~group), c("alpha", rev(setdiff(model$free, "alpha"))[1]))
      expect_exact_slopes(model, effect, "none", anc)
    }
  }
})

test_that("each pairing of effect and cure is at the top of its stated likelihood", {
  anc <- list(list(alpha = ~group), NULL, list(lambda = ~group), list(delta = ~group))
  free <- list("alpha", "gamma", "lambda", "delta")
  for (k in 1:4) {
    for (cure in family_names$cure) {
      effect <- family_names$effect[k]
      own <- c(anc[[k]], if (k == 2 && cure != "none") list(cure = ~group))
      fit <- quiet_fit(both, lps_model(c("beta", free[[k]]), "poisson"), rows,
        effect = effect, cure = cure, anc = own
      )
      law <- function(b, x = rows$time) {
        covariates <- if (k > 1) about_centre(rows) else rows
        stated_law(b, x, covariates, effect, cure, list(series = "poisson"))
      }
      loglik <- function(b) with(law(b), sum(log(ifelse(rows$status, f, s))))
      label <- paste(effect, cure)
      expect_equal(loglik(coef(fit)), fit$loglik, tolerance = 1e-7, label = label)
      climbed <- suppressWarnings(optim(coef(fit), function(b) -loglik(b)))
      expect_lt(-climbed$value, fit$loglik + 1e-3, label = label)
      at_nine <- function(type) predict(fit, type = type, at = 9, interval = "none")$estimate
      expect_equal(list(f = at_nine("density"), s = at_nine("survival")), law(coef(fit), 9),
        tolerance = 1e-6, label = label
      )
      early <- predict(fit, type = "quantile", at = 0.2, interval = "none")$estimate
      expect_equal(law(coef(fit), early)$s, rep(0.8, nrow(rows)), tolerance = 1e-6, label = label)
    }
  }
})

test_that("coefficients come in the stated order, and summary() names the ratios", {
  fit <- lps_fit(both, "weibull", rows, effect = "time", cure = "mixture",
    anc = list(alpha = ~group, cure = ~group)
  )
  effects <- c("group", "slope", "alpha(group)", "cure(group)")
  expect_named(coef(fit), c("beta", "alpha", "cure", effects))
  ratios <- summary(fit, level = 0.9)$ratios
  expect_identical(ratios$ratio, c("Scale ratio", "Time ratio", "Odds ratio of cure"))
  expect_equal(ratios$upper, exp(confint(fit, ratios$term, 0.9, "wald")[, 2]), ignore_attr = TRUE)
  expect_output(print(summary(fit)), "among the uncured")
  kind <- function(model) summary(quiet_fit(both, model, rows))$ratios$ratio[1]
  expect_identical(c(kind("gompertz"), kind("loglogistic"), kind("lindley")),
    c("Hazard ratio", "Odds ratio of failure", NA)
  )
  expect_output(print(summary(quiet_fit(both, "lindley", rows))), "no ratio")
})

test_that("a hazard ratio on covariates far from 0 keeps its digits", {
  # There Lindley's law is in its exponential tail, where the two models are one.
  rows$slope <- rows$slope + 150
  exponential <- lps_fit(both, "exp", rows)
  lindley <- lps_fit(both, "lindley", rows, effect = "hazard", centre = FALSE)
  expect_equal(coef(lindley), coef(exponential), tolerance = 1e-5)
  expect_equal(vcov(lindley), vcov(exponential), tolerance = 1e-4)
  expect_equal(on_scalar_path(update(lindley))$loglik, exponential$loglik)
  hazard <- function(fit) predict(fit, rows[1:2, ], type = "hazard", at = 5)
  expect_equal(hazard(lindley), hazard(exponential), tolerance = 1e-4)
})

test_that("a ratio on covariates far from 0 is sought in both tails of the baseline", {
  fluid <- survival::ifluid
  fit <- quiet_fit(time ~ log(voltage), "lindley", fluid, effect = "hazard", centre = FALSE)
  # As beta vanishes, the cumulative hazard becomes a multiple of x + x^2 / 2.
  clocked <- lps_fit(I(time + time^2 / 2) ~ log(voltage), "exp", fluid)
  expect_equal(fit$loglik, clocked$loglik + sum(log1p(fluid$time)))
})

test_that("an effect has no bound, however far one value lies", {
  plain <- lps_fit(both, "weibull", rows[-1, ])
  for (far in c(1e4, 1e9, 1e15)) {
    # A censored unit that the effect makes immortal adds nothing.
    rows[1, c("slope", "status")] <- list(far, FALSE)
    fit <- lps_fit(both, "weibull", rows)
    expect_identical(fit$status, "interior")
    expect_equal(coef(fit), coef(plain), tolerance = 1e-6)
    ends <- confint(fit, "slope")
    expect_equal(ends[1], confint(plain, "slope")[1], tolerance = 1e-5)
    # Any positive effect would have killed it at once.
    expect_lt(abs(ends[2]), 1e-7 + 10 / far)
  }
})

test_that("a group without events costs only its own standard error", {
  rows$arm <- factor(ifelse(!rows$status & seq_len(150) < 40, "safe", "usual"), c("usual", "safe"))
  rest <- survival::survreg(both, rows, subset = arm == "usual")
  for (levels in list(c("usual", "safe"), c("safe", "usual"))) {
    rows$arm <- factor(rows$arm, levels)
    expect_warning(
      fit <- lps_fit(update(both, . ~ . + arm), "weibull", rows, effect = "time"),
      "not locate.*`arm"
    )
    errors <- sqrt(diag(vcov(fit)))
    expect_equal(errors[3:4], sqrt(diag(vcov(rest)))[2:3], tolerance = 1e-5)
    expect_identical(unname(is.na(errors)), c(levels[1] == "safe", FALSE, FALSE, FALSE, TRUE))
    expect_identical(c(is.infinite(confint(fit, 5))), levels != "usual")
    usual <- rows[rows$arm == "usual", ][1, ]
    theirs <- predict(rest, usual, type = "uquantile", p = 0.5, se.fit = TRUE)
    ours <- predict(fit, usual, type = "quantile", interval = "wald")
    upper <- unname(theirs$fit + qnorm(0.975) * theirs$se.fit)
    expect_equal(log(ours$upper), upper, tolerance = 1e-5)
  }
})

test_that("no cure is a boundary, with the half-and-half test", {
  none <- lps_fit(aircon, "weibull", cure = "mixture")
  expect_identical(none$status, "boundary")
  expect_equal(coef(none), c(coef(lps_fit(aircon, "weibull")), cure = 0))
  # With no censoring, each of the n rows pays log(1 - cure).
  expect_equal(c(confint(none, "cure")), c(0, -expm1(-qchisq(0.95, 1) / 2 / 188)), tolerance = 1e-6)
  expect_warning(lps_fit(bank_waiting, "exp", cure = "nonmixture"), "It has no cure")
  few <- rows[1:30, ]
  test <- anova(lps_fit(both, "weibull", few), quiet_fit(both, "weibull", few, cure = "mixture"))
  expect_equal(test$p_value[2], pchisq(test$statistic[2], 1, lower.tail = FALSE) / 2)
  expect_error(
    anova(quiet_fit(both, "lindley", few), quiet_fit(both, "lindley", few, cure = "nonmixture")),
    "not nested"
  )
  expect_error(
    anova(
      quiet_fit(update(both, . ~ group), "lindley", rows, effect = "odds"),
      quiet_fit(both, "lindley", rows, effect = "time")
    ),
    "not nested"
  )
})

test_that("short follow-up, a term that cannot be identified, and unused arguments are named", {
  early <- transform(rows, time = pmin(time, 6), status = status & time < 6)
  expect_warning(lps_fit(both, "weibull", early, cure = "mixture"), "Follow-up is too short")
  expect_no_warning(lps_fit(both, "weibull", rows, cure = "mixture"))
  expect_warning(
    lps_fit(both, "weibull", rows, effect = "time", anc = list(beta = ~group)),
    "`group` cannot be identified"
  )
  expect_warning(lps_fit(aircon, effect = "time"), "`effect` is not used")
  expect_error(lps_fit(both, "weibull", rows, anc = list(delta = ~group)), "`delta`.*free")
  expect_error(lps_fit(both, "eleb", rows, anc = list(m = ~group)), "whole number")
  expect_error(lps_fit(aircon, cure = "mixture", method = "ls"), "cured share")
  rows$cure <- rows$group
  expect_named(coef(lps_fit(time ~ cure, "exp", rows)), c("beta", "cure"))
})

test_that("truncation on both sides goes with every kind of censoring", {
  withr::local_seed(2)
  d <- data.frame(life = rweibull(600, 2, 5), from = c(0, 1, 2), to = c(Inf, Inf, 7, 9))
  d <- d[d$life > d$from & d$life < d$to, ]
  kind <- rep_len(1:5, nrow(d))
  d$low <- ifelse(kind == 2, NA, ifelse(kind > 2, (d$life + d$from) / 2, d$life))
  d$high <- ifelse(kind == 3, NA, ifelse(kind > 1, pmin(d$life + 1, d$to), d$life))
  loglik <- function(b) {
    cdf <- function(x) pweibull(x, b[1], b[2])
    seen <- cdf(ifelse(kind == 3, d$to, d$high)) - cdf(ifelse(kind == 2, d$from, d$low))
    sum(log(ifelse(kind == 1, dweibull(d$life, b[1], b[2]), seen) / (cdf(d$to) - cdf(d$from))))
  }
  fit <- lps_fit(survival::Surv(low, high, type = "interval2") ~ 1, "weibull", d,
    entry = from, rtrunc = to
  )
  expect_equal(fit$loglik, -optim(1:2, function(b) -loglik(exp(b)), method = "BFGS")$value)
  exact <- lps_fit(life ~ 1, "weibull", d, entry = from, rtrunc = to)
  cdf <- function(x) lps_cdf(exact, x)
  within <- function(x) (cdf(x) - cdf(d$from)) / (cdf(d$to) - cdf(d$from))
  expect_equal(c(residuals(exact)), -log1p(-within(d$life)))
  expect_gt(ks.test(within(simulate(exact, seed = 1)[[1]]), punif)$p.value, 0.01)
})

test_that("a background hazard adds to the model's", {
  rows$background <- 0.004 * (1 + rows$group)
  fit <- quiet_fit(both, "weibull", rows, effect = "odds", cure = "mixture", bhazard = background)
  loglik <- function(b) {
    law <- stated_law(b, rows$time, about_centre(rows), "odds", "mixture", list(delta = 0))
    sum(log(ifelse(rows$status, law$f + rows$background * law$s, law$s)))
  }
  expect_equal(fit$loglik, loglik(coef(fit)))
  expect_lt(-suppressWarnings(optim(coef(fit), function(b) -loglik(b)))$value, fit$loglik + 1e-6)
  expect_error(residuals(fit), "`bhazard`")
})

test_that("many rows are searched in part and finished in full", {
  many <- regression_rows(12000)
  fit <- lps_fit(both, "weibull", many, cure = "mixture", anc = list(cure = ~group))
  loglik <- function(b) {
    law <- stated_law(b, many$time, many, "beta", "mixture", list(delta = 0))
    sum(log(ifelse(many$status, law$f, law$s)))
  }
  errors <- sqrt(diag(vcov(fit)))
  slopes <- vapply(seq_along(errors), function(j) {
    step <- replace(0 * errors, j, 1e-3 * errors[j])
    (loglik(coef(fit) + step) - loglik(coef(fit) - step)) / 2e-3
  }, 0)
  expect_lt(max(abs(slopes)), 1e-3)
})

test_that("a large hazard ratio does not hide the ridge of a shape", {
  rows <- survival::ifluid
  fit <- quiet_fit(time ~ log(voltage), "lindleylog", rows, effect = "hazard", centre = FALSE)
  # A point near that ridge, by the textbook formulas. The best with lambda = 0 has -192.8.
  beta <- exp(-15.085)
  t <- beta * rows$time
  gap <- exp(-30) - expm1(-30) * (beta * pexp(t) + pgamma(t, 2)) / (1 + beta)
  survival <- -log(gap) / 30
  hazard <- beta^2 / (1 + beta) * (1 + rows$time) * exp(-t) / (30 * gap * survival)
  ratio <- rows$voltage^0.528
  reached <- sum(log(ratio * hazard) + ratio * log(survival))
  expect_gt(reached, -180)
  expect_gt(log_lik(fit), reached - 1e-6)
})

test_that("an odds ratio brings back a tail that Poisson's series takes below the doubles", {
  skip_if_not_installed("survival")
  rows <- data.frame(time = 2.2 + sin(1:40) / 30, status = 1:40 %% 3 > 0, z = 1 + cos(1:40) / 1e3)
  for (system in c("min", "max")) {
    side <- if (system == "min") 1 else -1
    # The series leaves one tail at exp(-lambda v) and the other at 1, so the law is logistic in v.
    closed <- function(p) {
      v <- plindley(rows$time, p[1], lower.tail = system == "min")
      log_odds <- side * 2000 * v + p[2] * rows$z
      exact <- dlogis(log_odds, log = TRUE) + log(2000) + dlindley(rows$time, p[1], log = TRUE)
      sum(ifelse(rows$status, exact, plogis(-log_odds, log.p = TRUE)))
    }
    start <- list(beta = 0.8, z = -side * 2000 * plindley(2.2, 0.8, lower.tail = system == "min"))
    fit <- suppressWarnings(lps_fit(survival::Surv(time, status) ~ z, "lindleypois", rows,
      effect = "odds", system = system, fixed = list(lambda = 2000, z = start$z), start = start[1],
      centre = FALSE
    ))
    height <- function(beta) closed(c(beta, start$z))
    top <- optimize(height, c(0.75, 0.85), maximum = TRUE, tol = 1e-12)
    expect_equal(fit$loglik, top$objective, tolerance = 1e-11)
    bend <- optimHess(top$maximum, height, control = list(ndeps = 1e-6))
    expect_equal(vcov(fit)[1], -1 / bend[1], tolerance = 1e-4)
  }
})

test_that("a group's own power is found on both sides of a large odds ratio", {
  fit <- function(...) {
    quiet_fit(survival::Surv(futime, death) ~ trt + sex, "invpowerlindley", survival::myeloid,
      effect = "odds", cure = "mixture", anc = list(alpha = ~trt), ...
    )
  }
  held <- vapply(c(-2.5, 1.7), function(b) log_lik(fit(fixed = list(`alpha(trtB)` = b))), 0)
  expect_gt(held[1], held[2] + 5)
  expect_gte(log_lik(fit()), held[1])
})
