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
  if (inherits(d, "lps_dist")) check_format(d, name) else fitted_dist(d, name)
}

fitted_dist <- function(fit, name = "d") UseMethod("fitted_dist")

#' @export
fitted_dist.default <- function(fit, name = "d") {
  fail("`", name, "` must be a result of lps_dist() or lps_fit(), but it is ", kind_of(fit), ".")
}

# The distribution at zero covariates, before any cure.
uncured_dist <- function(model, working) UseMethod("uncured_dist")

#' @export
uncured_dist.lps_model <- function(model, working) {
  model <- member_model(as_found(model, working))
  new_dist(model, to_natural(model, working[model$free])$value, working[["lambda"]],
    log_beta = working[["beta"]]
  )
}

dist_at <- function(model, working) {
  d <- uncured_dist(model, working)
  if (!has_cure(model)) return(d)
  add_stage(d, cure = model$cure, logit = cure_logit(model, working[["cure"]]))
}
