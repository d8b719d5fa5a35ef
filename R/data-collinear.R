# Whether the covariates' effects can be told apart.

# Adds each column's centre and scale. A column that follows from the others is refused, as in a
# resample, or else dropped.
check_covariates <- function(lifetimes, drop_aliased) {
  covariates <- lifetimes$covariates
  names <- dimnames(covariates)[[2]]
  target <- column_targets(lifetimes)
  source <- function(j) if (target[j] == "main") "`x`" else paste0("`anc$", target[j], "`")
  spans <- cpp_column_spans(covariates)
  centre <- spans[1, ]
  scale <- (spans[3, ] - spans[2, ]) / 2
  names(centre) <- names(scale) <- names
  size <- abs(spans[2, ]) + abs(spans[3, ])
  for (j in seq_along(names)[is.na(centre) | size > 1e100 | (scale > 0 & scale < 1e-100)]) {
    fail(
      "The covariate `", names[j], "` in ", source(j),
      " is infinite, or on a scale beyond 1e-100 to 1e100."
    )
  }
  constant <- scale <= 1e-14 * abs(centre)
  scale[constant] <- 1
  lifetimes$design[c("centre", "scale")] <- list(centre, scale)
  aliased <- NULL
  for (one in if (all(target == "main")) "main" else unique(target)) {
    effects <- seq_along(names)[target == one & names != offset_name]
    dependent <- dependent_columns(covariates, effects, constant, centre)
    if (!length(dependent)) next
    terms <- setdiff(lifetimes$design$labels[dependent], names[dependent])
    cause <- paste0(
      "The covariates in ", source(dependent[1]), " are collinear: ", ticked(names[dependent]),
      if (length(terms)) paste0(", of the term ", ticked(terms), ","),
      " is constant or follows from the others."
    )
    if (!drop_aliased) fail(cause)
    warn(cause, " It is aliased, and left out.")
    aliased <- c(aliased, dependent)
  }
  if (is.null(aliased)) lifetimes else without_aliased(lifetimes, aliased)
}

# The design's `aliases` say which of the formulas' columns are `kept`, and hold the `relations`
# that the fitted rows obey: each a column of weights for 1 and for the formulas' columns.
without_aliased <- function(lifetimes, aliased) {
  design <- lifetimes$design
  kept <- !seq_along(design$scale) %in% aliased
  standard <- scale(lifetimes$covariates, design$centre, design$scale)
  relations <- vapply(aliased, function(j) {
    others <- kept & design$target == design$target[j] & names(design$scale) != offset_name
    weights <- replace(numeric(length(kept)), j, 1)
    weights[others] <- -qr.coef(qr(standard[, others, drop = FALSE], 1e-14), standard[, j])
    weights <- weights / design$scale
    c(-sum(weights * design$centre), weights)
  }, numeric(length(kept) + 1))
  colnames(relations) <- names(design$scale)[aliased]
  lifetimes$design$aliases <- list(kept = kept, relations = relations, target = design$target)
  keep_columns(lifetimes, kept)
}

# The kept columns of new rows. A row that breaks a relation, as one in an empty cell does, is NA:
# its prediction would depend on which column was dropped.
estimable_rows <- function(covariates, aliases) {
  if (is.null(aliases)) return(covariates)
  whole <- cbind(1, covariates)
  size <- 1 + 1e-6 * abs(whole) %*% abs(aliases$relations)
  unknown <- which(rowSums(abs(whole %*% aliases$relations) > 1e-4 * size) > 0)
  if (length(unknown)) {
    warn(
      "The fit says nothing of ", counted(length(unknown), "new row"), ", since ",
      ticked(colnames(aliases$relations)), " is aliased. The results there are NA."
    )
  }
  covariates[unknown, ] <- NA
  covariates[, aliases$kept, drop = FALSE]
}

dependent_columns <- function(covariates, columns, constant, centre) {
  fixed <- columns[constant[columns]]
  columns <- columns[!constant[columns]]
  if (length(columns) < 2) return(fixed)
  # The correlations square the condition number, as the Hessian will.
  correlations <- cpp_correlations(covariates, columns, centre)
  # Where the diagonal dominates, no column is near the others.
  if (max(abs(correlations) %*% rep(1, length(columns))) < 1.99) return(fixed)
  decomposition <- qr.default(correlations, tol = 1e-11)
  sort(c(fixed, columns[decomposition$pivot[-seq_len(decomposition$rank)]]))
}
