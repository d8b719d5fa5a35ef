# Both papers used 5,000 samples, so their own error is ours scaled to that number.
expect_study <- function(rows, reps) {
  study <- lps_study(labelled_dist(rows[1, ]), unique(rows$n), reps, search = "local", seed = 1)
  rows <- with_study(rows, study)
  allowed <- 4 * rows$error * sqrt(1 + reps / 5000) + 0.5 * 10^-decimals_of(rows$printed)
  expect_rows(rows, abs(rows$computed - as.numeric(rows$printed)) <= allowed)
}

for (set in 1:2) {
  test_that(paste("LPS Table 3, set", set, "for the larger samples"), {
    expect_study(printed_values("studies", paper = "lps", set = set, verdict = "simulated"), 2000)
  })

  test_that(paste("GLPS Table 6, set", set, "for the larger samples"), {
    expect_study(printed_values("studies", paper = "glps", set = set, verdict = "simulated"), 250)
  })
}

test_that("GLPS Table 6: the first set's errors of alpha are those for alpha = 0.5", {
  rows <- printed_values("studies", paper = "glps", verdict = "wrong", n = c(4000, 5000))
  rows$alpha <- 0.5
  expect_study(rows, 250)
})

test_that("LPS Table 3, set II: at n = 25, 29% of the maxima are at lambda = 0", {
  study <- lps_study(lps_dist("lindleylog", beta = 2.5, lambda = 0.7), 25, 2000, seed = 1)
  # The expected values come from another 2,000 samples, fitted without this package.
  spread <- 4 * sqrt(2) * c(sqrt(0.29 * 0.71 / 2000), study$rmse_se)
  expect_true(all(abs(c(study$boundary[1], study$rmse) - c(0.29, 0.88, 0.43)) < spread))
  # A boundary fit has an interval for beta, and none for lambda.
  expect_equal(study$intervals, c(1, 1 - study$boundary[1]))
  expect_lt(abs(study$coverage[2] - 0.84), 4 * sqrt(2) * study$coverage_se[2])
})
