local_survival()

changing <- Surv(start, stop, event) ~ age + transplant

by_unit <- function(model = "weibull", data = heart, effect = "time", ...) {
  lps_fit(changing, model, data, effect = effect, id = data$id, ...)
}

# Of Weibull's law under cumulative exposure, for rows in order. Each unit has a frailty of
# variance `v`.
exposure_loglik <- function(b, rows, v = 0) {
  pace <- exp(-b[["age"]] * rows$age - b[["transplant1"]] * (rows$transplant == 1))
  first <- !duplicated(rows$id)
  age <- ave((rows$stop - rows$start * !first) * pace, rows$id, FUN = cumsum)
  hazard <- function(age) b[["beta"]] * age^b[["alpha"]]
  depth <- function(age, events) {
    if (v == 0) hazard(age) else (1 / v + events) * log1p(v * hazard(age))
  }
  last <- !duplicated(rows$id, fromLast = TRUE)
  sum(rows$event * log(b[["alpha"]] * hazard(age) / age * pace)) -
    sum(depth(age, rows$event)[last]) + sum(depth(rows$start * pace, 0)[first])
}

test_that("units age by cumulative exposure, with exact derivatives", {
  late <- subset(transform(heart, start = pmax(start, 3 * (id %% 2))), start < stop)
  for (rows in list(heart, late)) {
    fit <- by_unit(data = rows[rev(seq_len(nrow(rows))), ])
    loglik <- function(b) exposure_loglik(b, rows)
    expect_equal(log_lik(fit), loglik(coef(fit)))
    expect_lt(max(abs(numeric_jacobian(loglik, coef(fit), rep(1e-4, 4)))), 1e-4)
    hessian <- optimHess(coef(fit), loglik, control = list(ndeps = rep(1e-5, 4)))
    expect_equal(vcov(fit), solve(-hessian), tolerance = 1e-4)
    expect_equal(nobs(fit), length(unique(rows$id)))
  }
  frail <- by_unit(frailty = "gamma")
  loglik <- function(b) exposure_loglik(b, heart, b[["variance"]])
  expect_equal(log_lik(frail), loglik(coef(frail)))
  hessian <- optimHess(coef(frail), loglik, control = list(ndeps = rep(1e-5, 5)))
  expect_equal(vcov(frail), solve(-hessian), tolerance = 1e-3)
})

test_that("robust errors, residuals and resamples follow the units", {
  fit <- by_unit()
  scores <- vapply(split(heart, heart$id), function(rows) {
    numeric_jacobian(function(b) exposure_loglik(b, rows), coef(fit), rep(1e-4, 4))
  }, coef(fit))
  expect_equal(
    vcov(by_unit(robust = TRUE)), vcov(fit) %*% tcrossprod(scores) %*% vcov(fit), tolerance = 1e-6
  )
  # The score of beta.
  expect_equal(sum(residuals(fit)), sum(heart$event))
  sample <- withr::with_seed(1, resample_rows(fit, 1))[[1]]
  expect_identical(observation_count(sample), 103L)
  expect_length(rows_after_gaps(sample), 0)
  expect_error(simulate(fit), "`newdata`")
  expect_error(lps_boot(fit, 5, "parametric"), "continue each other")
})

test_that("splitting rows, retyping covariates and a custom law change nothing", {
  split <- survSplit(Surv(start, stop, event) ~ ., heart, cut = c(20, 300))
  retyped <- transform(split, age = 48 + age * 12, transplant = relevel(transplant, "1"))
  expect_equal(log_lik(by_unit("lindleylog", retyped)), log_lik(by_unit("lindleylog")))
  custom <- lps_custom("mine", dlnorm, plnorm, c(meanlog = 0, sdlog = 1), c(sdlog = 0))
  expect_equal(coef(by_unit(custom))[3:4], coef(by_unit("lognormal"))[3:4], tolerance = 1e-5)
  expect_equal(
    lps_standardize(by_unit(data = split), at = 50)$estimate,
    mean(predict(by_unit(), heart[heart$start == 0, ], at = 50)$estimate)
  )
})

test_that("a path adds up exposures under a time effect, and hazards otherwise", {
  states <- data.frame(age = c(0, 0, 9), transplant = factor(c(0, 1, 1)))
  path <- c(0, 30, 80)
  for (effect in c("time", "hazard")) {
    fit <- by_unit(effect = effect)
    b <- as.list(coef(fit))
    u <- c(0, b$transplant1, b$transplant1 + 9 * b$age)
    survival <- Vectorize(function(t) {
      ends <- c(pmin(path, t), t)
      if (effect == "hazard") return(exp(-b$beta * sum(diff(ends^b$alpha) * exp(u))))
      exp(-b$beta * sum(diff(ends) * exp(-u))^b$alpha)
    })
    along <- function(...) predict(fit, states, ..., path = path)$estimate
    area <- function(from, to) integrate(survival, from, to, rel.tol = 1e-9)$value
    expect_equal(along(at = c(10, 30, 50, 200)), survival(c(10, 30, 50, 200)))
    expect_equal(along(at = 200, given = 50), survival(200) / survival(50))
    expect_equal(along("density", 50), -numeric_jacobian(survival, 50))
    expect_equal(survival(along("quantile", c(0.1, 0.3, 0.9))), c(0.9, 0.7, 0.1))
    expect_equal(along("rmst", 100), area(0, 100), tolerance = 1e-6)
    expect_equal(along("mrl", 50), area(50, Inf) / survival(50), tolerance = 1e-6)
  }
  still <- function(...) predict(fit, ..., at = 100, interval = "profile")
  expect_equal(still(states[c(1, 1), ], path = c(0, 40)), still(states[1, ]), tolerance = 1e-5)
  expect_error(predict(fit, states, path = 1:3), "`path` must start at 0")
  expect_error(predict(fit, states, path = 0), "one time for each row")
})

test_that("gaps, overlaps and a missing `id` are named", {
  moved <- function(by) transform(heart, start = start + by * (id == 4 & start > 0))
  expect_error(by_unit(data = moved(-1)), "unit 4 overlap")
  expect_error(by_unit(data = moved(1)), "unit 4 have a gap")
  expect_warning(by_unit(data = moved(1), effect = "hazard"), "unit 4 have a gap")
  expect_equal(coef(by_unit(data = moved(1e-12))), coef(by_unit()))
  expect_error(by_unit(weights = stop), "differ in `weights`")
  expect_error(lps_fit(Surv(time, status) ~ 1, "exp", kidney, id = id), "cluster\\(\\)")
  expect_warning(lps_fit(changing, "weibull", heart, effect = "time"), "`id`")
  expect_warning(lps_compare(changing, c("exp", "weibull"), heart, effect = "time"), "`id`")
  expect_no_warning(lps_fit(changing, "weibull", heart, effect = "hazard"))
})
