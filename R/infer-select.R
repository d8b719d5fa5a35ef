#' Choose among a fit's covariates
#'
#' `drop1()` refits without each term in turn, on the fit's own rows. With `extractAIC()`, it also
#' lets [stats::add1()], [stats::step()] and `MASS::stepAIC()` work. Those refit through `update()`,
#' so they need the data at hand, with no `NA` in any candidate; they leave `anc` as it is.
#' `drop1()` also tries the terms of `anc`, under names such as `alpha(group)`.
#'
#' AIC and likelihood ratios cannot use robust errors. For a robust fit `drop1()` gives Wald tests,
#' in the columns `Df`, `Wald` and `Pr(>Chi)`, and `step()` is refused.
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
#' @seealso [lps_fit-packages] for `car::Anova()`.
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
  if (missing(test) && is_robust(object)) test <- "Chisq"
  test <- check_choice(test, c("none", "Chisq", "LRT"), "test")
  if (missing(scope)) scope <- as.character(names(Filter(Negate(length), containing_terms(object))))
  if (inherits(scope, "formula")) {
    scope <- attr(terms(stats::update(formula(object), scope)), "term.labels")
  }
  if (!is.character(scope) || !all(scope %in% names(containing_terms(object)))) {
    fail("`scope` must be terms of the fit's formula.")
  }
  table <- if (test == "Chisq" && is_robust(object)) {
    tests <- vapply(scope, function(term) wald_test(object, effects_of(object, term)), c(0, 0))
    data.frame(
      Df = tests[2, ], Wald = tests[1, ], `Pr(>Chi)` = chi_squared_tail(tests[1, ], tests[2, ]),
      row.names = scope, check.names = FALSE
    )
  } else {
    refuse_robust(object, "object", "AIC and likelihood ratios", "Use `test = \"Chisq\"`.")
    deletion_table(object, scope, extractAIC(object, scale, k), test, k, trace)
  }
  heading <- c("Single term deletions", "\nModel:", deparse(formula(object)))
  structure(table, heading = heading, class = c("anova", "data.frame"))
}

deletion_table <- function(fit, scope, whole, test, k, trace) {
  reduced <- vapply(scope, function(term) {
    if (check_number(trace, "trace") > 1) cat("trying -", term, "\n")
    extractAIC(refit_without(fit, term, "drop1()"), k = k)
  }, whole)
  added <- whole[1] - reduced[1, ]
  table <- data.frame(Df = c(NA, added), AIC = c(whole[2], reduced[2, ]))
  rownames(table) <- c("<none>", scope)
  if (test != "none") {
    table$LRT <- pmax(table$AIC - whole[2] + k * table$Df, 0)
    table$`Pr(>Chi)` <- chi_squared_tail(table$LRT, table$Df)
  }
  table
}

#' @rdname drop1.lps_fit
#' @export
extractAIC.lps_fit <- function(fit, scale = 0, k = 2, ...) {
  warn_unused(...)
  refuse_robust(fit, "fit", "a choice by AIC", "drop1() gives Wald tests.")
  if (check_number(scale, "scale") != 0) warn("`scale` is not used: it belongs to linear models.")
  count <- length(fit$coefficients)
  c(count, check_number(k, "k") * count - 2 * fit$loglik)
}
