# Profiles of coefficients.

# A matrix with a row of limits for each of the coefficients in `parm`.
coefficient_limits <- function(fit, parm, level, calibration = NULL) {
  quantities <- lapply(parm, coefficient_quantity, fit, fit_settings(fit))
  limits <- quantity_limits(list(fit), quantities, level, calibration)
  for (i in seq_along(parm)) limits[i, ] <- range(natural_values(fit, parm[i], limits[i, ]))
  limits
}

natural_values <- function(fit, name, working) {
  vapply(working, function(one) {
    if (is.na(one)) NA_real_ else to_natural(fit$model, stats::setNames(one, name))$value
  }, 0)
}

# The one coefficient of which f(working) is a monotone function, or NULL. The profile interval of
# `f` is then the image of that coefficient's, whose ends can be those of its range.
sole_coefficient <- function(f, fit) {
  estimated <- names(fit$coefficients)
  at_top <- f(fit$working)
  ignores_others <- function(name) {
    others <- setdiff(estimated, name)
    same <- function(value) isTRUE(all.equal(f(replace(fit$working, others, value)), at_top, 1e-13))
    same(log(2)) && same(log(5))
  }
  is_monotone <- function(name) {
    centre <- if (is.finite(fit$working[[name]])) fit$working[[name]] else 0
    along <- centre + 0.01 * sinh(seq(-8, 8, 0.5))
    values <- vapply(along, function(one) f(replace(fit$working, name, one)), 0)
    steps <- diff(values[!is.na(values)])
    xor(any(steps > 0, na.rm = TRUE), any(steps < 0, na.rm = TRUE))
  }
  Find(function(name) ignores_others(name) && is_monotone(name), estimated)
}
