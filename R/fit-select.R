#' Choose among a fit's covariates
#'
#' `drop1()` refits without each term in turn, on the fit's own rows. With `extractAIC()`, it also
#' lets [stats::add1()], [stats::step()] and `MASS::stepAIC()` work. Those refit through `update()`,
#' so they need the data at hand, with no `NA` in any candidate. `car::Anova()` gives
#' likelihood-ratio tests of type II or III.
#'
#' @param object,fit A result of [lps_fit()].
#' @param scope The terms to try, as labels or a formula. By default, all that no interaction needs.
#' @param scale Must be 0; it belongs to linear models.
#' @param test `"Chisq"` or `"LRT"` adds the likelihood-ratio test.
#' @param k The penalty for each parameter; `log(nobs(fit))` gives BIC.
#' @param trace If above 1, each term is named as it is tried.
#' @param ... Unused.
#' @return `drop1()`: a table of class `anova`, with the columns `Df` and `AIC`, and for a test
#'   `LRT` and `Pr(>Chi)`. `extractAIC()`: the number of parameters, and the criterion.
#' @examples
#' fit <- lps_fit(time ~ smoke + poverty + yschool, "weibull", weaning)
#' drop1(fit, test = "Chisq")
#' formula(step(fit, trace = 0))
#' @importFrom stats drop1 extractAIC
#' @export
drop1.lps_fit <- function(object, scope, scale = 0, test = c("none", "Chisq", "LRT"), k = 2,
                          trace = FALSE, ...) {
  warn_unused(...)
  check_usable(object)
  test <- check_choice(test, c("none", "Chisq", "LRT"), "test")
  if (missing(scope)) scope <- stats::drop.scope(terms(object))
  if (inherits(scope, "formula")) {
    scope <- attr(terms(stats::update(formula(object), scope)), "term.labels")
  }
  if (!is.character(scope) || !all(scope %in% attr(terms(object), "term.labels"))) {
    fail("`scope` must be terms of the fit's formula.")
  }
  whole <- extractAIC(object, scale, k)
  reduced <- vapply(scope, function(term) {
    if (check_number(trace, "trace") > 1) cat("trying -", term, "\n")
    extractAIC(refit_without(object, term, "drop1()"), k = k)
  }, whole)
  added <- whole[1] - reduced[1, ]
  table <- data.frame(Df = c(NA, added), AIC = c(whole[2], reduced[2, ]))
  rownames(table) <- c("<none>", scope)
  if (test != "none") {
    table$LRT <- pmax(table$AIC - whole[2] + k * table$Df, 0)
    table$`Pr(>Chi)` <- chi_squared_tail(table$LRT, table$Df)
  }
  heading <- c("Single term deletions", "\nModel:", deparse(formula(object)))
  structure(table, heading = heading, class = c("anova", "data.frame"))
}

#' @rdname drop1.lps_fit
#' @export
extractAIC.lps_fit <- function(fit, scale = 0, k = 2, ...) {
  warn_unused(...)
  if (check_number(scale, "scale") != 0) warn("`scale` is not used: it belongs to linear models.")
  count <- length(fit$coefficients)
  c(count, check_number(k, "k") * count - 2 * fit$loglik)
}

chi_squared_tail <- function(statistic, df) {
  ifelse(df > 0, stats::pchisq(statistic, df, lower.tail = FALSE), NA_real_)
}

# The same model on the same rows, without the columns of some main `terms`.
refit_without <- function(fit, terms, purpose) {
  lifetimes <- fit$data
  design <- lifetimes$design
  if (is.null(design$labels)) refuse_old_fit(purpose)
  kept <- !(design$labels %in% terms & design$target == "main")
  for (name in c("centre", "scale", "target", "labels")) design[[name]] <- design[[name]][kept]
  lifetimes[c("covariates", "design")] <- if (any(kept)) {
    list(lifetimes$covariates[, kept, drop = FALSE], design)
  } else {
    list(NULL)
  }
  held <- fit$held[names(fit$held) %in% names(design$scale)]
  fit_lifetimes(lifetimes, fit$model, fit$method, held)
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
  data.frame(
    model = vapply(c(absent, list(NULL)), function(out) fit_label(fit, setdiff(terms, out)), ""),
    df = df, logLik = loglik, statistic = statistic,
    p_value = as.double(chi_squared_tail(statistic, c(NA, diff(df))))
  )
}
