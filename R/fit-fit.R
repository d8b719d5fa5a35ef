#' Fit a lifetime model
#'
#' Fits a law to failure times, which may be censored and may have covariates. It needs no starting
#' values. It searches for the highest point of the likelihood, and says what kind of point it
#' found.
#'
#' @section How to fit:
#' Give the times and the name of a model, as in `lps_fit(aircon, "lindleylog")`. For censored times
#' or covariates, give a formula and a data frame, as in [survival::survreg()]. The second argument
#' is the model, so the data come third or by name. [lps_models()] lists the models, and
#' [lps_compare()] ranks several.
#'
#' | Task | Arguments | Help page |
#' |---|---|---|
#' | Censoring, truncation, excess hazards | `x`, `entry`, `rtrunc`, `bhazard` | [lps_censoring] |
#' | Covariates | `effect`, `anc`, `centre` | [lps_regression] |
#' | A share that never fails | `cure`, `cure_link` | [lps_regression] |
#' | Robust errors | `robust`, `cluster` | [lps_regression] |
#' | Clusters that share a risk | `frailty`, `cluster` | [frailty] |
#' | Covariates that change in time | `id` | [lps_units] |
#' | Several causes of failure | `x`, `model` | [lps_causes] |
#'
#' **Most Lindley-type laws have no scale parameter, so their fits depend on the unit of time.**
#'
#' @section Reading the result:
#' Look at the `status` first. `"interior"` is a regular maximum. `"boundary"` means that a simpler
#' model fits as well. `"limit"` means that the likelihood has no peak, so some parameters have no
#' standard errors. [lps_search] explains each status, and how the maximum is found.
#'
#' Then use [summary()][lps_fit-methods], [confint()][confint.lps_fit],
#' [predict()][predict.lps_fit], [anova()][anova.lps_fit] and [plot()][plot.lps_fit].
#' [lps_translation] relates the coefficients to those of survreg, flexsurv and Stata.
#'
#' @section Estimators:
#' | `method` | Criterion, with F taken at the i-th of n sorted times |
#' |---|---|
#' | `"mle"` | The likelihood |
#' | `"mps"` | The product of spacings; a tied time contributes its density |
#' | `"ls"` | The sum of squares of F - i / (n + 1) |
#' | `"wls"` | The same, weighted by the inverse variances of uniform order statistics |
#' | `"cvm"` | The Cramer-von Mises distance |
#' | `"ad"` | The Anderson-Darling distance |
#' | `"mom"` | The first k raw moments, for k parameters; the fit fails if none match |
#'
#' Only `"mle"` takes censoring, truncation, covariates, a cure or a frailty. Only `"mle"` and
#' `"mps"` have standard errors. For the others, use [lps_boot()].
#'
#' @section Optimisers:
#' By default the likelihood is climbed by Newton's method, with exact derivatives. With another
#' `optimizer`, [stats::optim()] does the climbing, on the same objective and its exact gradient. It
#' starts from `start`, or else from each of the search's own starting points. `fit$optimizer` holds
#' its `method`, `convergence`, `counts` and `message`. If `optim()` stops short of a maximum, there
#' is a warning.
#'
#' @param x The times. They may be a numeric vector, a `difftime`, a data frame or matrix with one
#'   column, or a [survival::Surv()] object. `x` may also be a formula with one of these on its
#'   left.
#' @param model A name from [lps_models()], or a result of [lps_model()] or [lps_custom()]. For
#'   competing causes, it may be a list of these, named by cause.
#' @param data A data frame. The formulas and the arguments with a value per row are looked up in
#'   it.
#' @param method The estimator; see below.
#' @param weights How many times each row occurs. With robust errors, they are sampling weights.
#' @param fixed A named list of parameters or effects to hold at given values, such as `list(m =
#'   5)`.
#' @param start A named list of starting values, for all parameters or only some. The search then
#'   climbs from there, and may end at a local maximum.
#' @param system For a model with a power series: `"min"` for the first of several failures, `"max"`
#'   for the last, or `"either"`. With `"either"`, a negative `lambda` stands for `"max"`.
#' @param subset The rows to fit: a condition such as `sex == 1`, or row numbers or names.
#' @param effect How the formula's covariates act: `"beta"`, `"time"`, `"hazard"` or `"odds"`.
#' @param anc Covariates for other parameters: a list of one-sided formulas, named by parameter.
#' @param cure `"none"`, `"mixture"` or `"nonmixture"`.
#' @param rtrunc Each row's time of right truncation, or `Inf` for none.
#' @param bhazard Each row's background hazard at its time.
#' @param robust Whether to use robust standard errors. By default they are used if there are
#'   clusters but no frailty.
#' @param entry Each row's time of delayed entry, where `x` cannot hold it.
#' @param centre Where the covariates are measured from: `TRUE` for their mean among the failures,
#'   `FALSE` for zero, or a data frame with one row.
#' @param cluster Each row's cluster. This is the same as `cluster()` in the formula.
#' @param na.action `na.omit`, `na.exclude` or `na.fail`. By default, rows with an `NA` are omitted.
#' @param optimizer `"newton"`, `"BFGS"`, `"L-BFGS-B"` or `"Nelder-Mead"`.
#' @param control A list of settings for [stats::optim()], such as `list(maxit = 500)`.
#' @param frailty `"none"`, `"gamma"`, `"invgauss"` or `"lindley"`.
#' @param id The unit that each start-stop row belongs to.
#' @param cure_link `"logit"` or `"loglog"`: the scale on which covariates act on the cured share.
#' @return An object of class `lps_fit`. It is a plain list with its own copy of the data, so it can
#'   be saved with [saveRDS()]. Its element `optima` is a data frame of the distinct maxima that
#'   were found. A fit without covariates can be used wherever a distribution from [lps_dist()] can.
#'   With competing causes, the class is [lps_causes].
#' @examples
#' fit <- lps_fit(aircon, "lindleylog")
#' fit
#' confint(fit)
#' predict(fit, type = "quantile", at = 0.1)
#'
#' lps_fit(aircon, "lindleylog", optimizer = "BFGS")$optimizer
#'
#' if (requireNamespace("survival", quietly = TRUE)) {
#'   deaths <- survival::Surv(time, status) ~ sex + age
#'   summary(lps_fit(deaths, "weibull", survival::lung, effect = "time"))
#' }
#' @export
lps_fit <- function(x, model = "lindleylog", data = NULL, method = "mle", weights = NULL,
                    fixed = NULL, start = NULL, system = NULL, subset = NULL, effect = "beta",
                    anc = NULL, cure = "none", rtrunc = NULL, bhazard = NULL, robust = NULL,
                    entry = NULL, centre = TRUE, cluster = NULL, na.action = NULL,
                    optimizer = "newton", control = list(), frailty = "none", id = NULL,
                    cure_link = "logit") {
  if (missing(x)) fail("`x`, the times, is missing.")
  if (inherits(model, "data.frame")) {
    fail("`model` is a data frame; pass that by name, as `data = `.")
  }
  is_by_cause <- is_model_list(model)
  models <- if (is_by_cause) lapply(model, as_model) else list(as_model(model))
  if (!missing(cure)) models <- lapply(models, with_asked, with_cure, cure)
  if (!missing(cure_link)) models <- lapply(models, with_asked, with_cure_link, cure_link)
  if (!missing(frailty)) models <- lapply(models, with_asked, with_frailty, frailty)
  if (!missing(method)) method <- check_method(method)
  optimizer <- if (!missing(optimizer) || !missing(control)) {
    read_optimizer(optimizer, control, method)
  }
  call <- match.call()
  by_row <- row_values_in(call, data)
  lifetimes <- read_own_copy(x, data, by_row, anc, parameters_of_all(models), na.action)
  if (length(anc)) for (one in models) check_anc(one, names(anc))
  if (!missing(effect)) models <- lapply(models, with_effect, effect, lifetimes)
  if (!is.null(robust) || !is.null(lifetimes$cluster)) {
    lifetimes <- with_errors(lifetimes, robust, method, has_frailty(models[[1]]))
  }
  has_origin <- !is.null(lifetimes$design) || !missing(centre)
  fit_one <- function(lifetimes, model, fixed, start) {
    if (has_origin) lifetimes <- with_origin(lifetimes, centre)
    fit_as_asked(lifetimes, model, method, fixed, start, system, optimizer)
  }
  fit <- if (is_by_cause || !is.null(lifetimes[["cause"]])) {
    fit_causes(lifetimes, models, fixed, start, fit_one)
  } else {
    fit_one(lifetimes, models[[1]], fixed, start)
  }
  fit$call <- portable_call(written_call(call))
  notes <- fit_notes(fit)
  if (length(notes)) warn(paste(notes, collapse = " "))
  fit
}

