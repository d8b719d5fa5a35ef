source(system.file("papers", "printed.R", package = "lindleyps"), local = TRUE)

rivals <- local({
  source(system.file("papers", "rivals-logl.R", package = "lindleyps"), local = TRUE)
  source(system.file("papers", "rivals-rblp.R", package = "lindleyps"), local = TRUE)
  models <- as.list(environment())
  stats::setNames(models, vapply(models, `[[`, "", "name"))
})

# How far a value marked "close" may lie from ours, relative to it. extdata/README.md repeats these.
close_tolerance <- c(
  moment5 = 2e-7, moment6 = 2e-7, kurtosis = 2e-6, statistic = 2e-4, estimate = 5e-4, se = 5e-3,
  lower = 3e-3, upper = 3e-3, covariance = 5e-3, half_width = 0.025, W_star = 2e-4, A_star = 2e-4,
  SS = 0.02, KS = 0.045, KS_p = 0.09
)

# Within one unit of the last digit, since the papers sometimes cut digits off instead of rounding.
has_digits <- function(value, text) abs(value - as.numeric(text)) <= 10^-decimals_of(text)

expect_digits <- function(value, text) {
  expect(
    isTRUE(all(has_digits(value, text))),
    paste("Computed", toString(format(value, digits = 10)), "but expected", toString(text))
  )
}

expect_rows <- function(rows, holds) {
  missed <- rows[!holds %in% TRUE, ]
  expect(!nrow(missed), paste(utils::capture.output(print(missed, digits = 10)), collapse = "\n"))
}

is_close <- function(rows, text) {
  abs(as.numeric(text) / rows$computed - 1) <= close_tolerance[rows$quantity]
}

# The computed value rounded, cut short or within its tolerance may not be marked as wrong.
expect_marks_earned <- function(rows) {
  printed <- as.numeric(rows$printed)
  excess <- (rows$computed - printed) * sign(printed) * 10^decimals_of(rows$printed)
  agrees <- (excess >= -0.5 & excess < 1) | is_close(rows, rows$printed)
  expect_rows(rows, rows$verdict != "wrong" | !agrees %in% TRUE)
}

# Holds each computed value to the printed one, or to its correction where it is wrong.
expect_printed <- function(rows) {
  expect_marks_earned(rows)
  rows <- rows[rows$verdict != "wrong" | nzchar(rows$corrected), ]
  expect_gt(nrow(rows), 0)
  target <- ifelse(rows$verdict == "wrong", rows$corrected, rows$printed)
  holds <- has_digits(rows$computed, target)
  holds[rows$verdict == "close"] <- is_close(rows, target)[rows$verdict == "close"]
  holds[rows$verdict == "boundary"] <- rows$computed[rows$verdict == "boundary"] == 0
  expect_rows(rows, holds)
}

# Fits each model of a paper to one data set, and sets the results beside the printed values.
refitted <- function(paper, data) {
  rows <- printed_values("fits", paper = paper, data = data)
  fits <- lapply(split(rows, rows$label), function(own) {
    name <- own$model[1]
    model <- if (name %in% names(rivals)) rivals[[name]] else name
    fit_on_ridge(paper_data(data), model, system = if (nzchar(own$system[1])) own$system[1])
  })
  with_fits(rows, fits)
}

# Silences the one warning of a fit whose status is "limit", and no other.
fit_on_ridge <- function(...) {
  warnings <- capture_warnings(fit <- lps_fit(...))
  expect_length(warnings, as.integer(fit$status == "limit"))
  fit
}
