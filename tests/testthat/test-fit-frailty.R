local_survival()

# The densities of the frailty laws, from their definitions.
frailty_density <- function(frailty, z, v) {
  if (frailty == "gamma") return(dgamma(z, 1 / v, 1 / v))
  if (frailty == "invgauss") return(exp(-(z - 1)^2 / (2 * v * z)) / sqrt(2 * pi * v * z^3))
  shape <- 4 / (v * (v + 4))
  scale <- v * (v + 4) / (2 * (v + 2))
  ((v + 2) * dgamma(z, shape, scale = scale) + 2 * dgamma(z, shape + 1, scale = scale)) / (v + 4)
}

frailty_moment <- function(frailty, events, hazard, v) {
  part <- function(u) exp((events + 1) * u - exp(u) * hazard) * frailty_density(frailty, exp(u), v)
  integrate(part, -200, 0, rel.tol = 1e-12)$value + integrate(part, 0, 8, rel.tol = 1e-12)$value
}

# Of Weibull hazards beta t^alpha exp(b x), by quadrature over each cluster's frailty.
quadrature_loglik <- function(b, rows, frailty) {
  risk <- b[["beta"]] * exp(b[["x"]] * rows$x)
  hazards <- log(risk * b[["alpha"]] * rows$time^(b[["alpha"]] - 1))
  sum(hazards[rows$status == 1]) + sum(vapply(split(seq_along(risk), rows$batch), function(own) {
    moment <- function(events, times) {
      frailty_moment(frailty, events, sum((risk * times^b[["alpha"]])[own]), b[["variance"]])
    }
    log(moment(sum(rows$status[own]), rows$time) / moment(0, rows$from))
  }, 0))
}

batches <- withr::with_seed(4, {
  rows <- data.frame(batch = rep(1:25, each = 5), x = rnorm(125), from = runif(125, 0, 0.2))
  life <- rweibull(125, 1.5, (rgamma(25, 1.5, 1.5)[rows$batch] * exp(0.6 * rows$x))^(-1 / 1.5))
  subset(transform(rows, time = pmin(life, 2), status = (life < 2) + 0), time > from)
})

by_batch <- function(frailty, model = "weibull", data = batches, ...) {
  lps_fit(Surv(from, time, status) ~ x + cluster(batch), model, data,
    effect = "hazard", frailty = frailty, ...
  )
}

test_that("each frailty's likelihood, slope and curvature are those of quadrature", {
  for (frailty in c("gamma", "invgauss", "lindley")) {
    fit <- by_batch(frailty)
    loglik <- function(b) quadrature_loglik(b, batches, frailty)
    expect_equal(log_lik(fit), loglik(coef(fit)), tolerance = 1e-10)
    expect_lt(max(abs(numeric_jacobian(loglik, coef(fit)))), 1e-5)
    expect_equal(vcov(fit), solve(-optimHess(coef(fit), loglik)), tolerance = 1e-3)
  }
})

test_that("the kidney data give the figures of parfm's manual", {
  fit <- lps_fit(Surv(time, status) ~ sex + age + cluster(id), "exp", kidney,
    effect = "hazard", frailty = "gamma"
  )
  expect_equal(log_lik(fit), -333.248, tolerance = 2e-6)
  expect_equal(coef(fit)[c("variance", "sex")], c(variance = 0.301, sex = -1.485), tolerance = 1e-3)
  expect_equal(summary(fit)$tau, 0.131, tolerance = 3e-3)
  test <- anova(update(fit, frailty = "none"), fit)
  expect_equal(test$p_value[2], pchisq(test$statistic[2], 1, lower.tail = FALSE) / 2)
  upper <- confint(fit, "variance")[2]
  held <- update(fit, fixed = list(variance = upper))
  expect_equal(log_lik(fit) - log_lik(held), qchisq(0.95, 1) / 2, tolerance = 1e-5)
})

