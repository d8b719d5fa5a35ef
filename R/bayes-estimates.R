#' Bayes estimates and credible intervals
#'
#' These methods summarise the draws of [lps_bayes()]. `coef()` gives Bayes estimates, and
#' `confint()` gives credible intervals. `summary()` and `tidy()` give tables of both.
#'
#' @section Loss functions:
#' A Bayes estimate minimises the posterior expectation of a loss. `coef()` offers four losses. In
#' the table, b is a coefficient and E is the posterior mean.
#'
#' | `loss` | The estimate |
#' |---|---|
#' | `"squared"` | The posterior mean |
#' | `"absolute"` | The posterior median |
#' | `"linex"` | `-log(E exp(-a * b)) / a` |
#' | `"entropy"` | `(E b^-a)^(-1 / a)` |
#'
#' Under the LINEX and general entropy losses, a positive `a` makes an overestimate cost more than
#' an underestimate. The entropy loss applies only to a positive coefficient. With `a = -1`, its
#' estimate is the posterior mean.
#'
#' @section Estimates that do not exist:
#' A posterior with a heavy tail may have no mean, no variance, or no LINEX or entropy estimate. An
#' average of draws gives a number all the same, but that number changes from one run to the next.
#' You get a warning when a few extreme draws decide the number. Medians and credible intervals
#' remain reliable in that case.
#'
#' For some parameters, the prior alone shows that an estimate does not exist, and you get a warning
#' whatever the draws look like. For example, `lambda` has no entropy estimate with `a = 1` under a
#' uniform prior that starts at 0. For other parameters, a heavy tail that begins beyond all the
#' draws cannot be detected.
#'
#' @section Credible intervals:
#' An equal-tailed interval leaves the same share of the draws on each side. A highest posterior
#' density (HPD) interval is the shortest interval that holds the required share of the draws. It is
#' always a single interval. If the posterior has two modes, it may include the unlikely values
#' between them.
#'
#' @section The posterior and loo packages:
#' If the posterior package is installed, `summary()` and `tidy()` also give R-hat and the bulk and
#' tail effective sample sizes. `posterior::as_draws()`, its variants such as `as_draws_df()`, and
#' `posterior::summarise_draws()` all accept the result of [lps_bayes()].
#'
#' `loo::loo()` and `loo::waic()` estimate how well the model predicts new data. They leave out one
#' observation at a time, and a row with a weight of 3 counts as three observations. The rows of one
#' `id` are left out together, and so are the rows that share a frailty. `loo()` accepts the
#' arguments `r_eff`, `save_psis`, `cores` and `is_method`, and warns of any other. By default it
#' computes `r_eff` from the chains.
#'
#' @param object,x A result of [lps_bayes()].
#' @param loss The loss function. See the section on loss functions.
#' @param a The asymmetry of the `"linex"` or `"entropy"` loss. Give one number other than 0, or one
#'   such number for each coefficient.
#' @param parm The names or positions of the coefficients. The default is all of them.
#' @param level,conf.level The posterior probability of each interval.
#' @param type,conf.method `"equal"` for equal-tailed intervals, or `"hpd"` for highest posterior
#'   density intervals.
#' @param conf.int Whether `tidy()` adds the limits of the credible intervals.
#' @param exponentiate Whether `tidy()` summarises the exponential of each effect, such as a hazard
#'   ratio, in place of the effect itself.
#' @param digits The number of significant digits to print.
#' @param ... Not used. An argument given here draws a warning.
#' @return `coef()` returns a named vector, and `confint()` returns a matrix of lower and upper
#'   limits. `vcov()` returns the posterior covariance matrix. `as.matrix()` returns the draws, with
#'   a column for each coefficient and the chains one after another. `tidy()` returns a data frame,
#'   in which `estimate` is the posterior mean and `std.error` is the posterior standard deviation.
#'   `summary()` returns a list whose component `coefficients` holds the printed table.
#' @examples
#' post <- lps_bayes(lps_fit(bank_waiting, "powerlindley"), seed = 1)
#'
#' # Estimates under each of the four losses.
#' rbind(coef(post), coef(post, "absolute"), coef(post, "linex", 5), coef(post, "entropy", 1))
#'
#' # Highest posterior density intervals, and a table for a report.
#' confint(post, type = "hpd")
#' tidy(post, conf.int = TRUE)
#'
#' # Leave-one-out cross-validation.
#' if (requireNamespace("loo", quietly = TRUE)) loo::loo(post)
#' @export
coef.lps_bayes <- function(object, loss = c("squared", "absolute", "linex", "entropy"), a = NULL,
                           ...) {
  warn_unused(...)
  draws <- check_format(object, "object")$draws
  loss <- check_choice(loss, c("squared", "absolute", "linex", "entropy"), "loss")
  if (loss %in% c("squared", "absolute")) {
    if (!is.null(a)) warn("`a` is not used for `loss = \"", loss, "\"`.")
    if (loss == "absolute") return(apply(draws, 2, stats::median))
    warn_rough(apply(draws, 2, is_rough))
    return(colMeans(draws))
  }
  a <- check_asymmetry(a, loss, colnames(draws))
  signed <- loss == "entropy" & apply(draws < 0, 2, any)
  if (any(signed)) {
    warn("The entropy loss is for positive values, so ", ticked(names(which(signed))), " gets NA.")
  }
  found <- vapply(colnames(draws), function(name) {
    if (loss == "linex") return(linex_mean(draws[, name], a[[name]]))
    if (signed[[name]]) return(c(estimate = NA, rough = 0))
    logs <- linex_mean(log(draws[, name]), a[[name]])
    replace(logs, 1, exp(logs[1]))
  }, c(estimate = 0, rough = 0))
  by_name <- function(row) stats::setNames(found[row, ], colnames(draws))
  what <- paste("The", quoted(loss), "estimate")
  divergent <- is_divergent(object, loss, a[colnames(draws)]) & !signed
  if (any(divergent)) {
    warn(
      what, " of ", ticked(names(which(divergent))), " does not exist for this `a`: under its ",
      "prior, the expected loss is infinite. The number shown depends on the number of draws."
    )
  }
  warn_rough(by_name("rough") == 1 & !divergent, what, "Take `a` nearer 0.")
  by_name("estimate")
}

