# Whether the covariates' effects can be told apart.

# Adds each column's centre and scale.
check_covariates <- function(lifetimes) {
  covariates <- lifetimes$covariates
  names <- colnames(covariates)
  target <- column_targets(lifetimes)
  source <- function(j) if (target[j] == "main") "`x`" else paste0("`anc$", target[j], "`")
  ends <- vapply(seq_along(names), function(j) {
    column <- covariates[, j]
    c(min(column), max(column))
  }, c(0, 0))
  centre <- colMeans(covariates)
  scale <- (ends[2, ] - ends[1, ]) / 2
  names(scale) <- names
  size <- abs(ends[1, ]) + abs(ends[2, ])
  for (j in which(is.na(size) | size > 1e100 | (scale > 0 & scale < 1e-100))) {
    fail(
      "The covariate `", names[j], "` in ", source(j),
      " is infinite, or on a scale beyond 1e-100 to 1e100."
    )
  }
  constant <- scale <= 1e-14 * abs(centre)
  scale[constant] <- 1
  for (one in unique(target)) {
    effects <- which(target == one & names != offset_name)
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
  if (length(columns) < ncol(covariates)) covariates <- covariates[, columns]
  # The correlations square the condition number, as the Hessian will.
  products <- crossprod(covariates - rep(unname(centre)[columns], each = nrow(covariates)))
  dimnames(products) <- NULL
  norms <- sqrt(products[seq.int(1, length(products), length(columns) + 1)])
  decomposition <- qr.default(products / tcrossprod(norms), tol = 1e-11)
  columns[decomposition$pivot[-seq_len(decomposition$rank)]]
}
