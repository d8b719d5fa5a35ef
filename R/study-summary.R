# From a study's fits to its table.

# `results` has one element per chunk, whose samples had that element of `sizes`.
new_study <- function(design, results, sizes) {
  cells <- expand.grid(n = design$n, method = seq_along(design$method))
  tables <- Map(function(n, method) {
    join_tables(lapply(results[sizes == n], `[[`, method))
  }, cells$n, cells$method)
  parameters <- names(design$truth)
  rows <- expand.grid(cell = seq_len(nrow(cells)), parameter = seq_along(parameters))
  rows <- rows[order(cells$method[rows$cell]), ]
  figures <- as.data.frame(do.call(rbind, Map(function(cell, j) {
    summarise_parameter(tables[[cell]], j, design$truth[[j]], design$bounds[[parameters[j]]])
  }, rows$cell, rows$parameter)))
  before_method <- seq_len(match("true", names(figures)) - 1)
  study <- data.frame(
    parameter = parameters[rows$parameter], n = cells$n[rows$cell], figures[before_method],
    method = design$method[cells$method[rows$cell]], figures[-before_method]
  )
  if (is.null(design$bounds)) study[c("within", "within_se")] <- NULL

  fits <- join_tables(tables)
  estimates <- data.frame(
    method = rep(design$method[cells$method], each = design$reps),
    n = rep(cells$n, each = design$reps), replicate = seq_len(design$reps), status = fits$status
  )
  # A custom law may have a parameter called `n`.
  labels <- make.unique(c(names(estimates), parameters))[-seq_along(estimates)]
  for (j in seq_along(parameters)) estimates[[labels[j]]] <- fits$values[, j]
  structure(study,
    class = c("lps_study", "data.frame"), format = format_version, design = design,
    estimates = estimates, failures = count_causes(fits$causes)
  )
}

summarise_parameter <- function(table, j, truth, bounds) {
  column <- function(block) table$values[, j + (block - 1) * ncol(table$values) / 3]
  estimates <- column(1)[table$status != "failed"]
  has_interval <- !is.na(column(2)) & !is.na(column(3))
  lower <- column(2)[has_interval]
  upper <- column(3)[has_interval]
  covered <- lower <= truth & truth <= upper
  within <- if (length(bounds)) (bounds[1] <= column(1) & column(1) <= bounds[2]) %in% TRUE
  unit <- unit_of(estimates - truth)
  errors <- (estimates - truth) / unit
  rmse <- if (unit == Inf) 1 else sqrt(average(errors^2))
  c(
    mean = average(estimates), bias = average(estimates - truth), rmse = unit * rmse,
    coverage = average(covered), width = average(upper - lower),
    boundary = mean(table$status == "boundary"), limit = mean(table$status == "limit"),
    failed = mean(table$status == "failed"), bias_se = unit * error_of_mean(errors),
    # By the delta method.
    rmse_se = unit * error_of_mean(errors^2) / (2 * max(rmse, .Machine$double.xmin)),
    coverage_se = error_of_share(covered), width_se = error_of_mean(upper - lower),
    true = truth, median = stats::median(estimates), intervals = mean(has_interval),
    reps = length(table$status), within = average(within), within_se = error_of_share(within)
  )
}

average <- function(values) if (length(values)) mean(values) else NA_real_

error_of_mean <- function(values) {
  if (length(values) < 2 || !all(is.finite(values))) return(NA_real_)
  deviation_of(values) / sqrt(length(values))
}

error_of_share <- function(hits) sqrt(average(hits) * (1 - average(hits)) / length(hits))
