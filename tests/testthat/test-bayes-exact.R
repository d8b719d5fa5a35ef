# Posteriors and evidence against closed forms, and against grids over textbook densities.

test_that("a conjugate posterior has its quantiles and its evidence", {
  case <- conjugate_case()
  probs <- c(0.01, 0.25, 0.5, 0.75, 0.99)
  below <- ecdf(as.matrix(case$post))(qgamma(probs, case$shape, case$rate))
  expect_lt(max(abs(below - probs) / sqrt(probs * (1 - probs) / 40000)), 5)
  exact <- 2 * log(3) + lgamma(case$shape) - case$shape * log(case$rate)
  expect_lt(abs(case$post$log_evidence - exact), 5 * case$post$evidence_error)
  expect_lt(case$post$evidence_error, 0.005)
})

test_that("each prior is its density, cut off where the coefficient ends", {
  x <- c(0.4, 1.1, 1.9, 2.6, 5)
  priors <- list(
    list(lps_prior("norm", 0.1, 0.3), function(b) dnorm(b, 0.1, 0.3) / pnorm(1 / 3), 3),
    list(lps_prior("lnorm", -1, 0.4), function(b) dlnorm(b, -1, 0.4), 3),
    list(lps_prior("beta", 4, 2), function(b) dbeta(b, 4, 2), 1),
    list(lps_prior("unif", 0.9, 1.2), function(b) dunif(b, 0.9, 1.2), 1.2),
    list(lps_prior("exp", 7), function(b) dexp(b, 7), 3),
    list(lps_prior("gamma", 3, scale = 0.1), function(b) dgamma(b, 3, 10), 3)
  )
  for (one in priors) {
    joint <- function(b) log(one[[2]](b)) + sum(dexp(x, b, log = TRUE))
    expect_posterior(
      long_run(lps_fit(x, "exp"), beta = one[[1]]), grid_posterior(joint, cells(0, one[[3]], 2000))
    )
  }
})

test_that("two far modes get their shares", {
  x <- bank_waiting
  joint <- function(log_beta, log_lambda) {
    beta <- exp(log_beta)
    lambda <- exp(log_lambda)
    cdf <- 1 - (1 + beta * x / (beta + 1)) * exp(-beta * x)
    sum(log(lambda * beta^2 / (beta + 1) * (1 + x) / -expm1(-lambda)) - beta * x - lambda * cdf) +
      sum(dexp(c(beta, lambda), 0.05, log = TRUE)) + log_beta + log_lambda
  }
  wide <- lps_prior("exp", 0.05)
  post <- long_run(quiet_fit(x, "lindleypois"), beta = wide, lambda = wide)
  exact <- grid_posterior(joint, cells(-5, -1, 130), cells(-10, 5, 130))
  expect_posterior(post, exact, log(as.matrix(post)))
})

test_that("a prior with most of its mass beyond the doubles is followed there", {
  # For lambda below 1e-5 the likelihood is Lindley's, and the prior's mass there is known.
  x <- repair40
  shape <- 0.001
  loglik <- function(lambda) sum(dlindleypois(x, 0.42, lambda, log = TRUE))
  ratio <- Vectorize(function(u) exp(loglik(exp(u)) - loglik(0) + u) * dgamma(exp(u), shape, shape))
  masses <- c(pgamma(1e-5, shape, shape), integrate(ratio, log(1e-5), 5)$value)
  fit <- quiet_fit(x, "lindleypois", fixed = list(beta = 0.42))
  post <- suppressWarnings(long_run(fit, lambda = lps_prior("gamma", shape, shape)))
  expect_lt(abs(post$log_evidence - loglik(0) - log(sum(masses))), 0.02)
  share <- pgamma(1e-200, shape, shape) / sum(masses)
  expect_lt(abs(mean(as.matrix(post) < 1e-200) - share), 0.025)
})

test_that("the default priors are those that the help page states", {
  x <- repair40[1:15 * 2]
  middle <- median(x)
  weibull <- function(level, log_alpha) {
    alpha <- exp(log_alpha)
    sum(dweibull(x, alpha, middle * exp(-level / alpha), log = TRUE)) +
      dnorm(level, 0, 5, log = TRUE) + dnorm(log_alpha, 0, 2, log = TRUE)
  }
  post <- long_run(lps_fit(x, "weibull"))
  draws <- log(as.matrix(post))
  draws[, 1] <- draws[, 1] + exp(draws[, 2]) * log(middle)
  expect_posterior(post, grid_posterior(weibull, cells(-3, 1.5), cells(-1.5, 1.5)), draws)

  lindleylog <- function(level, eta) {
    sum(log(textbook_pdf(x, exp(level) / middle, -expm1(-eta)))) +
      dnorm(level, 0, 5, log = TRUE) + log(2 * dnorm(eta, 0, 5))
  }
  post <- long_run(quiet_fit(x, "lindleylog"))
  draws <- cbind(log(as.matrix(post)[, 1] * middle), -log1p(-as.matrix(post)[, 2]))
  expect_posterior(post, grid_posterior(lindleylog, cells(-12, 2, 140), cells(0, 26, 130)), draws)
})

