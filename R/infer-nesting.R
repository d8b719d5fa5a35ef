# Whether one fit's model is a special case of another's.

# The model of the `smaller` fit, restated on the stages of the `larger`, so that it holds the
# parameters under test at their null values. NULL if it is no special case.
null_model <- function(smaller, larger) {
  null <- null_law(smaller$model, larger$model, has_signed_lambda(larger))
  if (!is.null(null) && effects_nest(null, smaller, larger)) null
}

# With covariates, lambda may take either sign whatever the system.
has_signed_lambda <- function(fit) {
  identical(fit$model[["system"]], "either") || "lambda" %in% column_targets(fit$data)
}

# The same for two models, apart from their covariates.
null_law <- function(smaller, larger, signed = FALSE) {
  if (!identical(class(smaller), class(larger))) return(NULL)
  with_law_of <- function(null, larger) {
    if (inherits(larger, "lps_custom")) return(on_custom_stages(null, larger))
    with_stages_of(null, larger, signed)
  }
  null <- restated(smaller, larger, list(with_cure_of, with_frailty_of, with_law_of))
  held <- fixed_values(larger)
  is_within <- !is.null(null) && all(null$free %in% larger$free) &&
    isTRUE(all(fixed_values(null)[names(held)] == held))
  if (is_within) null
}

# Each of the `steps` gives the null one stage of the larger model, or is NULL if it cannot.
restated <- function(null, larger, steps) {
  Reduce(function(null, step) if (!is.null(null)) step(null, larger), steps, null)
}

with_frailty_of <- function(null, larger) {
  if (identical(null[["frailty"]], larger[["frailty"]])) return(null)
  if (!has_frailty(null)) with_fixed(null, c(variance = 0))
}

# As a non-mixture cure vanishes, only Weibull's and Gompertz's laws return to themselves.
with_cure_of <- function(null, larger) {
  if (identical(null[["cure"]], larger[["cure"]])) return(null)
  if (!has_cure(null) && (larger$cure == "mixture" || beta_is_ratio(null) == "hazard")) {
    with_fixed(null, c(cure = 0))
  }
}

with_stages_of <- function(null, larger, signed) {
  if (has_branches(larger)) {
    if (is_lognormal(null)) return(as_gengamma_limit(null))
    larger <- on_branch(larger, choice_of(null, "clock") == "inverse")
  } else if (has_branches(null)) {
    return(NULL)
  }
  null <- restated(null, larger, list(with_baseline_of, with_clock_of, with_generator_of))
  if (!is.null(null)) with_series_of(null, larger, signed)
}

is_lognormal <- function(model) {
  choice_of(model, "baseline") == "lognormal" && choice_of(model, "clock") == "power" &&
    all(c("beta", "alpha") %in% model$free) && !length(later_shapes(model))
}

later_shapes <- function(model) {
  intersect(c(model$free, names(held_values(model))), c("nu", family_names$after_baseline))
}

# That limit is a regular point of Prentice's parameters.
as_gengamma_limit <- function(null) with_fixed(null, c(delta = 0, kappa = Inf))

# A polynomial is a special case of another if, whatever beta is, some delta makes them
# proportional. That delta may depend on beta: `delta_slope` is the slope of its logarithm in
# beta's, NA if curved.
with_baseline_of <- function(null, larger) {
  if (identical(choice_of(null, "baseline"), choice_of(larger, "baseline"))) return(null)
  own_values <- function(name, generic) if (name %in% null$free) generic else null$fixed[[name]]
  deltas <- mapply(function(beta, delta) {
    matching_delta(baseline_coefficients(null, beta, delta), larger, beta)
  }, own_values("beta", typical_value * 2^(0:2)), rep_len(own_values("delta", 0.7), 3))
  if (anyNA(deltas)) return(NULL)
  slopes <- diff(log2(deltas))
  null$baseline <- choice_of(larger, "baseline")
  if (all(deltas > 0)) null$delta_slope <- if (abs(diff(slopes)) < 1e-4) round(slopes[1]) else NA
  if ("delta" %in% null$free) null else with_fixed(null, c(delta = deltas[1]))
}

