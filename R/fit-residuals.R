#' Residuals of a fit, and samples from it
#'
#' A Cox-Snell residual is the fitted cumulative hazard at a row's time, counted from its entry and
#' allowing for `rtrunc`. If
#' the model is right these are a sample of the unit exponential law. A quantile residual is the
#' standard normal value with the same probability.
#'
#' A right-censored time gives a right-censored residual. A left- or interval-censored one gives the
#' residual at the middle, in probability, of its interval.
#'
#' `simulate()` draws uncensored times at the fitted rows' covariates, each between its entry and
#' its `rtrunc`, and each row as often as its weight says. With `newdata` it draws one time for each
#' of those rows, from time 0.
#'
#' @param object A result of [lps_fit()].
#' @param type `"coxsnell"` or `"quantile"`.
#' @param nsim Number of samples; at most 2^31 values in all.
#' @param seed If given, the seed for this call; the random stream is restored afterwards.
#' @param ... Unused.
#' @param newdata A data frame of covariates.
#' @return `residuals()`: one value per fitted row. With censoring, the attribute `"censoring"` says
#'   `"exact"`, `"right"`, `"left"` or `"interval"` for each. `simulate()`: a data frame with one
#'   column per sample, and the attribute `"seed"` that [stats::simulate()] describes.
#' @examples
#' fit <- lps_fit(aircon, "lindleylog")
#' qqnorm(residuals(fit, "quantile"))
#' head(simulate(fit, 2, seed = 1))
#' @importFrom stats residuals simulate
#' @export
residuals.lps_fit <- function(object, type = c("coxsnell", "quantile"), ...) {
  warn_unused(...)
  check_usable(object)
  if (is.character(type)) type <- sub("-", "", tolower(type), fixed = TRUE)
  type <- check_choice(type, c("coxsnell", "quantile"), "type")
  lifetimes <- object$data
  if (!is.null(lifetimes$bhazard)) {
    fail("`object` has `bhazard`, and a residual would need that hazard's integral over each life.")
  }
  log_s <- observed_log_survival(object, lifetimes$time)
  if (!is.null(lifetimes$upper)) {
    censoring <- censoring_of(lifetimes)
    closed <- censoring %in% c("left", "interval")
    drop <- observed_log_survival(object, lifetimes$upper) - log_s
    log_s[closed] <- log_s[closed] + log1p(expm1(drop[closed]) / 2)
  }
  values <- if (type == "coxsnell") -log_s else normal_scores(-log_s)
  if (!is.null(lifetimes$upper)) attr(values, "censoring") <- censoring
  values
}

# At one time per fitted row.
fitted_log_survival <- function(fit, times) {
  row_log_survival(row_laws(fit, fit$data$covariates), times)
}

# Each row's log survival at its `entry`, and that less the fall to its `rtrunc`.
observation_window <- function(fit) {
  at <- function(times, none) if (is.null(times)) none else fitted_log_survival(fit, times)
  start <- at(fit$data$entry, 0)
  end <- at(fit$data$rtrunc, -Inf)
  list(start = start, fall = replace(end, fit$data$rtrunc == Inf, -Inf) - start)
}

# The same, given that the row was observed at all.
observed_log_survival <- function(fit, times) {
  window <- observation_window(fit)
  log_s <- fitted_log_survival(fit, times) - window$start
  if (is.null(fit$data$rtrunc)) return(log_s)
  log_s + log(-expm1(pmin(window$fall - log_s, 0, na.rm = TRUE))) - log(-expm1(window$fall))
}

#' @rdname residuals.lps_fit
#' @export
simulate.lps_fit <- function(object, nsim = 1, seed = NULL, ..., newdata = NULL) {
  warn_unused(...)
  check_usable(object)
  covariates <- prediction_rows(object, newdata)
  rows <- if (is.null(newdata)) expanded_rows(object$data, "simulate()") else seq_len(nrow(newdata))
  nsim <- check_count(nsim, "nsim", most = .Machine$integer.max %/% max(1, length(rows)))
  laws <- take_laws(row_laws(object, covariates), rows)
  window <- if (is.null(newdata)) observation_window(object) else list(start = 0, fall = -Inf)
  window <- lapply(window, function(one) if (length(one) > 1) one[rows] else one)
  check_seed(seed)
  state <- if (is.null(seed)) random_state() else structure(seed, kind = as.list(RNGkind()))
  # Short samples share a call.
  batches <- batch_sizes(nsim, 1 + 1e4 %/% max(1, length(rows)))
  samples <- unlist(with_seed(seed, lapply(batches, function(size) {
    log_s <- -stats::rexp(length(rows) * size)
    if (any(window$fall > -Inf)) log_s <- log1p(-expm1(window$fall) * expm1(log_s))
    times <- row_quantile(take_laws(laws, rep(seq_along(rows), size)), window$start + log_s)
    dim(times) <- c(length(rows), size)
    lapply(seq_len(size), function(i) times[, i])
  })), recursive = FALSE)
  structure(list2DF(stats::setNames(samples, paste0("sim_", seq_len(nsim)))), seed = state)
}

# Of Cox-Snell residuals. Before R 4.3, qnorm() keeps only five digits far out.
normal_scores <- function(residuals) {
  standard <- new_dist(model_table$lognormal, c(beta = 1, alpha = 1))
  residuals[] <- cpp_law_log_quantile(standard, -residuals, FALSE)
  residuals
}
