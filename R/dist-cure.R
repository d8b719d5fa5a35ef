#' A distribution with a cured share
#'
#' A share `cure` of the units never fails. In the mixture the others follow `d`, so the survival is
#' cure + (1 - cure) S. In the non-mixture (promotion time) model it is cure^F: the first of a
#' Poisson number of failure times, where that number may be 0.
#'
#' The cured lie at `Inf`. So the mean, the positive moments and the mean residual life are `Inf`.
#' So are the quantiles from 1 - `cure` on. A simulated unit that is cured has the time `Inf`. The
#' restricted mean [lps_rmst()] is finite. Such a law has no entropy.
#'
#' @inheritParams lps_pdf
#' @param cure The cured share: below 1, and above 0 for `"nonmixture"`.
#' @param type `"mixture"` or `"nonmixture"`.
#' @return An object of class `lps_dist`.
#' @seealso [lps_fit()], whose `cure` estimates the share.
#' @examples
#' d <- lps_cure(lps_dist("weibull", beta = 0.1, alpha = 1.5), 0.3)
#' lps_cdf(d, c(5, Inf))
#' quantile(d, c(0.5, 0.8))
#' lps_rmst(d, 20)
#' @export
lps_cure <- function(d, cure, type = "mixture") {
  d <- as_dist(d)
  type <- check_cure(type, "type", setdiff(family_names$cure, "none"))
  if (missing(cure)) fail("`cure`, the cured share, is missing.")
  rule <- broken_cure_rule(check_number(cure, "cure"), type)
  if (nzchar(rule)) fail("`cure` must be ", rule, ", but it is ", format(cure), ".")
  add_stage(d, cure = type, logit = stats::qlogis(as.double(cure)))
}

# A layer for stage 5 or 6: an `effect` whose linear predictor is `level`, or a `cure` with its
# `logit`.
add_stage <- function(d, effect = "beta", level = 0, cure = "none", logit = 0) {
  if (logit == -Inf) return(d)
  add_layer(d, list(effect = effect, level = level, cure = cure, logit = logit))
}

is_stage_layer <- function(layer) !is.null(layer[["level"]])

is_cure_layer <- function(layer) is_stage_layer(layer) && layer$cure != "none"

is_cured <- function(d) any(vapply(d[["layers"]], is_cure_layer, NA))

describe_stage <- function(layer) {
  if (!is.null(layer$frailty)) {
    return(paste(frailty_names[[layer$frailty]], "frailty of", in_words(layer["variance"])))
  }
  if (!is_cure_layer(layer)) {
    return(paste("a", layer$effect, "ratio of", format(exp(layer$level), digits = 4)))
  }
  paste0("a cured share of ", format(stats::plogis(layer$logit), digits = 4), " (", layer$cure, ")")
}
