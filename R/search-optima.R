# What the fitter asks of a model, and the family's answers.
#
# An optimum is a list of
#   working     every working parameter, by name
#   value       the objective there
#   status      one of `statuses`
#   places      one of `places` for each working parameter
#   covariance  of the working parameters, zero for those not estimated; empty on a ridge of shapes
#   withheld    roughly how much higher it would be without the region's edge, if known

statuses <- c("interior", "boundary", "limit", "failed")

places <- c("inside", "boundary", "low", "high", "flat")

# The distinct maxima of the sum of `terms`, highest first. `held` and each of `starts` are named
# working parameters.
find_optima <- function(model, terms, design = NULL, held = NULL, starts = list(), global = TRUE) {
  settings <- search_settings(model, design, held)
  problem <- cpp_problem(terms, settings)
  on.exit(cpp_release(problem))
  if (length(starts)) starts <- lapply(starts, full_start, settings)
  found <- cpp_search(problem, starts, global)
  is_custom <- !is.null(settings$custom)
  # A top that is no limit has passed Newton's test, which is stricter than optim()'s.
  if (global && length(found) && !is_custom && statuses[found[[1]]$status] == "limit") {
    found[[1]] <- finish_with_optim(problem, settings, found[[1]])
  }
  for (i in seq_along(found)) found[[i]] <- as_optimum(found[[i]], settings)
  if (is_custom) custom_optima(found) else found
}

# The model as the C++ search reads it.
search_settings <- function(model, design = NULL, held = NULL) UseMethod("search_settings")

# What the settings of every model have. The slots of the C++ core are the law's `parameters`, the
# cure, and that of the main effects.
shared_settings <- function(model, parameters, design, held, searched = NULL) {
  effects <- names(design$scale)
  # In a model with no cure, a covariate or a parameter may be called so.
  slots <- c(parameters, if (has_cure(model)) "cure" else "(cure)")
  own <- unclass(model)
  working <- rep(0, length(slots) + length(effects))
  names(working) <- c(slots, effects)
  working[names(own$fixed)] <- to_working(model, own$fixed)
  working[names(held)] <- held
  free <- c(own$free, effects)
  if (length(held) || length(searched)) free <- free[!free %in% c(names(held), searched)]
  targets <- rep(length(slots), length(effects))
  by_anc <- design$target != "main"
  if (any(by_anc)) targets[by_anc] <- match(design$target[by_anc], slots) - 1L
  list(
    effect = own[["effect"]], cure = own[["cure"]], free = match(free, names(working)) - 1L,
    held = working, centre = as.double(design$centre), scale = as.double(design$scale),
    targets = targets
  )
}

#' @export
search_settings.lps_model <- function(model, design = NULL, held = NULL) {
  searched_m <- searches_m(model) && !"m" %in% names(held)
  settings <- shared_settings(model, parameter_names, design, held, if (searched_m) "m")
  two_sided <- has_sides(model)
  c(settings, list(
    sides = if (two_sided) list(on_side(model, FALSE), on_side(model, TRUE)) else list(model),
    shared = design$shared, nears_lognormal = has_branches(model),
    signed_lambda = (model$system == "either" && !two_sided) || any(design$target == "lambda"),
    m = if (searched_m) seq_len(most_trials) else exp(settings$held["m"])
  ))
}

full_start <- function(start, settings) {
  known <- names(start) != other_side
  settings$held[names(start)[known]] <- start[known]
  list(working = settings$held, side = if (all(known)) -1L else start[[other_side]])
}

has_most_trials <- function(log_m) exp(log_m) > most_trials - 0.5

as_optimum <- function(found, settings) {
  names(found$working) <- names(settings$held)
  found$status <- statuses[found$status]
  found$places <- places[found$places]
  names(found$places) <- names(settings$held)
  if (length(settings$sides) > 1) found$working[[other_side]] <- found$side
  if (length(settings$m) > 1 && has_most_trials(found$working[["m"]])) {
    found$status <- "limit"
    found$places[["m"]] <- "high"
    found$covariance <- NULL
  }
  found
}

# optim() has the last word: it needs no Hessian, so it moves on where Newton's steps have stalled.
finish_with_optim <- function(problem, settings, best) {
  free <- settings$free + 1L
  if (!length(free)) return(best)
  last <- NULL
  at_point <- function(moved) {
    at <- best$at
    at[free] <- moved
    if (!identical(last$at, at)) last <<- c(cpp_objective(problem, at, best$variant), list(at = at))
    last
  }
  box <- at_point(best$at[free])
  size <- 1 + abs(best$value)
  # L-BFGS-B stops with an error at a value that is not finite.
  loss <- function(moved) min(best$value - at_point(moved)$value, 1e10 * size)
  slope <- function(moved) if (loss(moved) < 1e10 * size) -last$gradient[free] else 0 * moved
  climbed <- stats::optim(best$at[free], loss, slope,
    method = "L-BFGS-B", lower = box$lower[free], upper = box$upper[free],
    control = list(pgtol = 1e-7 * sqrt(size), factr = 1e4, maxit = 50)
  )
  if (-climbed$value < 1e-7 + 1e-11 * size) return(best)
  start <- list(working = at_point(climbed$par)$working, side = best$side)
  higher <- cpp_search(problem, list(start), FALSE)
  if (length(higher) && higher[[1]]$value > best$value) higher[[1]] else best
}

# The search region along a parameter or an effect, in the search's own coordinate.
coordinate_range <- function(model, name) {
  settings <- search_settings(model)
  cpp_coordinate_range(settings, match(name, names(settings$held)) - 1L)
}
