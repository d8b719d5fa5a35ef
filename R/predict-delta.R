# The delta method. Its differences run along axes of the covariance, so strongly correlated
# estimates cause no cancellation.

# A matrix with a row per located coefficient, whose product with its transpose is their covariance.
covariance_axes <- function(fit) {
  located <- names(which(diag(fit$covariance) > 0))
  if (!length(located)) return(matrix(0, 0, 0))
  covariance <- fit$covariance[located, located, drop = FALSE]
  axes <- eigen(stats::cov2cor(covariance), symmetric = TRUE)
  spread <- outer(sqrt(diag(covariance)), sqrt(pmax(axes$values, 0))) * axes$vectors
  `dimnames<-`(spread, list(located, NULL))
}

# A list of the slopes of predictor(working) along each axis; NULL without standard errors.
axis_slopes <- function(fit, predictor) {
  if (is.null(fit$covariance)) return(NULL)
  axes <- covariance_axes(fit)
  located <- rownames(axes)
  lapply(seq_along(located), function(k) {
    finite_slope(function(share) {
      predictor(replace(fit$working, located, fit$working[located] + share * axes[, k]))
    }, step_within(axes[located %in% setdiff(fit$model$free, "beta"), k]))
  })
}

# A share of an axis that is small beside how far the axis moves each shape.
step_within <- function(reach) 1e-4 / max(abs(c(1, reach)), na.rm = TRUE)

root_of_squares <- function(slopes) {
  if (is.null(slopes)) NA_real_ else sqrt(Reduce(function(sum, slope) sum + slope^2, slopes, 0))
}

# The standard error of each element of predictor(working).
delta_method_error <- function(fit, predictor) {
  unless_runaway(fit, predictor, root_of_squares(axis_slopes(fit, predictor)))
}

# Where an effect has run off, as for a group without events, whatever it acts on has levelled off
# and seems certain. Such `errors` become NA.
unless_runaway <- function(fit, predictor, errors) {
  moved <- moves_with_runaway(fit, predictor, errors)
  if (any(moved)) replace(rep_len(errors, length(moved)), moved, NA) else errors
}

# Whether each element of predictor(working) changes by more than `little` when such an effect comes
# back to 0.
moves_with_runaway <- function(fit, predictor, little) {
  located <- rownames(fit$covariance)
  effects <- intersect(names(fit$data$design$scale), located)
  runaways <- effects[fit$places[effects] != "inside" & fit$covariance[cbind(effects, effects)] > 0]
  Reduce(`|`, init = FALSE, lapply(runaways, function(name) {
    along <- fit$covariance[, name] / fit$covariance[name, name]
    back <- replace(fit$working, located, fit$working[located] - along * fit$working[[name]])
    (abs(predictor(back) - predictor(fit$working)) > little + 1e-9) %in% TRUE
  }))
}

# Two columns of limits, taken `back` from the scale of the estimates.
wald_limits <- function(estimate, error, level, back = identity) {
  margin <- stats::qnorm((1 + level) / 2) * error
  ends <- list(back(estimate - margin), back(estimate + margin))
  cbind(do.call(pmin, ends), do.call(pmax, ends))
}

# The same for predictor(laws), which has `each` values per row. However many effects there are, a
# row has few linear predictors, so the axes are those of their covariance, row by row.
row_errors <- function(fit, covariates, predictor, each) {
  count <- nrow(covariates)
  if (is.null(fit$covariance) || !count) return(rep(NA_real_, count * each))
  at_working <- function(working) predictor(row_laws(fit, covariates, working))
  # With a shared scale, a row's beta is no linear predictor.
  if (!is.null(fit$data$design$shared)) {
    return(rep_len(delta_method_error(fit, at_working), count * each))
  }
  laws <- row_laws(fit, covariates)
  rest <- predictor_loadings(fit, covariates)
  slopes <- list()
  # Gram and Schmidt's process. The parameters that all rows share come first, and so stay shared.
  while (length(rest)) {
    size <- sqrt(rowSums(rest[[1]]^2))
    unit <- rest[[1]] / pmax(size, 1e-300)
    units <- lapply(rest, function(loading) {
      unit[rep_len(seq_len(nrow(unit)), nrow(loading)), , drop = FALSE]
    })
    moves <- Map(function(loading, unit) rowSums(loading * unit), rest, units)
    slopes <- c(slopes, list(finite_slope(function(share) {
      move <- function(laws, slot) moved_laws(laws, slot, share * moves[[slot]])
      predictor(Reduce(move, names(moves), laws))
    }, step_within(unlist(moves[!names(moves) %in% c("beta", "main")])))))
    rest <- Map(function(loading, unit, move) loading - move * unit, rest, units, moves)[-1]
  }
  unless_runaway(fit, at_working, rep_len(root_of_squares(slopes), count * each))
}

# For each linear predictor that is uncertain, its loadings on the axes: one row, or one per row.
predictor_loadings <- function(fit, covariates) {
  axes <- covariance_axes(fit)
  slots <- column_slots(fit)[colnames(covariates) %in% rownames(axes)]
  covariates <- covariates[, colnames(covariates) %in% rownames(axes), drop = FALSE]
  shared <- setdiff(intersect(rownames(axes), fit$model$free), slots)
  sapply(c(shared, unique(slots)), function(slot) {
    columns <- covariates[, slots == slot, drop = FALSE]
    if (slot %in% shared) return(axes[slot, , drop = FALSE])
    loading <- columns %*% axes[colnames(columns), , drop = FALSE]
    has_intercept <- slot %in% intersect(rownames(axes), fit$model$free)
    if (has_intercept) loading + rep(axes[slot, ], each = nrow(loading)) else loading
  }, simplify = FALSE)
}
