# A regression in words: its ratios, and what the data can say of its cure.

describe_regression <- function(fit) {
  model <- fit$model
  effect <- choice_of(model, "effect")
  parts <- c(
    if (has_main_columns(fit$data)) {
      paste("Covariates act on", if (effect == "odds") "the odds of failure" else effect)
    },
    if (has_cure(model)) paste0("Cure: ", model$cure, if (is_loglog(model)) ", log-log link")
  )
  if (length(parts)) paste(parts, collapse = ". ")
}

describe_centre <- function(design) {
  if (!is_centred(design)) return(NULL)
  origin <- design$origin[names(design$origin) != offset_name]
  paste0(
    "The parameters are those at the centre: ", in_words(utils::head(origin, 12)),
    if (length(origin) > 12) paste(", and", length(origin) - 12, "more"),
    if (!is.null(design$shared)) paste0(". As alpha varies, the law keeps its ", design$shared)
  )
}

ratio_names <- c(time = "Time ratio", hazard = "Hazard ratio", odds = "Odds ratio of failure")

cure_ratio <- function(model) {
  if (!is_loglog(model)) return("Odds ratio of cure")
  if (identical(model[["cure"]], "nonmixture")) "Hazard ratio, by the cure" else NA
}

# The main effects of variables that also change the law's shape, through `anc`. The ratio between
# two of their values then varies with time.
shape_bound_effects <- function(design) {
  shapes <- design$anc[names(design$anc) != "cure"]
  factors <- attr(design$terms, "factors")
  if (!length(shapes) || !length(factors)) return(NULL)
  inputs <- unlist(lapply(shapes, function(recipe) all.vars(recipe$terms)))
  variables <- as.list(attr(design$terms, "variables"))[-1]
  shared <- vapply(variables, function(code) any(all.vars(code) %in% inputs), NA)
  terms <- colnames(factors)[colSums(factors[shared, , drop = FALSE]) > 0]
  names(design$scale)[design$target == "main" & design$labels %in% terms]
}

# The effects whose exponential is a ratio, with Wald limits.
effect_ratios <- function(fit, level) {
  terms <- setdiff(names(fit$coefficients), fit$model$free)
  targets <- column_targets(fit$data)[match(terms, names(fit$data$design$scale))]
  effect <- choice_of(fit$model, "effect")
  if (effect == "beta") effect <- beta_is_ratio(fit$model)
  kinds <- ifelse(targets == "main", ratio_names[effect], NA_character_)
  is_bent <- targets == "main" & terms %in% shape_bound_effects(fit$data$design)
  keeps_scale <- effect == "time" && all(column_targets(fit$data) %in% c("main", "alpha", "cure"))
  kinds[is_bent] <- if (keeps_scale && !is.null(fit$data$design$origin)) "Scale ratio" else NA
  kinds[targets == "cure" & has_cure(fit$model)] <- cure_ratio(fit$model)
  # A power of the survival keeps no ratio of odds.
  if (has_frailty(fit$model)) kinds[startsWith(kinds, "Odds") %in% TRUE] <- NA
  terms <- terms[!is.na(kinds)]
  estimate <- unname(fit$coefficients[terms])
  margin <- stats::qnorm((1 + level) / 2) * unname(standard_errors(fit)[terms])
  structure(list2DF(list(
    term = terms, ratio = as.character(kinds[!is.na(kinds)]), estimate = exp(estimate),
    lower = exp(estimate - margin), upper = exp(estimate + margin)
  )), level = level)
}

print_ratios <- function(fit, ratios, digits) {
  if (fit$status == "failed" || is.null(ratios)) return()
  for (kind in unique(ratios$ratio)) {
    own <- ratios[ratios$ratio == kind, ]
    limits <- interval_matrix(c(own$lower, own$upper), own$term, attr(ratios, "level"))
    print_estimates(cbind(`colnames<-`(cbind(own$estimate), kind), limits), digits)
  }
  say(ratio_notes(fit, any(ratios$ratio %in% ratio_names)))
}

ratio_notes <- function(fit, has_ratios) {
  design <- fit$data$design
  if (!any(column_targets(fit$data) == "main" & names(design$scale) %in% names(fit$coefficients))) {
    return(NULL)
  }
  bent <- shape_bound_effects(design)
  bent_note <- if (length(bent)) {
    paste(ticked(bent), "also changes the shape through `anc`, so no ratio holds at all times.")
  }
  if (!has_ratios) {
    no_ratio <- "The effects are no ratios in this model; for one, change `effect`."
    return(if (length(bent)) bent_note else no_ratio)
  }
  c(
    switch(choice_of(fit$model, "cure"),
      mixture = "Ratios of time, hazard and odds of failure are among the uncured.",
      nonmixture = "Ratios of time, hazard and odds of failure are those of each latent cause."
    ),
    if (!is.null(fit$data$bhazard)) "Ratios are those of the excess over the background hazard.",
    if (has_frailty(fit$model)) "Ratios compare units that have the same frailty.", bent_note
  )
}

# The cured can be told from the late failures only once most of those have been seen.
follow_up_note <- function(fit) {
  if (!has_cure(fit$model) || !"cure" %in% fit$model$free || fit$status == "failed") return(NULL)
  lifetimes <- fit$data
  rows <- unique(round(seq(1, length(lifetimes$time), length.out = 200)))
  laws <- take_laws(row_laws(fit, lifetimes$covariates[rows, , drop = FALSE]), seq_along(rows))
  last <- max(lifetimes$time, lifetimes$upper[lifetimes$upper < Inf])
  failed <- sum(-expm1(row_log_survival(laws, rep(last, length(rows)))))
  waiting <- 1 - failed / sum(-expm1(row_log_cure(laws)))
  if (isTRUE(waiting > 0.1)) {
    paste0(
      "Follow-up is too short to locate the cured share: by the last time, ",
      format(last, digits = 4), ", the model has ", round(100 * waiting),
      "% of the uncured yet to fail."
    )
  }
}
