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

# The same model on the same rows, without the columns of some `terms`.
refit_without <- function(fit, terms, purpose) {
  lifetimes <- fit$data
  design <- lifetimes$design
  if (is.null(design$labels)) refuse_old_fit(purpose)
  kept <- !names(design$scale) %in% effects_of(fit, terms)
  for (name in c("centre", "scale", "target", "labels")) design[[name]] <- design[[name]][kept]
  lifetimes[c("covariates", "design")] <- if (any(kept)) {
    list(lifetimes$covariates[, kept, drop = FALSE], design)
  } else {
    list(NULL)
  }
  held <- fit$held[names(fit$held) %in% names(design$scale)]
  with_robust_errors(fit_lifetimes(lifetimes, fit$model, fit$method, held))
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
  df <- vapply(fits, function(one) length(one$coefficients), 0L)
  loglik <- vapply(fits, `[[`, 0, "loglik")
  statistic <- c(NA, pmax(2 * diff(loglik), 0))
  if (is_robust(fit)) {
    statistic[-1] <- vapply(seq_along(tested), function(j) {
      wald_test(fits[[j + 1]], effects_of(fit, tested[j]))[1]
    }, 0)
  }
  data.frame(
    model = vapply(c(absent, list(NULL)), function(out) fit_label(fit, setdiff(terms, out)), ""),
    df = df, logLik = loglik, statistic = statistic,
    p_value = as.double(chi_squared_tail(statistic, c(NA, diff(df))))
  )
}
