#' Shannon and Renyi entropy
#'
#' Renyi's entropy of order \eqn{a} is \eqn{\log(\int f^a) / (1 - a)}, in nats. Its limit at
#' order 1 is Shannon's, \eqn{-E[\log f]}, and orders close to 1 lose no digits. Where the density
#' is infinite at 0, the integral diverges from some order above 1, and the entropy is `-Inf`.
#'
#' @inheritSection lps_moment Accuracy
#' @inheritParams lps_pdf
#' @param order Numbers from 0 to `Inf`. Order 0 gives the log of the support's length. Order `Inf`
#'   gives minus the log of the highest density.
#' @return A numeric vector like `order`.
#' @examples
#' lps_entropy(lps_dist("lindleylog", beta = 2.5, lambda = 0.7), c(0.5, 1, 2, Inf))
#' @export
lps_entropy <- function(d, order = 1) {
  d <- as_dist(d)
  if (is_cured(d)) fail("`d` has a cured share, and a law with an atom has no entropy.")
  measure_at(d, "entropy", check_within(order, "order", 0, Inf))
}

#' Mean deviations, Lorenz and Bonferroni curves, and the Gini index
#'
#' `lps_deviation()` gives \eqn{E|X - c|} for the mean or the median \eqn{c}. The Lorenz curve
#' \eqn{L(p)} is the share of the mean that lies below the quantile of `p`, and the Bonferroni
#' curve is \eqn{L(p)/p}. The Gini index is twice the area between \eqn{L} and the diagonal.
#'
#' @inheritSection lps_moment Accuracy
#' @inheritParams lps_pdf
#' @param about The centre.
#' @param p Probabilities.
#' @return A numeric vector like `p`, or one number. If the mean is infinite, the results are the
#'   limits: the curves are 0 below `p = 1`, and the index is 1.
#' @examples
#' d <- lps_dist("lindleylog", beta = 2.5, lambda = 0.7)
#' lps_deviation(d, "median")
#' lps_lorenz(d, c(0.1, 0.5, 0.9))
#' lps_bonferroni(d, 0.5)
#' lps_gini(d)
#' @export
lps_deviation <- function(d, about = c("mean", "median")) {
  about <- check_choice(about, c("mean", "median"), "about")
  measured(cpp_deviation(as_dist(d), about == "median"))
}

#' @rdname lps_deviation
#' @export
lps_lorenz <- function(d, p) lps_bonferroni(d, p) * as.vector(p)

#' @rdname lps_deviation
#' @export
lps_bonferroni <- function(d, p) measure_at(d, "bonferroni", check_within(p, "p", 0, 1))

#' @rdname lps_deviation
#' @export
lps_gini <- function(d) measured(cpp_gini(as_dist(d)))
