#' A prior distribution for one coefficient
#'
#' Describes a prior for [lps_bayes()] or [lps_study()]. The prior applies to the coefficient on the
#' scale on which [coef()] shows it. For example, a prior for `beta` is a distribution of `beta`
#' itself, and not of its logarithm.
#'
#' The distributions have the names, the parameters and the defaults that they have in base R.
#'
#' | `name` | Distribution | Parameters |
#' |---|---|---|
#' | `"gamma"` | Gamma | `shape`, and either `rate = 1` or `scale` |
#' | `"beta"` | Beta | `shape1`, `shape2` |
#' | `"norm"` | Normal | `mean = 0`, `sd = 1` |
#' | `"lnorm"` | Lognormal | `meanlog = 0`, `sdlog = 1` |
#' | `"unif"` | Uniform | `min = 0`, `max = 1` |
#' | `"exp"` | Exponential | `rate = 1` |
#'
#' A prior may cover values that the coefficient cannot take. It is then truncated to the possible
#' values. For example, a normal prior with mean 0 becomes half-normal for a positive coefficient.
#'
#' Where `m` is a whole number, its prior probabilities are proportional to the density at 1, 2, and
#' so on up to 100.
#'
#' @param name The name of the distribution, from the table below.
#' @param ... The parameters of the distribution, by name or in the order of the table.
#' @return An object of class `lps_prior`.
#' @examples
#' # A gamma prior for beta and a uniform prior for lambda.
#' prior <- list(beta = lps_prior("gamma", shape = 1, rate = 0.1), lambda = lps_prior("unif"))
#' prior$beta
#' coef(lps_bayes(lps_fit(aircon), prior, seed = 1))
#' @export
lps_prior <- function(name, ...) {
  if (missing(name)) fail("`name` must be one of ", quoted(names(prior_laws)), ".")
  name <- check_choice(check_string(name, "name"), names(prior_laws), "name")
  values <- prior_parameters(name, list(...))
  for (one in setdiff(names(values), c("mean", "meanlog", "min", "max"))) {
    if (values[[one]] <= 0) fail("`", one, "` must be positive.")
  }
  if (name == "unif" && values[["min"]] >= values[["max"]]) fail("`min` must be below `max`.")
  if ("scale" %in% names(values)) values <- c(values["shape"], rate = 1 / values[["scale"]])
  new_prior(name, values)
}

new_prior <- function(name, parameters) {
  structure(list(format = format_version, name = name, parameters = parameters),
    class = "lps_prior"
  )
}

# `terms` gives the log density as Prior in src/sample/unknown.h holds it.
prior_laws <- list(
  gamma = list(
    defaults = c(shape = NA, rate = 1), support = c(0, Inf),
    terms = function(shape, rate) {
      list(constant = shape * log(rate) - lgamma(shape), power = shape - 1, rate = rate)
    }
  ),
  beta = list(
    defaults = c(shape1 = NA, shape2 = NA), support = c(0, 1),
    terms = function(shape1, shape2) {
      list(constant = -lbeta(shape1, shape2), power = shape1 - 1, rest_power = shape2 - 1)
    }
  ),
  norm = list(
    defaults = c(mean = 0, sd = 1), support = c(-Inf, Inf),
    terms = function(mean, sd) list(constant = -log(sd * sqrt(2 * pi)), mean = mean, sd = sd)
  ),
  lnorm = list(
    defaults = c(meanlog = 0, sdlog = 1), support = c(0, Inf),
    terms = function(meanlog, sdlog) {
      c(prior_laws$norm$terms(meanlog, sdlog), power = -1, of = prior_of[["logarithm"]])
    }
  ),
  unif = list(
    defaults = c(min = 0, max = 1), terms = function(min, max) list(constant = -log(max - min))
  ),
  exp = list(
    defaults = c(rate = 1), support = c(0, Inf),
    terms = function(rate) prior_laws$gamma$terms(1, rate)
  )
)

prior_of <- c(value = 0, logarithm = 1, anchored = 2)

# Those without a name fill the places that are left.
prior_parameters <- function(name, given) {
  values <- prior_laws[[name]]$defaults
  labels <- if (is.null(names(given))) character(length(given)) else names(given)
  if (name == "gamma" && "scale" %in% labels) {
    if ("rate" %in% labels) fail("Give `rate` or `scale`, not both.")
    names(values)[2] <- "scale"
  }
  labels[labels == ""] <- setdiff(names(values), labels)[seq_len(sum(labels == ""))]
  if (!all(labels %in% names(values)) || anyDuplicated(labels)) {
    extra <- setdiff(labels, c(names(values), NA))
    fail(
      "A \"", name, "\" prior takes ", ticked(names(values)),
      if (length(extra)) paste0(", not ", ticked(extra)) else ", once each", "."
    )
  }
  values[labels] <- vapply(seq_along(given), function(i) check_number(given[[i]], labels[i]), 0)
  if (anyNA(values)) fail("A \"", name, "\" prior needs ", ticked(names(which(is.na(values)))), ".")
  values
}

prior_support <- function(prior) {
  if (prior$name == "unif") unname(prior$parameters) else prior_laws[[prior$name]]$support
}

# Base R's "d" or "p" function of the prior.
prior_function <- function(prior, prefix, x, ...) {
  f <- getExportedValue("stats", paste0(prefix, prior$name))
  do.call(f, c(list(x), prior$parameters, ...))
}

# Between two ends, from whichever tail keeps the digits.
log_prior_mass <- function(prior, ends) {
  lower <- prior_function(prior, "p", ends[1]) < 0.5
  tails <- prior_function(prior, "p", ends, lower.tail = lower, log.p = TRUE)
  max(tails) + log(-expm1(min(tails) - max(tails)))
}

#' @export
format.lps_prior <- function(x, ...) {
  warn_unused(...)
  paste0(x$name, "(", in_words(x$parameters), ")")
}

#' @export
print.lps_prior <- function(x, ...) {
  warn_unused(...)
  cat("Prior: ", format(x), "\n", sep = "")
  invisible(x)
}

check_priors <- function(prior, coefficients) {
  example <- "as in `list(beta = lps_prior(\"gamma\", shape = 1, rate = 0.1))`."
  if (is.null(prior)) return(list())
  if (!is.list(prior) || inherits(prior, "lps_prior")) {
    fail("`prior` must be a list with the coefficients' names, ", example)
  }
  if (!length(prior)) return(list())
  if (is.null(names(prior)) || !all(nzchar(names(prior))) || anyDuplicated(names(prior))) {
    fail("Each element of `prior` needs a name of its own, ", example)
  }
  extra <- setdiff(names(prior), coefficients)
  if (length(extra)) {
    fail("`prior` has ", ticked(extra), ", but the coefficients are ", ticked(coefficients), ".")
  }
  for (name in names(prior)) {
    if (!inherits(prior[[name]], "lps_prior")) {
      fail("`prior$", name, "` must come from lps_prior(), but it is ", kind_of(prior[[name]]), ".")
    }
    check_format(prior[[name]], paste0("prior$", name))
  }
  prior
}
