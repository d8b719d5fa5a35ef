#' @importFrom generics tidy
#' @export
generics::tidy

#' @importFrom generics glance
#' @export
generics::glance

#' @importFrom generics augment
#' @export
generics::augment

#' Fits as tidy data frames
#'
#' Methods for the generics that broom uses: `tidy()` has a row per coefficient, `glance()` one row
#' for the fit, and `augment()` a row per observation.
#'
#' @param x A result of [lps_fit()]; for `tidy()`, also one of [lps_compare()].
#' @param conf.int Whether to add confidence intervals.
#' @param conf.level Their level.
#' @param conf.method `"profile"`, `"wald"` or `"calibrated"`, as in [confint.lps_fit()]. A robust
#'   fit has only Wald limits.
#' @param exponentiate Whether to give exp() of the covariates' effects and of their limits.
#'   Standard errors and the distribution's parameters stay as they are.
#' @param data The data that were fitted, to which the columns are added. Rows that the fit left out
#'   get `NA`. By default, the times and covariates that the fit holds.
#' @param newdata A data frame of covariates, in the place of `data`; it gets only `.fitted`.
#' @param ... For a comparison, arguments for each fit's `tidy()`; otherwise unused.
#' @return A data frame.
#'
#'   * `tidy()`: `term`, `estimate`, `std.error`, `statistic` and `p.value`, then `conf.low` and
#'     `conf.high` if asked for. Only the effects of covariates have a Wald test. For a comparison,
#'     `model` comes first.
#'   * `glance()`: the columns of [lps_gof()], and `nobs`.
#'   * `augment()`: the data with `.fitted` (the median life), `.survival` (at the row's time, or at
#'     the start of its interval) and `.resid` (the Cox-Snell residual, which a fit with `bhazard`
#'     lacks). The median is `Inf` where most are cured.
#' @examples
#' fit <- lps_fit(time ~ smoke, "weibull", weaning)
#' tidy(fit, conf.int = TRUE)
#' glance(fit)
#' head(augment(fit))
#' @name lps_fit-tidiers
#' @method tidy lps_fit
#' @export
tidy.lps_fit <- function(x, conf.int = FALSE, conf.level = 0.95,
                         conf.method = c("profile", "wald"), # nolint: object_name_linter.
                         ..., exponentiate = FALSE) {
  warn_unused(...)
  table <- summary(x)$coefficients
  if (ncol(table) == 2) table <- cbind(table, matrix(NA_real_, nrow(table), 2))
  colnames(table) <- c("estimate", "std.error", "statistic", "p.value")
  if (check_flag(conf.int, "conf.int")) {
    level <- check_level(conf.level, "conf.level")
    method <- check_choice(conf.method[1], c("profile", "wald", "calibrated"), "conf.method")
    if (missing(conf.method) && is_robust(x)) method <- "wald"
    if (method != "wald") refuse_robust(x, "x", "a profile", "Use `conf.method = \"wald\"`.")
    limits <- matrix(NA_real_, nrow(table), 2, dimnames = list(NULL, c("conf.low", "conf.high")))
    if (x$status != "failed" && x$method %in% likelihood_methods) {
      limits[] <- confint(x, level = level, method = method)
    }
    table <- cbind(table, limits)
  }
  if (check_flag(exponentiate, "exponentiate")) {
    effects <- !names(x$coefficients) %in% x$model$free
    columns <- colnames(table) %in% c("estimate", "conf.low", "conf.high")
    table[effects, columns] <- exp(table[effects, columns])
  }
  data.frame(term = as.character(names(x$coefficients)), table, row.names = NULL)
}

#' @rdname lps_fit-tidiers
#' @method tidy lps_comparison
#' @export
tidy.lps_comparison <- function(x, ...) stacked_tables(usable_fits(x), "model", ...)

# The names of the `fits` go in a first column, under that `heading`.
stacked_tables <- function(fits, heading, ...) {
  # What is wrong with the arguments is said once, not for each fit.
  tables <- c(list(tidy(fits[[1]], ...)), suppressWarnings(lapply(unname(fits[-1]), tidy, ...)))
  labels <- stats::setNames(list(rep(names(fits), vapply(tables, nrow, 0L))), heading)
  cbind(list2DF(labels), do.call(rbind, tables))
}

#' @rdname lps_fit-tidiers
#' @method glance lps_fit
#' @export
glance.lps_fit <- function(x, ...) {
  warn_unused(...)
  data.frame(c(lps_gof(x), nobs = x$nobs))
}

#' @rdname lps_fit-tidiers
#' @method augment lps_fit
#' @export
augment.lps_fit <- function(x, data = NULL, newdata = NULL, ...) {
  warn_unused(...)
  check_usable(x, "x")
  if (!is.null(newdata)) {
    if (!is.null(data)) warn("`data` is not used beside `newdata`.")
    newdata$.fitted <- fitted_medians(x, prediction_rows(x, newdata))
    return(newdata)
  }
  lifetimes <- x$data
  rows <- seq_along(lifetimes$time)
  if (is.null(data)) {
    columns <- c(lifetimes[row_fields], list(uncentred(lifetimes$covariates, lifetimes$design)))
    data <- do.call(data.frame, c(Filter(length, columns), check.names = FALSE))
  } else {
    data <- as_table(data)
    picked <- lifetimes$picked
    given <- length(if (is.null(picked)) rows else unique(picked)) + length(lifetimes$omitted)
    if (is.null(picked)) picked <- setdiff(1:given, lifetimes$omitted)
    if (!nrow(data) %in% c(given, length(rows))) {
      fail("`data` has ", nrow(data), " rows, but the fit was given ", given, ".")
    }
    if (nrow(data) == given) rows <- match(1:given, picked)
  }
  data$.fitted <- rep_len(fitted_medians(x, prediction_rows(x, NULL)), length(lifetimes$time))[rows]
  data$.survival <- exp(fitted_log_survival(x, lifetimes$time))[rows]
  if (is.null(lifetimes$bhazard)) data$.resid <- row_residuals(x)[rows]
  data
}

as_table <- function(data) {
  if (is.data.frame(data)) return(data)
  if (!is.numeric(data)) fail("`data` must be a data frame, but it is ", kind_of(data), ".")
  data.frame(time = data)
}
