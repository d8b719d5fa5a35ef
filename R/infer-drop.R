# A fit's terms, and refits without some of them.

# A term of `anc` is named like its effects: alpha(group).
term_names <- function(labels, target) {
  other <- rep_len(target != "main", length(labels))
  replace(labels, other, sprintf("%s(%s)", target, labels)[other])
}

# For each term of each formula, the interactions that contain it.
containing_terms <- function(fit) {
  all_terms <- c(list(main = terms(fit)), lapply(fit$data$design$anc, `[[`, "terms"))
  do.call(c, unname(Map(function(terms, target) {
    names <- term_names(attr(terms, "term.labels"), target)
    uses <- attr(terms, "factors") > 0
    lapply(stats::setNames(seq_along(names), names), function(j) {
      setdiff(names[colSums(uses[, j] & !uses) == 0], names[j])
    })
  }, all_terms, names(all_terms))))
}

effects_of <- function(fit, terms) {
  design <- fit$data$design
  names(design$scale)[term_names(design$labels, design$target) %in% terms]
}

# The same model on the same rows, without the effects of some `terms`.
refit_without <- function(fit, terms, purpose) {
  design <- fit$data$design
  if (is.null(design$labels)) refuse_old_fit(purpose)
  dropped <- names(design$scale) %in% effects_of(fit, terms)
  # Covariates free the sign of lambda. Holding theirs at 0 keeps that freedom out of the test.
  zeroed <- dropped & design$target == "lambda"
  held <- fit$held[!names(fit$held) %in% names(design$scale)[dropped]]
  held[names(design$scale)[zeroed]] <- 0
  refit <- fit_lifetimes(without_columns(fit, zeroed | !dropped), fit$model, fit$method, held)
  if (refit$status != "failed" && is_lower(fit, refit)) {
    warn(
      "The likelihood is higher without ", ticked(terms), ", so the fit is a local maximum and ",
      "its tests mean little. Refit it without `start`."
    )
  }
  with_robust_errors(refit)
}

# The table of anova() for one fit. A term whose effects are all held is in every row.
sequential_tests <- function(fit) {
  design <- fit$data$design
  if (!is.null(design) && is.null(design$labels)) refuse_old_fit("anova() of one fit")
  terms <- attr(design$terms, "term.labels")
  estimated <- design$target == "main" & !names(design$scale) %in% names(fit$held)
  tested <- intersect(terms, design$labels[estimated])
  absent <- lapply(seq_along(tested), function(j) tested[j:length(tested)])
  fits <- c(lapply(absent, refit_without, fit = fit, purpose = "anova()"), list(fit))
  tests <- Map(function(smaller, larger, term) {
    added <- diff(coefficient_counts(list(smaller, larger)))
    if (!is_robust(fit)) {
      return(chi_squared_test(ratio_statistics(smaller$loglik, larger$loglik), added))
    }
    chi_squared_test(wald_test(larger, effects_of(fit, term))[1], added, "Wald")
  }, fits[-length(fits)], fits[-1], tested)
  labels <- vapply(c(absent, list(NULL)), function(out) fit_label(fit, setdiff(terms, out)), "")
  test_table(labels, fits, tests)
}