test_that("predictions, frailties and tau are integrals over the frailty", {
  for (frailty in c("gamma", "invgauss", "lindley")) {
    fit <- by_batch(frailty)
    b <- as.list(coef(fit))
    moment <- function(events, hazard) frailty_moment(frailty, events, hazard, b$variance)
    survival <- Vectorize(function(t) moment(0, b$beta * t^b$alpha))
    at <- function(type, at = NULL) predict(fit, data.frame(x = 0), type, at)$estimate
    expect_equal(at("survival", c(0.1, 3)), survival(c(0.1, 3)))
    expect_equal(at("density", 1), moment(1, b$beta) * b$beta * b$alpha)
    expect_equal(survival(at("quantile", c(0.01, 0.99))), c(0.99, 0.01))
    expect_equal(at("rmst", 2), integrate(survival, 0, 2)$value, tolerance = 1e-6)
    own <- batches[batches$batch == 7, ]
    hazard <- sum(b$beta * exp(b$x * own$x) * own$time^b$alpha)
    expect_equal(
      subset(lps_frailties(fit), cluster == 7)$frailty,
      moment(sum(own$status) + 1, hazard) / moment(sum(own$status), hazard)
    )
    product <- Vectorize(function(s) s * moment(0, s) * moment(2, s))
    expect_equal(summary(fit)$tau, 4 * integrate(product, 0, Inf)$value - 1, tolerance = 2e-3)
  }
})

test_that("an individual gamma frailty over Weibull's law is Burr's law, with its heavy tail", {
  held <- function(variance) {
    lps_fit(aircon, "weibull", frailty = "gamma", fixed = list(alpha = 1.5, variance = variance))
  }
  fit <- held(1)
  expect_equal(log_lik(fit), log_lik(lps_fit(aircon, "loglogistic", fixed = list(alpha = 1.5))))
  expect_equal(mean(fit), coef(fit)[["beta"]]^(-2 / 3) * (pi / 1.5) / sin(pi / 1.5))
  expect_identical(mean(held(2)), Inf)
})

test_that("a frailty fit does not depend on how the rows are typed", {
  fit <- by_batch("lindley", "lindleylog")
  units <- cbind(batches, unit = seq_len(nrow(batches)))
  split <- survSplit(Surv(from, time, status) ~ ., units, cut = c(0.5, 1))
  retyped <- transform(split[rev(seq_len(nrow(split))), ], x = 7 - 2 * x, batch = letters[batch])
  expect_equal(log_lik(by_batch("lindley", "lindleylog", retyped, id = unit)), log_lik(fit))
  expect_warning(by_batch("gamma", data = split), "`id`")
  copies <- transform(batches, count = 1 + (x > 0))
  expect_equal(
    coef(by_batch("gamma", data = copies, weights = count)),
    coef(by_batch("gamma", data = copies[rep(seq_len(nrow(copies)), copies$count), ])),
    tolerance = 1e-6
  )
  alone <- function(data, ...) lps_fit(time ~ x, "weibull", data, frailty = "gamma", ...)
  expect_equal(
    log_lik(alone(copies, weights = count)),
    log_lik(alone(copies[rep(seq_len(nrow(copies)), copies$count), ]))
  )
})

test_that("recurrent events need no `id`", {
  events <- Surv(tstart, tstop, status) ~ treat + cluster(id)
  fit <- lps_fit(events, "exp", cgd, effect = "hazard", frailty = "gamma")
  patients <- aggregate(cbind(status, days = tstop - tstart) ~ id + treat, cgd, sum)
  counts <- MASS::glm.nb(status ~ treat + offset(log(days)), patients)
  expect_equal(unname(coef(fit)[2:3]), c(1 / counts$theta, coef(counts)[[2]]), tolerance = 1e-5)
})

test_that("no frailty is a boundary, and thousands of events in a cluster keep their digits", {
  same <- data.frame(time = rep(repair46, 4), batch = rep(1:4, each = 46))
  fit <- lps_fit(time ~ cluster(batch), "weibull", same, frailty = "invgauss")
  expect_identical(fit$status, "boundary")
  expect_equal(log_lik(fit), 4 * log_lik(lps_fit(repair46, "weibull")))
  expect_identical(confint(fit, "variance")[1], 0)
  herds <- withr::with_seed(1, data.frame(
    herd = rep(1:4, each = 3000), time = rexp(12000, rep(c(0.3, 1, 1, 2), each = 3000))
  ))
  fit <- lps_fit(time ~ cluster(herd), "exp", herds, frailty = "gamma")
  counts <- function(b) {
    total <- b[[1]] * rowsum(herds$time, herds$herd)
    sum(dnbinom(3000, 1 / b[[2]], mu = total, log = TRUE) + 3000 * log(b[[1]] / total)) +
      4 * lgamma(3001)
  }
  expect_equal(log_lik(fit), counts(coef(fit)), tolerance = 1e-11)
  expect_lt(max(abs(numeric_jacobian(counts, coef(fit)))), 1e-4)
})

