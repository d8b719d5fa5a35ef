#' A distribution as an object
#'
#' Makes one member of the family, or a law of your own, into a value that the measures, such as
#' [lps_moment()], and [lps_study()] take. It is a plain list, safe to save with [saveRDS()].
#'
#' @param name A model's name from [lps_models()], a result of [lps_model()] or [lps_custom()], or
#'   `"lpsfamily"`.
#' @param ... The model's free parameters by name, one number each; `system = "max"` changes its
#'   side, and `baseline` and `clock` its first stages. `clock = "inverse"` gives the branch of
#'   `"gengamma"` with a negative Q. For `"lpsfamily"`, any parameters and choices of
#'   [dlpsfamily()]; the parameters that are given count as the free ones.
#' @return An object of class `lps_dist`. `coef()` gives its free parameters.
#' @examples
#' d <- lps_dist("lindleylog", beta = 2.5, lambda = 0.7)
#' coef(d)
#' lps_dist("lpsfamily", beta = 1, lambda = 2, series = "binomial", m = 5, kappa = 0.5)
#'
#' mine <- lps_custom("mine", dweibull, pweibull, c(shape = 1, scale = 1), lower = 0)
#' lps_describe(lps_dist(mine, shape = 2, scale = 3))
#' @export
lps_dist <- function(name, ...) {
  d <- .Call(`_lindleyps_cpp_plain_dist`, format_version, model_table, name, list(...))
  if (is.null(d)) any_dist(name, list(...)) else d
}

any_dist <- function(name, given) {
  # R takes `n = 2` for a shortened `name`.
  if (is.numeric(name) && any(vapply(given, inherits, NA, "lps_custom"))) {
    fail("With a parameter called `n`, give the model by name: lps_dist(name = model, n = 2).")
  }
  if (length(given)) check_named(given, "the parameters in `...`")
  given <- given[!vapply(given, is.null, TRUE)]
  is_any <- identical(name, "lpsfamily")
  model <- if (is_any) family_model(given) else as_model(name, "name")
  choices <- if (is_any) c(member_choices, "m") else c("system", "baseline", "clock")
  if (inherits(model, "lps_custom")) choices <- setdiff("system", model$free)
  chosen <- given[names(given) %in% choices]
  if (!is_any) model <- with_stages(with_system(model, chosen[["system"]]), chosen)
  check_known(setdiff(names(given), choices), model$free, "...", model)
  absent <- setdiff(model$free, names(given))
  if (length(absent)) fail("The \"", model$name, "\" model needs ", ticked(absent), ".")
  values <- check_dist_values(model, given[model$free])
  d <- model_dist(model, values)
  if (has_cure(model)) lps_cure(d, c(values, model$fixed)[["cure"]], model$cure) else d
}

# The values of a model's free parameters as a numeric vector, if it has a law there.
check_dist_values <- function(model, values) UseMethod("check_dist_values")

#' @export
check_dist_values.lps_model <- function(model, values) check_parameter_values(values, model)

# The model's distribution at those values, before any cure.
model_dist <- function(model, values) UseMethod("model_dist")

#' @export
model_dist.lps_model <- function(model, values) new_dist(member_model(model), values)

family_model <- function(given) {
  choices <- check_choices(choices_of(given))
  free <- c("beta", setdiff(intersect(names(given), names(usual_values)), "m"))
  if (choices$series %in% family_names$with_m) free <- c(free, "m")
  do.call(new_model, c(list("lpsfamily", free), choices))
}

# A named model on another baseline or clock is no longer the model of that name.
with_stages <- function(model, given) {
  if (inherits(given[["baseline"]], "lps_custom")) {
    fail("A custom `baseline` goes in the model: lps_dist(lps_model(series = , baseline = ), ...).")
  }
  adds_nu <- is_weighted_name(given[["baseline"]]) && !"nu" %in% model_parameters(model)
  given <- check_choices(given[names(given) %in% c("baseline", "clock")])
  if (!length(given)) return(model)
  changed <- replace(model, names(given), given)
  if (adds_nu) changed$free <- c(changed$free, "nu")
  if (has_branches(model)) {
    inverse <- changed$clock == "inverse"
    if (identical(changed, replace(model, "clock", if (inverse) "inverse" else "power"))) {
      return(on_branch(model, inverse))
    }
    changed$branches <- NULL
  }
  if (!adds_nu && identical(choices_of(changed), choices_of(model))) return(model)
  for (name in intersect(absent_parameters(changed), names(changed$fixed))) {
    changed$fixed[[name]] <- usual_values[[name]]
  }
  changed$name <- default_model_name(changed)
  changed
}

#' @rdname lps_dist
#' @param object A distribution.
#' @importFrom stats coef
#' @export
coef.lps_dist <- function(object, ...) {
  warn_unused(...)
  values <- object$custom$values
  if (is.null(object$custom)) values <- unlist(object$member[object$model$free])
  cures <- Filter(is_cure_layer, object[["layers"]])
  if (length(cures) == 1) c(values, cure = stats::plogis(cures[[1]]$logit)) else values
}
