#' Lindley-type laws: a polynomial times an exponential
#'
#' Many published relatives of Lindley's law have a density proportional to
#' P(x) x^(nu - 1) exp(-beta x), where P is a polynomial. Give P as a one-sided formula in the
#' argument `baseline` of [lps_model()] or [dlpsfamily()]. The law is then a full member of the
#' family. It takes every clock, series, generator, effect and cure, and works in every measure,
#' estimator and study.
#'
#' @section The formula:
#' Write P with the symbols `x`, `beta` and `delta`, numbers, brackets, and `+`, `-`, `*`, `/` and
#' `^`. These have their meaning in arithmetic, so `x^2` needs no `I()`. The formula is read symbol
#' by symbol, and is never evaluated. It cannot use your variables or functions.
#'
#' When P is multiplied out, no coefficient may be negative. Its degree in `x` may be at most 10.
#' The law is then a mixture of gamma laws, so both tails keep their digits. Leave out the constant
#' that makes the density integrate to 1.
#'
#' `delta` is a second parameter, which may be zero or positive. `nu` is a shape that any
#' polynomial can have. By default, `delta` is estimated if the formula has it, and `nu` is 1. On
#' another clock, `x` in the formula stands for H(x); see [lindleyps-package].
#'
#' @section Laws with a name:
#' Each name serves as a baseline and as a model. In [lps_compare()], the name `"polynomial"` stands
#' for all ten.
#'
#' | Name | P | Proposed by |
#' |---|---|---|
#' | `"lindley"` | 1 + delta x | Lindley (1958), with `delta` 1 |
#' | `"xlindley"` | 2 + beta + x | Chouia and Zeghdoudi (2021) |
#' | `"shanker"` | beta + x | Shanker (2015) |
#' | `"xgamma"` | 1 + beta x^2 / 2 | Sen, Maiti and Chandra (2016) |
#' | `"akash"` | 1 + x^2 | Shanker (2015) |
#' | `"sujatha"` | 1 + x + x^2 | Shanker (2016) |
#' | `"ishita"` | beta + x^2 | Shanker and Shukla (2017) |
#' | `"aradhana"` | (1 + x)^2 | Shanker (2016) |
#' | `"pranav"` | beta + x^3 | Shukla (2018) |
#' | `"weightedlindley"` | 1 + x, with `nu` free | Ghitany and others (2011) |
#'
#' The papers call the rate theta; here it is `beta`. None of these ten models has a scale
#' parameter, so their fits depend on the unit of time.
#'
#' @seealso [lps_custom()] for any other law, and `vignette("paper")` for a whole paper's computing.
#' @examples
#' lps_compare(bank_waiting, "polynomial")
#'
#' # A law of your own, and the same under a geometric series
#' lps_fit(bank_waiting, lps_model(baseline = ~ 1 + delta * x^2))
#' lps_fit(bank_waiting, lps_model(series = "geometric", baseline = ~ x + x^3))
#'
#' qlpsfamily(c(0.1, 0.9), beta = 0.5, baseline = "akash")
#' @name polynomial-baselines
NULL
