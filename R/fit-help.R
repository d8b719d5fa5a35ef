#' Regression: covariates, cures and robust errors
#'
#' This page says how covariates enter a model in [lps_fit()]. The formula is read as by
#' [survival::survreg()].
#'
#' @section How covariates act:
#' Let u be a row's linear predictor. Let S and F be the survival and the cdf of the baseline law,
#' which is the law of a row with u = 0.
#'
#' | `effect` | The row's law | exp(coefficient) is | A positive coefficient |
#' |---|---|---|---|
#' | `"time"` | S(x / exp(u)), as in survreg | A time ratio | Lengthens life |
#' | `"hazard"` | S^exp(u) | A hazard ratio | Shortens life |
#' | `"odds"` | Odds of failure exp(u) F / S | An odds ratio of failure | Shortens life |
#' | `"beta"` | `beta` is multiplied by exp(u) | For Weibull, a hazard ratio | Raises `beta` |
#'
#' The default is `"beta"`, as in the papers. For a custom law it is `"time"`. `summary()` prints
#' the ratios with their intervals, for those coefficients that are ratios.
#'
#' @section The centre:
#' A time, hazard or odds effect has no intercept. In most models, no parameter can take the place
#' of one. The model would then change with the coding of the covariates: with the reference level
#' of a factor, or with age in place of year of birth.
#'
#' So the covariates are measured from a centre: u = (x - c) b. The centre c is the mean of the
#' model matrix over the rows that failed, using the weights. An offset is not centred. The fit
#' keeps c for its predictions, bootstraps and posteriors.
#'
#' In some models, such as a Weibull regression, the centre changes only the parameters and not the
#' model. There `coef()` gives the law at zero covariates, as other packages do. In all other
#' models, `coef()` gives the law at the centre, and `print()` shows the centre.
#'
#' `centre = FALSE` measures the covariates from zero, as the papers and Stata do. A data frame with
#' one row sets a centre of your own.
#'
#' @section Covariates on other parameters:
#' `anc = list(alpha = ~ group)` lets covariates act on any free parameter. Their coefficients come
#' last in `coef()`, with names like `alpha(groupB)`.
#'
#' | Parameter | Covariates are linear in |
#' |---|---|
#' | `cure` | Its logit; with `cure_link = "loglog"`, log(-log(`cure`)) |
#' | `lambda`, Poisson series | `lambda` itself |
#' | `lambda`, binomial series | log(1 + `lambda`) |
#' | `lambda`, other series | -log(1 - `lambda`) |
#' | Any other | Its logarithm |
#'
#' With covariates, `lambda` may take either sign.
#'
#' When covariates act on the power `alpha`, a law with a scale parameter keeps that scale as
#' `alpha` varies. This is the model of `strata()` in survreg, and it does not depend on the unit of
#' time. `"gengamma"` keeps Prentice's mu. A variable that acts on both time and `alpha` has a ratio
#' of scales, which `summary()` calls so, but no time ratio.
#'
#' @section Terms:
#' * The law's own parameters serve as the intercept, so `- 1` changes nothing.
#' * `offset()` is an effect whose coefficient is 1.
#' * Levels that no fitted row has are dropped.
#' * A column that follows from the others, as in an empty cell, is dropped with a warning.
#'   Predictions that would depend on it are `NA`.
#' * An effect that is named like a parameter gets the ending `_effect`. A repeated name gets a
#'   number.
#' * `strata()` is refused; use `anc`. Penalised terms such as `pspline()` are refused too.
#'
#' An effect can grow without end, as it does for a group without events. The status is then
#' `"limit"`, and a warning names the effect. It has no standard error, but the others keep theirs.
#'
#' Only memory limits the number of effects. Memory grows as rows times effects, and time as rows
#' times the square of the effects.
#'
#' @section A cured share:
#' With `cure = "mixture"`, a share `cure` of the units never fails. The survival is then
#' cure + (1 - cure) S. With `cure = "nonmixture"` it is cure^F.
#'
#' The covariates of the main formula act on S, and so on the units that are not cured. For
#' covariates on the share itself, use `anc = list(cure = ~ z)`. Their coefficients are log odds
#' ratios of cure. With `cure_link = "loglog"` in a non-mixture model, they are log hazard ratios.
#'
#' A mixture with no cured units lies on a boundary, and [anova.lps_fit()] tests for that. The data
#' can locate the share only if follow-up outlasts most failures. There is a warning if, by the
#' model, more than a tenth of the uncured have yet to fail at the last time.
#'
#' @section Robust errors:
#' `robust = TRUE` gives the sandwich estimate of the covariance, which holds even if the model is
#' wrong. The estimates do not change. `weights` are then sampling weights, so their scale does not
#' matter, and `nobs()` counts rows.
#'
#' `cluster(id)` in the formula also gives robust errors, which let rows with the same id depend on
#' each other. They need some dozens of clusters, and there is a warning if the clusters are too
#' few. To model the dependence, use a [frailty].
#'
#' Wald intervals, the bands of plots and [lps_standardize()] use the robust errors. `anova()`,
#' `drop1()` and `car::Anova()` give Wald tests. [lps_boot()] resamples rows or whole clusters.
#' Profiles and `step()` are refused, because they rest on the likelihood itself. `logLik()` and
#' `AIC()` take the rows as independent and the weights as counts.
#'
#' @seealso [lps_translation], for the coefficients of other programs.
#' @examples
#' if (requireNamespace("survival", quietly = TRUE)) {
#'   library(survival)
#'   # Hazard ratios over a law that has no scale, measured from the centre.
#'   weaned <- Surv(time, status) ~ smoke + poverty
#'   print(summary(lps_fit(weaned, "lindleylog", weaning, effect = "hazard")))
#'
#'   # A shape that differs by sex.
#'   print(lps_fit(Surv(time, status) ~ age, "weibull", lung, anc = list(alpha = ~sex)))
#'
#'   # A cured share that depends on the histology.
#'   relapse <- Surv(edrel, rel) ~ 1
#'   print(lps_fit(relapse, "lognormal", nwtco, cure = "mixture", anc = list(cure = ~histol)))
#'
#'   # Robust errors for litters of rats.
#'   lps_fit(Surv(time, status) ~ rx + cluster(litter), "weibull", rats, effect = "hazard")
#' }
#' @name lps_regression
NULL

