# Whether choices and values suit a model.

# `given` is a list of choices by name.
check_choices <- function(given) {
  check <- function(value, name) {
    if (name == "baseline") as_baseline(value) else check_choice(value, family_names[[name]], name)
  }
  Map(check, given, names(given))
}

# "non-mixture" is the usual spelling.
check_cure <- function(type, name, choices = family_names$cure) {
  check_choice(sub("-", "", check_string(type, name), fixed = TRUE), choices, name)
}

broken_cure_rule <- function(cure, type) {
  if (type == "mixture") return(if (cure < 0 || cure >= 1) "at least 0 and below 1" else "")
  if (cure <= 0 || cure >= 1) "above 0 and below 1" else ""
}

# Stops unless each named value is one that the model's stages accept.
check_parameter_values <- function(values, model) {
  for (name in names(values)) {
    value <- check_number(values[[name]], name)
    rule <- if (name == "cure" && has_cure(model)) {
      broken_cure_rule(value, model$cure)
    } else if (name == "variance" && has_frailty(model)) {
      if (value < 0 || value > 100) "from 0 to 100" else ""
    } else {
      cpp_broken_rule(model, name, value)
    }
    if (nzchar(rule)) fail("`", name, "` must be ", rule, ", but it is ", format(value), ".")
  }
  vapply(values, as.double, 0)
}

check_known <- function(labels, known, name, model) {
  extra <- setdiff(labels, known)
  if (length(extra)) {
    fail(
      "`", name, "` has ", ticked(extra), ", but the free parameters of \"", model$name, "\" are ",
      ticked(known), "."
    )
  }
}

# Named values of a model's parameters or effects, checked, as a numeric vector.
check_values <- function(model, values, name, effects) UseMethod("check_values")

#' @export
check_values.lps_model <- function(model, values, name, effects) {
  values <- named_values(values, name)
  check_known(names(values), c(model$free, effects), name, model)
  own <- names(values) %in% model$free
  c(check_parameter_values(values[own], model), check_effect_values(values[!own]))[names(values)]
}

check_effect_values <- function(values) {
  vapply(names(values), function(name) as.double(check_number(values[[name]], name)), 0)
}
