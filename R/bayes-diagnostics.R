# Whether the chains have mixed, and the methods for the posterior and loo packages.

most_rhat <- 1.01

least_per_chain <- 100

# The posterior package's figures can take longer than the sampling, so a new run gets them only
# if the sampler's own rough measure leaves a doubt.
is_doubtful <- function(post) {
  worth <- post$efficiency * nrow(post$draws)
  post$efficiency < 0.25 || worth < 2.5 * least_per_chain * post$chains
}

# A column each for R-hat and the effective sizes; NA without the posterior package.
diagnose <- function(post) {
  figures <- c("rhat", "ess_bulk", "ess_tail")
  table <- matrix(NA_real_, ncol(post$draws), 3, dimnames = list(colnames(post$draws), figures))
  if (!is_installed("posterior")) return(table)
  for (figure in figures) {
    f <- getExportedValue("posterior", figure)
    # It warns of an effective size that it has capped. The ranks are those of the coefficients,
    # which may have rounded to a bound.
    table[, figure] <- suppressWarnings(apply(post$workings, 2, function(draws) {
      f(matrix(draws, ncol = post$chains))
    }))
  }
  table
}

mixing_note <- function(post, table) {
  least <- least_per_chain * post$chains
  advice <- " Ask for more `draws`, or give a firmer `prior`."
  if (!is_installed("posterior")) {
    worth <- post$efficiency * nrow(post$draws)
    note <- paste0("The draws are worth only about ", round(worth), " independent ones.", advice)
    return(if (worth < least) note)
  }
  poor <- which(table[, 1] > most_rhat | pmin(table[, 2], table[, 3], na.rm = TRUE) < least)
  if (!length(poor)) return(NULL)
  paste0(
    "The draws of ", ticked(rownames(table)[poor]), " are not reliable: R-hat is up to ",
    sprintf("%.3f", max(table[poor, 1])), " and the effective size down to ",
    round(min(table[poor, -1], na.rm = TRUE)), ", where ", most_rhat, " and ", least,
    " are wanted.", advice
  )
}

posterior_draws <- function(x, ...) {
  warn_unused(...)
  draws <- check_format(x, "x")$draws
  posterior::as_draws_array(array(
    draws, c(nrow(draws) / x$chains, x$chains, ncol(draws)), list(NULL, NULL, colnames(draws))
  ))
}

most_pointwise <- 2e8

# A row for each draw, and a column for each observation; a row of the data with a weight of 3 is
# three of those.
pointwise_logliks <- function(post) {
  fit <- check_format(post, "x")$fit
  rows <- expanded_rows(fit$data, "Leaving one observation out")
  if (as.double(length(rows)) * nrow(post$draws) > most_pointwise) {
    fail(
      "`x` has ", counted(nrow(post$draws), "draw"), " and ", counted(length(rows), "observation"),
      ", but their product may be at most 2e8."
    )
  }
  workings <- posterior_workings(post)
  covariates <- prediction_rows(fit, NULL)
  logliks <- with_progress_over(length(fit$data$time), nrow(workings), function(i) {
    row <- covariates[min(i, nrow(covariates)), , drop = FALSE]
    over_draws(fit, workings, row, 1, function(laws) {
      logliks_under(laws, lapply(fit$data[row_fields], function(field) field[rep(i, laws$count)]))
    })
  })
  logliks[, rows, drop = FALSE]
}

posterior_loo <- function(x, ...) {
  logliks <- pointwise_logliks(x)
  chain <- rep(seq_len(x$chains), each = nrow(logliks) / x$chains)
  likelihoods <- exp(sweep(logliks, 2, apply(logliks, 2, max)))
  loo::loo(logliks, r_eff = loo::relative_eff(likelihoods, chain), ...)
}

posterior_waic <- function(x, ...) {
  warn_unused(...)
  loo::waic(pointwise_logliks(x))
}
