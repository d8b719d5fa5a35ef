#' Fit a lifetime model
#'
#' Finds the highest point of the likelihood, or of another estimator's objective, with no starting
#' values, and says what kind of point it is.
#'
#' @section Data:
#' Rows with an `NA` are dropped and counted. Times of exactly 0 are accepted by the models whose
#' density there is always finite and positive. Covariates act on log(beta), so a positive effect
#' shortens life, and `beta` is the value at zero covariates.
#'
#' The formula is read as by [survival::survreg()]. Levels that no fitted row has are dropped.
#' `offset()` adds to log(beta) with no coefficient. `beta` is the intercept, so `- 1` has no
#' effect. `strata()`, `cluster()` and penalised terms, such as `pspline()`, are refused. An effect
#' named like a parameter gets the ending `_effect`, and a repeated name gets a number.
#'
#' Lindley's law has no scale parameter. Unless `delta` is free or 0, **a fit depends on the unit of
#' time**, and hours and days give different models. The data are never rescaled; a `difftime` is
#' taken in its own unit.
#'
#' @section Status:
#' | `fit$status` | Meaning | Standard errors |
#' |---|---|---|
#' | `"interior"` | A regular maximum | From the exact Hessian |
#' | `"boundary"` | `lambda` or `delta` is 0: a sub-model | The sub-model's; none for that one |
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
#' every peak by Newton's method with exact derivatives; [stats::optim()] finishes the best. On
#' large data the profiles use a condensed sample, and each peak is then climbed on all rows.
#'
#' The region is log(beta) + alpha mean(log x) in \[-60, 12\]; `alpha` in \[0.01, 100\], or up to
#' 5 / sd(log x) if that is more; `gamma` in \[1e-3, 1e4\]; `kappa` and a negative binomial `m` in
#' \[1e-3, 1e3\]; any `delta`; and `lambda` up to 1e4 (Poisson), exp(30) (binomial) or 1 - exp(-30)
#' (the others). A whole-number `m` that is not fixed is searched over 1 to 100; it counts as a
#' parameter, but has no standard error.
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
#' Only `"mle"` takes censoring, delayed entry and covariates. Only `"mle"` and `"mps"` have
#' standard errors; [lps_boot()] gives them for the rest. `logLik()` is always the log-likelihood at
#' the estimates.
#'
#' @param x Times: a numeric vector, a `difftime`, a one-column data frame or matrix, a
#'   [survival::Surv()] object (right, left or interval censoring, or delayed entry), or a formula
#'   with one of these on its left.
#' @param model A name from [lps_models()], or a result of [lps_model()] or [lps_custom()].
#' @param data A data frame for the formula, `weights` and `subset`.
#' @param method The estimator; see below.
#' @param weights The number of times that each row occurs.
#' @param fixed A named list of parameters or effects to hold, such as `list(m = 5)`.
#' @param start A named list of starting values, which makes the search local.
#' @param system `"min"`, `"max"` or `"either"`, to change the model's side. With `"either"`, a
#'   negative `lambda` stands for the maximum system.
#' @param subset The rows to fit: a condition such as `sex == 1`, or row numbers or names.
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
#'   summary(lps_fit(survival::Surv(time, status) ~ smoke + poverty, "weibull", weaning))
#' }
#' @export
lps_fit <- function(x, model = "lindleylog", data = NULL, method = "mle", weights = NULL,
                    fixed = NULL, start = NULL, system = NULL, subset = NULL, effect = "beta",
                    anc = NULL, cure = "none", rtrunc = NULL, bhazard = NULL, entry = NULL) {
  if (missing(x)) fail("`x`, the times, is missing.")
  if (is.data.frame(model)) fail("`model` is a data frame; pass that by name, as `data = `.")
  model <- as_model(model)
  if (!missing(cure)) model <- with_cure(model, cure)
  lifetimes <- read_lifetimes(x, data, looked_up(weights, data), looked_up(subset, data), anc,
    looked_up(rtrunc, data), looked_up(bhazard, data), looked_up(entry, data),
    parameters = model_parameters(model)
  )
  check_anc(model, names(anc))
  if (!missing(effect)) model <- with_effect(model, effect, lifetimes)
  fit <- fit_lifetimes(lifetimes, model, method, fixed, start, system)
  fit$call <- portable_call(written_call(match.call()))
  is_odd <- fit$status %in% c("limit", "failed")
  notes <- c(if (is_odd) status_message(fit) else unshown_note(fit), follow_up_note(fit))
  if (length(notes)) warn(paste(notes, collapse = " "))
  fit
}

unshown_note <- function(fit) {
  working <- fit$working
  if (inherits(fit$model, "lps_model") && abs(working[["beta"]]) > 708) {
    paste0(
      "`beta` is exp(", round(working[["beta"]]), "), which coef() cannot show. Predictions ",
      "are unaffected; to read beta, change the unit of time or centre the covariates."
    )
  } else if (has_cure(fit$model) && working[["cure"]] > 30) {
    paste0(
      "`cure` has the logit ", round(working[["cure"]]), " at zero covariates, which coef() ",
      "cannot show. Predictions are unaffected; to read it, centre the covariates."
    )
  }
}

model_parameters <- function(model) c(model$free, names(model$fixed))

# The fit itself, without a warning about its status.
fit_lifetimes <- function(lifetimes, model, method = "mle", fixed = NULL, start = NULL,
                          system = NULL) {
  method <- check_choice(check_string(method, "method"), names(method_labels), "method")
  model <- with_system(model, system)
  if (!is.null(lifetimes$cluster)) {
    fail("`x` has cluster(), which is not supported: there are no robust errors.")
  }
  effects <- effect_names(lifetimes)
  held <- NULL
  # A refit passes all that its fit held.
  if (offset_name %in% names(fixed)) fixed <- fixed[names(fixed) != offset_name]
  if (length(fixed)) {
    fixed <- check_values(model, fixed, "fixed", effects)
    held <- fixed[names(fixed) %in% effects]
    model <- with_fixed(model, fixed[!names(fixed) %in% effects])
  }
  if (has_offset(lifetimes)) held[offset_name] <- 1
  model$effect <- effect_in(model, lifetimes)
  check_estimable(lifetimes, model, method)
  signed <- "lambda" %in% lifetimes$design$target
  starts <- if (length(start)) list(check_start(model, start, effects, signed)) else list()
  global <- !length(starts)
  optima <- if (method == "mom") {
    match_moments(model, lifetimes, starts, global)
  } else {
    find_optima(model, estimator_terms(lifetimes, method), lifetimes$design, held, starts, global)
  }
  if (has_cure(model)) optima <- lapply(optima, with_vanished_cure, model, lifetimes)
  new_fit(lifetimes, model, method, optima, held, global)
}
