# What the default priors take from the data. None of it changes when rows are split in time or
# copies become weights.

# A list of
#   failures    their number
#   covariates  their mean
#   time        their median time, adjusted to those covariates
#   residual    the deviation of their log times about a regression on the covariates
#   roots       for each column, the covariance_root() of the set that shares its prior: the
#               `defaults` that act on one thing, or else itself
typical_unit <- function(lifetimes, model = NULL, defaults = NULL) {
  time <- lifetimes$time
  upper <- if (is.null(lifetimes$upper)) time else lifetimes$upper
  weights <- if (is.null(lifetimes$weights)) rep(1, length(time)) else lifetimes$weights
  failed <- upper < Inf
  x <- if (is.null(lifetimes$covariates)) matrix(0, length(time), 0) else lifetimes$covariates
  centre <- colSums(x[failed, , drop = FALSE] * (weights[failed] / sum(weights[failed])))
  x <- x - rep(centre, each = nrow(x))
  timed <- failed & upper > 0
  typical <- c(
    list(failures = sum(weights[failed]), covariates = centre),
    failure_scatter(time[timed], upper[timed], x[timed, , drop = FALSE], weights[timed])
  )
  if (!ncol(x)) return(typical)
  # A unit weighs 1 for failing, and up to 1 for its time at risk.
  lived <- function(times) if (is.null(times)) 0 else times / (times + typical$time)
  masses <- weights * (failed + lived(time) - lived(lifetimes$entry))
  sets <- ifelse(colnames(x) %in% defaults, acts_on(model, lifetimes), seq_len(ncol(x)))
  roots <- lapply(split(seq_len(ncol(x)), sets), function(own) {
    covariance_root(x[, own, drop = FALSE], masses / sum(masses))
  })
  typical$roots <- stats::setNames(roots[as.character(sets)], colnames(x))
  typical
}

failure_scatter <- function(time, upper, x, weights) {
  if (!length(time)) return(list(time = 1, residual = 1))
  logs <- log(ifelse(time > 0, time, upper))
  line <- stats::lm.wfit(cbind(1, x), logs, weights)
  spare <- sum(weights) - line$rank
  # An interval hides the scatter within it.
  hidden <- pmin(log(upper / time)^2 / 12, 1)
  variance <- if (spare >= 1) sum(weights * (line$residuals^2 + hidden)) / spare else 1
  list(
    time = exp(line$coefficients[[1]] + weighted_quantiles(line$residuals, weights, 0.5)),
    residual = max(sqrt(variance), 1e-3)
  )
}

weighted_quantiles <- function(x, weights, probs) {
  order <- order(x)
  reached <- cumsum(weights[order])
  x[order][findInterval(probs * reached[length(x)], reached, left.open = TRUE) + 1]
}

# The lower triangular `factor` L whose crossproduct is the covariance of the columns of `x`, and
# the `deviations` of a normal law with that precision.
covariance_root <- function(x, shares) {
  x <- x - rep(colSums(x * shares), each = nrow(x))
  units <- apply(x, 2, unit_of)
  x <- x / rep(units, each = nrow(x))
  # Where a few far values rule a column's deviation, its interquartile range stands for it.
  between <- apply(x, 2, function(column) diff(weighted_quantiles(column, shares, c(1, 3) / 4)))
  ratio <- between / sqrt(colSums(x^2 * shares))
  units <- units * ifelse(ratio > 0 & ratio < 0.1, ratio, 1)
  back <- rev(seq_len(ncol(x)))
  factor <- qr.R(qr(x[, back, drop = FALSE] * sqrt(shares), tol = 0))[back, back, drop = FALSE]
  dimnames(factor) <- list(colnames(x), colnames(x))
  inverse <- forwardsolve(factor, diag(ncol(x)))
  list(factor = factor * rep(units, each = ncol(x)), deviations = sqrt(rowSums(inverse^2)) / units)
}
