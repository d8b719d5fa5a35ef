#' Mean residual life, restricted mean and stress-strength reliability
#'
#' `lps_mrl()` gives \eqn{E[X - t | X > t]}, however far out `t` lies. `lps_rmst()` gives the
#' restricted mean survival time \eqn{E[\min(X, t)]}. `lps_stress_strength()` gives the
#' probability that a strength exceeds an independent stress.
#'
#' @inheritSection lps_moment Accuracy
#' @inheritParams lps_pdf
#' @param t Times; for `lps_rmst()`, not negative. `Inf` gives the limit.
#' @param strength,stress Two distributions or fits, of any kinds.
#' @return A numeric vector like `t`, or one probability.
#' @examples
#' d <- lps_dist("lindleylog", beta = 2.5, lambda = 0.7)
#' lps_mrl(d, c(0, 1, 1e6))
#' lps_rmst(d, c(0.5, 1, Inf))
#' lps_stress_strength(lps_dist("weibull", beta = 0.1, alpha = 3), d)
#' @export
lps_mrl <- function(d, t) measure_at(d, "mrl", check_numeric(t, "t"))

#' @rdname lps_mrl
#' @export
lps_rmst <- function(d, t) measure_at(d, "rmst", check_within(t, "t", 0, Inf))

#' @rdname lps_mrl
#' @export
lps_stress_strength <- function(strength, stress) {
  measured(cpp_stress_strength(as_dist(strength, "strength"), as_dist(stress, "stress")))
}

#' The shape of the hazard
#'
#' Finds where the hazard rises and falls, by a fine scan of log x from -700 to 700. A rise or fall
#' of less than about 1e-11 of the hazard (1e-6 for a transformed law) counts as rounding. A turn
#' may lie far in a tail, where no data fall: [lps_cdf()] at the turning points shows that.
#'
#' @inheritParams lps_pdf
#' @return A list of class `lps_hazard_shape`:
#'   * `shape`: `"constant"`, `"increasing"`, `"decreasing"`, `"bathtub"`, `"upside-down bathtub"`,
#'     or the phases in order, as in `"increasing-decreasing-increasing"`;
#'   * `turning_points`: the times at which the hazard turns, in order;
#'   * `hazard`: its values there.
#' @examples
#' lps_hazard_shape(lps_dist("lindleylog", beta = 2.5, lambda = 0.7))
#' lps_hazard_shape(lps_dist("lindleylog", beta = 0.2, lambda = 0.9))$shape
#' @export
lps_hazard_shape <- function(d) {
  d <- as_dist(d)
  found <- cpp_hazard_shape(d)
  turns <- exp(found$log_x)
  directions <- found$first_direction * (-1)^(0:length(turns))
  phases <- c("decreasing", "constant", "increasing")[directions + 2]
  shape <- paste(phases, collapse = "-")
  if (length(turns) == 1) shape <- if (directions[1] < 0) "bathtub" else "upside-down bathtub"
  structure(
    list(shape = shape, turning_points = turns, hazard = lps_hazard(d, turns)),
    class = "lps_hazard_shape"
  )
}

#' @export
print.lps_hazard_shape <- function(x, digits = max(3, getOption("digits") - 3), ...) {
  warn_unused(...)
  cat("Hazard shape: ", x$shape, "\n", sep = "")
  if (length(x$turning_points)) {
    turns <- data.frame(turning_point = x$turning_points, hazard = x$hazard)
    print(turns, digits = digits, row.names = FALSE)
  }
  invisible(x)
}
