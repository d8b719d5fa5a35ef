exponential <- lps_dist("exp", beta = 2)
scheme <- c(2, 0, 4, 0, 1)

# The rows of `reps` samples, as matrices of times and of statuses with a column per sample.
many_samples <- function(reps, ...) {
  withr::local_seed(1)
  samples <- sapply(seq_len(reps), function(i) unclass(lps_sample(...)), simplify = "array")
  list(time = samples[, "time", ], failed = samples[, "status", ] == 1)
}

expect_means <- function(draws, expected) {
  draws <- rbind(draws)
  errors <- apply(draws, 1, sd) / sqrt(ncol(draws))
  expect_lt(max(abs(rowMeans(draws) - expected) / errors), 4)
}

test_that("type I and type II tests censor the same lifetimes at their own ends", {
  whole <- sort(simulate(exponential, 12, seed = 1))
  seen <- function(...) c(unclass(lps_sample(exponential, 12, lps_plan(...), seed = 1)))
  cut_at <- function(end) c(pmin(whole, end), whole <= end)
  expect_identical(seen(), cut_at(Inf))
  expect_identical(seen(failures = 12), cut_at(Inf))
  expect_identical(seen(failures = 5), cut_at(whole[5]))
  expect_identical(seen(removed = c(0, 0, 0, 0, 7)), cut_at(whole[5]))
  expect_identical(seen(time = 0.3), cut_at(0.3))
  expect_identical(seen(failures = 5, time = whole[7]), cut_at(whole[5]))
  expect_identical(seen(failures = 5, time = 0.99 * whole[5]), cut_at(0.99 * whole[5]))
})

test_that("a progressive test withdraws its counts, and has exponential spacings", {
  drawn <- many_samples(1000, exponential, plan = lps_plan(removed = scheme))
  expect_true(all(drawn$failed == (seq_len(12) %in% c(1, 4, 5, 10, 11))))
  failures <- matrix(drawn$time[drawn$failed], 5)
  expect_identical(drawn$time, failures[rep(1:5, scheme + 1), ], ignore_attr = TRUE)
  on_test <- c(12, 9, 8, 3, 2)
  expect_means(diff(rbind(0, failures)), 1 / (2 * on_test))
})

test_that("a progressive hybrid is the progressive test, cut off at its time", {
  seen <- function(...) unclass(lps_sample(exponential, 12, lps_plan(removed = scheme, ...), 3))
  whole <- seen()
  end <- mean(whole[c(5, 10), "time"])
  expect_identical(seen(time = end)[, "time"], pmin(whole[, "time"], end))
  expect_identical(seen(time = end)[, "status"], whole[, "status"] * (whole[, "time"] < end))
})

test_that("any distribution can be put on test", {
  # The first of 4 minima of 3 is the first of 12.
  drawn <- many_samples(300, lps_order(exponential, 1, 3), 4, lps_plan(failures = 1))
  expect_means(drawn$time[1, ], 1 / 24)
  expect_identical(nrow(lps_sample(lps_fit(aircon), 1, seed = 1)), 1L)
})

test_that("tied lifetimes do not add failures", {
  units <- observed_under(new_lifetimes(c(1, 1, 1, 1)), lps_plan(failures = 2))
  expect_identical(sum(units$upper == 1), 2L)
})

test_that("units that never fail need a time limit", {
  # At the largest double, exp(709.78), the survival is exp(-exp(0.70978)) = 13.1%.
  endless <- lps_dist("weibull", beta = 1, alpha = 0.001)
  expect_error(lps_sample(endless, 9, lps_plan(failures = 2)), "never end, since 13.1% .*`time`")
  expect_error(lps_study(endless, 9, plan = lps_plan(failures = 2)), "never end")
  expect_identical(max(unclass(lps_sample(endless, 99, lps_plan(time = 5), seed = 1))), 5)
  cured <- new_lifetimes(c(Inf, 1, Inf))
  expect_error(observed_under(cured, lps_plan(failures = 2)), "never end")
  expect_error(observed_under(cured, lps_plan(removed = c(1, 0))), "never end")
  units <- observed_under(cured, lps_plan(removed = c(1, 0), time = 4))
  expect_identical(sort(units$time), c(1, 1, 4))
  expect_identical(units$upper, c(Inf, 1, Inf))
})

