# The search for a model's optima.
#
# An optimum is a list of
#   working     every working parameter, by name
#   value       the objective there
#   status      one of `statuses`
#   places      one of `places` for each working parameter
#   covariance  of the working parameters, zero for those not estimated; empty on a ridge of shapes
#   ridge_covariance  on such a ridge, that of the limiting law; it serves for the effects

statuses <- c("interior", "boundary", "limit", "failed")

places <- c("inside", "boundary", "low", "high", "flat")

# The distinct maxima of the sum of `terms`, highest first. `held` and each of `starts` are named
# working parameters. An `optimizer` has optim() climb in the place of Newton's method.
find_optima <- function(model, terms, design = NULL, held = NULL, starts = list(), global = TRUE,
                        optimizer = NULL) {
  settings <- search_settings(model, design, held)
  if (length(starts)) starts <- lapply(starts, full_start, settings)
  found <- if (is.null(optimizer)) {
    cpp_search(terms, settings, starts, global)
  } else {
    optim_optima(terms, settings, starts, optimizer)
  }
  for (i in seq_along(found)) found[[i]] <- as_optimum(found[[i]], settings)
  if (is.null(settings$custom)) found else custom_optima(found)
}

has_most_trials <- function(log_m) exp(log_m) > most_trials - 0.5

as_optimum <- function(found, settings) {
  names(found$working) <- names(settings$held)
  found$status <- statuses[found$status]
  found$places <- places[found$places]
  names(found$places) <- names(settings$held)
  if (length(settings$sides) > 1) found$working[[other_side]] <- found$side
  if (length(settings$m) > 1 && has_most_trials(found$working[["m"]])) {
    found <- on_ridge(found, "m", "high")
  }
  found
}

# A regular maximum that lies so far along a parameter that it counts as a limit.
on_ridge <- function(optimum, name, place) {
  optimum$places[[name]] <- place
  if (length(optimum$covariance)) optimum$ridge_covariance <- optimum$covariance
  replace(optimum, c("status", "covariance"), list("limit", NULL))
}
