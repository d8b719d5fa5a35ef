#' A model of your own
#'
#' Makes a density and a cdf into a model. Fit it with [lps_fit()] or [lps_compare()], under any
#' censoring, covariates, cure or frailty, and by any estimator. Give its parameters to [lps_dist()]
#' to get its moments, entropy and other measures, or to run a simulation study with [lps_study()].
#'
#' If the density is a polynomial times an exponential, use [polynomial-baselines]. Those are
#' shorter to write, more accurate and much faster.
#'
#' @section The functions:
#' Each function takes the times first, and then the parameters by name, as [stats::dlnorm()] and
#' [stats::plnorm()] do. It must accept a vector of times. If it has the arguments `log`,
#' `lower.tail` or `log.p`, they are used. Otherwise the far tails come from integrating the
#' density.
#'
#' The two functions are checked at `start` and near it. If the density does not integrate to 1, or
#' disagrees with the cdf, an error says by how much.
#'
#' During a fit, their warnings are not shown. The search avoids parameters at which they stop, give
#' `NaN`, disagree with each other, or leave probability at infinity. Some laws, such as the normal,
#' have probability below 0. Measures and simulations count that as a time of 0.
#'
#' @section Later stages:
#' `lps_model(free, series, baseline = mine)` puts the family's later stages over your law. `free`
#' names the stages' parameters: `"lambda"` for a power series, `"gamma"` for an exponent, and
#' `"kappa"` for the gamma generator. Your law's own parameters are free too, unless they are in
#' `fixed`. If your law already uses such a name, the stage's parameter gets the ending `_1`. A
#' binomial or Pascal series needs its `m` in `fixed`.
#'
#' @section Covariates:
#' The default `effect` is `"time"`, so `exp()` of a coefficient is a time ratio. The other choices
#' are `"hazard"` and `"odds"`. Covariates are measured from a centre; see [lps_regression].
#'
#' With `anc`, what is linear in the covariates depends on the parameter's bounds:
#'
#' | Bounds | Linear predictor |
#' |---|---|
#' | None | The parameter itself |
#' | `lower` | log(parameter - `lower`) |
#' | `upper` | -log(`upper` - parameter) |
#' | Both | The logit of its place between them |
#'
#' Functions that accept a vector for that parameter are given one. Others are called once for each
#' distinct value, which is slow with a continuous covariate.
#'
#' @section The search:
#' The search is that of [lps_search], with numerical derivatives. It climbs from `start` and from a
#' fixed pattern of points around it, so a rough guess is enough. It then follows each parameter's
#' profile in search of other peaks.
#'
#' The status is `"boundary"` if the maximum has a parameter exactly on `lower` or `upper`. It is
#' `"limit"` on a ridge. It is also `"limit"` if the maximum touches values that the functions or
#' the data rule out, as a threshold does at the shortest time. State the bounds that you know,
#' because they make the search faster and surer.
#'
#' @param name What tables and print-outs call the model.
#' @param density,cdf The density and the distribution function.
#' @param start A named vector or list with one value for each parameter, for at most 20.
#' @param lower,upper Bounds: one number for all, one for each parameter, or named values for some.
#' @return An object of class `lps_custom`. It holds the two functions, so a saved model or fit
#'   needs whatever they use.
#' @examples
#' lognormal <- lps_custom("lognormal", dlnorm, plnorm,
#'   start = c(meanlog = 0, sdlog = 1), lower = c(sdlog = 0)
#' )
#' lps_fit(repair46, lognormal)
#' lps_describe(lps_dist(lognormal, meanlog = 1, sdlog = 0.5))
#' lps_fit(repair46, lps_model("lambda", "geometric", baseline = lognormal))
#' lps_fit(time ~ smoke, lognormal, weaning, anc = list(sdlog = ~smoke))
#'
#' # The generalized class (GLPS) with H(x) = (exp(b x) - 1) / b in the place of a power
#' gompertz_lindley <- lps_custom("Gompertz-Lindley-log",
#'   density = function(x, beta, lambda, b) {
#'     dlindleylog(expm1(b * x) / b, beta, lambda) * exp(b * x)
#'   },
#'   cdf = function(q, beta, lambda, b) plindleylog(expm1(b * q) / b, beta, lambda),
#'   start = c(beta = 1, lambda = 0.5, b = 0.5), lower = 0, upper = c(lambda = 1)
#' )
#' lps_compare(windshield, list(gompertz_lindley, "powerlindleylog", lognormal))
#' @export
lps_custom <- function(name, density, cdf, start, lower = -Inf, upper = Inf) {
  if (missing(name) || !nzchar(check_string(name, "name"))) fail("`name` must be one string.")
  if (missing(start) || !length(start)) fail("`start` must give each parameter a value, by name.")
  start <- named_numbers(start, "start")
  if (length(start) > 20) fail("`start` has ", length(start), " parameters, but the limit is 20.")
  model <- structure(
    list(
      format = format_version, name = name, free = names(start), fixed = numeric(), start = start,
      lower = read_bounds(lower, "lower", names(start), -Inf),
      upper = read_bounds(upper, "upper", names(start), Inf),
      density = check_law_function(if (!missing(density)) density, "density", names(start)),
      cdf = check_law_function(if (!missing(cdf)) cdf, "cdf", names(start))
    ),
    class = "lps_custom"
  )
  for (empty in model$free[model$lower >= model$upper]) {
    fail("`lower` must be below `upper`, but it is not for `", empty, "`.")
  }
  check_values(model, start, "start", NULL)
  check_custom_law(model)
  model
}

#' @export
print.lps_custom <- function(x, ...) {
  warn_unprinted(...)
  cat("Custom model \"", x$name, "\"\n", sep = "")
  say(c(describe_stages(x), if (length(x$fixed)) paste("Fixed:", in_words(x$fixed))))
  table <- cbind(start = x$start, lower = x$lower, upper = x$upper)
  print(table[!rownames(table) %in% names(x$fixed), , drop = FALSE], ...)
  invisible(x)
}

named_numbers <- function(values, name) {
  values <- named_values(values, name)
  vapply(names(values), function(one) check_number(values[[one]], paste0(name, "$", one)), 0)
}

read_bounds <- function(bounds, name, parameters, none) {
  all <- stats::setNames(rep(none, length(parameters)), parameters)
  if (!length(bounds)) return(all)
  if (is.list(bounds) && all(lengths(bounds) == 1)) bounds <- unlist(lapply(bounds, unname))
  if (anyNA(check_numeric(bounds, name))) fail("`", name, "` has NA; use ", none, " for no bound.")
  if (is.null(names(bounds))) {
    if (!length(bounds) %in% c(1, length(all))) {
      fail("`", name, "` needs names, or one value, or one for each of ", ticked(parameters), ".")
    }
    all[] <- bounds
    return(all)
  }
  check_named(bounds, paste0("the values in `", name, "`"))
  extra <- setdiff(names(bounds), parameters)
  if (length(extra)) fail("`", name, "` has ", ticked(extra), ", which is not in `start`.")
  replace(all, names(bounds), bounds)
}

argument_names <- function(f) names(formals(args(f)))

check_law_function <- function(f, name, parameters) {
  if (!is.function(f)) fail("`", name, "` must be a function, but it is ", kind_of(f), ".")
  taken <- setdiff(argument_names(f)[-1], c("log", "lower.tail", "log.p"))
  absent <- if (!"..." %in% argument_names(f)) setdiff(parameters, taken)
  if (length(absent)) {
    fail("`start` has ", ticked(absent), ", but `", name, "` has no such parameter.")
  }
  f
}
