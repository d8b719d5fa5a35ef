for (data in c("windshield", "guinea_pigs")) {
  test_that(paste("ELEPS Tables 4.5 and 4.6: the four fits to", data), {
    expect_printed(refitted("eleps", data))
  })
}

test_that("ELEPS Table 4.5: inside the stated range, ELEG and ELEP end on ridges", {
  fits <- lapply(c("eleg", "elep"), fit_on_ridge, x = windshield)
  expect_identical(vapply(fits, `[[`, "", "status"), c("limit", "limit"))
  expect_digits(vapply(fits, AIC, 0), c("276.16", "262.02"))
})

test_that("ELEPS Table 4.6: ELEP's AIC lies between those of ELEG and ELEL", {
  aic <- AIC(lps_fit(guinea_pigs, "elep", system = "either"))
  expect_gt(aic, 193.6)
  expect_lt(aic, 194.3)
})

test_that("ELEPS's binomial series, (1 - theta)^m - 1, is the maximum system", {
  x <- c(0.2, 1, 3)
  s <- 1 - (1 - (1 + 3 / 4 * x) * exp(-3 * x))^2.5
  as_printed <- (0.4^4 - (1 - 0.6 * s)^4) / (0.4^4 - 1)
  expect_equal(peleb(x, 3, -0.6, 2.5, m = 4), as_printed)
  expect_equal(peleps(x, 3, 0.6 / 0.4, 2.5, m = 4, series = "binomial", system = "max"), as_printed)
})

test_that("ELEPS Table 4.1: the Cramer-Rao bound for lambda at n = 500", {
  information <- 500 * lps_information(lps_dist("elep", beta = 3, lambda = 0.5, gamma = 3))
  bounds <- c(solve(information)["lambda", "lambda"], 1 / information["lambda", "lambda"])
  expect_digits(bounds, c("0.531", "0.0243"))
})

test_that("ELEPS equations 4.5 and 4.6, and the likelihood with its missing term", {
  x <- c(0.2, 1, 3)
  lindley_cdf <- 1 - (1 + 3 / 4 * x) * exp(-3 * x)
  s <- 1 - lindley_cdf^2.5
  as_printed <- 2 * log(3) - log(4) + log(2.5) + log(0.5) + log(1 + x) - 3 * x + 0.5 * s -
    log(expm1(0.5))
  expect_equal(delep(x, 3, 0.5, 2.5, log = TRUE), as_printed + (2.5 - 1) * log(lindley_cdf))
  expect_equal(pelep(x, 3, 0.5, 2.5), 1 - expm1(0.5 * s) / expm1(0.5))
  expect_equal(peleb(x, 3, 0.5, 2.5, m = 4), 1 - ((1 + 0.5 * s)^4 - 1) / (1.5^4 - 1))
})
