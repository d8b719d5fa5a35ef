#' Confidence intervals for a fit
#'
#' A profile interval holds the values at which the likelihood, maximised over the other
#' parameters, lies within `qchisq(level, 1) / 2` of its maximum. It spans every peak that is so
#' high, and is one-sided for a parameter on its boundary. An end is the parameter's own limit (0, 1
#' or `Inf`, say) if the profile does not fall that far within the search region, or falls only
#' because the region holds another parameter back: the data then do not bound it.
#'
#' A Wald interval is the estimate plus and minus a multiple of its standard error, as in the
#' papers. It can leave the parameter's range, and is `NA` where there is no standard error.
#'
#' @param object A result of [lps_fit()] with `method` `"mle"` or `"mps"`.
#' @param parm Names or positions of coefficients; all by default.
#' @param level Confidence level.
#' @param method `"profile"` or `"wald"`. A fit with robust errors has only the second.
#' @param ... Unused.
#' @return A matrix with a row per coefficient, and its lower and upper limits.
#' @examples
#' fit <- lps_fit(aircon, "lindleylog")
#' confint(fit)
#' confint(fit, method = "wald")
#' @importFrom stats confint
#' @export
confint.lps_fit <- function(object, parm, level = 0.95, method = c("profile", "wald"), ...) {
  warn_unused(...)
  check_usable(object)
  level <- check_level(level)
  if (missing(method) && isTRUE(object$robust)) method <- "wald"
  method <- check_choice(method, c("profile", "wald"), "method")
  if (!object$method %in% likelihood_methods) {
    fail("`object` was fitted by \"", object$method, "\", which has no intervals; use lps_boot().")
  }
  parm <- check_parm(if (!missing(parm)) parm, names(object$coefficients))
  limits <- if (method == "wald") {
    margin <- stats::qnorm((1 + level) / 2) * standard_errors(object)[parm]
    object$coefficients[parm] + outer(margin, c(-1, 1))
  } else {
    coefficient_limits(check_profilable(object, "object"), parm, level)
  }
  interval_matrix(limits, parm, level)
}

# A parameter has its own bounds and ridges to respect; an effect is a quantity like any other.
coefficient_limits <- function(fit, parm, level) {
  terms <- estimator_terms(fit$data, fit$method)
  columns <- match(parm, names(fit$data$design$scale))
  limits <- function(extent) {
    with_progress_over(length(parm), 2, function(i) {
      if (!is.na(columns[i])) return(cpp_effect_limits(extent, columns[i] - 1L))
      profile_interval(parm[i], fit, terms, stats::qchisq(level, 1) / 2)
    })
  }
  t(if (all(is.na(columns))) limits(NULL) else with_extent(list(fit), level, limits))
}

check_parm <- function(parm, known) {
  if (is.null(parm)) return(known)
  if (is.numeric(parm) && all(parm %in% seq_along(known))) parm <- known[parm]
  if (!is.character(parm) || !all(parm %in% known)) {
    fail("`parm` must be names or positions among the coefficients ", quoted(known), ".")
  }
  parm
}

profile_interval <- function(name, fit, terms, drop) {
  if (name == "m" && searches_m(fit$model)) return(whole_m_interval(fit, terms, drop))
  axis <- profile_axis(fit$model, fit, name)
  height <- profile_function(fit, terms, name)
  cutoff <- fit$objective - drop
  high_peaks <- fit$peaks[fit$optima[[1]] >= cutoff]
  positions <- vapply(high_peaks, function(working) axis$position(working[[name]]), 0)
  ends <- c(
    profile_end(height, axis, min(positions), -1, cutoff),
    profile_end(height, axis, max(positions), 1, cutoff)
  )
  vapply(ends, function(end) to_natural(fit$model, stats::setNames(end, name))$value, 0)
}

# Walks outwards in growing strides, and returns the working value where the profile crosses.
profile_end <- function(height, axis, inner, direction, cutoff) {
  side <- if (direction < 0) 1 else 2
  stride <- axis$stride
  while (direction * (axis$range[side] - inner) > 0) {
    outer <- min(max(inner + direction * stride, axis$range[1]), axis$range[2])
    stride <- 2 * stride
    if (height(axis$working(outer))$value < cutoff) {
      outer <- stats::uniroot(
        function(position) max(height(axis$working(position))$value - cutoff, -1e3),
        sort(c(inner, outer)),
        f.lower = if (direction > 0) 1 else -1, f.upper = if (direction > 0) -1 else 1,
        tol = 1e-8 * axis$stride
      )$root
      # The climbs so far were local; another hill may carry the profile further.
      crossing <- height(axis$working(outer), global = TRUE)
      if (crossing$value < cutoff + 1e-3) {
        return(if (crossing$on_edge) axis$limits[side] else axis$working(outer))
      }
    }
    inner <- outer
  }
  axis$limits[side]
}

whole_m_interval <- function(fit, terms, drop) {
  height <- profile_function(fit, terms, "m")
  inside <- function(m) height(log(m), global = TRUE)$value >= fit$objective - drop
  highest <- if (inside(most_trials)) Inf else Find(inside, seq_len(most_trials), right = TRUE)
  c(Find(inside, seq_len(most_trials)), highest)
}
