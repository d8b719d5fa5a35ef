#' A fit in other packages' tools
#'
#' The tools of sandwich, emmeans, car, multcomp and mice work on a result of [lps_fit()]. None of
#' these packages is needed otherwise.
#'
#' A coefficient on a boundary has no standard error. Tests of the other coefficients still work.
#' A test that needs the missing error is refused.
#'
#' @section sandwich:
#' `estfun()` and `bread()` cover the coefficients that have standard errors, on the scale of
#' `coef()`. So `sandwich()`, `vcovCL()`, `vcovHC()` and `vcovOPG()` work for fits by `"mle"`. As in
#' a `glm`, each row is one unit whatever its weight. `sandwich(fit)` equals `vcov()` of the same
#' fit with `robust = TRUE`. By default `vcovCL()` uses the fit's own `cluster()`.
#'
#' The types `"HC0"` and `"HC1"` are supported. The other types need the leverages of a linear
#' model, and are refused. In the place of `vcovBS()`, use [lps_boot()].
#'
#' @section emmeans:
#' The marginal means are those of a linear predictor. They use the fit's `vcov()`, weights and
#' offset, unless you give `vcov.`, `weights` or `offset`.
#'
#' | `effect` | Scale | `type = "response"` gives |
#' |---|---|---|
#' | `"time"` | Log median life, of the uncured | Medians, and time ratios |
#' | `"hazard"`, `"odds"` | Log ratio to the baseline law | Hazard or odds ratios |
#' | `"beta"` | log(beta) | `beta`, and its ratios |
#'
#' The baseline law is the one that `coef()` describes. Where `anc` changes the law's shape, the
#' predictor of `"time"` is also a log ratio to that law. To get the predictor of a parameter in
#' `anc`, name it: `emmeans(fit, ~ group, parameter = "cure")`.
#'
#' @section car:
#' `Anova()` tests each term, including those of `anc`, by `type` `"II"` or `"III"`. Its
#' `test.statistic` is `"LR"` or `"Wald"`. A robust fit, or a `vcov.`, allows only Wald tests.
#' `vif()` gives the variance inflation of the main formula's terms, from the correlations of their
#' effects. `linearHypothesis()` and `deltaMethod()` take the names of `coef()`.
#'
#' @section multcomp and mice:
#' `glht()` takes `mcp()`, hypotheses as text, or a matrix with a column for each coefficient.
#' `pool()` combines the fits to imputed data sets. It averages the law's parameters on their own
#' scale, so rely on it for the effects. Where `print()` shows a centre, give all the fits the same
#' one with `centre`.
#'
#' @examples
#' fit <- lps_fit(time ~ yschool + factor(smoke), "weibull", weaning, effect = "time")
#' if (requireNamespace("sandwich", quietly = TRUE)) sqrt(diag(sandwich::sandwich(fit)))
#' if (requireNamespace("emmeans", quietly = TRUE)) emmeans::emmeans(fit, ~smoke, type = "response")
#' if (requireNamespace("car", quietly = TRUE)) car::Anova(fit)
#' @name lps_fit-packages
NULL

# Methods for the generics of suggested packages, registered whenever those are loaded.
register_suggested_methods <- function() {
  register_fit_method("car", "Anova", car_anova)
  register_fit_method("car", "vif", car_vif)
  register_fit_method("car", "linearHypothesis", car_hypothesis)
  register_fit_method("car", "deltaMethod", car_delta_method)
  register_fit_method("multcomp", "modelparm", multcomp_parameters)
  register_fit_method("sandwich", "vcovHC", sandwich_hc)
  register_fit_method("sandwich", "vcovBS", sandwich_bootstrap)
  register_fit_method("sandwich", "estfun", sandwich_scores)
  register_fit_method("sandwich", "bread", sandwich_bread)
  register_fit_method("emmeans", "recover_data", emmeans_data)
  register_fit_method("emmeans", "emm_basis", emmeans_basis)
  register_fit_method("posterior", "as_draws", posterior_draws, "lps_bayes")
  register_fit_method("loo", "loo", posterior_loo, "lps_bayes")
  register_fit_method("loo", "waic", posterior_waic, "lps_bayes")
}

register_fit_method <- function(package, generic, method, class = "lps_fit") {
  register <- function(...) registerS3method(generic, class, method, asNamespace(package))
  setHook(packageEvent(package, "onLoad"), register)
  if (isNamespaceLoaded(package)) register()
}
