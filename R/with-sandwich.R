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
  if (is.null(fit$covariance)) {
    fail("`", name, "` lies on a ridge, where its scores do not serve. Fit with `robust = TRUE`.")
  }
  to_natural(fit$model, fit$working[located])$slope
}

# Under a frailty, only a whole cluster has a score.
score_rows <- function(fit) {
  if (has_frailty(fit$model)) numbered(cluster_of_rows(fit$data)) else seq_along(fit$data$time)
}

sandwich_scores <- function(x, ...) {
  # vcovCL() would go on to treat the scores as a linear model's.
  refuse_leverage(get0("type", parent.frame(), inherits = FALSE))
  slopes <- located_slopes(x, "x")
  scores <- row_scores(x, names(slopes), score_rows(x))
  if (nrow(scores) == length(x$data$time)) rownames(scores) <- rownames(x$data$frame)
  scores / rep(slopes, each = nrow(scores))
}

sandwich_bread <- function(x, ...) {
  slopes <- located_slopes(x, "x")
  covariance <- if (is_robust(x)) x$naive_covariance else x$covariance
  max(score_rows(x)) * covariance[names(slopes), names(slopes), drop = FALSE] * tcrossprod(slopes)
}

refuse_leverage <- function(type) {
  if (is.character(type) && length(type) == 1 && grepl("^(HC[2-5]|const)", type)) {
    fail("`type = \"", type, "\"` is for linear models. Use \"HC0\" or \"HC1\".")
  }
}

# The default method takes each score for a residual times a row of the model matrix.
sandwich_hc <- function(x, type = "HC0", omega = NULL, sandwich = TRUE, ...) {
  warn_unused(...)
  refuse_leverage(type)
  if (!is.null(omega)) fail("`omega` is for linear models. Use `type = \"HC0\"` or \"HC1\".")
  meat <- sandwich::meat(x, adjust = check_choice(type, c("HC0", "HC1", "HC"), "type") == "HC1")
  if (check_flag(sandwich, "sandwich")) sandwich::sandwich(x, meat. = meat) else meat
}

# The default method resamples by `subset`, which would replace the fit's own.
sandwich_bootstrap <- function(x, ...) {
  fail("vcovBS() cannot resample this fit's rows. Use vcov(lps_boot(x)), which follows cluster().")
}
