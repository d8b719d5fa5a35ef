# The pointwise band of a fitted curve: two columns of limits on its predictor's scale, or NULL.

band_limits <- function(curve, what, times, predictor, level) {
  fit <- curve$fit
  estimate <- predictor(fit$working)
  covariates <- curve$lifetimes$covariates
  is_one_law <- is.null(covariates) || all(t(covariates) == covariates[1, ])
  if (fit$status != "interior" && can_profile(fit) && is_one_law) {
    return(profiled_limits(curve, what, times, estimate, level))
  }
  if (is.null(fit$covariance)) return(NULL)
  margin <- stats::qnorm((1 + level) / 2) * delta_method_error(fit, predictor)
  estimate + outer(ifelse(is.infinite(estimate), 0, margin), c(-1, 1))
}

band_knots <- 24

# A profile costs several fits, so it is taken at a few times. Between them, what is interpolated is
# each limit's distance from the estimate; where that changes fast, the limit itself.
profiled_limits <- function(curve, what, times, estimate, level) {
  limits <- cbind(estimate, estimate, deparse.level = 0)
  inside <- which(is.finite(estimate) & times > 0)
  if (length(inside) < 2) return(NULL)
  # The curve bends most at its start.
  spaced <- round(seq(1, length(inside), length.out = band_knots - 3))
  knots <- inside[sort(unique(pmin(c(2, 4, 8, spaced), length(inside))))]
  found <- log(profile_band(
    curve$fit, curve$lifetimes$covariates[1, , drop = FALSE],
    if (what == "H") "cumhaz" else "hazard", times[knots], earliest_entry(curve$lifetimes), level
  ))
  between <- function(values, method = "linear", f = 0) {
    stats::approx(log(times[knots]), values, log(times[inside]), method, f = f, ties = mean)$y
  }
  for (side in 1:2) {
    # A limit of 0 or Inf is as good as one far off the page.
    limit <- pmin(pmax(found[, side], -700), 700)
    if (sum(!is.na(limit)) < 2) return(NULL)
    distance <- limit - estimate[knots]
    steady <- abs(between(distance, "constant", f = 1) - between(distance, "constant")) < 1
    limit <- ifelse(steady, estimate[inside] + between(distance), between(limit))
    limits[inside, side] <- list(pmin, pmax)[[side]](limit, estimate[inside])
  }
  limits
}
