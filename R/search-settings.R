# A model as the C++ search reads it. The axes are the law's parameters, the cure, the effects, and
# a frailty's variance. They count from 0, and so do the slots: those up to the cure, and then that
# of the main effects. Beside the model's own choices, the settings have
#   held           a working value for each axis, by name
#   free           the axes that move
#   centre, scale  of each effect's covariate
#   targets        the slot that each effect adds to
# and in the family
#   sides          the model on each side that is searched
#   m              each value of m that is tried
#   signed_lambda  whether lambda may be negative

search_settings <- function(model, design = NULL, held = NULL) UseMethod("search_settings")

#' @export
search_settings.lps_model <- function(model, design = NULL, held = NULL) {
  sides <- if (has_sides(model)) list(on_side(model, FALSE), on_side(model, TRUE)) else list(model)
  cpp_family_settings(
    model, sides, design, held, !is.null(design) && is_cumulative(model, design),
    if (searches_m(model)) most_trials else 0
  )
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