test_that("a seed leaves the random stream alone", {
  withr::local_seed(1)
  before <- .Random.seed
  lps_sample(exponential, plan = lps_plan(removed = scheme), seed = 2)
  expect_identical(.Random.seed, before)
})

test_that("printed data become the Surv object that survival would make", {
  skip_if_not_installed("survival")
  expect_identical(
    lps_progressive(c(1, 3, 3, 4), c(1, 1, 0, 2), n = 8),
    survival::Surv(c(1, 1, 3, 3, 3, 4, 4, 4), c(1, 0, 1, 1, 0, 1, 0, 0))
  )
  expect_identical(
    lps_progressive(1:2, 1:0, n = 5, time = 2.5),
    survival::Surv(c(1, 1, 2, 2.5, 2.5), c(1, 0, 1, 0, 0))
  )
  y <- lps_sample(exponential, plan = lps_plan(removed = scheme), seed = 1)
  other <- survival::survreg(y ~ 1)
  expect_equal(coef(lps_fit(y, "weibull"))[["alpha"]], 1 / other$scale, tolerance = 1e-6)
})

test_that("a plan prints its kind and its rule", {
  expect_output(print(lps_plan()), "Complete")
  expect_output(print(lps_plan(time = 2)), "Type I plan: stops at time 2")
  expect_output(print(lps_plan(1e5)), "Type II plan: stops at failure 100,000")
  expect_output(print(lps_plan(3, 2)), "Hybrid plan: stops at failure 3 or, if earlier, at time 2")
  expect_output(print(lps_plan(removed = c(0, 0, 5))), "II plan for 8 units: removes \\(0\\*2, 5")
  expect_output(print(lps_plan(2, 1, 1:2)), "Progressive hybrid")
})

test_that("counts that do not add up are refused with their sums", {
  sums <- "5 failures \\+ 7 removed = 12 units, but `n` is"
  expect_error(lps_sample(exponential, 13, lps_plan(removed = scheme)), paste(sums, 13))
  expect_error(lps_progressive(1:5, scheme, n = 13), paste(sums, "13.*`time`"))
  expect_error(lps_progressive(1:5, scheme, n = 11, time = 6), paste(sums, 11))
  expect_error(lps_sample(exponential, 4, lps_plan(5)), "5 failures, but `n` is only 4")
  expect_error(lps_plan(4, removed = scheme), "it has 5, but `failures` is 4")
  expect_error(lps_progressive(1:4, scheme), "it has 5, but `times` has 4")
})

test_that("bad arguments are named", {
  for (bad in list(0, 1.5, NA, 1:2, "3", Inf)) expect_error(lps_plan(bad), "`failures`")
  for (bad in list(0, -Inf, NA, 1:2, "3", NULL)) expect_error(lps_plan(time = bad), "`time`")
  for (bad in list(-1, 0.5, c(1, NA), "0*3", numeric(), Inf, 1e9)) {
    expect_error(lps_plan(removed = bad), "`removed`")
  }
  for (bad in list(c(-1, 1), c(1, NA), c(1, Inf), c("1", "2"), 2:1)) {
    expect_error(lps_progressive(bad, c(0, 0)), "`times` must")
  }
  expect_error(lps_progressive(1:2), "`removed`.*missing")
  expect_error(lps_progressive(1:2, 0:1, time = 3), "`time` needs `n`")
  expect_error(lps_progressive(1:2, 0:1, 5, 1.5), "after the test stopped")
  expect_error(lps_sample(exponential, plan = lps_plan(3)), "`n`.*missing")
  expect_error(lps_sample(exponential, 5, list(failures = 3)), "result of lps_plan")
  expect_error(lps_sample(1, 5), "`d`")
})
