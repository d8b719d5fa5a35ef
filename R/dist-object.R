# Distribution objects: plain lists, so that a saved one opens anywhere.

# `values` are the model's free parameters. A fit passes `eta` and `log_beta` too, since they keep
# digits that lambda and beta lose.
new_dist <- function(model, values, eta = NULL, log_beta = NULL) {
  .Call(`_lindleyps_cpp_new_dist`, format_version, model, values, eta, log_beta)
}

check_format <- function(object, name) {
  if (!is.list(object) || !isTRUE(object$format %in% seq_len(format_version))) {
    fail("`", name, "` is damaged, or was saved by a newer version of lindleyps.")
  }
  object
}

as_dist <- function(d, name = "d") {
  if (inherits(d, "lps_dist")) return(check_format(d, name))
  if (!inherits(d, "lps_fit")) {
    fail("`", name, "` must be a result of lps_dist() or lps_fit(), but it is ", kind_of(d), ".")
  }
  fitted_dist(d, name)
}

# Stops unless each named value is one that the model's stages accept.
check_parameter_values <- function(values, model) {
  for (name in names(values)) {
    value <- check_number(values[[name]], name)
    rule <- if (name == "cure" && has_cure(model)) {
      broken_cure_rule(value, model$cure)
    } else {
      cpp_broken_rule(model, name, value)
    }
    if (nzchar(rule)) fail("`", name, "` must be ", rule, ", but it is ", format(value), ".")
  }
  vapply(values, as.double, 0)
}
