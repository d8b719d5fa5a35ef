# Whether the covariates' effects can be told apart.

# Adds each column's centre and scale.
check_covariates <- function(lifetimes) {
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
  for (one in if (all(target == "main")) "main" else unique(target)) {
    effects <- seq_along(names)[target == one & names != offset_name]
    dependent <- dependent_columns(covariates, effects, constant, centre)
    if (!length(dependent)) next
    terms <- setdiff(lifetimes$design$labels[dependent], names[dependent])
    fail(
      "The covariates in ", source(dependent[1]), " are collinear: ", ticked(names[dependent]),
      if (length(terms)) paste0(", of the term ", ticked(terms), ","),
      " is constant or follows from the others. Remove it."
    )
  }
  lifetimes$design[c("centre", "scale")] <- list(centre, scale)
  lifetimes
}

dependent_columns <- function(covariates, columns, constant, centre) {
  if (length(columns) < 2 || any(constant[columns])) return(columns[constant[columns]])
  # The correlations square the condition number, as the Hessian will.
  correlations <- cpp_correlations(covariates, columns, centre)
  # Where the diagonal dominates, no column is near the others.
  if (max(abs(correlations) %*% rep(1, length(columns))) < 1.99) return(NULL)
  decomposition <- qr.default(correlations, tol = 1e-11)
  columns[decomposition$pivot[-seq_len(decomposition$rank)]]
}
