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
  null <- with_cure_of(smaller, larger)
  if (is.null(null)) return(NULL)
  is_custom <- inherits(null, "lps_custom")
  null <- if (is_custom) on_custom_stages(null, larger) else with_stages_of(null, larger, signed)
  held <- fixed_values(larger)
  is_within <- !is.null(null) && all(null$free %in% larger$free) &&
    isTRUE(all(fixed_values(null)[names(held)] == held))
  if (is_within) null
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
  for (restate in list(with_baseline_of, with_clock_of, with_generator_of)) {
    null <- restate(null, larger)
    if (is.null(null)) return(NULL)
  }
  with_series_of(null, larger, signed)
}

is_lognormal <- function(model) {
  choice_of(model, "baseline") == "lognormal" && choice_of(model, "clock") == "power" &&
    all(c("beta", "alpha") %in% model$free) && !length(later_shapes(model))
}

later_shapes <- function(model) {
  intersect(c(model$free, names(held_values(model))), c("lambda", "m", "gamma", "kappa"))
}

# That limit is a regular point of Prentice's parameters.
as_gengamma_limit <- function(null) with_fixed(null, c(delta = 0, kappa = Inf))

with_baseline_of <- function(null, larger) {
  if (identical(choice_of(null, "baseline"), choice_of(larger, "baseline"))) null
}

# The time itself is both the power 1 and the rate 0.
with_clock_of <- function(null, larger) {
  clocks <- c(choice_of(null, "clock"), choice_of(larger, "clock"))
  if (clocks[1] == clocks[2]) return(null)
  linear <- ifelse(clocks %in% family_names$with_rate, 0, ifelse(clocks == "power", 1, NA))
  if (anyNA(linear) || !isTRUE(null$fixed["alpha"] == linear[1])) return(NULL)
  replace(with_fixed(null, c(alpha = linear[2])), "clock", clocks[2])
}

with_generator_of <- function(null, larger) {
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
