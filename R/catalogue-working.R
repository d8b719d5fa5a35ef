# Estimates are kept as working parameters: eta for lambda, the cure under its link, the logarithms
# of the others, and the effects as they are.

# Named parameters to working ones, and back: `value`, and its `slope` in the working parameter.
# For the family, a name may come many times.
to_working <- function(model, values) UseMethod("to_working")

to_natural <- function(model, working) UseMethod("to_natural")

#' @export
to_working.lps_model <- function(model, values) cpp_to_working(model, values)

#' @export
to_natural.lps_model <- function(model, working) cpp_to_natural(model, working)

searches_m <- function(model) {
  any(.subset2(model, "free") == "m") && any(model$series == family_names$with_whole_m)
}

most_trials <- 100

# Where a model has two sides that no parameter leads between, its working parameters say which
# they lie on, under this name.
other_side <- "(other side)"

# Only for Pascal's series is the maximum system not a negative lambda.
has_sides <- function(model) {
  has_branches(model) || (any(.subset2(model, "system") == "either") && model$series == "pascal")
}

on_side <- function(model, other) {
  if (has_branches(model)) return(on_branch(model, other))
  replace(model, "system", if (other) "max" else "min")
}

as_found <- function(model, working) {
  if (any(names(working) == other_side)) on_side(model, working[[other_side]] == 1) else model
}

# The logit of the cured share, from its working value.
cure_logit <- function(model, working) {
  if (is_loglog(model)) cpp_cure_logit(model, working) else working
}
