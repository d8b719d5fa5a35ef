# Order statistics and transformed laws: a member with `layers`, innermost first.

most_layers <- 20

is_member <- function(d) is.null(d[["layers"]])

is_order_layer <- function(layer) !is.null(layer[["k"]])

add_layer <- function(d, layer) {
  if (length(d[["layers"]]) == most_layers) {
    fail("`d` already nests ", most_layers, " order statistics and transforms, which is the limit.")
  }
  d$layers <- c(d[["layers"]], list(layer))
  d
}

#' The distribution of an order statistic
#'
#' The `k`-th smallest of `n` independent lifetimes: the life of a system that fails with its
#' `k`-th component. Every function that takes a distribution takes the result, including
#' `lps_order()` and [lps_transform()], to a depth of 20.
#'
#' @inheritParams lps_pdf
#' @param k The rank, from 1 (the minimum) to `n` (the maximum).
#' @param n The sample's size, at most one million.
#' @return An object of class `lps_dist`.
#' @examples
#' d <- lps_dist("lindleylog", beta = 2.5, lambda = 0.7)
#' mean(lps_order(d, 3, 10))
#' lps_describe(lps_order(d, 1e6, 1e6))
#' @export
lps_order <- function(d, k, n) {
  d <- as_dist(d)
  n <- check_count(n, "n", most = 1e6)
  k <- check_count(k, "k", most = n)
  if (n == 1) d else add_layer(d, list(k = k, n = n))
}

#' A distribution on a transformed time scale
#'
#' The law whose cdf is \eqn{F(H(x))}, where \eqn{F} is the cdf of `d`. With a Lindley power series
#' `d`, this is the generalized class (GLPS) for any `H`, not only a power. Every function that
#' takes a distribution takes the result, including [lps_order()] and `lps_transform()`.
#'
#' @section The tails:
#' Whether a moment or an entropy is finite depends on the tails of `H`. They are estimated at the
#' smallest and largest `x` where `H` fits in a double and still agrees with `h`. Beyond those
#' points, `H` is continued as a power of `x`, or as a power of `log(x)` if it grows that slowly.
#' This is right if `H` settles into such a power, or grows faster than any power. For a moment at
#' the very edge of convergence, a slowly varying factor in `H` can be missed.
#'
#' Where `H` returns `Inf`, the survival is taken to be 0.
#'
#' Results are as accurate as `H` is: write `expm1(x)`, not `exp(x) - 1`.
#'
#' @inheritParams lps_pdf
#' @param H A vectorised, continuous function that increases from `H(0) = 0` to infinity. It may
#'   stay at 0 for a while, or reach `Inf` at a finite `x`. It is called with any positive `x`, and
#'   its warnings are not shown.
#' @param h The derivative of `H`, also vectorised.
#' @param inverse The inverse of `H`, or `NULL` to have it found numerically.
#' @return An object of class `lps_dist`. It holds the functions, so a saved one needs whatever
#'   they use.
#' @examples
#' d <- lps_dist("lindleylog", beta = 2.5, lambda = 0.7)
#' gompertz_like <- lps_transform(d, H = expm1, h = exp, inverse = log1p)
#' lps_describe(gompertz_like)
#' pareto_like <- lps_transform(d, H = log1p, h = function(x) 1 / (1 + x))
#' lps_moment(pareto_like, 1:3)
#' @export
lps_transform <- function(d, H, h, inverse = NULL) {
  d <- as_dist(d)
  if (missing(H) || !is.function(H)) fail("`H` must be a function.")
  if (missing(h) || !is.function(h)) fail("`h` must be a function, the derivative of `H`.")
  if (!is.null(inverse) && !is.function(inverse)) fail("`inverse` must be a function or NULL.")
  layer <- list(H = H, h = h, inverse = inverse)
  check_transform(d, layer)
  add_layer(d, layer)
}

# Tries the three functions against each other where the new law has its mass.
check_transform <- function(d, layer) {
  log_p <- log(1:9 / 10)
  without_inverse <- add_layer(d, list(H = layer$H, h = layer$h, inverse = NULL))
  log_x <- tryCatch(
    cpp_law_log_quantile(without_inverse, log_p, TRUE),
    error = function(e) fail(conditionMessage(e))
  )
  x <- exp(log_x[abs(log_x) < 600])
  value <- call_transform(layer$H, x, "H")
  x <- x[value > 1e-250 & value < 1e250]
  value <- value[value > 1e-250 & value < 1e250]
  agrees <- function(a, b, within) !is.na(a / b) & abs(a / b - 1) < within
  stated <- call_transform(layer$h, x, "h")
  matches <- function(step) {
    rise <- call_transform(layer$H, x * (1 + step), "H") - value
    agrees(rise / (x * step), stated, 1e-3)
  }
  # One of the steps suits a steep H, one a flat H, and one side misses any kink.
  if (!all(matches(1e-9) | matches(1e-5) | matches(-1e-5))) {
    fail("`h` must be the derivative of `H`.")
  }
  if (is.null(layer$inverse)) return()
  if (!all(agrees(call_transform(layer$inverse, value, "inverse"), x, 1e-6))) {
    fail("`inverse` must be the inverse of `H`.")
  }
}

# The core calls the user's functions through this. A constant derivative may be one number.
call_transform <- function(f, x, name) UseMethod("call_transform")

#' @export
call_transform.default <- function(f, x, name) {
  values <- tryCatch(suppressWarnings(f(x)), error = function(e) {
    fail("`", name, "` failed on a vector of positive numbers: ", conditionMessage(e))
  })
  if (!length(x)) return(numeric())
  if (name == "h" && length(values) == 1) values <- rep(values, length(x))
  if (!is.numeric(values) || length(values) != length(x)) {
    fail("`", name, "` must be vectorised: it must return one number for each that it is given.")
  }
  as.double(values)
}
