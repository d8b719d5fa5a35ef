test_that("each set has the size that its source gives, and only positive values", {
  sizes <- c(
    aircon = 188, bank_waiting = 100, bladder_remission = 128, carbon_fibre = 69,
    component_failures = 50, guinea_pigs = 72, indomethacin = 66, repair40 = 40, repair46 = 46,
    windshield = 84
  )
  listed <- utils::data(package = "lindleyps")$results[, "Item"]
  expect_setequal(listed, c(names(sizes), "shock_absorbers", "weaning"))
  for (name in names(sizes)) {
    x <- getExportedValue("lindleyps", name)
    expect_vector(x, double(), sizes[[name]])
    expect_true(all(is.finite(x) & x > 0), label = name)
  }
})

test_that("the closed-form Lindley estimate is the one that the papers print", {
  estimate <- function(x) (1 - mean(x) + sqrt((mean(x) - 1)^2 + 8 * mean(x))) / (2 * mean(x))
  expect_equal(round(estimate(weaning$time), 4), 0.1172) # LPS, Table 4
  expect_equal(round(estimate(indomethacin), 4), 2.2152) # LPS, Table 5
  expect_equal(round(estimate(aircon), 4), 0.0215) # GLPS, Table 7
  expect_equal(round(estimate(carbon_fibre), 4), 0.6545) # GLPS, Table 8
  expect_equal(round(estimate(bank_waiting), 4), 0.1866) # GLPS, Table 9
  expect_equal(round(estimate(bladder_remission), 4), 0.1960) # Log-L, Table 1
  expect_equal(round(estimate(repair40), 5), 0.42421) # Log-L, Table 3
  expect_equal(round(estimate(component_failures), 6), 0.498729) # RB-LP, Table 5
})

test_that("the repair times give the inverse Gaussian estimates of Chhikara and Folks", {
  expect_equal(round(mean(repair46), 4), 3.6065)
  expect_equal(round(1 / mean(1 / repair46 - 1 / mean(repair46)), 4), 1.6589)
})

test_that("repair40 is repair46 with the documented changes", {
  restored <- c(replace(repair40, repair40 == 10.2, 10.3), 0.2, 0.3, 0.5, 0.5, 0.5, 3.3)
  expect_identical(sort(restored), sort(repair46))
})

test_that("indomethacin is R's own column", {
  expect_identical(indomethacin, datasets::Indometh$conc)
})

test_that("weaning has the column totals of KMsurv::bfeed", {
  expect_s3_class(weaning, "data.frame", exact = TRUE)
  expect_identical(nrow(weaning), 927L)
  expect_identical(
    colSums(weaning),
    c(time = 14996, status = 892, smoke = 270, poverty = 171, yschool = 11316)
  )
})

test_that("shock_absorbers has the counts and the total of weibulltools::shock", {
  expect_identical(c(table(shock_absorbers$cause)), c(censored = 27L, mode_1 = 7L, mode_2 = 4L))
  expect_identical(sum(shock_absorbers$time), 625000)
})
