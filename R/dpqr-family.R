#' The Lindley power series family
#'
#' Density, distribution function, quantile function, random generation, hazard and cumulative
#' hazard for any member of the family. [lindleyps-package] defines its stages.
#'
#' The functions behave as base R's do. Every numeric argument recycles, and the result keeps the
#' attributes of the first longest one. `NA` passes through quietly. An invalid parameter or
#' probability gives `NaN`, with one warning per call; parameters must be finite.
#'
#' Each tail is computed in its own right, so both keep their digits, on the log scale far below the
#' smallest double. The hazard is right at any `x`, and takes its limit at `Inf`.
#'
#' Random values use R's generator, and do not depend on [lps_threads()]. Inversion takes one
#' uniform per value, as [stats::rweibull()] does.
#'
#' @param x,q Times.
#' @param p Probabilities.
#' @param n Number of values, at most 2^33. If `length(n) > 1`, its length is taken.
#' @param beta Rate, positive.
#' @param lambda Parameter of the series; 0 turns it off, and a negative value changes the system.
#'   Any number for `"poisson"`, above -1 for `"binomial"`, and below 1 for the others.
#' @param series One of `"poisson"`, `"geometric"`, `"logarithmic"`, `"binomial"`, `"negbinomial"`
#'   and `"pascal"`.
#' @param system `"min"` for the first of a random number of failures, `"max"` for the last.
#' @param m A whole number, 1 or more, for `"binomial"` and `"pascal"`; positive for
#'   `"negbinomial"`. The other series ignore it.
#' @param alpha The clock's power, positive; for `"gompertz"` its rate, which may be 0.
#' @param delta Weight of the gamma component, zero or positive: 1 is Lindley's law, 0 Weibull's.
#'   Of the other baselines, only a formula can have a `delta`.
#' @param gamma Power of the distribution function, positive.
#' @param kappa Shape of the gamma generator, positive and at most 1e8.
#' @param generator `"rb"` (Ristic and Balakrishnan) or `"zb"` (Zografos and Balakrishnan).
#' @param baseline The law of t = beta H(x): `"lindley"`, `"lognormal"` (F = Phi(log t)) or
#'   `"loglogistic"` (F = t / (1 + t)). It may also be a name or a formula from
#'   [polynomial-baselines].
#' @param clock `"power"` (H = x^alpha), `"gompertz"` (H = expm1(alpha x) / alpha) or `"inverse"`
#'   (H = x^-alpha, and the baseline's two tails change places).
#' @param nu Shape of a polynomial baseline, positive and at most 1e8. It multiplies the density of
#'   t by t^(nu - 1), so 1 leaves the baseline as it is.
#' @param log,log.p If `TRUE`, the result (for a quantile function, `p`) is a logarithm.
#' @param lower.tail If `TRUE`, probabilities are \eqn{P(X \le x)}; otherwise \eqn{P(X > x)}.
#' @param method `"inversion"` of the distribution function, or `"compound"`: draw the number of
#'   components N, then the extreme of N lifetimes. The second is slower, and needs `lambda >= 0`
#'   and `kappa = 1`.
#' @return A numeric vector: `d` gives the density, `p` the distribution function, `q` the quantile,
#'   `r` random values, `h` the hazard and `H` the cumulative hazard.
#' @seealso [glps], [eleps] and [named-members] for shorter forms; [lps_dist()] for moments and
#'   other measures.
#' @examples
#' dlpsfamily(1:3, beta = 1.5, lambda = 0.7, series = "geometric")
#'
#' # Far in the tail, where the survival function underflows
#' log_s <- plpsfamily(1e4, 1.5, 0.7, lower.tail = FALSE, log.p = TRUE)
#' qlpsfamily(log_s, 1.5, 0.7, lower.tail = FALSE, log.p = TRUE)
#' hlpsfamily(c(1e15, Inf), 1.5, 0.7)
#'
#' plpsfamily(2, beta = exp(-1 / 0.5), alpha = 1 / 0.5, baseline = "lognormal") # plnorm(2, 1, 0.5)
#' rlpsfamily(3, 1.5, 2, series = "poisson", method = "compound")
#' @name lpsfamily
NULL

