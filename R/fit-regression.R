# Stages 5 and 6 of a model: how its covariates act, and its cure. A model has an `effect` only if
# that is not on beta, and a `cure` only if it has one.

with_cure <- function(model, cure) {
  cure <- check_cure(cure, "cure")
  if (has_cure(model)) {
    model$free <- model$free[model$free != "cure"]
    model$fixed <- model$fixed[names(model$fixed) != "cure"]
    model$cure <- NULL
  }
  if (cure == "none") return(model)
  if ("cure" %in% model_parameters(model)) {
    fail("`cure` cannot be added to \"", model$name, "\", which has a parameter of that name.")
  }
  model$free <- c(model$free, "cure")
  model$cure <- cure
  model
}

# Stages 0 to 4 alone.
member_model <- function(model) {
  if (!is.null(.subset2(model, "effect"))) model$effect <- NULL
  if (has_cure(model)) with_cure(model, "none") else model
}

has_main_columns <- function(lifetimes) any(column_targets(lifetimes) == "main")

check_effect <- function(effect) {
  check_choice(check_string(effect, "effect"), family_names$effect, "effect")
}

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

check_anc <- function(model, targets) {
  if (!length(targets)) return()
  for (name in setdiff(targets, model$free)) {
    fail(
      "`anc` has `", name, "`, but the free parameters of \"", model$name, "\" are ",
      ticked(model$free), "."
    )
  }
  if ("m" %in% targets && searches_m(model)) fail("`anc` cannot act on `m`, a whole number.")
}

# The ratio that a factor on beta is, if any: "hazard", "odds" or "".
beta_is_ratio <- function(model) {
  if (!inherits(model, "lps_model")) return("")
  stages <- choices_of(model)
  used <- c(model$free, names(held_values(model)))
  if (any(c("lambda", "m", "gamma", "kappa") %in% used) || stages$clock == "inverse") return("")
  if (stages$baseline == "loglogistic") return("odds")
  if (isTRUE(model$fixed["delta"] == 0)) "hazard" else ""
}

# What each column of covariates acts on: a parameter, or "time", "hazard" or "odds". A main effect
# that only moves a parameter counts as acting on that.
acts_on <- function(model, lifetimes) {
  targets <- column_targets(lifetimes)
  effect <- choice_of(model, "effect")
  if (effect != "beta" && inherits(model, "lps_model")) {
    stages <- choices_of(model)
    has_scale <- !stages$baseline %in% family_names$with_delta || isTRUE(model$fixed["delta"] == 0)
    is_beta <- if (effect == "time") {
      has_scale && !"alpha" %in% targets && !stages$clock %in% family_names$with_rate
    } else {
      effect == beta_is_ratio(model)
    }
    is_lambda <- effect == "odds" && stages$series == "geometric" && "lambda" %in% targets &&
      isTRUE(model$fixed["kappa"] == 1)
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
  if (optimum$status == "limit" || min(slot_values(laws, "cure")) > -700) return(optimum)
  optimum$places[["cure"]] <- "low"
  replace(optimum, c("status", "covariance"), list("limit", NULL))
}
