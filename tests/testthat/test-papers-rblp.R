test_that("RB-LP Table 1: the quantiles, with lambda = 3.5 in the first column", {
  rows <- printed_values("measures", paper = "rblp", table = 1)
  rows$lambda[rows$set == 1] <- 3.5
  expect_digits(with_measures(rows)$computed, rows$printed)
})

test_that("RB-LP Table 2: the true means for the four labels", {
  expect_printed(with_measures(printed_values("measures", paper = "rblp", table = 2)))
})

test_that("RB-LP Table 2: the printed moments are ours times a factor, once relabelled", {
  rows <- printed_values("measures", paper = "rblp", table = 2, quantity = paste0("moment", 1:6))
  rows[rows$set == 3, c("lambda", "kappa", "beta")] <- list(0.5, 2, 3)
  rows[rows$set == 4, c("lambda", "kappa", "beta")] <- list(0.1, 3, 0.1)
  rows <- with_measures(rows)
  scaled <- rows$computed * exp(-rows$lambda * rows$beta / (1 + rows$beta))
  expect_rows(rows, abs(scaled / as.numeric(rows$printed) - 1) < 1e-6)
})

test_that("RB-LP Table 5: the Lindley row, and the true maxima of the others", {
  expect_printed(refitted("rblp", "component_failures"))
})

test_that("RB-LP Table 5: the first row has the likelihood of its own estimates", {
  d <- lps_dist("rblp", beta = 0.158290, lambda = 2.7415e-07, kappa = 2.80030)
  expect_digits(-2 * lps_loglik(d, component_failures), "216.995")
})

test_that("RB-LP Table 3: the Cramer-Rao bound for beta at n = 800", {
  information <- 800 * lps_information(lps_dist("rblp", beta = 0.3, lambda = 5, kappa = 1))
  expect_digits(sqrt(solve(information)["beta", "beta"]), "0.0289")
})

test_that("RB-LP Table 5: the sub-model RB-L has the lower AIC", {
  aic <- vapply(c("rbl", "rblp"), function(model) AIC(lps_fit(component_failures, model)), 0)
  expect_digits(aic, c("209.12", "209.47"))
})

test_that("RB-LP likelihood-ratio tests", {
  expect_printed(with_tests(printed_values("tests", paper = "rblp")))
})
