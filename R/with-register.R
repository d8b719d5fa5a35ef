#' A fit in sandwich, emmeans and car
#'
#' These packages' tools work on a result of [lps_fit()]. None of them is needed otherwise.
#'
#' @section sandwich:
#' `estfun()` and `bread()` are for the coefficients that have standard errors, on the scale of
#' `coef()`. So `sandwich()`, `vcovCL()` and `vcovOPG()` work, for fits by `"mle"`. As for a `glm`,
#' each row is one unit whatever its weight. `sandwich(fit)` is `vcov()` of the same fit with
#' `robust = TRUE`.
#'
#' @section emmeans:
#' Marginal means are those of a linear predictor, with the fit's `vcov()`, robust or not.
#'
#' | `effect` | Scale | `type = "response"` gives |
#' |---|---|---|
#' | `"time"` | Log median life, of the uncured | Medians, and time ratios |
#' | `"hazard"`, `"odds"` | Log ratio to zero covariates | Hazard or odds ratios |
#' | `"beta"` | log(beta) | `beta`, and its ratios |
#'
#' Where `anc` changes the law's shape, the predictor of `"time"` is also a log ratio to zero
#' covariates. `emmeans(fit, ~ group, parameter = "cure")` takes the predictor of a parameter in
#' `anc` instead, on its working scale.
#'
#' @section car:
#' `Anova()` tests each term, those of `anc` included, by `type` `"II"` or `"III"`. Its
#' `test.statistic` is `"LR"` or `"Wald"`; a robust fit has only the latter. `vif()` gives the
#' variance inflation of the main formula's terms, from the correlations of their effects.
#' `linearHypothesis()` and `deltaMethod()` take the names of `coef()`.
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
