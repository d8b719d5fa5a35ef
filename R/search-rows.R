# The likelihood row by row, from the same evaluator that the search adds up.

# Calls use(problem, terms, settings) for a fit's rows, with those `weights`.
with_row_problem <- function(fit, weights, use) {
  lifetimes <- fit$data
  lifetimes["weights"] <- list(weights)
  terms <- likelihood_terms(lifetimes)
  # A plain sample leaves these out where they are trivial.
  if (is.null(terms$groups[[1]]$rows)) terms$groups[[1]]$rows <- seq_along(lifetimes$time)
  if (is.null(terms$log_widths)) terms$log_widths <- 0
  settings <- search_settings(fit$model, lifetimes$design, fit$held)
  problem <- cpp_problem(terms, settings)
  on.exit(cpp_release(problem))
  use(problem, terms, settings)
}

# From a row for each term to one for each row of the data. A truncated row has two terms, and one
# that is censored at time 0 has none. `into` says which row of the result each is added to.
summed_by_row <- function(values, terms, into) {
  rows <- unlist(lapply(terms$groups, `[[`, "rows"))
  cpp_sums_by(values, into[rows], max(into))
}

# Each row's log-likelihood, without its weight: a column for each row of `workings`. Under a
# frailty only the sums over clusters have a meaning, and weights within clusters stay.
logliks_by_row <- function(fit, workings = rbind(fit$working)) {
  weights <- if (identical(fit$data$frailty, "shared")) fit$data$weights
  with_row_problem(fit, weights, function(problem, terms, settings) {
    points <- lapply(seq_len(nrow(workings)), function(i) full_start(workings[i, ], settings))
    logliks <- cpp_row_terms(problem, points)
    summed_by_row(logliks, terms, seq_along(fit$data$time)) + terms$log_widths
  })
}

# Each row's weighted slopes in the working forms of the coefficients `names`, one column each.
row_scores <- function(fit, names, into = seq_along(fit$data$time)) {
  with_row_problem(fit, fit$data$weights, function(problem, terms, settings) {
    axes <- sort(match(names, names(settings$held)))
    found <- cpp_row_scores(problem, full_start(fit$working, settings), axes - 1L)
    back <- solve(found$jacobian[axes, axes, drop = FALSE], tol = 0)
    colnames(back) <- names(settings$held)[axes]
    summed_by_row(found$scores, terms, into) %*% back[, names, drop = FALSE]
  })
}
