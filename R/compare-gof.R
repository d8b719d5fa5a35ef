#' Goodness of fit
#'
#' The information criteria and distances that papers on lifetime distributions report. Smaller is
#' better for all but `logLik` and `KS_p`.
#'
#' For k parameters, n observations, log-likelihood l and the fitted cdf F at the i-th sorted time:
#'
#' | Column | Definition |
#' |---|---|
#' | `AIC` | 2k - 2l |
#' | `AICc` | AIC + 2k(k + 1) / (n - k - 1) |
#' | `BIC` | k log(n) - 2l |
#' | `HQIC` | 2k log(log(n)) - 2l |
#' | `KS` | The Kolmogorov-Smirnov distance between the fitted and the empirical cdf |
#' | `KS_p` | Its classical p-value: exact for n < 100 without ties, else asymptotic |
#' | `W_star`, `A_star` | Chen and Balakrishnan's Cramer-von Mises and Anderson-Darling statistics |
#' | `SS` | The sum of squares of F - (i - 0.375) / (n + 0.25) |
#'
#' **`KS_p` is optimistic.** It assumes a distribution chosen before the data were seen. Estimated
#' parameters draw the cdf towards the data, so the p-value is too large, often by far. [lps_boot()]
#' allows for the estimation.
#'
#' `W_star` and `A_star` are computed from the logarithms of both tails, so a far outlier leaves
#' them finite. They standardise the normal scores of F, and so judge the shape of the fit more
#' than its location and spread.
#'
#' The last five columns need a complete sample from one distribution. They are `NA` with
#' censoring, delayed entry, covariates or fractional weights, and a note gives the reason.
#'
#' @param fit A result of [lps_fit()].
#' @return A data frame of one row, with the columns `model`, `status`, `df` (that is k), `logLik`
#'   and those above. Its attribute `"notes"`, printed below it, tells of ties and explains
#'   each `NA`.
#' @references Chen, G. and Balakrishnan, N. (1995). A general purpose approximate goodness-of-fit
#'   test. *Journal of Quality Technology*, 27, 154-161.
#' @seealso [lps_compare()], [plot.lps_fit()]
#' @examples
#' lps_gof(lps_fit(aircon, "lindleylog"))
#' @export
lps_gof <- function(fit) {
  if (!inherits(fit, "lps_fit")) {
    fail("`fit` must be a result of lps_fit(), but it is ", kind_of(fit), ".")
  }
  sample <- complete_sample(fit$data)
  row <- gof_row(fit, sample$x)
  notes <- c(sample$notes, method_note(fit$method), gof_remarks(row, sample$x))
  if (fit$status == "failed") notes <- status_message(fit)
  structure(row, notes = notes, class = c("lps_gof", "data.frame"))
}

#' @export
print.lps_gof <- function(x, digits = NULL, ...) {
  warn_unprinted(...)
  print(as.data.frame(x), digits = digits, ...)
  say(sprintf("Note: %s", attr(x, "notes")))
  invisible(x)
}

# The distances between a distribution and complete times.
gof_statistics <- function(d, x) {
  if (is.unsorted(x)) x <- sort.int(x, method = "quick")
  n <- length(x)
  i <- seq_len(n)
  log_cdf <- lps_cdf(d, x, log.p = TRUE)
  cdf <- exp(log_cdf)
  score <- stats::qnorm(log_cdf, log.p = TRUE)
  high <- which(cdf > 0.5)
  score[high] <- -stats::qnorm(lps_cdf(d, x[high], lower.tail = FALSE, log.p = TRUE), log.p = TRUE)
  score <- score - sum(score) / n
  score <- score / sqrt(sum(score^2) / (n - 1))
  if (anyNA(score) || x[1] == x[n]) score[] <- NA_real_
  log_u <- stats::pnorm(score, log.p = TRUE)
  log_v <- stats::pnorm(-score, log.p = TRUE)
  middle <- (i - 0.5) / n
  c(
    KS = max(abs(cdf - middle)) + 0.5 / n,
    W_star = (sum((exp(log_u) - middle)^2) + 1 / (12 * n)) * (1 + 0.5 / n),
    A_star = (-n - 2 * sum(middle * log_u + (1 - middle) * log_v)) * (1 + 0.75 / n + 2.25 / n^2),
    SS = sum((cdf - (i - 0.375) / (n + 0.25))^2)
  )
}

# The sorted times `x`, or NULL where the distances have no meaning, and `notes` on either.
complete_sample <- function(lifetimes) {
  without <- function(...) list(x = NULL, notes = paste0("KS, W*, A* and SS are NA: ", ...))
  extra <- complications(lifetimes)
  if (!is.null(extra)) {
    return(without("they need one complete sample, but the data have ", extra, "."))
  }
  rows <- tryCatch(expanded_rows(lifetimes, "each"), error = conditionMessage)
  if (is.character(rows)) return(without(rows))
  x <- sort(lifetimes$time[rows])
  ties <- is.unsorted(x, strictly = TRUE)
  list(x = x, notes = if (ties) "The times have ties, so the K-S p-value is approximate.")
}

method_note <- function(method) {
  if (method != "mle") {
    paste0("The likelihood and criteria are at the \"", method, "\" estimates, not the maximum.")
  }
}

# Why a fit that succeeded lacks a figure that its sample allows.
gof_remarks <- function(row, x) {
  if (row$status == "failed") return(NULL)
  c(
    if (is.na(row$AICc)) "AICc is NA: it needs two more observations than parameters.",
    if (is.na(row$HQIC)) "HQIC is NA: it needs three observations.",
    if (!is.null(x) && is.na(row$A_star)) {
      "W* and A* are NA: they need distinct times, with a fitted cdf strictly between 0 and 1."
    }
  )
}

gof_row <- function(fit, x) {
  k <- length(fit$coefficients)
  n <- fit$nobs
  deviance <- -2 * fit$loglik
  distances <- c(KS = NA_real_, W_star = NA, A_star = NA, SS = NA)
  p_value <- NA_real_
  if (!is.null(x) && fit$status != "failed") {
    d <- fitted_dist(fit)
    distances <- gof_statistics(d, x)
    # Its one warning is about ties, which have their note.
    p_value <- suppressWarnings(stats::ks.test(x, function(q) lps_cdf(d, q)))$p.value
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
