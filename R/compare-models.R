#' Compare several models on the same data
#'
#' Fits each model with [lps_fit()] and ranks them by AIC. A model that cannot be fitted keeps its
#' row, at the bottom, with the reason. Fits on a boundary or a ridge are marked, and give no
#' warning.
#'
#' @section Arguments for some of the models:
#' A value in `fixed`, such as `list(m = 5)`, goes to each model that estimates that parameter.
#' `start` goes to each model for which it is complete; the others get the global search. Either may
#' also hold lists named after models, as in `start = list(exppois = list(beta = 0.005, lambda =
#' 12))`. `system` goes to the models that have a power series.
#'
#' @inheritParams lps_fit
#' @param models Names from [lps_models()], or a list of names and results of [lps_model()] and
#'   [lps_custom()]. Names on the list label the rows. The default is Lindley's law; its Poisson,
#'   geometric, logarithmic, power and exponentiated forms; `"powerlindleylog"`, `"elep"` and
#'   `"rblp"`; and `"exp"`, `"weibull"`, `"gamma"`, `"explog"`, `"lognormal"`, `"loglogistic"`,
#'   `"gompertz"` and `"gengamma"`.
#' @param method The estimator, as in [lps_fit()].
#' @return A data frame of class `lps_comparison`, best model first. It has the columns of
#'   [lps_gof()], and then:
#'
#'   | Column | Meaning |
#'   |---|---|
#'   | `delta_AIC` | AIC less the lowest |
#'   | `weight` | The Akaike weight: exp(-`delta_AIC` / 2), scaled to sum to 1 |
#'   | `estimates` | The estimates as text, with standard errors in parentheses |
#'   | `note` | The boundary, the ridge or the reason for failure; else `""` |
#'
#'   `$fits` (kept as an attribute) is the list of fits, named by `model` and in the same order; it
#'   holds `NULL` for a model that refused the data. `attr(, "notes")` holds the notes on the whole
#'   table. Subsets keep both.
#' @seealso [plot.lps_comparison()]; [anova.lps_fit()] for tests of nested models.
#' @examples
#' comparison <- lps_compare(aircon, c("lindley", "lindleylog", "lindleygeom", "weibull"))
#' comparison
#' confint(comparison$fits$lindleylog)
#' comparison[c("model", "AIC", "weight")]
#'
#' lognormal <- lps_custom("lognormal", dlnorm, plnorm, c(meanlog = 0, sdlog = 1), c(sdlog = 0))
#' lps_compare(repair46, list("lindleybinom", "gamma", lognormal), fixed = list(m = 5))
#' @export
lps_compare <- function(x, models = NULL, data = NULL, method = "mle", weights = NULL, fixed = NULL,
                        start = NULL, system = NULL, subset = NULL) {
  if (missing(x)) fail("`x`, the times, is missing.")
  models <- read_models(if (is.null(models)) default_models else models)
  lifetimes <- read_lifetimes(x, data, looked_up(weights, data), looked_up(subset, data),
    parameters = unlist(lapply(models, model_parameters), use.names = FALSE)
  )
  method <- check_choice(check_string(method, "method"), names(method_labels), "method")
  settings <- settings_by_model(models, effect_names(lifetimes), fixed, start, system)
  shared <- as.list(portable_call(written_call(match.call())))
  shared <- shared[intersect(c("x", "data", "method", "weights", "subset"), names(shared))]
  fits <- Map(function(model, own) {
    fit <- tryCatch(
      fit_lifetimes(lifetimes, model, method, own$fixed, own$start, own$system),
      error = identity
    )
    if (identical(model, model_table[[model$name]])) model <- model$name
    fit$call <- as.call(c(quote(lps_fit), shared, list(model = model), own))
    fit
  }, models, settings)
  refusals <- vapply(fits, function(fit) if (is_refusal(fit)) conditionMessage(fit) else "", "")
  # What every model says alike is about the call, not about a model.
  if (length(fits) > 1 && nzchar(refusals[1]) && all(refusals == refusals[1])) fail(refusals[1])
  new_comparison(fits, lifetimes, method)
}

default_models <- c(
  "lindley", "lindleypois", "lindleygeom", "lindleylog", "powerlindley", "exponentiatedlindley",
  "powerlindleylog", "elep", "rblp", "exp", "weibull", "gamma", "explog", "lognormal",
  "loglogistic", "gompertz", "gengamma"
)

is_refusal <- function(fit) inherits(fit, "error")

# A list of models, each under a name of its own.
read_models <- function(models) {
  if (is.data.frame(models)) {
    fail("`models` is a data frame; pass data by name, as `data = `, and models as their names.")
  }
  if (inherits(models, c("lps_model", "lps_custom"))) models <- list(models)
  if (!length(models) || !(is.character(models) || is.list(models))) {
    fail("`models` must be models' names, or a list of names and models.")
  }
  # list(c("lindley", "weibull"), mine) is three models.
  models <- lapply(models, function(one) if (is.character(one)) as.list(one) else list(one))
  models <- lapply(do.call(c, models), as_model, "models")
  labels <- vapply(models, `[[`, "", "name", USE.NAMES = FALSE)
  given <- which(!is.na(names(models)) & nzchar(names(models)))
  labels[given] <- names(models)[given]
  # A model given twice would count twice in the weights.
  repeated <- duplicated(Map(list, labels, models))
  stats::setNames(models[!repeated], make.unique(labels[!repeated], "_"))
}

# For each model, the `fixed`, `start` and `system` that concern it.
settings_by_model <- function(models, effects, fixed, start, system) {
  if (!is.null(system)) system <- check_choice(system, c("min", "max", "either"), "system")
  fixed <- values_by_model(fixed, "fixed", models, effects)
  start <- values_by_model(start, "start", models, effects)
  settings <- Map(function(model, fixed, start) {
    has_series <- inherits(model, "lps_model") && !is.na(describe_model(model)$series)
    held <- utils::modifyList(fixed$common, fixed$own)
    common <- start$common[!names(start$common) %in% names(held)]
    needed <- setdiff(model$free, c(names(held), if (searches_m(model)) "m"))
    usable <- length(start$own) || all(needed %in% names(common))
    own <- list(
      fixed = held, start = if (usable) utils::modifyList(common, start$own),
      system = if (has_series) system
    )
    own[lengths(own) > 0]
  }, models, fixed, start)
  unused <- !any(vapply(settings, function(own) "start" %in% names(own), TRUE))
  if (unused && length(unlist(start))) fail("`start` is not complete for any of the `models`.")
  settings
}

# For each model, the `common` values whose parameters it has, and its `own` list.
values_by_model <- function(values, name, models, effects) {
  values <- named_values(values, name)
  is_own <- names(values) %in% names(models) &
    vapply(values, function(value) is.list(value) || !is.null(names(value)), TRUE)
  common <- values[!is_own]
  unknown <- setdiff(names(common), c(unlist(lapply(models, `[[`, "free")), effects))
  if (length(unknown)) {
    fail("`", name, "` has ", ticked(unknown), ", which none of the `models` estimates.")
  }
  Map(function(model, label) {
    list(
      common = common[names(common) %in% c(model$free, effects)],
      own = as.list(named_values(values[is_own][[label]], name))
    )
  }, models, names(models))
}
