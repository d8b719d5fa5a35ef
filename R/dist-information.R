#' Expected Fisher information
#'
#' The information in one uncensored observation: minus the expected Hessian of the log density,
#' from exact derivatives. The inverse of `n` times this matrix is the large-sample covariance of
#' the maximum likelihood estimates. A transform does not change it.
#'
#' Each entry is accurate to 1e-10 of the geometric mean of the diagonal entries in its row and
#' column, or there is a warning.
#'
#' For a law from [lps_custom()] it is the covariance of the scores, which come from finite
#' differences, and the tolerance is 1e-6. A law whose density jumps at a point that a parameter
#' moves, such as the uniform law up to theta, has no such information and is refused.
#'
#' @inheritParams lps_pdf
#' @return A symmetric matrix in the model's free parameters. A whole-number `m` is left out.
#' @examples
#' information <- lps_information(lps_dist("lindleylog", beta = 2.5, lambda = 0.7))
#' sqrt(diag(solve(100 * information))) # standard errors for 100 observations
#' @export
lps_information <- function(d) {
  d <- as_dist(d)
  check_differentiable(d["layers"])
  d$layers <- Filter(is_order_layer, d[["layers"]])
  if (!is.null(d$custom)) return(score_covariance(custom_model_of(d), d))
  found <- settle_information(d, expected_curvature)
  # The curvature can cancel to nothing where the score is tiny. Squared scores are slower.
  if (found$error > 1e-10) found <- settle_information(d, expected_squared_score)
  if (found$error > 1e-10) warn_inexact(found$error)
  found$information
}

# Halves the quadrature's panels until two results agree.
settle_information <- function(d, expectation, tolerance = 1e-10) {
  information <- expectation(d, cpp_expectation_nodes(d, 0))
  for (halvings in 1:3) {
    previous <- information
    information <- expectation(d, cpp_expectation_nodes(d, halvings))
    scale <- tcrossprod(sqrt(abs(diag(information))))
    error <- max(0, (abs(information - previous) / scale)[information != previous])
    if (is.na(error)) error <- Inf
    if (error <= tolerance) break
  }
  list(information = information, error = error)
}

expected_curvature <- function(d, nodes) {
  rows <- cpp_on_member(d, weighted_rows(nodes$log_x, density = -nodes$weights))
  attr(rows_derivatives(d, rows, 2), "hessian")
}

expected_squared_score <- function(d, nodes) {
  crossprod(row_gradients(d, cpp_on_member(d, weighted_rows(nodes$log_x, sqrt(nodes$weights)))))
}

# The information of `d`, whose layers are order statistics of a `model` without exact derivatives.
score_covariance <- function(model, d) UseMethod("score_covariance")

custom_model_of <- function(d) {
  if (is.null(d$custom$model)) {
    fail("`d` was saved without its custom model. Make it again, with lps_dist() or from its fit.")
  }
  d$custom$model
}
