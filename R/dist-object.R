# Distribution objects: plain lists, so that a saved one opens anywhere.

# `values` are the model's free parameters. A fit passes `eta` and `log_beta` too, since they keep
# digits that lambda and beta lose.
new_dist <- function(model, values, eta = NULL, log_beta = NULL) {
  all <- c(model$fixed, m = 1)
  all[names(values)] <- values
  member <- c(choices_of(model), as.list(all[parameter_names]))
  if (member$system == "either") member$system <- "min"
  member$eta <- if (is.null(eta)) cpp_eta(model$series, member$lambda) else eta
  member$log_beta <- if (is.null(log_beta)) log(member$beta) else log_beta
  structure(list(format = format_version, model = model, member = member), class = "lps_dist")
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