test_that("the default priors do not see the unit of time or the origin of a covariate", {
  skip_if_not_installed("survival")
  data <- survival::ovarian
  moved <- transform(data, futime = futime * 1e6, age = 12 * age + 2000)
  for (model in c("weibull", "gompertz")) {
    posts <- lapply(list(data, moved), function(data) {
      long_run(quiet_fit(survival::Surv(futime, fustat) ~ age, model, data, effect = "time"))
    })
    effects <- vapply(posts, function(post) mean(as.matrix(post)[, "age"]), 0)
    expect_equal(effects[1], 12 * effects[2], tolerance = 0.02)
    jacobian <- sum(data$fustat) * log(1e6)
    expect_lt(abs(posts[[1]]$log_evidence - posts[[2]]$log_evidence - jacobian), 0.03)
  }
})

test_that("a whole-number m is summed over", {
  x <- repair40
  joint <- function(m, lambda) {
    sum(dlindleybinom(x, 0.3, lambda, m, log = TRUE)) + dexp(lambda, log = TRUE) - log(6)
  }
  fit <- quiet_fit(x, "lindleybinom", fixed = list(beta = 0.3))
  post <- long_run(fit, lambda = lps_prior("exp"), m = lps_prior("unif", 1, 6))
  expect_setequal(as.matrix(post)[, "m"], 1:6)
  expect_posterior(post, grid_posterior(joint, 1:6, cells(0, 14, 700)), as.matrix(post)[, 2:1])
})

test_that("both branches of the generalized gamma law get their shares", {
  x <- c(0.5, 0.7, 1, 1.3, 1.6, 2.4)
  joint <- function(side, beta, alpha) {
    t <- beta * x^(alpha * (1 - 2 * side))
    sum(dgamma(t, 2, log = TRUE) + log(alpha * t / x)) +
      sum(dgamma(c(beta, alpha), 4, 2, log = TRUE)) - log(2)
  }
  prior <- lps_prior("gamma", 4, 2)
  post <- long_run(quiet_fit(x, "gengamma", fixed = list(kappa = 2)), beta = prior, alpha = prior)
  exact <- grid_posterior(joint, 0:1, cells(0, 5), cells(0, 5))
  expect_posterior(post, exact, cbind(post$sides, as.matrix(post)))
  expect_output(print(post), "inverse branch has the posterior probability")
  at_2 <- with(exact$points, {
    ifelse(Var1 == 0, pgamma(Var2 * 2^Var3, 2, lower.tail = FALSE), pgamma(Var2 / 2^Var3, 2))
  })
  expect_equal(predict(post, at = 2)$estimate, sum(at_2 * exact$masses), tolerance = 0.02)
})

test_that("both systems of a Pascal series are drawn", {
  x <- c(0.5, 0.7, 1, 1.3, 1.6, 2.4)
  joint <- function(side, lambda) {
    system <- c("min", "max")[side + 1]
    sum(dlpsfamily(x, 1.1, lambda, m = 1, series = "pascal", system = system, log = TRUE)) - log(2)
  }
  model <- lps_model("lambda", "pascal", "either", fixed = list(beta = 1.1, m = 1))
  post <- long_run(quiet_fit(x, model), lambda = lps_prior("unif"))
  exact <- grid_posterior(joint, 0:1, cells(0, 1, 200))
  expect_posterior(post, exact, cbind(post$sides, as.matrix(post)))
})

test_that("the sampler's likelihood is the fit's, for every kind of row and of model", {
  skip_if_not_installed("survival")
  # Priors that hold every coefficient at its estimate make the evidence the maximum likelihood.
  lung <- survival::lung
  lung$entry <- lung$time / 4
  lung$upper <- ifelse(lung$status == 2, lung$time + 30, NA)
  lung$count <- rep(1:3, 76)
  right <- survival::Surv(time, status) ~ age + sex
  fits <- list(
    quiet_fit(right, "lindley", lung, weights = count, entry = entry),
    quiet_fit(right, "powerlindley", lung, effect = "hazard", anc = list(alpha = ~sex)),
    quiet_fit(right, "weibull", lung, effect = "hazard", bhazard = rep(1e-4, 228)),
    quiet_fit(right, "gompertz", lung, effect = "time"),
    quiet_fit(right, "twoparlindley", lung, anc = list(delta = ~sex)),
    quiet_fit(right, "gamma", lung, effect = "odds", fixed = list(age = 0.01)),
    quiet_fit(right, "lognormal", survival::colon[1:200, ], effect = "time", cure = "nonmixture"),
    quiet_fit(survival::Surv(time, upper, type = "interval2") ~ sex + offset(age / 100),
      "loglogistic", lung
    ),
    quiet_fit(aircon, "invweibull", rtrunc = aircon + 500), quiet_fit(aircon, "logl"),
    quiet_fit(survival::Surv(time, status) ~ 1, "exp", survival::colon,
      cure = "mixture", anc = list(cure = ~node4)
    )
  )
  for (fit in fits) {
    prior <- lapply(coef(fit), function(b) lps_prior("norm", b, 1e-7 * abs(b)))
    post <- suppressWarnings(lps_bayes(fit, prior, 1000, seed = 1))
    expect_lt(abs(post$log_evidence - log_lik(fit)), 0.05)
  }
})

