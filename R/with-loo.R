# A posterior in the posterior and loo packages.

posterior_draws <- function(x, ...) {
  warn_unused(...)
  draws <- check_format(x, "x")$draws
  posterior::as_draws_array(array(
    draws, c(nrow(draws) / x$chains, x$chains, ncol(draws)), list(NULL, NULL, colnames(draws))
  ))
}

most_pointwise <- 2e8

# A row for each draw, and a column for each observation; a row of the data with a weight of 3 is
# three of those. A unit's rows are one observation, and so are those that share a frailty.
pointwise_logliks <- function(post) {
  fit <- check_format(post, "x")$fit
  lifetimes <- fit$data
  is_shared <- identical(lifetimes$frailty, "shared")
  if (!is_shared) lifetimes$cluster <- NULL
  sets <- numbered(cluster_of_rows(lifetimes))
  rows <- seq_len(max(sets))
  if (!is_shared) {
    rows <- expanded_rows(take_rows(lifetimes, !duplicated(sets)), "Leaving one observation out")
  }
  if (as.double(max(length(rows), length(sets))) * nrow(post$draws) > most_pointwise) {
    fail(
      "`x` has ", counted(nrow(post$draws), "draw"), " and ", counted(length(rows), "observation"),
      ", but their product may be at most 2e8."
    )
  }
  logliks <- cpp_sums_by(logliks_by_row(fit, posterior_workings(post)), sets, max(sets))
  t(logliks[rows, , drop = FALSE])
}

posterior_loo <- function(x, ..., r_eff = NULL, save_psis = FALSE, cores = getOption("mc.cores", 1),
                          is_method = c("psis", "tis", "sis")) {
  warn_unused(...)
  save_psis <- check_flag(save_psis, "save_psis")
  cores <- check_count(cores, "cores")
  is_method <- check_choice(is_method, c("psis", "tis", "sis"), "is_method")
  logliks <- pointwise_logliks(x)
  if (is.null(r_eff)) {
    chain <- rep(seq_len(x$chains), each = nrow(logliks) / x$chains)
    likelihoods <- exp(sweep(logliks, 2, apply(logliks, 2, max)))
    r_eff <- loo::relative_eff(likelihoods, chain, cores = cores)
    # A row that says nothing, such as one censored at time 0, has no autocorrelation.
    r_eff[!is.finite(r_eff)] <- 1
  } else {
    r_eff <- check_efficiencies(r_eff, ncol(logliks))
  }
  loo::loo(logliks, r_eff = r_eff, save_psis = save_psis, cores = cores, is_method = is_method)
}

# To loo, NA means independent draws.
check_efficiencies <- function(r_eff, count) {
  r_eff <- check_numeric(r_eff, "r_eff")
  if (all(is.na(r_eff))) r_eff[] <- 1
  if (!length(r_eff) %in% c(1, count) || !all(is.finite(r_eff) & r_eff > 0)) {
    fail("`r_eff` must be one positive number, or one for each of the ", count, " observations.")
  }
  rep_len(as.double(r_eff), count)
}

posterior_waic <- function(x, ...) {
  warn_unused(...)
  loo::waic(pointwise_logliks(x))
}
