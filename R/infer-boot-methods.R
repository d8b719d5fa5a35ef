#' Standard errors and intervals from a bootstrap
#'
#' `vcov()` gives the covariance matrix of the bootstrap estimates, and `confint()` their percentile
#' intervals. `print()` shows both, with the bias and any tests of fit.
#'
#' With B samples, the percentile for the probability p is the (B + 1) p-th smallest estimate. An
#' interval therefore stays within the parameter's range. A 95% interval needs at least 39 samples,
#' and you get a warning if there are too few for the `level`.
#'
#' Sometimes every sample repeats an extreme estimate. If a group has no events in the data, it has
#' none in the samples, and its effect runs off to infinity in all of them. If a parameter is
#' estimated at its boundary, nearly all samples may leave it there too. A percentile interval would
#' then claim a certainty that the data do not give. `confint()` returns `NA` for such a
#' coefficient, with a warning. [confint.lps_fit()] gives it a profile interval.
#'
#' @param x,object A result of [lps_boot()].
#' @inheritParams confint.lps_fit
#' @inheritParams lps_fit-methods
#' @param ... Not used. Any argument here gives a warning.
#' @return `coef()` returns the estimates of the original fit. `vcov()` returns a matrix with a row
#'   and a column for each coefficient. `confint()` returns a matrix with a row for each
#'   coefficient, which holds its lower and upper limit.
#' @examples
#' boot <- lps_boot(lps_fit(bank_waiting, "powerlindley", method = "cvm"), 199, seed = 1)
#' sqrt(diag(vcov(boot)))
#' confint(boot, "alpha", level = 0.9)
#' @name lps_boot-methods
NULL

#' @rdname lps_boot-methods
#' @export
coef.lps_boot <- function(object, ...) {
  warn_unused(...)
  object$fit$coefficients
}

#' @rdname lps_boot-methods
#' @export
vcov.lps_boot <- function(object, ...) {
  warn_unused(...)
  estimates <- usable_estimates(object)
  limits <- sum(object$status == "limit")
  if (limits > 0) {
    warn(
      "The covariance includes ", counted(limits, "replicate"), " at the edge of the search ",
      "region, and may mean little. Prefer confint()."
    )
  }
  covariance <- stats::cov(estimates)
  lost <- colnames(estimates) %in% runaway_coefficients(object$fit)
  covariance[lost, ] <- covariance[, lost] <- NA
  covariance
}

#' @rdname lps_boot-methods
#' @export
confint.lps_boot <- function(object, parm, level = 0.95, ...) {
  warn_unused(...)
  level <- check_level(level)
  parm <- check_parm(if (!missing(parm)) parm, as.character(colnames(object$estimates)))
  estimates <- usable_estimates(object)
  if (nrow(estimates) < fewest_replicates(level)) {
    warn(
      "This `level` needs at least ", counted(fewest_replicates(level), "replicate"), ". With ",
      nrow(estimates), ", the interval is only their range, and too short."
    )
  }
  stuck <- stuck_coefficients(object, level)
  if (any(parm %in% stuck)) warn(stuck_note(intersect(parm, stuck)))
  limits <- percentile_intervals(estimates[, parm, drop = FALSE], level)
  limits[parm %in% stuck, ] <- NA
  limits
}

# A group without events has none in any replicate either, so its effect runs off in all of them.
runaway_coefficients <- function(fit) {
  flat <- names(which(fit$places == "flat"))
  if (!all(flat %in% fit$model$free)) flat
}

# Those, and the parameters that hardly any replicate takes off the boundary where the fit has them.
stuck_coefficients <- function(boot, level) {
  bounded <- names(which(boot$fit$places == "boundary"))
  limits <- percentile_intervals(usable_estimates(boot)[, bounded, drop = FALSE], level)
  c(runaway_coefficients(boot$fit), bounded[limits[, 1] == limits[, 2]])
}

stuck_note <- function(names) {
  paste0(
    "There is no bootstrap interval for ", ticked(names), ": the replicates repeat the fit's ",
    "extreme value, as for a group without events. Use confint() on the fit itself."
  )
}

fewest_replicates <- function(level) ceiling(2 / (1 - level) - 1 - 1e-9)

percentile_intervals <- function(estimates, level) {
  limits <- vapply(seq_len(ncol(estimates)), function(j) {
    stats::quantile(estimates[, j], (1 + c(-1, 1) * level) / 2, names = FALSE, type = 6)
  }, c(0, 0))
  interval_matrix(t(limits), colnames(estimates), level)
}

usable_estimates <- function(boot) {
  usable <- boot$status != "failed"
  if (sum(usable) < 2) fail("`object` has fewer than two replicates that did not fail.")
  boot$estimates[usable, , drop = FALSE]
}

#' @rdname lps_boot-methods
#' @export
print.lps_boot <- function(x, digits = 4, ...) {
  warn_unused(...)
  digits <- check_count(digits, "digits", most = 22)
  fit <- x$fit
  units <- if (is.null(fit$data$cluster)) "rows" else "clusters"
  counts <- table(factor(x$status, statuses))
  say(c(
    paste0(
      if (x$type == "rows") paste("Bootstrap by", units) else "Parametric bootstrap", " of \"",
      fit$model$name, "\", fitted by ", method_labels[[fit$method]]
    ),
    if (!is.null(x$plan)) describe_plan(x$plan),
    paste0(
      counted(length(x$status), "replicate"), ": ", paste(counts, names(counts), collapse = ", ")
    )
  ))
  usable <- sum(x$status != "failed")
  if (usable > 1 && length(fit$coefficients)) {
    estimates <- usable_estimates(x)
    table <- cbind(
      Estimate = fit$coefficients, `Std. Error` = apply(estimates, 2, deviation_of),
      Bias = colMeans(estimates) - fit$coefficients,
      if (usable >= fewest_replicates(0.95)) percentile_intervals(estimates, 0.95)
    )
    stuck <- stuck_coefficients(x, 0.95)
    table[stuck, -1] <- NA
    print_estimates(table, digits)
    if (length(stuck)) say(stuck_note(stuck))
  }
  if (!is.null(x$gof)) {
    cat("\nGoodness of fit, allowing for the estimation:\n")
    print(x$gof, digits = digits, row.names = FALSE)
  }
  notes <- boot_notes(x)
  if (length(notes) || length(x$failures)) cat("\n")
  say(notes)
  say_causes(x$failures)
  invisible(x)
}

boot_notes <- function(boot) {
  fit <- boot$fit
  c(
    if (fit$status != "interior") {
      paste0("The fit's own status is \"", fit$status, "\", so these intervals are only a guide.")
    },
    if (any(boot$status == "limit")) {
      "A few replicates with the status \"limit\" can dominate the standard errors and the bias."
    },
    if (!is.null(boot$gof) && boot$gof$value[1] < fit_distances(fit)[["KS"]] - 1e-9) {
      "KS is below that of lps_gof(): it leaves out the end of the curve, where few are at risk."
    },
    if (!is.null(boot$gof) && has_ties(fit$data)) {
      "The times have ties and the replicates have none, which can make the p-values too small."
    }
  )
}
