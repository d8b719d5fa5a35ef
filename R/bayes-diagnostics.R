# Whether the chains have mixed.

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
