#' Log-likelihood with exact derivatives
#'
#' @inheritParams lps_pdf
#' @param x Times, as for [lps_fit()]: a numeric vector or a [survival::Surv()] object.
#' @param derivatives 0, 1 or 2: how many orders of derivatives to add.
#' @return The log-likelihood. Its attributes `"gradient"` and `"hessian"`, if asked for, are in the
#'   model's free parameters. A whole-number `m` is left out. They are `NaN` where the value is
#'   infinite.
#' @examples
#' lps_loglik(lps_dist("lindleylog", beta = 0.009, lambda = 0.99), aircon, derivatives = 2)
#' @export
lps_loglik <- function(d, x, derivatives = 0) {
  loglik <- .Call(`_lindleyps_cpp_plain_loglik`, d, format_version, x, derivatives)
  if (is.null(loglik)) any_loglik(as_dist(d), x, derivatives) else loglik
}

any_loglik <- function(d, x, derivatives) {
  force(d)
  derivatives <- check_count(derivatives, "derivatives", least = 0, most = 2)
  if (derivatives > 0) check_differentiable(d)
  terms <- likelihood_terms(read_lifetimes(x))
  loglik <- (if (is_member(d)) terms_loglik else derived_loglik)(d, terms, derivatives)
  # The terms stand a tiny time in for 0, which serves only where the density has a finite limit.
  if ("zero" %in% vapply(terms$groups, `[[`, "", "kind")) {
    at_zero <- lps_pdf(d, 0, log = TRUE)
    if (is.infinite(at_zero)) loglik[] <- at_zero
  }
  if (!is.finite(loglik)) attributes(loglik) <- lapply(attributes(loglik), `*`, NaN)
  loglik
}

check_differentiable <- function(d) {
  if (!is.null(d$custom)) {
    fail("`d` is a custom model, which has no exact derivatives; use vcov() on its fit.")
  }
  if (any(vapply(d[["layers"]], is_stage_layer, NA))) {
    fail("`d` has a cure, an effect or a frailty, with no derivatives here; use vcov() on its fit.")
  }
  d
}

terms_loglik <- function(d, terms, derivatives) cpp_member_terms(terms, d, derivatives)