test_that("a custom model has its exact posterior, and its default priors", {
  x <- log(repair40[1:10 * 4])
  fit <- lps_fit(exp(x), custom_lognormal())
  spread <- coef(fit)[["sdlog"]]
  joint <- function(meanlog, log_sdlog) {
    sum(dnorm(x, meanlog, exp(log_sdlog), log = TRUE) - x) +
      dnorm(meanlog, mean(x), 5 * spread, log = TRUE) + dnorm(log_sdlog, log(spread), 3, log = TRUE)
  }
  post <- lps_bayes(fit, draws = 10000, seed = 1)
  exact <- grid_posterior(joint, cells(-3, 5), cells(-1.5, 2))
  expect_posterior(post, exact, cbind(as.matrix(post)[, 1], log(as.matrix(post)[, 2])))
})

test_that("a custom regression agrees with the family's", {
  data <- data.frame(time = repair40, dose = cos(1:40) + 1:40 / 40)
  prior <- list(
    beta = lps_prior("gamma", 2, 4), alpha = lps_prior("lnorm"), dose = lps_prior("norm")
  )
  posts <- lapply(list("weibull", custom_weibull()), function(model) {
    lps_bayes(lps_fit(time ~ dose, model, data, effect = "time"), prior, 3000, seed = 1)
  })
  expect_lt(abs(posts[[1]]$log_evidence - posts[[2]]$log_evidence), 0.03)
  survivals <- lapply(posts, predict, data.frame(dose = 1), at = 3)
  expect_equal(survivals[[1]], survivals[[2]], tolerance = 0.03)
})

test_that("a cure under the log-log link has its exact posterior", {
  skip_if_not_installed("survival")
  time <- c(0.2, 0.5, 0.9, 1.4, 3, 4, 5, 6)
  status <- rep(1:0, each = 4)
  fit <- quiet_fit(survival::Surv(time, status) ~ 1, "exp",
    cure = "nonmixture", cure_link = "loglog", fixed = list(beta = 1)
  )
  loglik <- function(cure) sum(status * (log(-log(cure)) - time) + log(cure) * pexp(time))
  for (one in list(
    list(lps_prior("beta", 2, 3), function(p) dbeta(p, 2, 3)),
    list(lps_prior("unif", 0, 0.4), function(p) dunif(p, 0, 0.4)),
    list(lps_prior("unif", 0.6, 0.7), function(p) dunif(p, 0.6, 0.7))
  )) {
    exact <- grid_posterior(function(p) loglik(p) + log(one[[2]](p)), cells(0, 1, 1000))
    expect_posterior(long_run(fit, cure = one[[1]]), exact)
  }
  post <- long_run(fit)
  joint <- function(w) loglik(exp(-exp(w))) + dnorm(w, 0, 1.5, log = TRUE)
  expect_posterior(post, grid_posterior(joint, cells(-5, 3, 400)), log(-log(as.matrix(post))))
})

test_that("a polynomial baseline's default priors do not see the unit of time", {
  model <- lps_model(c("beta", "delta"), baseline = ~ 1 + delta * x^2)
  posts <- lapply(c(1, 1000), function(unit) long_run(quiet_fit(unit * bank_waiting, model)))
  expect_lt(abs(posts[[1]]$log_evidence - posts[[2]]$log_evidence - 100 * log(1000)), 0.03)
  expect_output(print(posts[[1]]), "log(delta / beta^2)", fixed = TRUE)
})

test_that("a shared frailty has its exact posterior, predictions and clusters for loo()", {
  rows <- data.frame(time = c(0.1, 0.3, 0.2, 2, 3.5, 1.1, 0.6, 0.9, 7, 4))
  rows$pair <- rep(1:5, each = 2)
  totals <- tapply(rows$time, rows$pair, sum)
  pairs <- function(beta, v) 2 * log(beta) + log1p(v) - (1 / v + 2) * log1p(v * beta * totals)
  joint <- function(log_beta, log_v) {
    sum(pairs(exp(log_beta), exp(log_v))) + dnorm(log_beta, log = TRUE) +
      dnorm(log_v, -1, 1.5, log = TRUE)
  }
  fit <- quiet_fit(time ~ cluster(pair), "exp", rows, frailty = "gamma")
  post <- long_run(fit, beta = lps_prior("lnorm"))
  exact <- grid_posterior(joint, cells(-3, 3), cells(-8, 4))
  expect_posterior(post, exact, log(as.matrix(post)))
  alive <- with(exp(exact$points), (1 + Var2 * Var1 * 2)^(-1 / Var2))
  expect_equal(predict(post, at = 2)$estimate, sum(alive * exact$masses), tolerance = 0.01)
  few <- suppressWarnings(lps_bayes(fit, draws = 40, seed = 1))
  expected <- t(apply(as.matrix(few), 1, function(b) pairs(b[1], b[2])))
  expect_equal(pointwise_logliks(few), expected, ignore_attr = TRUE)
})
