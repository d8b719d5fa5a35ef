# Stages 5 and 6 of a model: how its covariates act, and its cure. A model has an `effect` only if
# that is not on beta, a `cure` only if it has one, and a `cure_link` only if that is not the logit.

with_cure <- function(model, cure) {
  cure <- check_cure(cure, "cure")
  if (has_cure(model)) {
    model$free <- model$free[model$free != "cure"]
    model$fixed <- model$fixed[names(model$fixed) != "cure"]
    model$cure <- NULL
  }
  if (cure == "none") return(with_cure_link(model, "logit"))
  if ("cure" %in% model_parameters(model)) {
    fail("`cure` cannot be added to \"", model$name, "\", which has a parameter of that name.")
  }
  model$free <- c(model$free, "cure")
  model$cure <- cure
  model
}

with_cure_link <- function(model, link) {
  link <- gsub("-", "", check_string(link, "cure_link"), fixed = TRUE)
  link <- check_choice(link, family_names$cure_link, "cure_link")
  if (link != "logit" && !has_cure(model)) {
    fail("`cure_link` needs a cured share: give `cure = \"mixture\"` or `cure = \"nonmixture\"`.")
  }
  model$cure_link <- if (link != "logit") link
  model
}

is_loglog <- function(model) !is.null(.subset2(model, "cure_link"))

# Stages 0 to 4 alone.
member_model <- function(model) {
  if (has_frailty(model)) model <- with_frailty(model, "none")
  if (!is.null(.subset2(model, "effect"))) model$effect <- NULL
  if (has_cure(model)) with_cure(model, "none") else model
}

check_effect <- function(effect) {
  check_choice(check_string(effect, "effect"), family_names$effect, "effect")
}

check_anc <- function(model, targets) {
  if (!length(targets)) return()
  for (name in setdiff(targets, model$free)) {
    fail(
      "`anc` has `", name, "`, but the free parameters of \"", model$name, "\" are ",
      ticked(model$free), "."
    )
  }
  if ("variance" %in% targets && has_frailty(model)) {
    fail("`anc` cannot act on the `variance` of a frailty, which all clusters share.")
  }
  if ("m" %in% targets && searches_m(model)) fail("`anc` cannot act on `m`, a whole number.")
}

# The ratio that a factor on beta is, if any: "hazard", "odds" or "".
beta_is_ratio <- function(model) {
  if (!inherits(model, "lps_model")) return("")
  stages <- choices_of(model)
  used <- c(model$free, names(held_values(model)))
  if (any(c(family_names$after_baseline, "nu") %in% used) || stages$clock == "inverse") return("")
  if (stages$baseline == "loglogistic") return("odds")
  if (is_exponential(model)) "hazard" else ""
}
