# Samples from a fit.

#' @rdname residuals.lps_fit
#' @export
simulate.lps_fit <- function(object, nsim = 1, seed = NULL, ..., newdata = NULL) {
  warn_unused(...)
  check_usable(object)
  if (!is.null(object$data$bhazard)) {
    warn(
      "`object` has `bhazard`, which is known only at the observed times. These times come from ",
      "the excess hazard alone, with no background hazard."
    )
  }
  if (is.null(newdata) && has_continued_rows(object$data)) {
    fail(
      "`object` has start-stop rows that continue each other, and simulate() would need each ",
      "unit's covariates beyond its last row. Give `newdata`."
    )
  }
  covariates <- prediction_rows(object, newdata)
  rows <- if (is.null(newdata)) expanded_rows(object$data, "simulate()") else seq_len(nrow(newdata))
  nsim <- check_count(nsim, "nsim", most = .Machine$integer.max %/% max(1, length(rows)))
  laws <- take_laws(row_laws(object, covariates), rows)
  window <- if (is.null(newdata)) observation_window(object) else list(start = 0, fall = -Inf)
  window <- lapply(window, function(one) if (length(one) > 1) one[rows] else one)
  check_seed(seed)
  state <- seed_attribute(seed)
  frailties <- if (is.null(newdata)) frailty_sampler(object, rows)
  if (!is.null(frailties)) {
    laws <- conditional_laws(laws)
    window$start <- row_log_survival(laws, entry_times(object$data)[rows])
  }
  # Short samples share a call.
  batches <- batch_sizes(nsim, 1 + 1e4 %/% max(1, length(rows)))
  samples <- unlist(with_seed(seed, lapply(batches, function(size) {
    log_s <- -stats::rexp(length(rows) * size)
    if (!is.null(frailties)) log_s <- log_s / frailties(size)
    if (any(window$fall > -Inf)) log_s <- log1p(-expm1(window$fall) * expm1(log_s))
    times <- row_quantile(take_laws(laws, rep(seq_along(rows), size)), window$start + log_s)
    dim(times) <- c(length(rows), size)
    lapply(seq_len(size), function(i) times[, i])
  })), recursive = FALSE)
  structure(list2DF(stats::setNames(samples, paste0("sim_", seq_len(nsim)))), seed = state)
}

seed_attribute <- function(seed) {
  if (is.null(seed)) random_state() else structure(seed, kind = as.list(RNGkind()))
}

has_continued_rows <- function(lifetimes) {
  has_long_units(lifetimes) ||
    (!is.null(lifetimes$frailty) && any(entry_times(lifetimes) > 0 & !enters_late(lifetimes)))
}

# A function that draws the shared frailty of each of `rows`, for so many samples in turn; NULL if
# the rows share none.
frailty_sampler <- function(fit, rows) {
  if (!identical(fit$data$frailty, "shared")) return(NULL)
  sets <- frailty_sets(fit$data)
  survived <- cluster_hazards(fit, sets)$before
  function(size) {
    drawn <- draw_frailties(fit$model$frailty, exp(fit$working[["variance"]]), rep(survived, size))
    c(matrix(drawn, ncol = size)[sets$of[rows], ])
  }
}
