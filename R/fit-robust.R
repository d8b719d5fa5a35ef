# Robust errors. Data that ask for them have `robust = TRUE`, and their weights are then sampling
# weights. So has their fit, whose `covariance` and `vcov` are the robust ones; the inverse of the
# information stays as `naive_covariance`.

with_robust <- function(lifetimes, robust, method) {
  clustered <- !is.null(lifetimes$cluster)
  if (is.null(robust)) {
    if (!clustered) return(lifetimes)
    robust <- TRUE
  }
  if (!check_flag(robust, "robust")) {
    if (clustered) warn("With `robust = FALSE`, cluster() is used only by lps_boot().")
    return(lifetimes)
  }
  if (method != "mle") {
    fail("`robust` and cluster() need `method = \"mle\"`.")
  }
  lifetimes$robust <- TRUE
  if (independent_count(lifetimes) < 2) {
    fail("Robust errors need at least two ", if (clustered) "clusters" else "rows", " in `x`.")
  }
  lifetimes
}

independent_count <- function(lifetimes) {
  sum(tabulate(cluster_of_rows(lifetimes)) > 0)
}

with_robust_errors <- function(fit) {
  if (!is_robust(fit$data)) return(fit)
  fit$robust <- TRUE
  field <- if (is.null(fit$covariance)) "ridge_covariance" else "covariance"
  naive <- covariance <- fit[[field]]
  if (is.null(naive)) return(fit)
  moving <- names(which(diag(naive) > 0))
  scores <- row_scores(fit, moving, cluster_of_rows(fit$data))
  covariance[moving, moving] <- crossprod(scores %*% naive[moving, moving, drop = FALSE])
  # The scores of an effect that runs off vanish, which must not pass for precision.
  flat <- fit$places == "flat"
  covariance[flat, flat] <- covariance[flat, flat] + naive[flat, flat]
  slope <- to_natural(fit$model, fit$working[rownames(naive)])$slope
  known <- !is.na(fit$vcov)
  fit$vcov[known] <- (covariance * tcrossprod(slope))[known]
  fit[[field]] <- covariance
  fit$naive_covariance <- naive
  fit$effective_clusters <- effective_clusters(fit)
  fit
}

# How many equal clusters would tell as much about each coefficient as the actual ones do. With h
# a cluster's share of the information, it is (sum h)^2 / sum h^2. The scores cannot show this:
# those of a level that lies in one cluster add up to 0 there.
effective_clusters <- function(fit) {
  lifetimes <- fit$data
  located <- names(which(diag(fit$vcov) > 0))
  effects <- intersect(located, effect_names(lifetimes))
  columns <- match(effects, names(lifetimes$design$scale))
  targets <- column_targets(lifetimes)[columns]
  # A row of this turns the covariates into the part of one that the others do not explain.
  contrasts <- fit$naive_covariance[effects, effects, drop = FALSE] * outer(targets, targets, `==`)
  counts <- cpp_effective_clusters(
    lifetimes$covariates, columns, contrasts / diag(contrasts), failure_weights(lifetimes),
    cluster_of_rows(lifetimes)
  )
  stats::setNames(counts[match(located, effects, nomatch = length(counts))], located)
}

# Below these, a 95% interval from the sandwich tends to cover less than 93% and 90% of the time.
enough_clusters <- 30

enough_effective_clusters <- 8

few_clusters_note <- function(fit) {
  if (!is_robust(fit) || all(is.na(fit$vcov))) return(NULL)
  count <- independent_count(fit$data)
  unit <- if (is.null(fit$data$cluster)) "row" else "cluster"
  thin <- names(which(fit$effective_clusters < enough_effective_clusters))
  if (count < max(enough_clusters, 2 * length(fit$coefficients))) {
    paste0(
      "With only ", counted(count, unit), " for ", counted(length(fit$coefficients), "coefficient"),
      ", the robust errors are likely to be too small, and their intervals too short."
    )
  } else if (length(thin)) {
    paste0(
      "A few of the ", counted(count, unit), " hold most of the information on ", ticked(thin),
      ", so robust errors there are likely to be too small."
    )
  }
}

describe_robust <- function(lifetimes) {
  if (!is_robust(lifetimes)) return(NULL)
  clusters <- counted(independent_count(lifetimes), "cluster")
  paste0(
    "Robust standard errors", if (!is.null(lifetimes$cluster)) paste(", from", clusters),
    if (has_sampling_weights(lifetimes)) ", with sampling weights"
  )
}

robust_criteria_note <- function(lifetimes) {
  if (is_robust(lifetimes)) {
    paste(
      "The likelihood and criteria are not robust: they take the rows as independent, and any",
      "weights as counts."
    )
  }
}

refuse_robust <- function(fit, name, what, instead) {
  if (is_robust(fit)) {
    fail("`", name, "` has robust errors, which ", what, " cannot use. ", instead)
  }
}

# The statistic and degrees of freedom of Wald's test that the named effects are 0.
wald_test <- function(fit, effects) {
  effects <- intersect(effects, names(fit$coefficients))
  covariance <- fit$vcov[effects, effects, drop = FALSE]
  if (!length(effects) || anyNA(covariance)) return(c(NA_real_, length(effects)))
  z <- fit$coefficients[effects] / sqrt(diag(covariance))
  # NA where there are too few clusters for so many effects.
  c(sum(z * qr.coef(qr(stats::cov2cor(covariance), tol = 1e-10), z)), length(effects))
}

# anova() of two nested fits, the larger of which is robust.
robust_nested_test <- function(smaller, larger) {
  added <- setdiff(names(larger$coefficients), names(smaller$coefficients))
  held <- names(smaller$held)
  only_effects <- !any(added %in% c(larger$model$free, held[smaller$held != 0])) &&
    all(names(smaller$coefficients) %in% names(larger$coefficients)) &&
    identical(smaller$held[offset_name], larger$held[offset_name])
  if (!only_effects) {
    fail(
      "With robust errors, anova() gives Wald tests, for fits that differ only by some effects. ",
      "For a parameter of the distribution, use `confint(fit, method = \"wald\")`."
    )
  }
  test <- wald_test(larger, added)
  c(test[1], chi_squared_tail(test[1], test[2]))
}
