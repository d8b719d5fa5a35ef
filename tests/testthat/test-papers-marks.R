# The rule that marks a printed value as wrong. inst/extdata/README.md states it in words.

breaks_arithmetic <- function(rows, truth) {
  value <- as.numeric(rows$printed)
  partner <- function(quantity) {
    cell <- paste(rows$parameter, rows$n)
    rows$printed[match(paste(cell, quantity), paste(cell, rows$quantity))]
  }
  gap <- abs(as.numeric(partner("mean")) - truth - as.numeric(partner("bias")))
  unit <- 10^-pmin(decimals_of(partner("mean")), decimals_of(partner("bias")))
  is_share <- rows$parameter == "lambda" & rows$model == "eleg"
  (rows$quantity %in% c("mean", "bias") & (gap > 1.001 * unit) %in% TRUE) |
    (rows$quantity == "mse" & is_share & value > pmax(truth, 1 - truth)^2)
}

# The standard deviation that a cell implies for a normal estimator, or NA.
implied_deviation <- function(row) {
  value <- as.numeric(row$printed)
  switch(row$quantity,
    rmse = value,
    mse = sqrt(value),
    width = value / (2 * qnorm(0.975)),
    percent_within = (if (row$parameter == "lambda") 0.2 else 0.5) / qnorm(0.5 + value / 200),
    NA_real_
  )
}

breaks_rule <- function(rows) {
  d <- labelled_dist(rows[1, ])
  bound <- sqrt(diag(solve(lps_information(d)))[rows$parameter] / rows$n)
  ratio <- with_computed(rows, implied_deviation)$computed / bound
  far <- rows$n >= 200 & (ratio < 2 / 3 | ratio > 2)
  far %in% TRUE | breaks_arithmetic(rows, coef(d)[rows$parameter])
}

test_that("a simulated value is marked if and only if it breaks the stated rule", {
  studies <- printed_values("studies")
  for (rows in split(studies, paste(studies$paper, studies$table, studies$set))) {
    expect_rows(rows, breaks_rule(rows) == (rows$verdict == "wrong"))
  }
})

test_that("no marked moment, quantile or test agrees with the computed one", {
  expect_marks_earned(with_measures(printed_values("measures", verdict = "wrong")))
  expect_marks_earned(with_tests(printed_values("tests", verdict = "wrong")))
})
