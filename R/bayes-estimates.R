#' Estimates and intervals from a posterior
#'
#' | `loss` | Estimate of a coefficient b |
#' |---|---|
#' | `"squared"` | The posterior mean |
#' | `"absolute"` | The posterior median |
#' | `"linex"` | `-log(E exp(-a * b)) / a`; a positive `a` makes an overestimate cost more |
#' | `"entropy"` | `(E b^-a)^(-1 / a)`, for a positive b; `a = -1` gives the mean |
#'
#' A posterior with a long tail may have no mean, variance, LINEX or entropy estimate, though an
#' average of draws always gives a number. There is a warning where a few draws decide that number.
#' Medians and intervals are reliable then. A tail that begins beyond all the draws is not seen.
#'
#' A highest-density interval is the shortest that holds the share `level` of the draws. It is one
#' interval, so between two modes it also holds values of low density.
#'
#' `summary()` and `tidy()` give R-hat and the bulk and tail effective sizes if the posterior
#' package is installed. Its `as_draws()` works on a posterior, and so do `loo()` and `waic()` of
#' the loo package. These leave out one observation at a time, so a row with a weight of 3 counts as
#' three. `loo()` takes `r_eff`, `save_psis`, `cores` and `is_method`; by default `r_eff` comes from
#' the chains.
#'
#' @param object,x A result of [lps_bayes()].
#' @param loss The loss whose posterior expectation the estimate minimises.
#' @param a For `"linex"` and `"entropy"`: one number other than 0, or one for each coefficient.
#' @param parm Names or positions of coefficients; by default all.
#' @param level,conf.level The posterior probability of each interval.
#' @param type,conf.method `"equal"` for equal tails, or `"hpd"` for the highest density.
#' @param conf.int Whether to add the limits.
#' @param exponentiate Whether to summarise the exponential of each effect, which is a ratio.
#' @param digits Significant digits.
#' @param ... Unused.
#' @return `coef()` gives a named vector, `confint()` a matrix of limits, `vcov()` the posterior
#'   covariance and `as.matrix()` the draws, one chain after another. `tidy()` gives a data frame,
#'   whose `estimate` and `std.error` are the posterior mean and standard deviation. `summary()`
#'   gives a list with the table in `coefficients`.
#' @examples
#' post <- lps_bayes(lps_fit(bank_waiting, "powerlindley"), seed = 1)
#' rbind(coef(post), coef(post, "absolute"), coef(post, "linex", 5), coef(post, "entropy", 1))
#' confint(post, type = "hpd")
#' tidy(post, conf.int = TRUE)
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
  warn_rough(by_name("rough") == 1, paste("The", quoted(loss), "estimate"), "Take `a` nearer 0.")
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
  rough <- apply(draws, 2, function(x) is_rough(((x - stats::median(x)) / unit_of(x))^2))
  warn_rough(rough, "The posterior variance", "Prefer confint().")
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
  warn_rough(apply(draws, 2, is_rough))
  table <- cbind(estimate = colMeans(draws), std.error = apply(draws, 2, deviation_of))
  if (check_flag(conf.int, "conf.int")) {
    type <- check_choice(conf.method, c("equal", "hpd"), "conf.method")
    limits <- credible_intervals(draws, check_level(conf.level, "conf.level"), type)
    table <- cbind(table, conf.low = limits[, 1], conf.high = limits[, 2])
  }
  data.frame(term = colnames(draws), table, diagnose(x), row.names = NULL)
}
