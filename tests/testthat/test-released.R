skip_if_not_installed("survival")

records <- lapply(list.files(test_path("fixtures", "released"), full.names = TRUE), readRDS)

# A table may have gained columns, and values in a column that the release left empty.
expect_answers <- function(answers, recorded) {
  for (name in names(recorded)) {
    answer <- answers[[name]]
    if (is.data.frame(answer)) {
      answer <- answer[names(recorded[[name]])]
      empty <- vapply(recorded[[name]], function(column) all(is.na(column)), NA)
      answer[empty] <- recorded[[name]][empty]
    }
    testthat::expect_equal(answer, recorded[[name]], tolerance = 1e-5, label = name)
  }
}

test_that("released functions keep their arguments, and their order up to `...`", {
  expect_gt(length(records), 0)
  today <- public_arguments()
  for (record in records) {
    kept <- mapply(function(then, now) {
      by_position <- seq_len(match("...", c(then, "...")) - 1)
      all(then %in% now) && identical(then[by_position], now[by_position])
    }, record$arguments, today[names(record$arguments)])
    expect_identical(names(which(!kept)), character())
    expect_identical(setdiff(names(record$arguments), names(today)), character())
  }
})

test_that("a released script gives its answers again", {
  answers <- script_answers(script_objects())
  for (record in records) expect_answers(answers, record$answers)
})

test_that("released objects give their answers, and print and plot", {
  withr::local_pdf(NULL)
  for (record in records) {
    objects <- record$objects
    expect_answers(script_answers(objects), record$answers)
    for (object in objects) expect_output(print(object))
    for (object in objects[names(objects) != "boot"]) expect_no_error(plot(object))
  }
})

test_that("a fit from the first release serves the later methods, or says why not", {
  old <- records[[1]]$objects$regression
  new <- script_objects()$regression
  expect_equal(formula(old), formula(new))
  expect_identical(labels(terms(old)), c("poly(yschool, 2)", "factor(smoke)"))
  expect_equal(c(model.matrix(old)), c(model.matrix(new)))
  expect_equal(fitted(old), fitted(new), tolerance = 1e-5)
  for (method in c(model.frame, drop1, anova)) expect_error(method(old), "update\\(\\) it first")
  rows <- cbind(weaning[seq(1, 927, 3), ], count = 1:3)
  expect_no_warning(expect_equal(drop1(update(old)), drop1(new)))
  expect_equal(model.frame(records[[1]]$objects$plain)[[1]], bladder_remission)
})