parameters_of_all <- function(models) unlist(lapply(models, model_parameters), use.names = FALSE)

with_asked <- function(model, with_stage, choice) {
  if (is.null(choice)) model else with_stage(model, choice)
}

fit_notes <- function(fit) {
  if (inherits(fit, "lps_causes")) return(notes_by_cause(lapply(fit$causes, fit_notes)))
  parts <- unclass(fit)
  is_odd <- any(parts$status == c("limit", "failed"))
  c(
    if (is_odd) status_message(fit) else unshown_note(parts),
    if (!is_odd && parts$optimizer$method != "newton") optimizer_note(parts$optimizer),
    if (has_cure(parts$model)) follow_up_note(parts),
    if (is_robust(parts)) few_clusters_note(parts),
    if (!is.null(parts$data$entry)) grouping_notes(parts)
  )
}

unshown_note <- function(fit) {
  working <- fit$working
  if (inherits(fit$model, "lps_model") && abs(working[["beta"]]) > 708) {
    paste0(
      "`beta` is exp(", round(working[["beta"]]), "), which coef() cannot show. Predictions ",
      "are unaffected; to read beta, change the unit of time or give a `centre`."
    )
  } else if (has_cure(fit$model) && cure_logit(fit$model, working[["cure"]]) > 30) {
    paste0(
      "`cure` has the logit ", round(cure_logit(fit$model, working[["cure"]])), " at zero ",
      "covariates, which coef() cannot show. Predictions are unaffected; to read it, give a ",
      "`centre`."
    )
  }
}

