#' Fit a lifetime model
#'
#' Finds the highest point of the likelihood, or of another estimator's objective, with no starting
#' values, and says what kind of point it is.
#'
#' @section Data:
#' Rows with an `NA` are dropped and counted. Times of exactly 0 are accepted by the models whose
#' density there is always finite and positive.
#'
#' The formula is read as by [survival::survreg()]. Levels that no fitted row has are dropped.
#' `offset()` is an effect whose coefficient is 1. The model's own parameters are the intercept, so
#' `- 1` changes nothing. `strata()` (use `anc`) and penalised terms, such as `pspline()`, are
#' refused. An effect named like a parameter gets the ending `_effect`, and a repeated name gets a
#' number.
#'
#' Lindley's law has no scale parameter. Unless `delta` is free or 0, **a fit depends on the unit of
#' time**, and hours and days give different models. The data are never rescaled; a `difftime` is
#' taken in its own unit.
#'
#' @section Covariates:
#' With u a row's linear predictor, and S and F the model's survival and cdf at zero covariates:
#'
#' | `effect` | The row's law | exp(coefficient) | A positive effect |
#' |---|---|---|---|
#' | `"beta"` | `beta` times exp(u) | For Weibull, a hazard ratio | Raises `beta` |
#' | `"time"` | S(x / exp(u)), as in survreg | Time ratio | Lengthens life |
#' | `"hazard"` | S^exp(u) | Hazard ratio | Shortens life |
#' | `"odds"` | Odds of failure exp(u) F / S | Odds ratio of failure | Shortens life |
#'
#' A custom model's default is `"time"`. `summary()` prints the ratios with their intervals.
#'
#' `anc = list(alpha = ~ group)` makes any free parameter linear in covariates: on the logit scale
#' for `cure`, and the logarithmic one for the others but `lambda`. That is on the scale of lambda
#' (Poisson), log(1 + lambda) (binomial) or -log(1 - lambda), and may then take either sign.
#' `coef()` gives the parameters at zero covariates, then the main effects, then these, named like
#' `alpha(groupB)`.
#'
#' Effects have no bounds. One that runs off, as for a group without events, makes the status
#' `"limit"`: a warning names it, it has no standard error, and the others keep theirs. A term that
#' cannot be told from another is named too. Memory alone limits their number: it grows as rows
#' times effects, and the time as rows times their square.
#'
#' @section Cure:
#' With `cure = "mixture"` a share `cure` never fails, and the survival is cure + (1 - cure) S. With
#' `"nonmixture"` it is cure^F. The main effects act on S, before the cure; for covariates on the
#' share, use `anc = list(cure = ~ z)`. No cure is a boundary of the mixture, which
#' [anova.lps_fit()] tests. The share is located only if follow-up outlasts most failures, so there
#' is a warning if the model has over a tenth of the uncured yet to fail at the last time.
#'
#' @section Truncation and background hazards:
#' Delayed entry is `Surv(entry, time, status)`. `Surv()` has no such form for left or interval
#' censoring, so give `entry` beside it: `lps_fit(Surv(from, to, type = "interval2") ~ 1, data = d,
#' entry = age)`. A left-censored row then failed between its entry and its time.
#'
#' `rtrunc` is for rows that are in the data only because they failed by that time. Each row's
#' likelihood is divided by F(rtrunc) - F(entry). So **a right-censored row with a finite `rtrunc`
#' is known to fail before it**, and counts as the interval from its time to `rtrunc`.
#'
#' `bhazard` is a known hazard at each row's time, such as the general population's. The model is
#' then of the excess hazard h, and an event contributes log(h + bhazard) + log S. The background's
#' own survival is a constant, which `logLik()` leaves out. It does not go with left or interval
#' censoring.
#'
#' @section Robust errors:
#' `robust = TRUE` gives the sandwich estimate of the covariance, which holds even if the model is
#' wrong. `cluster(id)` in the formula implies it, and lets rows with the same id depend on each
#' other; it needs some dozens of clusters. The estimates do not change. `weights` are then sampling
#' weights: their scale does not matter, and `nobs()` counts rows.
#'
#' Wald intervals, the bands of plots and [lps_standardize()] use the robust errors. `anova()`,
#' `drop1()` and `car::Anova()` give Wald tests, and [lps_boot()] resamples rows or whole clusters.
#' Profiles and `step()` rest on the likelihood itself, and are refused. `logLik()` and `AIC()` take
#' the rows as independent and the weights as counts.
#'
#' @section Status:
#' | `fit$status` | Meaning | Standard errors |
#' |---|---|---|
#' | `"interior"` | A regular maximum | From the exact Hessian |
#' | `"boundary"` | A parameter, such as `cure`, is 0 | The sub-model's; none for that one |
#' | `"limit"` | Still rising, or level, at the region's edge | None; one warning |
#' | `"failed"` | No finite optimum, or no solution | None; a warning |
#'
#' A `"limit"` fit is still a usable distribution, though its parameters mean little one by one.
#' `fit$optima` lists the distinct maxima found (up to eight), so a regular one below a ridge stays
#' in view; pass its row as `start` to get that fit.
#'
#' @section The search:
#' The search is deterministic and leaves the random stream alone. From the maxima of each
#' sub-model it follows the profile of the missing shape parameter across the region, and climbs
#' every peak by Newton's method with exact derivatives; [stats::optim()] takes over where that
#' stalls. Above 150 rows, or 4,000 with covariates, the profiles use a condensed sample, and each
#' peak is then climbed on all rows.
#'
#' | Parameter | Search region |
#' |---|---|
#' | log(beta) + alpha mean(log x) | -60 to 12; to 60 on a lognormal or log-logistic baseline |
#' | `alpha` | 0.01 to 100, or to 5 / sd(log x) if that is more; from 0 on the Gompertz clock |
#' | `gamma` | 1e-3 to 1e4 |
#' | `kappa`, a negative binomial `m` | 1e-3 to 1e3; for `"gengamma"`, `kappa` up to 1e8 |
#' | `delta` | Any |
#' | `lambda` | Up to 1e4 (Poisson), exp(30) (binomial) or 1 - exp(-30) (the others) |
#' | `cure` | 0 to 1 - exp(-30); for `"nonmixture"`, -log(cure) from about exp(-30) to 1e6 |
#'
#' `beta` has no bounds with covariates, or for `"gengamma"`; nor has a `cure` with covariates an
#' upper one. A parameter with covariates has no boundary at 0. A whole-number `m` that is not fixed
#' is searched over 1 to 100; it counts as a parameter, but has no standard error. Where the
#' binomial series is off, the fit is a boundary with `lambda` 0 and `m` 1.
#'
#' @section Estimators:
#' | `method` | Criterion, with F at the i-th of n sorted times |
#' |---|---|
#' | `"mle"` | Likelihood |
#' | `"mps"` | Product of spacings; a tie contributes its density |
#' | `"ls"` | Squares of F - i / (n + 1) |
#' | `"wls"` | The same, weighted by the inverse variances of uniform order statistics |
#' | `"cvm"` | Cramer-von Mises distance |
#' | `"ad"` | Anderson-Darling distance |
#' | `"mom"` | The first k raw moments, for k parameters; fails if no solution is found |
#'
#' Only `"mle"` takes censoring, truncation, covariates and a cure. Only `"mle"` and `"mps"` have
#' standard errors; [lps_boot()] gives them for the rest. `logLik()` is always the log-likelihood at
#' the estimates.
#'
#' @param x Times: a numeric vector, a `difftime`, a one-column data frame or matrix, a
#'   [survival::Surv()] object (right, left or interval censoring, or delayed entry), or a formula
#'   with one of these on its left.
#' @param model A name from [lps_models()], or a result of [lps_model()] or [lps_custom()].
#' @param data A data frame for the formulas, and for the arguments with a value per row.
#' @param method The estimator; see below.
#' @param weights The number of times that each row occurs; with robust errors, sampling weights.
#' @param fixed A named list of parameters or effects to hold, such as `list(m = 5)`.
#' @param start A named list of starting values, which makes the search local.
#' @param system `"min"`, `"max"` or `"either"`, to change the model's side. With `"either"`, a
#'   negative `lambda` stands for the maximum system.
#' @param subset The rows to fit: a condition such as `sex == 1`, or row numbers or names.
#' @param effect How the formula's covariates act: `"beta"`, `"time"`, `"hazard"` or `"odds"`.
#' @param anc One-sided formulas for other parameters, as a list named by parameter.
#' @param cure `"none"`, `"mixture"` or `"nonmixture"`.
#' @param rtrunc Each row's time of right truncation; `Inf` for none.
#' @param bhazard Each row's background hazard at its time.
#' @param robust Whether to use robust standard errors; by default, only with `cluster()`.
#' @param entry Each row's time of delayed entry, where `x` cannot hold it.
#' @param centre Where the covariates are measured from: `TRUE` for their mean among the failures,
#'   `FALSE` for zero, or a data frame with one row.
#' @param cluster Ids of rows that may depend on each other, in the place of `cluster()` in `x`.
#' @param na.action `na.omit`, `na.exclude` or `na.fail`. With `na.exclude`, residuals and
#'   predictions have an `NA` for each row that was dropped.
#' @param optimizer `"newton"`, or a method of [stats::optim()]: `"BFGS"`, `"L-BFGS-B"` or
#'   `"Nelder-Mead"`.
#' @param control A list for [stats::optim()].
#' @param frailty `"none"`, `"gamma"`, `"invgauss"` or `"lindley"`; see [lps_frailties()].
#' @param id The unit of each start-stop row; see [lps_units].
#' @param cure_link `"logit"` or `"loglog"`: the scale on which covariates act on the cured share.
#' @return An object of class `lps_fit`: a plain list, safe to save with [saveRDS()]. Its `status`
#'   is described above, and `optima` is a data frame with the `objective` (for `"mle"`, `logLik`),
#'   the `status` and the coefficients of each maximum. See [lps_fit-methods], [confint.lps_fit()],
#'   [anova.lps_fit()] and [predict.lps_fit()]. A fit without covariates serves wherever a
#'   distribution does.
#' @examples
#' fit <- lps_fit(aircon, "lindleylog")
#' fit
#' lps_fit(weaning$time, "exppois")$optima
#'
#' if (requireNamespace("survival", quietly = TRUE)) {
#'   times <- survival::Surv(time, status) ~ smoke + poverty
#'   print(summary(lps_fit(times, "lindleylog", weaning, effect = "hazard")))
#'
#'   relapse <- survival::Surv(edrel, rel) ~ 1
#'   lps_fit(relapse, "lognormal", survival::nwtco, cure = "mixture", anc = list(cure = ~histol))
#' }
#' @export
lps_fit <- function(x, model = "lindleylog", data = NULL, method = "mle", weights = NULL,
                    fixed = NULL, start = NULL, system = NULL, subset = NULL, effect = "beta",
                    anc = NULL, cure = "none", rtrunc = NULL, bhazard = NULL, robust = NULL,
                    entry = NULL, centre = TRUE, cluster = NULL, na.action = NULL,
                    optimizer = "newton", control = list(), frailty = "none", id = NULL,
                    cure_link = "logit") {
  if (missing(x)) fail("`x`, the times, is missing.")
  if (is.data.frame(model)) fail("`model` is a data frame; pass that by name, as `data = `.")
  stages <- list(
    cure = if (!missing(cure)) cure, cure_link = if (!missing(cure_link)) cure_link,
    frailty = if (!missing(frailty)) frailty
  )
  is_by_cause <- is_model_list(model)
  models <- lapply(if (is_by_cause) model else list(model), with_asked_stages, stages)
  optimizer <- read_optimizer(optimizer, control, method)
  call <- match.call()
  by_row <- row_values_in(call, data)
  parameters <- unlist(lapply(models, model_parameters), use.names = FALSE)
  lifetimes <- read_own_copy(x, data, by_row, anc, parameters, na.action)
  for (one in models) check_anc(one, names(anc))
  if (!missing(effect)) models <- lapply(models, with_effect, effect, lifetimes)
  lifetimes <- with_errors(lifetimes, robust, method, has_frailty(models[[1]]))
  fit_one <- function(lifetimes, model, fixed, start) {
    fit_as_asked(with_origin(lifetimes, centre), model, method, fixed, start, system, optimizer)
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

with_asked_stages <- function(model, stages) {
  model <- as_model(model)
  if (!is.null(stages[["cure"]])) model <- with_cure(model, stages[["cure"]])
  if (!is.null(stages$cure_link)) model <- with_cure_link(model, stages$cure_link)
  if (is.null(stages$frailty)) model else with_frailty(model, stages$frailty)
}

fit_notes <- function(fit) {
  if (inherits(fit, "lps_causes")) return(notes_by_cause(lapply(fit$causes, fit_notes)))
  parts <- unclass(fit)
  is_odd <- any(parts$status == c("limit", "failed"))
  c(
    if (is_odd) status_message(fit) else c(unshown_note(parts), optimizer_note(parts$optimizer)),
    follow_up_note(parts), few_clusters_note(parts), grouping_notes(parts)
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
  model <- with_system(model, system)
  if (!is.null(lifetimes$design)) {
    model$effect <- effect_in(model, lifetimes)
    held <- if (length(fixed)) check_values(model, fixed, "fixed", effect_names(lifetimes))
    lifetimes <- centred_for(lifetimes, model, held[names(held) %in% model$free])
  }
  fit <- with_robust_errors(fit_lifetimes(lifetimes, model, method, fixed, start, optimizer))
  # Where R's tools and sandwich look for these.
  fit$na.action <- lifetimes$na.action
  if (!has_frailty(model) && length(c(lifetimes$cluster[1], lifetimes[["id"]][1]))) {
    attr(fit, "cluster") <- cluster_of_rows(lifetimes)
  }
  fit
}

# The fit itself, without a warning about its status.
fit_lifetimes <- function(lifetimes, model, method = "mle", fixed = NULL, start = NULL,
                          optimizer = NULL) {
  method <- check_method(method)
  effects <- effect_names(lifetimes)
  held <- NULL
  # A refit passes all that its fit held.
  if (any(names(fixed) == offset_name, na.rm = TRUE)) fixed <- fixed[names(fixed) != offset_name]
  if (length(fixed)) {
    fixed <- check_values(model, fixed, "fixed", effects)
    held <- fixed[names(fixed) %in% effects]
    model <- with_fixed(model, fixed[!names(fixed) %in% effects])
  }
  if (has_offset(lifetimes)) held[offset_name] <- 1
  model$effect <- effect_in(model, lifetimes)
  if (inherits(model, "lps_custom")) model <- with_varying(model, lifetimes)
  lifetimes <- grouped_for(lifetimes, model, method)
  check_estimable(lifetimes, model, method)
  signed <- any(lifetimes$design$target == "lambda")
  starts <- if (length(start)) list(check_start(model, start, effects, signed)) else list()
  global <- !length(starts)
  if (!global) starts <- completed_start(starts[[1]], model, lifetimes, held)
  optima <- if (method == "mom") {
    match_moments(model, lifetimes, starts, global)
  } else if (global && "variance" %in% model$free && has_frailty(model)) {
    frailty_optima(model, lifetimes, held, optimizer)
  } else {
    weighed_optima(model, lifetimes, method, held, starts, global, optimizer)
  }
  if (has_cure(model)) optima <- lapply(optima, with_vanished_cure, model, lifetimes)
  new_fit(lifetimes, model, method, optima, held, global, optimizer)
}

# As a list of one. The parameters that a start lacks are the best ones for those that it has.
completed_start <- function(start, model, lifetimes, held) {
  if (all(model$free %in% c(names(start), if (searches_m(model)) "m"))) return(list(start))
  held <- c(held, start[!names(start) %in% c(names(held), other_side)])
  optima <- weighed_optima(model, lifetimes, "mle", held, list(), TRUE)
  if (!length(optima)) fail("`start` has values at which the likelihood is nowhere finite.")
  list(optima[[1]]$working)
}