test_that("a custom law and a cure take a frailty too", {
  custom <- lps_custom("mine", dweibull, pweibull, c(shape = 1, scale = 1), c(shape = 0, scale = 0))
  expect_equal(log_lik(by_batch("gamma", custom)), log_lik(by_batch("gamma")), tolerance = 1e-8)
  cured <- suppressWarnings(by_batch("gamma", cure = "mixture", fixed = list(cure = 0.1)))
  variance <- coef(cured)[["variance"]]
  expect_equal(
    predict(cured, data.frame(x = 0), "cure")$estimate, (1 - variance * log(0.1))^(-1 / variance)
  )
})

test_that("simulated clusters share a frailty, given their entries", {
  for (frailty in c("gamma", "invgauss", "lindley")) {
    draws <- withr::with_seed(1, draw_frailties(frailty, 0.8, rep(1.5, 1e5)))
    moments <- vapply(0:2, function(k) frailty_moment(frailty, k, 1.5, 0.8), 0)
    expect_equal(c(mean(draws), mean(draws^2)), moments[2:3] / moments[1], tolerance = 0.02)
  }
  pairs <- data.frame(time = aircon, pair = rep(1:94, each = 2))
  fit <- lps_fit(time ~ cluster(pair), "exp", pairs, frailty = "gamma", fixed = list(variance = 2))
  times <- matrix(unlist(simulate(fit, 10, seed = 1)), 2)
  expect_equal(cor(times[1, ], times[2, ], method = "kendall"), 0.5, tolerance = 0.1)
})

test_that("robust errors, resamples and loo take whole clusters", {
  expect_warning(fit <- by_batch("gamma", robust = TRUE), "only 25 clusters")
  scores <- vapply(split(batches, batches$batch), function(rows) {
    numeric_jacobian(function(b) quadrature_loglik(b, rows, "gamma"), coef(fit))
  }, coef(fit))
  bread <- vcov(by_batch("gamma"))
  expect_equal(vcov(fit), bread %*% tcrossprod(scores) %*% bread, tolerance = 1e-5)
  sample <- withr::with_seed(1, resample_rows(fit, 1))[[1]]
  expect_length(unique(sample$cluster), 25)
  posterior <- suppressWarnings(lps_bayes(by_batch("gamma"), draws = 100, chains = 1, seed = 1))
  expect_equal(
    pointwise_logliks(posterior)[1, 3],
    quadrature_loglik(as.matrix(posterior)[1, ], batches[batches$batch == 3, ], "gamma")
  )
})

test_that("a comparison crosses its models with frailties", {
  table <- lps_compare(Surv(from, time, status) ~ x + cluster(batch), "weibull", batches,
    effect = "hazard", frailty = c("none", "gamma")
  )
  expect_identical(table$model, c("weibull (gamma frailty)", "weibull"))
  expect_equal(table$logLik[1], log_lik(by_batch("gamma")))
  expect_equal(coef(update(table$fits[[1]])), coef(by_batch("gamma")))
})

test_that("what a frailty cannot take is named", {
  expect_error(by_batch("stable"), "`frailty` must be one of")
  expect_error(by_batch("gamma", bhazard = 0.1), "`bhazard`")
  expect_error(by_batch("gamma", weights = abs(x)), "whole numbers")
  expect_error(by_batch("gamma", subset = batch == 1), "two clusters")
  expect_error(by_batch("gamma", anc = list(variance = ~x)), "`variance`")
  expect_error(lps_fit(Surv(1:3, 2:4, type = "interval2"), "exp", frailty = "gamma"), "interval")
  expect_error(lps_fit(time ~ frailty(id), "exp", kidney), "cluster\\(\\) in its place")
  expect_error(lps_frailties(lps_fit(aircon, "exp")), "no frailty")
})
