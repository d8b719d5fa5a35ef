# What the rest of the package asks of a model's baseline.

# Whether a change in the unit of time leaves the law of t = beta H(x) among those of the model.
baseline_scales <- function(model) {
  has_delta <- choice_of(model, "baseline") %in% family_names$with_delta
  !has_delta || "delta" %in% model$free || isTRUE(model$fixed["delta"] == 0)
}

# The r for which delta / beta^r depends least on the unit of time.
delta_power <- function(model) 1