# A value with nothing special about it, for a positive parameter.
typical_value <- 1.3

# The delta at which the polynomial of `model` has those `coefficients`, but for a factor; or NA.
matching_delta <- function(coefficients, model, beta) {
  if (is.null(coefficients) || is.null(polynomial_of(choice_of(model, "baseline")))) return(NA)
  most_terms <- largest_powers[["x"]] + 1
  shares <- function(values) c(values, numeric(most_terms - length(values))) / sum(values)
  gap <- function(delta) {
    sum((shares(baseline_coefficients(model, beta, delta)) - shares(coefficients))^2)
  }
  delta <- if ("delta" %in% model$free) 0 else model$fixed[["delta"]]
  if (gap(delta) < 1e-24) return(delta)
  if (!"delta" %in% model$free) return(NA)
  grid <- -9:9
  nearest <- grid[which.min(vapply(exp(grid), gap, 0))]
  best <- stats::optimize(function(log_delta) gap(exp(log_delta)), nearest + c(-1, 1), tol = 1e-10)
  if (best$objective < 1e-13) exp(best$minimum) else NA
}

# The time itself is both the power 1 and the rate 0.
with_clock_of <- function(null, larger) {
  clocks <- c(choice_of(null, "clock"), choice_of(larger, "clock"))
  if (clocks[1] == clocks[2]) return(null)
  linear <- ifelse(clocks %in% family_names$with_rate, 0, ifelse(clocks == "power", 1, NA))
  if (anyNA(linear) || !isTRUE(null$fixed["alpha"] == linear[1])) return(NULL)
  replace(with_fixed(null, c(alpha = linear[2])), "clock", clocks[2])
}

# Straight after an exponential baseline, one generator gives the gamma law, as `nu` does. The null
# is then `renamed` to use whichever of the two the larger model has.
with_generator_of <- function(null, larger) {
  to_gamma <- if (choice_of(null, "clock") == "inverse") "rb" else "zb"
  gamma_shapes <- function(model) {
    intersect(later_shapes(model), c("nu", if (model$generator == to_gamma) "kappa"))
  }
  own <- later_shapes(null)
  other <- gamma_shapes(larger)
  is_gamma <- is_exponential(null) && length(own) == 1 && identical(own, gamma_shapes(null))
  if (is_gamma && length(other) && !own %in% other) {
    null$fixed <- fixed_values(null)
    null$fixed <- null$fixed[names(null$fixed) != other]
    null$free[null$free == own] <- other
    names(null$fixed)[names(null$fixed) == own] <- other
    null$fixed[[own]] <- 1
    null[c("generator", "renamed")] <- list(to_gamma, stats::setNames(other, own))
  }
  if (!"kappa" %in% later_shapes(null) || null$generator == larger$generator) null
}

with_series_of <- function(null, larger, signed) {
  is_off <- !any(c("lambda", "m") %in% later_shapes(null)) ||
    (isTRUE(null$fixed["lambda"] == 0) && null$series != "pascal")
  if (is_off) {
    m <- if (larger$series == "pascal") 1 else larger$fixed["m"][[1]]
    if (!is.na(m)) null <- with_fixed(null, c(m = m))
    return(replace(null, c("series", "system"), larger[c("series", "system")]))
  }
  if (null$series == "geometric" && larger$series %in% c("negbinomial", "pascal")) {
    null <- replace(with_fixed(null, c(m = 1)), "series", larger$series)
  }
  both_signs <- null$system == "either" || isTRUE(null$fixed["lambda"] < 0)
  same_side <- null$system == larger$system && (!both_signs || !"lambda" %in% larger$free)
  # Pascal's two systems are not the two signs of its lambda.
  reaches <- larger$system == "either" || same_side || (signed && larger$series != "pascal")
  if (null$series == larger$series && reaches) null
}