#' The coefficients of survreg, flexsurv and Stata
#'
#' Every law here has a rate `beta`, and most have a power `alpha`. This page gives the
#' coefficients of other programs in those terms. A printed fit of a standard law also shows its
#' customary parameters with their standard errors, and `summary(fit)$customary` holds them.
#'
#' @section The baseline law:
#' Write mu for -log(`beta`) / `alpha`. Stata's column is for `streg`.
#'
#' | Model | survreg's intercept, scale | flexsurv | Stata's `_cons`, shape |
#' |---|---|---|---|
#' | `"exp"` | -log(beta), 1 | rate = beta | log(beta) |
#' | `"weibull"` | mu, 1 / alpha | shape = alpha, scale = exp(mu) | log(beta), `p` = alpha |
#' | `"lognormal"` | mu, 1 / alpha | meanlog = mu, sdlog = 1 / alpha | mu, `sigma` = 1 / alpha |
#' | `"loglogistic"` | mu, 1 / alpha | shape = alpha, scale = exp(mu) | mu, `gamma` = 1 / alpha |
#' | `"gompertz"` | | shape = alpha, rate = beta | log(beta), `gamma` = alpha |
#' | `"gamma"` | | shape = kappa, rate = beta | |
#'
#' For `"gengamma"`, the customary parameters are Prentice's mu, sigma and Q. flexsurv uses the same
#' three, and Stata calls them `_cons`, `sigma` and `kappa`.
#'
#' @section The effects:
#' The coefficients of `effect = "time"` are those of survreg, and those of Stata's option `time`.
#' They are also flexsurv's, except that its `"exp"` and `"gamma"` have the opposite sign.
#'
#' The coefficients of `effect = "hazard"` are those of flexsurv's `"exp"`, `"weibullPH"` and
#' `"gompertz"`, and those of Stata's option `nohr`. For Weibull's law, they are survreg's times
#' -`alpha`.
#'
#' Our log likelihood is that of the times, as in survreg and flexsurv. Stata reports that of the
#' log times, which is higher by the sum of the log times of the failures.
#'
#' @examples
#' fit <- lps_fit(time ~ smoke, "weibull", weaning, effect = "time")
#' summary(fit)$customary
#' with(as.list(coef(fit)), c(intercept = -log(beta) / alpha, smoke = smoke, scale = 1 / alpha))
#' if (requireNamespace("survival", quietly = TRUE)) {
#'   survival::survreg(survival::Surv(time) ~ smoke, weaning)
#' }
#' @name lps_translation
NULL
