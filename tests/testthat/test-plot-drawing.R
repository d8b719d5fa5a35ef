# The arguments of each call that plot() makes to a function of the graphics package.
calls_to <- function(name, ...) {
  withr::local_pdf(NULL)
  seen <- list()
  note <- function(frame) seen[[length(seen) + 1]] <<- mget(c("x", "y", "legend"), frame, "any", NA)
  tracer <- as.call(list(note, quote(environment())))
  graphics <- asNamespace("graphics")
  suppressMessages(trace(name, tracer, print = FALSE, where = graphics))
  withr::defer(suppressMessages(untrace(name, where = graphics)))
  plot(...)
  seen
}

test_that("a P-P plot draws tied times once, at the middle of their step", {
  points <- calls_to("points.default", lps_fit(c(1, 2, 2, 2, 3), "exp"), "pp")[[1]]
  expect_equal(points$x, pexp(1:3, 1 / 2))
  expect_equal(points$y, c(0.1, 0.5, 0.9))
})

test_that("the P-P plot of several models on the weaning times has lines, not symbols", {
  comparison <- lps_compare(weaning$time, c("exp", "lindley"))
  expect_length(calls_to("points.default", comparison, "pp"), 0)
  lines <- calls_to("lines.default", comparison, "pp")
  expect_equal(tail(lines, 1)[[1]]$x, pexp(sort(unique(weaning$time)), 1 / mean(weaning$time)))
})

test_that("only a censored sample's curve is called Kaplan-Meier", {
  label <- function(x) calls_to("legend", lps_fit(x, "exp"), "cdf")[[1]]$legend[2]
  expect_identical(label(repair40), "Empirical")
  expect_identical(label(lps_progressive(1:3, c(1, 0, 2))), "Kaplan-Meier")
})

test_that("a legend keeps off a band as well as off the lines", {
  withr::local_pdf(NULL)
  plot(0:1, 0:1, type = "n")
  line <- data.frame(x = 0:1, y = 0.5, lower = 0.4, upper = 1)
  where <- draw_legend(list(curves = list(a = 1, b = 2)), list(line))$rect
  expect_lt(where$top, 0.4)
})