# A user's fit, which chooses where its covariates are measured from. A refit keeps that choice.
fit_as_asked <- function(lifetimes, model, method, fixed, start, system, optimizer = NULL) {
  if (!is.null(system)) model <- with_system(model, system)
  if (!is.null(lifetimes$design)) {
    model$effect <- effect_in(model, lifetimes)
    held <- if (length(fixed)) check_values(model, fixed, "fixed", effect_names(lifetimes))
    lifetimes <- centred_for(lifetimes, model, held[names(held) %in% model$free])
  }
  fit <- fit_lifetimes(lifetimes, model, method, fixed, start, optimizer)
  if (is_robust(lifetimes)) fit <- with_robust_errors(fit)
  # Where R's tools and sandwich look for these.
  if (!is.null(lifetimes$na.action)) fit$na.action <- lifetimes$na.action
  if (length(lifetimes$cluster) + length(lifetimes[["id"]]) > 0 && !has_frailty(model)) {
    attr(fit, "cluster") <- cluster_of_rows(lifetimes)
  }
  fit
}

# The fit itself, without a warning about its status.
fit_lifetimes <- function(lifetimes, model, method = "mle", fixed = NULL, start = NULL,
                          optimizer = NULL) {
  is_regression <- !is.null(lifetimes$covariates)
  effects <- if (is_regression) effect_names(lifetimes)
  held <- NULL
  # A refit passes all that its fit held.
  if (any(names(fixed) == offset_name, na.rm = TRUE)) fixed <- fixed[names(fixed) != offset_name]
  if (length(fixed)) {
    fixed <- check_values(model, fixed, "fixed", effects)
    held <- fixed[names(fixed) %in% effects]
    model <- with_fixed(model, fixed[!names(fixed) %in% effects])
  }
  if (is_regression && has_offset(lifetimes)) held[offset_name] <- 1
  if (is_regression || !is.null(.subset2(model, "effect"))) {
    model$effect <- effect_in(model, lifetimes)
  }
  if (inherits(model, "lps_custom")) model <- with_varying(model, lifetimes)
  lifetimes$frailty <- NULL
  if (is_regression || has_frailty(model)) lifetimes <- grouped_for(lifetimes, model, method)
  check_estimable(lifetimes, model, method)
  global <- !length(start)
  starts <- if (global) list() else completed_start(start, model, lifetimes, held)
  optima <- if (method == "mom") {
    match_moments(model, lifetimes, starts, global)
  } else if (global && has_frailty(model) && "variance" %in% model$free) {
    frailty_optima(model, lifetimes, held, optimizer)
  } else {
    weighed_optima(model, lifetimes, method, held, starts, global, optimizer)
  }
  if (has_cure(model)) optima <- lapply(optima, with_vanished_cure, model, lifetimes)
  new_fit(lifetimes, model, method, optima, held, global, optimizer)
}

# As a list of one. The parameters that a start lacks are the best ones for those that it has.
completed_start <- function(start, model, lifetimes, held) {
  signed <- any(lifetimes$design$target == "lambda")
  start <- check_start(model, start, effect_names(lifetimes), signed)
  if (all(model$free %in% c(names(start), if (searches_m(model)) "m"))) return(list(start))
  held <- c(held, start[!names(start) %in% c(names(held), other_side)])
  optima <- weighed_optima(model, lifetimes, "mle", held, list(), TRUE)
  if (!length(optima)) fail("`start` has values at which the likelihood is nowhere finite.")
  list(optima[[1]]$working)
}
