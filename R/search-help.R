#' The search for the maximum, and the status of a fit
#'
#' The likelihoods of these models often have several peaks, or none. So [lps_fit()] does not climb
#' from one starting point. It searches a wide region, and its `status` says what it found.
#'
#' @section The status:
#' | `fit$status` | Meaning | Standard errors |
#' |---|---|---|
#' | `"interior"` | A regular maximum | From the exact Hessian |
#' | `"boundary"` | A parameter, such as `cure`, is 0 | For all but that parameter |
#' | `"limit"` | The likelihood is rising or level at the edge of the region | For some effects |
#' | `"failed"` | No finite maximum was found, or the moment equations have no solution | None |
#'
#' A `"boundary"` fit is the fit of a simpler model, and has that model's standard errors.
#'
#' A `"limit"` fit lies on a ridge: a curve along which the likelihood hardly changes. It is still a
#' usable distribution, and it has profile intervals. Its parameters mean little one by one. An
#' effect that stays the same along the ridge keeps its standard error and its test.
#'
#' `fit$optima` lists the distinct maxima that were found, up to eight. So a regular maximum below a
#' ridge stays in view. To get that fit, pass its row as `start`.
#'
#' @section How the search works:
#' The search first fits the simpler models that the model contains. From each of their maxima, it
#' follows the profile likelihood of the missing parameter across the region. It then climbs every
#' peak of those profiles. So no model fits worse than one that it contains.
#'
#' Covariates on a shape, from `anc`, give the likelihood more peaks. The search then also follows
#' each profile with the other shapes held, and tries the effects with the opposite signs.
#'
#' On a large data set, the profiles use a condensed sample, and each peak is then climbed on all
#' the rows. The search uses no random numbers. It is thorough, but it is no proof that the maximum
#' is global.
#'
#' @section The region:
#' | Parameter | Range that is searched |
#' |---|---|
#' | log(beta) + alpha mean(log x) | -60 to 12; up to 60 for lognormal and log-logistic baselines |
#' | `alpha` | 0.01 to 100, or to 5 / sd(log x) if that is more; from 0 on the Gompertz clock |
#' | `gamma` | 1e-3 to 1e4 |
#' | `kappa`, `nu`, a negative binomial `m` | 1e-3 to 1e3; for `"gengamma"`, `kappa` up to 1e8 |
#' | `delta`, effects | Any value |
#' | `lambda` | Up to 1e4 (Poisson), exp(30) (binomial) or 1 - exp(-30) (the other series) |
#' | `cure` | 0 to 1 - exp(-30); for `"nonmixture"`, -log(cure) from about exp(-30) to 1e6 |
#' | A frailty's `variance` | 0 to 100 |
#'
#' `beta` is unbounded in a regression, and in `"gengamma"`. If covariates act on `cure`, it can
#' come as close to 1 as the data ask. A parameter with covariates has no boundary at 0.
#'
#' A whole-number `m` is searched from 1 to 100, unless it is in `fixed`. It counts as a parameter,
#' but has no standard error. If the binomial series does not improve the fit, the status is
#' `"boundary"`, with `lambda` 0 and `m` 1.
#'
#' @examples
#' # Two peaks
#' lps_fit(aircon, "exppois")$optima
#'
#' # A boundary: the series does not improve on the power Lindley law
#' lps_fit(windshield, "powerlindleylog")$status
#' @name lps_search
NULL