check_asymmetry <- function(a, loss, names) {
  if (is.null(a)) fail("`loss = \"", loss, "\"` needs `a`, such as `a = 1`.")
  a <- check_numeric(plain_numbers(a, "a"), "a")
  if (!length(a) %in% c(1, length(names)) || !all(is.finite(a) & a != 0)) {
    fail("`a` must be one finite number other than 0, or one for each of ", ticked(names), ".")
  }
  if (is.null(names(a))) return(stats::setNames(rep_len(a, length(names)), names))
  if (!setequal(names(a), names)) fail("The names of `a` must be ", ticked(names), ".")
  a
}

# From the draw that weighs most, so that no `a` overflows or loses the digits.
linex_mean <- function(draws, a) {
  origin <- if (a > 0) min(draws) else max(draws)
  if (is.infinite(origin)) return(c(estimate = origin, rough = 1))
  terms <- expm1(-a * (draws - origin))
  c(estimate = origin - log1p(mean(terms)) / a, rough = is_rough(terms + 1))
}

#' @rdname coef.lps_bayes
#' @export
confint.lps_bayes <- function(object, parm, level = 0.95, type = c("equal", "hpd"), ...) {
  warn_unused(...)
  draws <- check_format(object, "object")$draws
  parm <- check_parm(if (!missing(parm)) parm, colnames(draws))
  type <- check_choice(type, c("equal", "hpd"), "type")
  credible_intervals(draws[, parm, drop = FALSE], check_level(level), type)
}

credible_intervals <- function(draws, level, type) {
  if (type == "equal") return(percentile_intervals(draws, level))
  limits <- vapply(seq_len(ncol(draws)), function(j) shortest_interval(draws[, j], level), c(0, 0))
  matrix(t(limits), ncol = 2, dimnames = list(colnames(draws), c("lower", "upper")))
}

shortest_interval <- function(draws, level) {
  draws <- sort(draws)
  span <- ceiling(level * length(draws)) - 1
  first <- seq_len(length(draws) - span)
  widths <- draws[first + span] - draws[first]
  draws[which.min(replace(widths, is.na(widths), 0)) + c(0, span)]
}

#' @rdname coef.lps_bayes
#' @export
vcov.lps_bayes <- function(object, ...) {
  warn_unused(...)
  draws <- check_format(object, "object")$draws
  warn_rough(apply(draws, 2, has_rough_variance), "The posterior variance", "Prefer confint().")
  stats::cov(draws)
}

#' @rdname coef.lps_bayes
#' @export
as.matrix.lps_bayes <- function(x, ...) {
  warn_unused(...)
  check_format(x, "x")$draws
}

#' @rdname coef.lps_bayes
#' @export
tidy.lps_bayes <- function(x, conf.int = FALSE, conf.level = 0.95,
                           conf.method = c("equal", "hpd"), # nolint: object_name_linter.
                           ..., exponentiate = FALSE) {
  warn_unused(...)
  draws <- check_format(x, "x")$draws
  if (check_flag(exponentiate, "exponentiate")) {
    effects <- !colnames(draws) %in% x$fit$model$free
    draws[, effects] <- exp(draws[, effects])
  }
  for (note in rough_summary_notes(draws)) warn(note)
  table <- cbind(estimate = colMeans(draws), std.error = apply(draws, 2, deviation_of))
  if (check_flag(conf.int, "conf.int")) {
    type <- check_choice(conf.method, c("equal", "hpd"), "conf.method")
    limits <- credible_intervals(draws, check_level(conf.level, "conf.level"), type)
    table <- cbind(table, conf.low = limits[, 1], conf.high = limits[, 2])
  }
  data.frame(term = colnames(draws), table, diagnose(x), row.names = NULL)
}
