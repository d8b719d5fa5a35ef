test_that("the means for flexsurv equal Lindley's closed forms, in any unit and far out", {
  beta <- c(1e-6, 1, 40)
  remaining <- function(t) (2 + beta + beta * t) / (beta * (1 + beta + beta * t))
  alive <- function(t) (1 + beta * t / (1 + beta)) * exp(-beta * t)
  expect_equal(mean_lindley(beta = beta) / remaining(0), rep(1, 3))
  expect_equal(rmst_lindley(1e9, beta = beta) / remaining(0), rep(1, 3))
  for (from in list(0.1 / beta, 60 / beta)) {
    to <- from + 1 / beta
    expected <- remaining(from) - remaining(to) * alive(to) / alive(from)
    expect_equal(rmst_lindley(to, start = from, beta = beta) / expected, rep(1, 3))
  }
  expect_identical(rmst_lindley(c(1, NA, 3), start = 2, beta = c(1, 1, NA)), c(0, NA, NA))
  expect_warning(expect_identical(mean_lindley(beta = -1), NaN))
  area <- integrate(textbook_survival, 0, Inf, 2, -3)$value
  expect_equal(mean_lpsfamily(beta = 2, lambda = -3), area, tolerance = 1e-7)
  expect_error(mean_lindley(1), "name")
})

test_that("flexsurv finds the means", {
  skip_if_not_installed("flexsurv")
  hours <- bank_waiting * 1e4
  fit <- flexsurv::flexsurvreg(survival::Surv(hours) ~ 1, dist = lps_flexsurv("lindley"))
  # Lindley's estimate matches the sample's mean.
  expect_equal(summary(fit, type = "mean", B = 5)[[1]]$est, mean(hours), tolerance = 1e-5)
  expect_equal(summary(fit, type = "rmst", t = 1e12, B = 5)[[1]]$est, mean(hours), tolerance = 1e-5)
  binomial <- flexsurv::flexsurvreg(survival::Surv(bladder_remission) ~ 1,
    dist = lps_flexsurv("lindleybinom"), aux = list(m = 5)
  )
  p <- binomial$res[, "est"]
  area <- integrate(plindleybinom, 0, Inf, p[[1]], p[[2]], 5, lower.tail = FALSE)$value
  expect_equal(summary(binomial, type = "mean", ci = FALSE)[[1]]$est, area, tolerance = 1e-6)
})

test_that("flexsurvmix() needs no start", {
  skip_if_not_installed("flexsurv")
  rows <- data.frame(time = c(repair46, bank_waiting), cause = rep(c("a", "b"), c(46, 100)))
  rows$status <- 1
  dist <- lps_flexsurv("lindley")
  mixture <- flexsurv::flexsurvmix(survival::Surv(time, status) ~ 1,
    data = rows, event = cause, dists = list(a = dist, b = dist), method = "direct"
  )
  estimate <- function(mean) (1 - mean + sqrt((mean - 1)^2 + 8 * mean)) / (2 * mean)
  expect_equal(mixture$res$est[mixture$res$terms == "beta"],
    estimate(c(mean(repair46), mean(bank_waiting))),
    tolerance = 1e-3
  )
})