whole_family <- function(what) {
  later <- c("baseline", "clock", later_parameters)
  all <- family_parameters()
  distribution_function(what, all[!names(all) %in% later], later = all[later])
}

draw_by_inversion <- whole_family("r")

#' @rdname lpsfamily
#' @export
dlpsfamily <- whole_family("d")

#' @rdname lpsfamily
#' @export
plpsfamily <- whole_family("p")

#' @rdname lpsfamily
#' @export
qlpsfamily <- whole_family("q")

#' @rdname lpsfamily
#' @export
hlpsfamily <- whole_family("h")

#' @rdname lpsfamily
#' @export
Hlpsfamily <- whole_family("H")

#' @rdname lpsfamily
#' @export
rlpsfamily <- function(n, beta, lambda = 0, series = "logarithmic", system = "min", m = NULL,
                       alpha = 1, delta = 1, gamma = 1, kappa = 1, generator = "rb",
                       method = c("inversion", "compound"), baseline = "lindley",
                       clock = "power", nu = 1) {
  compound <- !missing(method) &&
    check_choice(method, c("inversion", "compound"), "method") == "compound"
  # Inversion also checks every argument, and carries NA and NaN to the right places.
  draws <- draw_by_inversion(
    n, beta, lambda, series, system, m, alpha, delta, gamma, kappa, generator, baseline, clock, nu
  )
  if (!compound) return(draws)
  if (any(rep_len(kappa, length(draws))[!is.na(draws)] != 1)) refuse_compound()
  draw_compound(
    draws, lambda, m, list(beta = beta, alpha = alpha, delta = delta, gamma = gamma, nu = nu),
    check_choices(list(series = series, system = system, baseline = baseline, clock = clock))
  )
}

#' The generalized Lindley power series class (GLPS)
#'
#' [lpsfamily] without exponentiation and the gamma generator. For an increasing function of time
#' other than a power, see [lps_transform()].
#'
#' @inheritParams lpsfamily
#' @inherit lpsfamily return
#' @examples
#' pglps(1:3, beta = 0.5, lambda = 2, alpha = 1.5, series = "poisson")
#' @name glps
NULL

glps_parameters <- c(
  required(c("beta", "lambda")), family_parameters()[c("alpha", "delta", "series", "system", "m")]
)

#' @rdname glps
#' @export
dglps <- distribution_function("d", glps_parameters)

#' @rdname glps
#' @export
pglps <- distribution_function("p", glps_parameters)

#' @rdname glps
#' @export
qglps <- distribution_function("q", glps_parameters)

#' @rdname glps
#' @export
rglps <- distribution_function("r", glps_parameters)

#' @rdname glps
#' @export
hglps <- distribution_function("h", glps_parameters)

#' @rdname glps
#' @export
Hglps <- distribution_function("H", glps_parameters)

#' The exponentiated Lindley power series class (ELEPS)
#'
#' [lpsfamily] with a Lindley baseline and no gamma generator.
#'
#' @inheritParams lpsfamily
#' @inherit lpsfamily return
#' @examples
#' qeleps(c(0.1, 0.5, 0.9), beta = 1, lambda = 0.5, gamma = 2, series = "geometric")
#' @name eleps
NULL

eleps_parameters <- c(
  required(c("beta", "lambda", "gamma")), family_parameters()[c("series", "system", "m")]
)

#' @rdname eleps
#' @export
deleps <- distribution_function("d", eleps_parameters)

#' @rdname eleps
#' @export
peleps <- distribution_function("p", eleps_parameters)

#' @rdname eleps
#' @export
qeleps <- distribution_function("q", eleps_parameters)

#' @rdname eleps
#' @export
releps <- distribution_function("r", eleps_parameters)

#' @rdname eleps
#' @export
heleps <- distribution_function("h", eleps_parameters)

#' @rdname eleps
#' @export
Heleps <- distribution_function("H", eleps_parameters)
