#' Moments, summaries and the moment generating function
#'
#' `lps_moment()` gives \eqn{E[X^r | X > given]}, or the same about the conditional mean.
#' `lps_describe()` gives the usual summaries, and `lps_mgf()` gives \eqn{E[\exp(tX)]}.
#'
#' @section Accuracy:
#' The moments and the moment generating function of a plain polynomial law come from closed forms.
#' Every other measure is an adaptive integral over log x, with a relative accuracy of 1e-10 or
#' better. An integral that may have missed it gives a warning. A quantity that diverges is `Inf`,
#' which is decided from the orders of the tails. One that is finite but beyond the largest double
#' is `Inf` too.
#'
#' @inheritParams lps_pdf
#' @param order Any real numbers; for central moments, whole numbers from 0.
#' @param central Whether to take the moment about the mean.
#' @param given Times that the lifetime is known to exceed, recycled with `order`. They may lie so
#'   far out that the survival underflows.
#' @param t Real numbers. The result is `Inf` beyond the hazard's limit, which is `beta` for the
#'   Lindley power series, and for every positive `t` when `alpha` is below 1.
#' @param x A distribution, or a fit without covariates.
#' @return `lps_describe()`: a vector with the names `mean`, `sd`, `cv`, `skewness`, `kurtosis`
#'   (3 for a normal law), `median` and `mode` (the density's highest point, which may be 0). The
#'   others: a numeric vector like `order`, `given` or `t`.
#' @examples
#' d <- lps_dist("lindleylog", beta = 2.5, lambda = 0.8)
#' lps_describe(d)
#' lps_moment(d, c(-1, -0.5, 0.5, 1:3))
#' lps_moment(d, 2, central = TRUE, given = c(0, 1, 1000))
#' lps_mgf(d, c(-1, 2.499, 2.5))
#' @export
lps_moment <- function(d, order = 1, central = FALSE, given = 0) {
  d <- as_dist(d)
  if (any(is.infinite(check_numeric(order, "order")))) fail("`order` must be finite.")
  if (any(check_numeric(given, "given") == Inf, na.rm = TRUE)) fail("`given` must be below Inf.")
  central <- check_flag(central, "central")
  if (central && any(order < 0 | order != floor(order), na.rm = TRUE)) {
    fail("`order` must be a whole number from 0 for a central moment.")
  }
  longer <- if (length(given) > length(order)) given else order
  measured(cpp_moment(d, order, central, given), longer)
}

#' @rdname lps_moment
#' @export
mean.lps_dist <- function(x, ...) {
  warn_unused(...)
  measured(cpp_moment(as_dist(x, "x"), 1, FALSE, 0))
}

#' @rdname lps_moment
#' @export
mean.lps_fit <- mean.lps_dist

#' @rdname lps_moment
#' @export
lps_describe <- function(d) {
  values <- measured(cpp_describe(as_dist(d)))
  names(values) <- c("mean", "sd", "cv", "skewness", "kurtosis", "median", "mode")
  values
}

#' @rdname lps_moment
#' @export
lps_mgf <- function(d, t) measure_at(d, "mgf", check_numeric(t, "t"))

measure_at <- function(d, what, at) measured(cpp_measure(as_dist(d), what, at), at)

# Warns if the core flagged an integral, and gives the values the names and shape of `like`.
measured <- function(values, like = NULL) {
  if (!is.null(attr(values, "error"))) warn_inexact(attr(values, "error"))
  shape <- if (length(like) == length(values)) attributes(like)
  attributes(values) <- shape[names(shape) %in% c("names", "dim", "dimnames")]
  values
}

warn_inexact <- function(error) {
  warn(
    "An integral missed its tolerance of 1e-10: its relative error is ",
    if (error < 1) paste("about", format(error, digits = 1)) else "unknown", "."
  )
}
