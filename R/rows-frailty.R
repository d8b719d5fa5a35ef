# Rows' laws under a frailty, and those of units whose covariates change.

# From the logs at a frailty of 1 to the population's, or `back`.
averaged_logs <- function(laws, logs, back = FALSE) {
  if (!has_frailty(laws$model)) return(logs)
  cpp_averaged(logs, laws$model, exp(slot_values(laws, "variance")), back)
}

# The laws at a frailty of 1.
conditional_laws <- function(laws) {
  laws$model$frailty <- NULL
  laws
}

with_frailty_layer <- function(d, model, working) {
  if (!has_frailty(model) || working[["variance"]] == -Inf) return(d)
  add_layer(d, list(
    effect = "beta", level = 0, cure = "none", logit = 0, frailty = model$frailty,
    variance = exp(working[["variance"]])
  ))
}

# Under cumulative exposure: what to add to a time in each fitted row, to get the time at which a
# unit that always had that row's covariates would be as old.
exposure_shifts <- function(fit) {
  lifetimes <- fit$data
  if (!is_cumulative(fit$model, lifetimes$design)) return(0)
  spells <- unit_spells(lifetimes)
  pace <- exp(-log_time_ratio(row_laws(fit, lifetimes$covariates)))
  age <- stats::ave(spells$length * pace[spells$row], cumsum(spells$first), FUN = cumsum)
  age[spells$ends] / pace - lifetimes$time
}
