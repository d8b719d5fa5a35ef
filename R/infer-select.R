#' Test or choose a fit's covariates
#'
#' `drop1()` refits the model without each term in turn, and shows how much worse the fit gets. It
#' uses the rows that are stored in the fit, so it does not need the data. It also tries the terms
#' of `anc`, under names such as `alpha(group)`.
#'
#' `extractAIC()` lets [stats::add1()], [stats::step()] and `MASS::stepAIC()` work on a fit. Those
#' functions refit through `update()`. They need the data at hand, with no `NA` in any candidate
#' covariate, and they leave `anc` as it is.
#'
#' Covariates on `lambda` let it take either sign. `drop1()` keeps that freedom when it drops them,
#' so that it tests the covariates alone.
#'
#' The tests are also valid for a fit on a ridge of shape parameters, which has the status
#' `"limit"`, since they use only the height of the likelihood.
#'
#' AIC and likelihood ratios cannot use robust standard errors. For a robust fit, `drop1()` gives
#' Wald tests, and `step()` gives an error.
#'
#' @param object,fit A result of [lps_fit()].
#' @param scope The terms to try, as labels or as a formula. The default is every term that is not
#'   part of an interaction in the model.
#' @param scale Not used, since it belongs to linear models. Leave it at 0.
#' @param test `"Chisq"` or `"LRT"` adds the likelihood-ratio test.
#' @param k The penalty for each parameter. The default gives AIC, and `log(nobs(fit))` gives BIC.
#' @param trace If it is above 1, each term is named as it is tried.
#' @param ... Not used.
#' @return `drop1()` returns a table of class `anova`, with the columns `Df` and `AIC`. A test adds
#'   `LRT` and `Pr(>Chi)`. For a robust fit the columns are `Df`, `Wald` and `Pr(>Chi)`.
#'
#'   `extractAIC()` returns the number of parameters and the criterion.
#' @seealso [anova.lps_fit()] compares nested fits. [lps_fit-packages] describes `car::Anova()`.
#' @examples
#' fit <- lps_fit(time ~ smoke + poverty + yschool, "weibull", weaning)
#' drop1(fit, test = "Chisq")
#'
#' # Backward selection by AIC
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
