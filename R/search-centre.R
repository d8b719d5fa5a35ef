# The centre of the covariates. A time, hazard or odds effect has no intercept, so it is measured
# from the weighted mean of the rows that failed, which no coding of the data can move.

# Gives the design its `origin`, as `centre` asks. A centre of the user's own is used at once.
with_origin <- function(lifetimes, centre) {
  is_own <- is.data.frame(centre)
  if (!is_own && !(is.logical(centre) && length(centre) == 1 && !is.na(centre))) {
    fail("`centre` must be TRUE, FALSE or a data frame with one row of covariates.")
  }
  design <- lifetimes$design
  if (is.null(design) && is_own) warn("`centre` is not used, since the model has no covariates.")
  if (is.null(design) || isFALSE(centre)) return(lifetimes)
  origin <- if (is_own) read_centre(design, centre) else mean_of_failures(lifetimes)
  origin[names(origin) == offset_name] <- 0
  lifetimes$design$origin <- origin
  if (is_own) centred(lifetimes) else lifetimes
}

# Each row's weight if it failed, and 0 if it was right-censored.
failure_weights <- function(lifetimes) {
  failed <- if (is.null(lifetimes$upper)) rep(1, length(lifetimes$time)) else lifetimes$upper < Inf
  if (is.null(lifetimes$weights)) as.double(failed) else lifetimes$weights * failed
}

mean_of_failures <- function(lifetimes) {
  weights <- failure_weights(lifetimes)
  c(weights %*% lifetimes$covariates / sum(weights), recursive = TRUE) + 0 * lifetimes$design$scale
}

read_centre <- function(design, centre) {
  if (nrow(centre) != 1) fail("`centre` must have one row, but it has ", nrow(centre), ".")
  # An offset is not centred, so its columns need not be given.
  inputs <- input_columns(design)
  for (name in setdiff(offset_inputs(design), names(centre))) centre[[name]] <- inputs[[name]][1]
  origin <- blaming("centre", new_covariates(design, centre))[1, ]
  if (!all(is.finite(origin[names(origin) != offset_name]))) {
    fail("`centre` must give every covariate a finite value, in a cell that has data.")
  }
  # Beyond that, differences from the centre would lose the data's own digits.
  if (any(abs(origin - design$centre) > 1e8 * design$scale, na.rm = TRUE)) {
    fail("`centre` is over 1e8 standard deviations from the data.")
  }
  origin
}

# The data as `model` is fitted to them. They stay at zero covariates where its parameters can take
# up the difference, so that the coefficients are the customary ones. A value in `fixed` means what
# the coefficient of that name does in the free fit.
centred_for <- function(lifetimes, model, fixed = NULL) {
  if (is.null(lifetimes$design$origin)) return(lifetimes)
  lifetimes$design$shared <- shared_by_rows(model, lifetimes)
  needed <- !is.null(lifetimes$design$shared) || (
    !absorbs_origin(model, lifetimes) &&
      (!length(fixed) || !absorbs_origin(with_fixed(model, fixed), lifetimes))
  )
  if (needed) centred(lifetimes) else lifetimes
}

# A fit's data with only the `kept` columns, for a fit of the same model that is nested in it.
without_columns <- function(fit, kept) {
  lifetimes <- keep_columns(fit$data, kept)
  if (absorbs_origin(fit$model, fit$data) || is_centred(fit$data$design)) {
    centred_for(lifetimes, fit$model)
  } else {
    lifetimes
  }
}

