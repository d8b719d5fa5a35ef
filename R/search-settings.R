# A model as the C++ search reads it.

search_settings <- function(model, design = NULL, held = NULL) UseMethod("search_settings")

# What the settings of every model have. The slots of the C++ core are the law's `parameters`, which
# are NULL in the family, then the cure, and that of the main effects.
shared_settings <- function(model, parameters, design, held, searches_m = FALSE) {
  cpp_shared_settings(
    model, parameters, to_working(model, .subset2(model, "fixed")), design, held, searches_m,
    is_cumulative(model, design)
  )
}

#' @export
search_settings.lps_model <- function(model, design = NULL, held = NULL) {
  searched_m <- searches_m(model) && !"m" %in% names(held)
  settings <- shared_settings(model, NULL, design, held, searched_m)
  two_sided <- has_sides(model)
  is_either <- .subset2(model, "system") == "either"
  c(settings, list(
    sides = if (two_sided) list(on_side(model, FALSE), on_side(model, TRUE)) else list(model),
    shared = design$shared, nears_lognormal = two_sided && has_branches(model),
    signed_lambda = (is_either && !two_sided) || any(design$target == "lambda"),
    m = if (searched_m) seq_len(most_trials) else exp(settings$held[["m"]])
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
