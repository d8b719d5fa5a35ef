#' Methods for a fit
#'
#' The usual accessors of a fitted model. `AIC()` and `BIC()` work through `logLik()`.
#'
#' `summary()` adds Wald tests of the covariates' effects, and the ratios that they stand for. The
#' parameters of the distribution get no such test, because 0 is their boundary or no special value.
#' To test those, use [anova.lps_fit()].
#'
#' `update()` refits with changed arguments of [lps_fit()]. A formula such as `. ~ . + age` changes
#' the covariates. It looks for the data where it is called, and warns if those are not the fit's.
#'
#' @param x,object A result of [lps_fit()].
#' @param level The confidence level of the ratios' Wald intervals.
#' @param digits Significant digits to print.
#' @param formula. Changes to the formula, as for [stats::update.formula()].
#' @param evaluate If `FALSE`, return the new call.
#' @param ... For `update()`, named arguments of [lps_fit()]. Every other method of the package
#'   warns of an argument that it does not use.
#' @return `coef()`: the family's parameters, then the effects. `vcov()`: their covariance matrix,
#'   with `NA` where no standard error is justified. `nobs()`: the number of rows, or the sum of
#'   weights that are counts. `summary()`: a list with the `fit` and its table of `coefficients`,
#'   and `ratios`: a data frame with the `term`, its kind of `ratio`, the `estimate`, `lower` and
#'   `upper`.
#' @seealso [lps_fit-frame], [drop1.lps_fit()]
#' @examples
#' fit <- lps_fit(bank_waiting, "powerlindley")
#' coef(fit)
#' sqrt(diag(vcov(fit)))
#' AIC(fit, update(fit, model = "lindley"))
#' @name lps_fit-methods
#' @importFrom stats vcov logLik nobs update
NULL

#' @rdname lps_fit-methods
#' @export
coef.lps_fit <- function(object, ...) {
  warn_unused(...)
  object$coefficients
}

#' @rdname lps_fit-methods
#' @export
vcov.lps_fit <- function(object, ...) {
  warn_unused(...)
  object$vcov
}

#' @rdname lps_fit-methods
#' @export
logLik.lps_fit <- function(object, ...) {
  warn_unused(...)
  structure(object$loglik, df = length(object$coefficients), nobs = object$nobs, class = "logLik")
}

#' @rdname lps_fit-methods
#' @export
nobs.lps_fit <- function(object, ...) {
  warn_unused(...)
  object$nobs
}

#' @rdname lps_fit-methods
#' @export
summary.lps_fit <- function(object, ..., level = 0.95) {
  warn_unused(...)
  table <- cbind(Estimate = object$coefficients, `Std. Error` = standard_errors(object))
  effects <- !rownames(table) %in% object$model$free
  if (any(effects)) {
    z <- ifelse(effects, table[, 1] / table[, 2], NA)
    table <- cbind(table, `z value` = z, `Pr(>|z|)` = 2 * stats::pnorm(-abs(z)))
  }
  ratios <- effect_ratios(object, check_level(level))
  summary <- list(fit = object, coefficients = table, ratios = ratios)
  summary$customary <- customary_table(object)
  if (has_frailty(object$model) && object$status != "failed") {
    summary$tau <- kendall_tau(object$model$frailty, exp(object$working[["variance"]]))
  }
  structure(summary, class = "summary.lps_fit")
}

#' @rdname lps_fit-methods
#' @export
print.lps_fit <- function(x, digits = 4, ...) {
  warn_unused(...)
  print_fit(x, summary(x)$coefficients[, 1:2, drop = FALSE], digits)
  if (nrow(x$optima) > 1) cat(nrow(x$optima), "distinct maxima were found; see `$optima`.\n")
  invisible(x)
}

#' @export
print.summary.lps_fit <- function(x, digits = 4, ...) {
  warn_unused(...)
  print_fit(x$fit, x$coefficients, digits)
  print_ratios(x$fit, x$ratios, digits)
  if (!is.null(x$tau)) cat("\nKendall's tau: ", format(x$tau, digits = digits), "\n", sep = "")
  if (nrow(x$fit$optima) > 1) {
    cat("\nDistinct maxima:\n")
    print(x$fit$optima, digits = digits + 3)
  }
  invisible(x)
}
