# A model as the C++ search reads it.

search_settings <- function(model, design = NULL, held = NULL) UseMethod("search_settings")

# What the settings of every model have. The slots of the C++ core are the law's `parameters`, the
# cure, and that of the main effects. A frailty's variance comes after the effects.
shared_settings <- function(model, parameters, design, held, searched = NULL) {
  effects <- names(design$scale)
  # In a model with no cure, a covariate or a parameter may be called so.
  slots <- c(parameters, if (has_cure(model)) "cure" else "(cure)")
  own <- unclass(model)
  axes <- c(slots, effects, if (has_frailty(model)) "variance")
  working <- rep(0, length(axes))
  names(working) <- axes
  working[names(own$fixed)] <- to_working(model, own$fixed)
  working[names(held)] <- held
  free <- c(own$free, effects)
  if (length(held) || length(searched)) free <- free[!free %in% c(names(held), searched)]
  targets <- rep(length(slots), length(effects))
  by_anc <- design$target != "main"
  if (any(by_anc)) targets[by_anc] <- match(design$target[by_anc], slots) - 1L
  list(
    effect = own[["effect"]], cure = own[["cure"]], cure_link = own[["cure_link"]],
    free = which(axes %in% free) - 1L, held = working, centre = as.double(design$centre),
    scale = as.double(design$scale), targets = targets, frailty = own[["frailty"]],
    cumulative = if (is_cumulative(model, design)) TRUE
  )
}

#' @export
search_settings.lps_model <- function(model, design = NULL, held = NULL) {
  searched_m <- searches_m(model) && !"m" %in% names(held)
  settings <- shared_settings(model, slot_names(model), design, held, if (searched_m) "m")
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

# The search region along a parameter or an effect, in the search's own coordinate.
coordinate_range <- function(model, name) {
  settings <- search_settings(model)
  cpp_coordinate_range(settings, match(name, names(settings$held)) - 1L)
}
