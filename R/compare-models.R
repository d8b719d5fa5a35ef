#' Compare several models on the same data
#'
#' Fits each model with [lps_fit()] and ranks them by AIC. A model that cannot be fitted keeps its
#' row, at the bottom, with the reason. Fits on a boundary or a ridge are marked, and give no
#' warning.
#'
#' Quoting the interval of the winning model hides the doubt about that choice. To allow for it,
#' call [predict()][predict.lps_fit] on the comparison itself.
#'
#' @section Arguments for some of the models:
#' All models are fitted to the same rows. Some arguments go only to the models that can use them:
#'
#' * A value in `fixed`, such as `list(m = 5)`, goes to each model that estimates that parameter.
#' * `start` goes to each model for which it gives every parameter. The other models get the global
#'   search.
#' * `fixed` and `start` may also hold lists that are named after models, as in
#'   `start = list(exppois = list(beta = 0.005, lambda = 12))`.
#' * `system` goes to the models that have a power series.
#' * Each formula of `anc` goes to the models that estimate its parameter.
#'
#' @section Effects, cures and frailties:
#' Each model is fitted with each `effect`, each `cure` and each `frailty`. The rows then have
#' labels such as `"weibull (time, mixture cure)"`. Without covariates there is no effect to choose.
#'
#' Sometimes two rows are the same model, as Weibull's effects on time and on the hazard are. Such
#' rows share one Akaike weight.
#'
#' A note suggests a cure model if none was tried, and the Kaplan-Meier curve ends in a long
#' plateau. A plateau must meet three conditions. The curve stays above 0.05. Ten units outlast 95%
#' of its fall. Five of those are followed for half as long again. With covariates, the half of the
#' rows at the highest risk must have a plateau too. Another note says when follow-up is too short
#' to locate a row's cured share.
#'
#' @inheritParams lps_fit
#' @param models Names from [lps_models()], or a list of names and results of [lps_model()] and
#'   [lps_custom()]. Names on the list label the rows. The default is Lindley's law; its Poisson,
#'   geometric, logarithmic, power and exponentiated forms; `"powerlindleylog"`, `"elep"` and
#'   `"rblp"`; and `"exp"`, `"weibull"`, `"gamma"`, `"explog"`, `"lognormal"`, `"loglogistic"`,
#'   `"gompertz"` and `"gengamma"`. The name `"polynomial"` stands for the ten laws of
#'   [polynomial-baselines].
#' @param method The estimator, as in [lps_fit()].
#' @param effect,cure,frailty One or more of the choices of [lps_fit()].
#' @return A data frame of class `lps_comparison`, best model first. It has the columns of
#'   [lps_gof()], and then:
#'
#'   | Column | Meaning |
#'   |---|---|
#'   | `delta_AIC` | AIC less the lowest |
#'   | `weight` | The Akaike weight: exp(-`delta_AIC` / 2), scaled to sum to 1 |
#'   | `estimates` | The estimates as text, with standard errors in parentheses |
#'   | `note` | A boundary, a ridge, short follow-up or the reason for failure; else `""` |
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
#' lps_compare(time ~ smoke, c("lindley", "lognormal"), weaning, effect = c("time", "hazard"))
#'
#' lognormal <- lps_custom("lognormal", dlnorm, plnorm, c(meanlog = 0, sdlog = 1), c(sdlog = 0))
#' lps_compare(repair46, list("lindleybinom", "gamma", lognormal), fixed = list(m = 5))
#' @export
lps_compare <- function(x, models = NULL, data = NULL, method = "mle", weights = NULL, fixed = NULL,
                        start = NULL, system = NULL, subset = NULL, effect = "beta", anc = NULL,
                        cure = "none", rtrunc = NULL, bhazard = NULL, robust = NULL, entry = NULL,
                        centre = TRUE, cluster = NULL, na.action = NULL, optimizer = "newton",
                        control = list(), frailty = "none", id = NULL, cure_link = "logit") {
  if (missing(x)) fail("`x`, the times, is missing.")
  models <- read_models(if (is.null(models)) default_models else models)
  method <- check_method(method)
  effects <- if (!missing(effect)) check_several(effect, "effect", check_effect)
  cures <- if (!missing(cure)) check_several(cure, "cure", function(one) check_cure(one, "cure"))
  link <- if (!missing(cure_link)) cure_link
  frailties <- if (!missing(frailty)) frailty
  optimizer <- read_optimizer(optimizer, control, method)
  cross <- function(effects) {
    with_frailties(crossed_entries(models, effects, cures, link), frailties)
  }
  staged <- lapply(cross(NULL), `[[`, "model")
  parameters <- lapply(staged, model_parameters)
  call <- match.call()
  by_row <- row_values_in(call, data)
  read <- function(anc, rows = by_row$subset) {
    values <- by_row
    values$subset <- rows
    lifetimes <- read_own_copy(x, data, values, anc, unlist(parameters, FALSE, FALSE), na.action)
    if (!is.null(lifetimes[["cause"]])) refuse_causes(lifetimes)
    is_frail <- any(vapply(staged, has_frailty, NA))
    with_origin(with_errors(lifetimes, robust, method, is_frail), centre)
  }
  lifetimes <- read(anc)
  if (!has_main_columns(lifetimes)) {
    if (any(effects != "beta")) warn_no_effect()
    effects <- NULL
  }
  entries <- with_own_data(cross(effects), lifetimes, anc, read)
  shared <- as.list(portable_call(written_call(call)))
  of_data <- c("x", "data", "method", "robust", "centre", "na.action", row_arguments)
  of_data <- c(of_data, "optimizer", "control")
  shared <- shared[names(shared) %in% of_data]
  settings <- settings_by_entry(entries, fixed, start, system)
  fits <- Map(fit_entry, entries, settings, method, list(shared), list(optimizer))
  refusals <- vapply(fits, function(fit) if (is_refusal(fit)) conditionMessage(fit) else "", "")
  # What every model says alike is about the call, not about a model.
  if (length(fits) > 1 && nzchar(refusals[1]) && all(refusals == refusals[1])) fail(refusals[1])
  notes <- unique(unlist(lapply(Filter(Negate(is_refusal), fits), grouping_notes)))
  if (length(notes)) warn(paste(notes, collapse = " "))
  new_comparison(fits, lifetimes, method, first_forms(fits, entries))
}

# Each entry with each of the `frailties`, unless those are NULL.
with_frailties <- function(entries, frailties) {
  if (is.null(frailties)) return(entries)
  if (!is.character(frailties) || !length(frailties)) {
    fail("`frailty` must hold one or more of ", quoted(c("none", names(frailty_names))), ".")
  }
  crossed <- list()
  for (label in names(entries)) for (frailty in frailties) {
    entry <- entries[[label]]
    entry$model <- with_frailty(entry$model, frailty)
    entry$arguments$frailty <- frailty
    detail <- if (length(frailties) > 1) sprintf(" (%s frailty)", entry$model$frailty)
    crossed[[sub(") (", ", ", paste0(label, detail), fixed = TRUE)]] <- entry
  }
  crossed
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
  models <- lapply(models, function(one) {
    if (is.character(one)) as.list(with_sets_expanded(one)) else list(one)
  })
  models <- lapply(do.call(c, models), as_model, "models")
  labels <- vapply(models, `[[`, "", "name", USE.NAMES = FALSE)
  given <- which(!is.na(names(models)) & nzchar(names(models)))
  labels[given] <- names(models)[given]
  # A model given twice would count twice in the weights.
  repeated <- duplicated(Map(list, labels, models))
  stats::setNames(models[!repeated], make.unique(labels[!repeated], "_"))
}