# What the rows have in common where covariates act on a power alpha: a "scale", Prentice's "mu", or
# NULL for beta. Where each value of alpha has a beta of its own, the three are one model.
shared_by_rows <- function(model, lifetimes) {
  targets <- column_targets(lifetimes)
  if (!any(targets == "alpha") || !inherits(model, "lps_model")) return(NULL)
  if (!has_scale(model) || choice_of(model, "clock") %in% family_names$with_rate) return(NULL)
  covariates <- lifetimes$covariates
  cells <- equal_rows(asplit(covariates[, targets == "alpha", drop = FALSE], 2), nrow(covariates))
  acting <- replace(acts_on(model, lifetimes), colnames(covariates) == offset_name, "")
  tells_cells_apart <- function(parameter) {
    if (length(cells) > 1 + sum(acting == parameter)) return(FALSE)
    reach <- qr(cbind(1, scale(covariates[, acting == parameter, drop = FALSE])))
    indicators <- outer(set_of_rows(cells, nrow(covariates)), seq_along(cells), `==`)
    max(abs(qr.resid(reach, indicators + 0))) < 1e-7
  }
  if (all(vapply(intersect(c("beta", "delta"), model$free), tells_cells_apart, NA))) return(NULL)
  if (has_branches(model)) "mu" else "scale"
}

# Whether a constant added to the main effects only changes the model's parameters.
absorbs_origin <- function(model, lifetimes) {
  targets <- column_targets(lifetimes)
  if (!any(targets == "main" & names(lifetimes$design$scale) != offset_name)) return(TRUE)
  effect <- choice_of(model, "effect")
  if (inherits(model, "lps_custom")) return(custom_absorbs(with_varying(model, lifetimes)))
  if (effect == "time") {
    if (!choice_of(model, "clock") %in% family_names$with_rate) {
      return(has_scale(model) && !"alpha" %in% targets)
    }
    return(has_scale(model) && ("alpha" %in% model$free || model$fixed[["alpha"]] == 0))
  }
  if (effect == "beta" || effect == beta_is_ratio(model)) return("beta" %in% model$free)
  effect == "odds" && lambda_is_odds(model) && (model$system == "either" || "lambda" %in% targets)
}

# Only its values can show that of a user's law: the effect must move it just as some mix of its
# parameters does, and by the same mix in every row. A parameter with a bound could not follow far.
custom_absorbs <- function(model) {
  open <- names(model$start)[model$lower %in% c(0, -Inf) & model$upper == Inf]
  open <- intersect(model$free, open)
  start <- custom_centre(model)
  moving <- names(start) %in% model$free
  wobble <- 0.3 * sin(seq_along(start))
  start[!moving] <- to_working(model, model$fixed[names(start)[!moving]])
  misses <- vapply(list(start, ifelse(moving, wobble, start)), function(point) {
    names(point) <- names(start)
    rows <- list(point, point + wobble * names(start) %in% model$varying)
    tryCatch(
      {
        slopes <- do.call(rbind, lapply(unique(rows), effect_slopes, model, open))
        max(abs(qr.resid(qr(slopes[, -1]), slopes[, 1]))) / max(abs(slopes[, 1]))
      },
      error = function(e) NA_real_
    )
  }, 0)
  !is.na(misses[1]) && all(misses < 1e-6, na.rm = TRUE)
}

# At many quantiles, the slope of the law's log odds or log cumulative hazard in the effect, and
# then in each of `parameters`.
effect_slopes <- function(working, model, parameters) {
  effect <- choice_of(model, "effect")
  d <- uncured_dist(model, working)
  log_p <- stats::plogis(seq(-5, 5, length.out = 12 + 2 * length(working)), log.p = TRUE)
  log_x <- cpp_law_log_quantile(d, log_p, TRUE)
  height <- function(d, log_x) {
    logs <- cpp_law_logs(d, log_x)
    if (effect == "hazard") log(-logs[3, ]) else logs[2, ] - logs[3, ]
  }
  slopes <- vapply(parameters, function(name) {
    finite_slope(function(by) {
      height(uncured_dist(model, replace(working, name, working[[name]] + by)), log_x)
    }, 1e-5)
  }, log_x)
  own <- if (effect == "time") finite_slope(function(by) height(d, log_x + by), 1e-5) else 1
  cbind(own, slopes)
}
