# The groups of rows for which a regression's curves are drawn.

# The rows of each group, under its label; NULL without covariates. Where the labels are the levels
# of one factor, its name is their "title".
covariate_groups <- function(fit) {
  covariates <- fit$data$covariates
  if (is.null(covariates)) return(NULL)
  variables <- grouping_variables(fit$data)
  is_factor <- vapply(variables, function(values) is.factor(values) || is.character(values), NA)
  if (length(variables) == 1 && is_factor && length(unique(variables[[1]])) <= 7) {
    groups <- split(seq_len(nrow(covariates)), variables[[1]], drop = TRUE)
    return(structure(groups, title = names(variables)))
  }
  risk <- row_risk(fit, covariates)
  groups <- equal_rows(variables, length(risk))
  if (length(groups) > 4) return(risk_thirds(risk))
  first <- vapply(groups, `[`, 0L, 1)
  names(groups) <- vapply(first, function(row) in_words(lapply(variables, `[`, row)), "")
  groups[order(risk[first])]
}

# The variables as the user knows them; the columns, if some are matrices or the fit has no frame.
grouping_variables <- function(lifetimes) {
  variables <- as.list(lifetimes$frame)
  if (!is.null(lifetimes$formula)) variables <- variables[-1]
  if (length(variables) && !any(vapply(variables, is.matrix, NA))) return(variables)
  as.list(as.data.frame(uncentred(lifetimes$covariates, lifetimes$design)))
}

risk_thirds <- function(risk) {
  cuts <- stats::quantile(risk, 1:2 / 3)
  third <- 1 + (risk > cuts[1] | risk == max(risk)) + (risk > cuts[2])
  labels <- paste(c("Low", "Middle", "High"), "risk")
  split(seq_along(risk), factor(third, 1:3, labels), drop = TRUE)
}

# The level at which a curve's survival ends; NA for a model without a cure.
curve_cure <- function(curve) {
  if (!has_cure(curve$fit$model)) return(NA_real_)
  laws <- row_laws(curve$fit, curve$lifetimes$covariates)
  alive <- row_log_survival(laws, rep(earliest_entry(curve$lifetimes), laws$count))
  weights <- if (laws$count > 1) curve$lifetimes$weights
  if (is.null(weights)) weights <- rep(1, laws$count)
  stats::weighted.mean(exp(row_log_cure(laws) - alive), weights)
}
