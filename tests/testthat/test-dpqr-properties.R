# Each parameter is neutral, or spread over many orders of magnitude.
corner_member <- function(series, baseline = "lindley", clock = "power") {
  spread <- function(from, to) 10^runif(1, from, to)
  either <- function(...) sample(c(...), 1)
  eta <- either(-1, 1) * either(spread(-14, -1), spread(-1, 1), runif(1, 10, 30))
  list(
    series = series, system = either("min", "max"), generator = either("rb", "zb"),
    baseline = baseline, clock = clock,
    beta = spread(-9, 4),
    lambda = switch(series, poisson = eta * either(1, 300), binomial = expm1(eta), -expm1(-eta)),
    m = if (series == "negbinomial") spread(-2, 2) else ceiling(spread(-0.3, 2)),
    alpha = either(1, spread(-1, 1.5)),
    delta = if (baseline == "lindley") either(0, 1, spread(-6, 6)) else 1,
    gamma = either(1, spread(-1.5, 4)), kappa = either(1, 1, spread(-1.5, 3))
  )
}

members <- withr::with_seed(1958, {
  starts <- expand.grid(
    series = rep(dpqr_series, 4), baseline = family_names$baseline, clock = family_names$clock,
    stringsAsFactors = FALSE
  )
  c(lapply(rep(dpqr_series, 40), corner_member), .mapply(corner_member, starts, NULL))
})

log_tails <- -c(650, 200, 40, 12, 5, 2, 1, 0.7)

# Increasing points from both tails, less those beyond the doubles.
spread_points <- function(member) {
  x <- c(
    family_at(member, "q", log_tails, log.p = TRUE),
    family_at(member, "q", log_tails, lower.tail = FALSE, log.p = TRUE)
  )
  stopifnot(!anyNA(x))
  sort(unique(c(1, x[x > 1e-300 & x < 1e300])))
}

# errors(f, x) is given the member's functions as f(prefix, at, ...), and its points.
expect_property <- function(errors, limit, label) {
  worst <- vapply(members, function(member) {
    max(0, errors(function(...) family_at(member, ...), spread_points(member)))
  }, 0)
  names(worst) <- vapply(members, deparse1, "", control = c("niceNames", "digits17"))
  expect_errors_below(worst, limit, label)
}

test_that("the tails sum to 1", {
  expect_property(label = "sum", limit = 1e-13, function(f, x) {
    logs <- cbind(f("p", x, log.p = TRUE), f("p", x, lower.tail = FALSE, log.p = TRUE))
    abs(c(f("p", x) + f("p", x, lower.tail = FALSE), rowSums(exp(logs))) - 1)
  })
})

test_that("p is monotone and stays within 0 and 1", {
  expect_property(label = "monotone", limit = 0, function(f, x) {
    x <- sort(c(outer(x, c(1, 1.001, 1.1)), 10^seq(-299.5, 299.5, by = 7)))
    rises <- function(values) values[-1] >= values[-length(values)]
    !c(
      rises(c(0, f("p", x), 1)), rises(c(f("p", x, log.p = TRUE), 0)),
      rises(-c(1, f("p", x, lower.tail = FALSE), 0)), rises(c(0, f("H", x)))
    )
  })
})

test_that("q inverts p in all four modes", {
  for (lower in c(TRUE, FALSE)) {
    for (logged in c(TRUE, FALSE)) {
      label <- paste("lower.tail", lower, "log.p", logged)
      expect_property(label = label, limit = 1e-12, function(f, x) {
        p <- f("p", x, lower.tail = lower, log.p = logged)
        log_tail <- f("p", x, lower.tail = lower, log.p = TRUE)
        depth <- pmax(1, -f("p", x, log.p = TRUE), f("H", x))
        # How far a relative error in p moves log x.
        log_size <- log_tail + if (logged) log(-log_tail) else 0
        condition <- pmax(1, depth * exp(log_size - f("d", x, log = TRUE) - log(x)))
        usable <- depth < 690 & (logged | p < 1 - 1e-9)
        (error_against(f("q", p, lower.tail = lower, log.p = logged), x) / condition)[usable]
      })
    }
  }
})

test_that("d integrates to p", {
  expect_property(label = "integral", limit = 1e-8, function(f, x) {
    ends <- pmin(pmax(f("q", c(0.02, 0.3, 0.7, 0.98)), 1e-300), 1e300)
    density_of_log <- function(y) exp(f("d", exp(y), log = TRUE) + y)
    area <- function(from, to) integrate(density_of_log, from, to, rel.tol = 1e-10)$value
    abs(mapply(area, log(ends[-4]), log(ends[-1])) - diff(f("p", ends)))
  })
})

test_that("h is d over the survival function, and H is minus its logarithm", {
  expect_property(label = "hazard", limit = 1e-12, function(f, x) {
    x <- x[f("H", x) < 690]
    log_pdf <- f("d", x, log = TRUE)
    log_survival <- f("p", x, lower.tail = FALSE, log.p = TRUE)
    scale <- pmax(1, abs(log_pdf), -log_survival)
    c(
      error_against(f("h", x, log = TRUE), log_pdf - log_survival, scale),
      error_against(f("H", x), -log_survival, pmax(-log_survival, 1e-300) * scale)
    )
  })
})

test_that("the vector code agrees with the scalar code, with scalar and vector parameters", {
  # On the log scale, so that one measure of error serves them all.
  logs <- function(f, x, ...) {
    log(pmax(1e-300, c(
      f("d", x, ...), f("h", x, ...), f("H", x, ...), f("p", x, ...),
      f("p", x, lower.tail = FALSE, ...), -f("p", x, log.p = TRUE, ...)
    )))
  }
  for_each_path(function(path) {
    worst <- vapply(members, function(member) {
      f <- function(...) family_at(member, ...)
      x <- spread_points(member)
      want <- on_scalar_path(logs(f, x))
      got <- c(logs(f, x), logs(f, x, lambda = rep(member$lambda, length(x))))
      # A relative error in x is magnified by x f / (the smaller tail).
      log_tail <- pmax(-745, pmin(f("p", x, log.p = TRUE), -f("H", x)))
      scale <- pmax(1, -log_tail, exp(log(x) + f("d", x, log = TRUE) - log_tail))
      max(error_against(got, want, pmax(scale, abs(want))))
    }, 0)
    expect_errors_below(worst, 1e-12, path)
  })
})
