# Methods for sandwich. Its functions hand their own arguments on to these, which have no use for
# them.

# The coefficients that have standard errors, with their slopes in their working forms.
located_slopes <- function(fit, name) {
  check_usable(fit, name)
  if (fit$method != "mle") {
    fail("`", name, "` was fitted by \"", fit$method, "\", but scores need `method = \"mle\"`.")
  }
  located <- names(which(!is.na(standard_errors(fit))))
  if (!length(located)) fail("`", name, "` has no standard errors. ", status_message(fit))
  to_natural(fit$model, fit$working[located])$slope
}

sandwich_scores <- function(x, ...) {
  slopes <- located_slopes(x, "x")
  scores <- row_scores(x, names(slopes))
  rownames(scores) <- rownames(x$data$frame)
  scores / rep(slopes, each = nrow(scores))
}

sandwich_bread <- function(x, ...) {
  slopes <- located_slopes(x, "x")
  covariance <- if (is_robust(x)) x$naive_covariance else x$covariance
  length(x$data$time) * covariance[names(slopes), names(slopes), drop = FALSE] * tcrossprod(slopes)
}
