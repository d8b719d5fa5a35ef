# What a model's covariates act on.

# A stepwise search passes through the empty model with the call that it was given.
warn_no_effect <- function() {
  searching <- vapply(sys.calls(), function_name, "") %in% c("step", "stepAIC", "dropterm")
  if (!any(searching)) warn("`effect` is not used, since `x` has no covariates.")
}

with_effect <- function(model, effect, lifetimes) {
  effect <- check_effect(effect)
  if (effect != "beta" && !has_main_columns(lifetimes)) {
    warn_no_effect()
  } else if (effect == "beta" && inherits(model, "lps_custom") && has_main_columns(lifetimes)) {
    fail("`effect = \"beta\"` is for the family's models; for a custom parameter, use `anc`.")
  }
  model$effect <- effect
  model
}

effect_in <- function(model, lifetimes) {
  effect <- .subset2(model, "effect")
  if (is.null(effect) && inherits(model, "lps_custom")) effect <- "time"
  if (!identical(effect, "beta") && has_main_columns(lifetimes)) effect
}

# Whether a change in the unit of time only changes the baseline's free parameters.
has_scale <- function(model) "beta" %in% model$free && baseline_scales(model)

# Whether the model's last stage multiplies the odds of failure by a free factor.
lambda_is_odds <- function(model) {
  model$series == "geometric" && "lambda" %in% model$free && isTRUE(model$fixed["kappa"] == 1)
}

# What each column of covariates acts on: a parameter, or "time", "hazard" or "odds". A main effect
# that only moves a parameter counts as acting on that.
acts_on <- function(model, lifetimes) {
  targets <- column_targets(lifetimes)
  effect <- choice_of(model, "effect")
  if (effect != "beta" && inherits(model, "lps_model")) {
    stages <- choices_of(model)
    is_beta <- if (effect == "time") {
      has_scale(model) && !"delta" %in% model$free && !"alpha" %in% targets &&
        !stages$clock %in% family_names$with_rate
    } else {
      effect == beta_is_ratio(model)
    }
    is_lambda <- effect == "odds" && lambda_is_odds(model) && "lambda" %in% targets
    if (is_beta && "beta" %in% model$free) effect <- "beta" else if (is_lambda) effect <- "lambda"
  }
  replace(targets, targets == "main", effect)
}

# Within one formula, check_covariates() has refused such a term.
unidentified_note <- function(lifetimes, model, held) {
  design <- lifetimes$design
  if (is.null(design$anc) || !has_main_columns(lifetimes)) return(NULL)
  acting <- acts_on(model, lifetimes)
  columns <- which(acting == acting[1] & !names(design$scale) %in% held)
  constant <- logical(length(acting))
  dependent <- dependent_columns(lifetimes$covariates, columns, constant, design$centre)
  if (length(dependent)) {
    paste0(
      "The term ", ticked(unique(design$labels[dependent])), " cannot be identified: in \"",
      model$name, "\", `effect = \"", choice_of(model, "effect"), "\"` and `anc$", acting[1],
      "` act alike. Keep it in one of them."
    )
  }
}

# A non-mixture cure below the smallest double is none, however regular the top: no standard error
# means anything so far along that ridge.
with_vanished_cure <- function(optimum, model, lifetimes) {
  if (!identical(model[["cure"]], "nonmixture") || !"cure" %in% model$free) return(optimum)
  laws <- row_laws(list(model = model, data = lifetimes), lifetimes$covariates, optimum$working)
  least <- min(cure_logit(model, slot_values(laws, "cure")))
  if (optimum$status == "limit" || least > -700) return(optimum)
  on_ridge(optimum, "cure", "low")
}
