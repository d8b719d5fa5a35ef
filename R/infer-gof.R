#' Goodness of fit
#'
#' `lps_gof()` gives the information criteria and the distances that papers on lifetime
#' distributions report. Smaller values are better, except for `logLik` and `KS_p`.
#'
#' In this table, k is the number of parameters, n the number of observations, l the log-likelihood,
#' and F the fitted distribution function at the i-th smallest time.
#'
#' | Column | Definition |
#' |---|---|
#' | `AIC` | 2k - 2l |
#' | `AICc` | AIC + 2k(k + 1) / (n - k - 1) |
#' | `BIC` | k log(n) - 2l |
#' | `HQIC` | 2k log(log(n)) - 2l |
#' | `KS` | The Kolmogorov-Smirnov distance between the fitted and the empirical distribution |
#' | `KS_p` | The p-value that [stats::ks.test()] gives for that distance |
#' | `W_star`, `A_star` | Chen and Balakrishnan's Cramer-von Mises and Anderson-Darling statistics |
#' | `SS` | The sum of squares of F - (i - 0.375) / (n + 0.25) |
#'
#' **`KS_p` is too large, often by far.** It assumes that the distribution was chosen before the
#' data were seen, but estimation moves the distribution towards the data. It is given because
#' papers print it. For a valid test, use [lps_boot()].
#'
#' `W_star` and `A_star` first turn F into normal scores and standardise them. They therefore judge
#' the shape of the fit more than its location and spread. A far outlier leaves them finite.
#'
#' @section Censoring, truncation and covariates:
#' For such data, each time is replaced by its fitted cumulative hazard since time 0. If the model
#' is right, these values are a censored sample from the unit exponential distribution. `KS`,
#' `W_star` and `A_star` compare their Kaplan-Meier curve with that distribution. Without
#' covariates, this is the same as comparing the usual Kaplan-Meier curve with the fitted one.
#'
#' With delayed entry, a row is at risk from the cumulative hazard at its entry. Splitting rows in
#' time therefore changes none of the three distances. Both curves start once the number at risk has
#' reached a tenth of its largest value, because a few early failures would otherwise decide the
#' result.
#'
#' `W_star` and `A_star` are the integrals that define the two statistics, with normal scores that
#' are standardised by a censored normal fit. They leave out the end of the curve, where censoring
#' has taken nine tenths of the units and the curve is mostly noise. So does the `KS` that
#' [lps_boot()] tests.
#'
#' The distribution of all three depends on the censoring, so take their p-values from [lps_boot()].
#' `KS_p` and `SS` are `NA` for such data.
#'
#' All five columns are `NA` with left or interval censoring, with `bhazard`, and with weights that
#' are not counts.
#'
#' @param fit A result of [lps_fit()].
#' @return A data frame with one row. Its columns are `model`, `status`, `df` (which is k), `logLik`
#'   and those in the table. Notes on ties and on each `NA` are printed below it, and kept in the
#'   attribute `"notes"`.
#' @references Chen, G. and Balakrishnan, N. (1995). A general purpose approximate goodness-of-fit
#'   test. *Journal of Quality Technology*, 27, 154-161.
#' @seealso [lps_compare()] gives these figures for several models. [plot.lps_fit()] shows where a
#'   fit misses.
#' @examples
#' fit <- lps_fit(aircon, "lindleylog")
#' lps_gof(fit)
#'
#' # P-values that allow for the estimation
#' lps_boot(fit, 199, seed = 1)$gof
#' @export
lps_gof <- function(fit) {
  if (!inherits(fit, "lps_fit")) check_usable(fit, "fit")
  measured <- is.null(distance_obstacle(fit$data))
  row <- gof_row(fit, measured)
  notes <- c(
    distance_note(fit$data), method_note(fit$method), robust_criteria_note(fit$data),
    gof_remarks(row, measured)
  )
  if (fit$status == "failed") notes <- status_message(fit)
  structure(row, notes = notes, class = c("lps_gof", "data.frame"))
}

#' @export
print.lps_gof <- function(x, digits = NULL, ...) {
  warn_unprinted(...)
  print(as.data.frame(x), digits = digits, ...)
  say(sprintf("Note: %s", c(ks_caveat(x), attr(x, "notes"))))
  invisible(x)
}

# It goes with the column, and so stays with any part of a table that shows it.
ks_caveat <- function(table) {
  if (!all(is.na(table[["KS_p"]])) && !identical(unique(table[["df"]]), 0L)) {
    paste(
      "The K-S p-value ignores that the parameters were estimated, so it is too large.",
      "lps_boot() gives p-values that allow for that."
    )
  }
}

distance_note <- function(lifetimes) {
  obstacle <- distance_obstacle(lifetimes)
  extra <- complications(lifetimes)
  if (!is.null(obstacle)) {
    paste0("KS, W*, A* and SS are NA: the data have ", obstacle, ".")
  } else if (!is.null(extra)) {
    paste0(
      "With ", extra, ", KS has no classical p-value and SS no meaning; lps_boot() gives p-values."
    )
  } else if (has_ties(lifetimes)) {
    "The times have ties, so the K-S p-value is approximate."
  }
}

has_ties <- function(lifetimes) {
  exact <- censoring_of(lifetimes) == "exact"
  anyDuplicated(lifetimes$time[exact]) || any(lifetimes$weights[exact] > 1, na.rm = TRUE)
}

method_note <- function(method) {
  if (method != "mle") {
    paste0("The likelihood and criteria are at the \"", method, "\" estimates, not the maximum.")
  }
}

# Why a fit that succeeded lacks a figure that its sample allows.
gof_remarks <- function(row, measured) {
  if (row$status == "failed") return(NULL)
  c(
    if (is.na(row$AICc)) "AICc is NA: it needs two more observations than parameters.",
    if (is.na(row$HQIC)) "HQIC is NA: it needs three observations.",
    if (measured && is.na(row$A_star)) {
      "W* and A* are NA: they need distinct times, with a fitted cdf strictly between 0 and 1."
    }
  )
}

gof_row <- function(fit, measured) {
  k <- length(fit$coefficients)
  n <- fit$nobs
  deviance <- -2 * fit$loglik
  distances <- c(KS = NA_real_, W_star = NA, A_star = NA, SS = NA)
  p_value <- NA_real_
  if (measured && fit$status != "failed") {
    lifetimes <- check_usable(fit, "fit")$data
    distances <- fit_distances(fit)[names(distances)]
    if (is.null(complications(lifetimes))) {
      d <- fitted_dist(fit)
      x <- lifetimes$time[expanded_rows(lifetimes, "lps_gof()")]
      # Its one warning is about ties, which have their note.
      p_value <- suppressWarnings(stats::ks.test(x, function(q) lps_cdf(d, q)))$p.value
    }
  }
  list2DF(c(
    list(
      model = fit$model$name, status = fit$status, df = k, logLik = fit$loglik,
      AIC = deviance + 2 * k,
      AICc = if (n > k + 1) deviance + 2 * k * n / (n - k - 1) else NA_real_,
      BIC = deviance + k * log(n), HQIC = if (n >= 3) deviance + 2 * k * log(log(n)) else NA_real_
    ),
    append(as.list(distances), list(KS_p = p_value), after = 1)
  ))
}
