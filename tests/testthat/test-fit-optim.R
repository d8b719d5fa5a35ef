test_that("each of optim()'s methods climbs to the maximum of the textbook's likelihood", {
  top <- textbook_maximum(function(beta, lambda) {
    sum(log(textbook_pdf(repair46, beta, lambda)))
  }, c(0.3, 0.9))
  for (optimizer in c("BFGS", "L-BFGS-B", "Nelder-Mead")) {
    fit <- lps_fit(repair46, optimizer = optimizer)
    expect_equal(coef(fit), top$estimate, tolerance = 1e-4)
    expect_identical(fit$optimizer[1:2], list(method = optimizer, convergence = 0L))
    expect_gt(fit$optimizer$counts[[1]], 3)
  }
})

test_that("`control` reaches optim(), and a climb that is cut short says so", {
  far <- list(beta = 3, lambda = 0.1)
  expect_warning(
    fit <- lps_fit(repair46, start = far, optimizer = "BFGS", control = list(maxit = 2)), "maxit"
  )
  expect_identical(fit$optimizer$convergence, 1L)
  expect_lt(log_lik(fit), log_lik(lps_fit(repair46)) - 0.01)
  expect_error(lps_fit(repair46, method = "BFGS"), "`optimizer`")
  expect_error(lps_fit(repair46, optimizer = "SANN"), "`optimizer`")
})

test_that("`start` may name only some parameters", {
  expect_equal(coef(lps_fit(repair46, start = list(lambda = 0.5))), coef(lps_fit(repair46)))
})
