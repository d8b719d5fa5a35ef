#' The catalogue of models, and models of your own choosing
#'
#' `lps_models()` lists the models that have a name. `lps_model()` makes any other member of the
#' family into a model for [lps_fit()] and [lps_dist()].
#'
#' @section The standard laws:
#' | Model | Also called | Customary parameters |
#' |---|---|---|
#' | `exp` | `exponential` | rate = beta |
#' | `weibull` | | shape = alpha, scale = beta^(-1 / alpha) |
#' | `gamma` | | shape = kappa, rate = beta |
#' | `lognormal` | `lnorm` | meanlog = -log(beta) / alpha, sdlog = 1 / alpha |
#' | `loglogistic` | `llogis`, `fisk` | shape = alpha, scale = beta^(-1 / alpha) |
#' | `gompertz` | | shape = alpha, rate = beta |
#' | `invweibull` | `frechet` | shape = alpha, scale = beta^(1 / alpha) |
#' | `gengamma` | | Q = s / sqrt(kappa), sigma = abs(Q) / alpha, mu = s log(kappa / beta) / alpha |
#'
#' Print-outs show these too. Case and punctuation in a model's name do not matter.
#'
#' `gengamma` has two branches, and a fit tries both. A positive Q (s = 1) is the power clock with
#' the generator `"zb"`. A negative Q (s = -1) is the inverse clock with `"rb"`. `fit$model$clock`
#' says which fits better. The lognormal law lies between them, as kappa grows. A Gompertz law has
#' no negative shape here: that law is `exp` with `cure = "nonmixture"`. Covariates that flexsurv
#' puts on its rate act on the cured share, so give them in `anc = list(cure = )`, with
#' `cure_link = "loglog"`.
#'
#' @section The laws of LindleyR:
#' That package's `theta` is `beta` here, and its other letters stand on the right of each `=`.
#'
#' | Law (suffix) | Model | Parameters |
#' |---|---|---|
#' | Lindley (`lindley`) | `lindley` | |
#' | Two-parameter (`slindley`) | `twoparlindley` | delta = alpha, for alpha >= 0 |
#' | Quasi (`qlindley`) | `twoparlindley` | delta = theta / alpha, for alpha > 0 |
#' | Extended power (`extplindley`) | `extpowerlindley` | alpha = alpha, delta = beta |
#' | Power (`plindley`) | `powerlindley` | alpha = alpha |
#' | Exponentiated (`explindley`) | `exponentiatedlindley` | gamma = alpha |
#' | Exponentiated power (`expplindley`) | `exppowerlindley` | alpha = alpha, gamma = beta |
#' | Gamma (`gamlindley`) | `twoparlindley` | delta = alpha (1 + theta) - theta, if >= 0 |
#' | Marshall-Olkin (`molindley`) | `lindleygeom`, `system = "either"` | lambda = 1 - alpha |
#' | Transmuted (`tlindley`) | `lindleybinom`, `m = 2`, `system = "either"` | see below |
#' | Inverse (`ilindley`) | `invlindley` | |
#' | Generalized inverse (`genilindley`) | `invpowerlindley` | alpha = alpha |
#' | Extended inverse (`extilindley`) | See below | alpha = beta, delta = alpha |
#'
#' The transmuted law, with cdf (1 + alpha) F - alpha F^2, has lambda = 2 alpha / (1 - alpha) for
#' alpha strictly between -1 and 1. The extended inverse law is `lps_model(c("beta", "alpha",
#' "delta"), clock =
#' "inverse")`. For the weighted Lindley law, see [polynomial-baselines]. For the discrete ones, see
#' [lps_records]. The generalized (`genlindley`) and extended Lindley laws need [lps_custom()].
#'
#' @param free The parameters to estimate, among `"beta"`, `"lambda"`, `"alpha"`, `"delta"`,
#'   `"gamma"`, `"kappa"` and `"nu"`. A series that has an `m` estimates it too, unless it is in
#'   `fixed`. For one of the [polynomial-baselines], the default is that law alone: `beta`, and
#'   `delta` if the formula has it. If you give a `series` too, its `lambda` is also free.
#' @param system `"min"`, `"max"`, or `"either"`, which lets `lambda` take both signs.
#' @param fixed A named list of values for parameters that are not free. The rest take the defaults
#'   of [dlpsfamily()].
#' @param name What tables and print-outs call the model.
#' @param baseline A baseline's name, as in [dlpsfamily()], or a formula for one of the
#'   [polynomial-baselines], or a result of [lps_custom()].
#' @inheritParams lpsfamily
#' @return `lps_models()`: a data frame with the columns `model`, `free`, `fixed`, `series`,
#'   `system`, `generator`, `baseline` and `clock`.
#'   `lps_model()`: an object of class `lps_model`.
#' @examples
#' lps_models()
#' lps_model(free = c("beta", "lambda", "delta"), series = "poisson")
#' lps_model(c("beta", "lambda", "alpha"), "poisson", baseline = "lognormal", name = "LNP")
#' lps_model(c("beta", "lambda"), "geometric", clock = "inverse")
#' @export
lps_models <- function() {
  rows <- lapply(unname(model_table), function(model) as.data.frame(describe_model(model)))
  do.call(rbind, rows)
}

#' @rdname lps_models
#' @export
lps_model <- function(free = c("beta", "lambda"), series = "logarithmic", system = "min",
                      generator = "rb", fixed = NULL, name = NULL, baseline = "lindley",
                      clock = "power") {
  if (inherits(baseline, "lps_custom")) {
    return(with_later_stages(
      baseline, if (!missing(free)) free, series, system, generator, fixed, name, clock
    ))
  }
  if (missing(free)) free <- usual_free(baseline, fixed, !missing(series) | !missing(system), free)
  known <- names(usual_values)
  if (!is.character(free) || !length(free) || !all(free %in% known)) {
    fail("`free` must name parameters among ", quoted(known), ".")
  }
  choices <- check_choices(
    list(series = series, generator = generator, baseline = baseline, clock = clock)
  )
  fixed <- check_parameter_values(named_values(fixed, "fixed"), choices)
  if (is_weighted_name(baseline)) free <- union(free, setdiff("nu", names(fixed)))
  check_free_and_fixed(free, names(fixed), choices)
  if (choices$series %in% family_names$with_m && !"m" %in% names(fixed)) free <- c(free, "m")
  model <- do.call(new_model, c(list("", free, fixed = fixed), choices))
  model <- with_system(model, system)
  model$name <- if (is.null(name)) default_model_name(model) else check_string(name, "name")
  model
}

# A user's polynomial stands alone unless a series is asked for.
usual_free <- function(baseline, fixed, has_series, otherwise) {
  if (!is_own_polynomial(baseline)) return(otherwise)
  free <- c("beta", if (has_series) "lambda", intersect("delta", all.vars(baseline)))
  setdiff(free, names(fixed))
}

check_free_and_fixed <- function(free, fixed, choices) {
  for (absent in intersect(free, absent_parameters(choices))) {
    fail("`", absent, "` in `free` is no parameter of the ", choices$baseline, " baseline.")
  }
  known <- setdiff(names(usual_values), if (!choices$series %in% family_names$with_m) "m")
  for (extra in setdiff(c(free, fixed), known)) {
    fail("`", extra, "` in `free` or `fixed` is no parameter of the ", choices$series, " series.")
  }
  for (both in intersect(free, fixed)) fail("`", both, "` is in both `free` and `fixed`.")
  if (!"beta" %in% c(free, fixed)) fail("`beta` must be in `free` or in `fixed`.")
}

# A custom law under a series, an exponent or the gamma generator.
with_later_stages <- function(baseline, free, series, system, generator, fixed, name, clock) {
  UseMethod("with_later_stages")
}

#' @export
print.lps_model <- function(x, ...) {
  warn_unused(...)
  fields <- c(
    unlist(describe_model(x)),
    cure = if (has_cure(x)) paste0(x[["cure"]], ", ", choice_of(x, "cure_link"), " link"),
    frailty = if (has_frailty(x)) frailty_names[[x$frailty]]
  )
  fields <- fields[!is.na(fields) & nzchar(fields)]
  cat(paste0(format(paste0(names(fields), ":")), " ", fields), sep = "\n")
  invisible(x)
}

# The fixed values that differ from the family's defaults.
held_values <- function(model) {
  neutral <- c(neutral_values, usual_values[later_parameters])[names(model$fixed)]
  model$fixed[is.na(neutral) | model$fixed != neutral]
}

describe_model <- function(model) {
  held <- held_values(model)
  used <- c(model$free, names(held))
  has_series <- any(c("lambda", "m") %in% used)
  generator <- if ("kappa" %in% used) model$generator else NA_character_
  list(
    model = model$name, free = paste(model$free, collapse = ", "), fixed = in_words(held),
    series = if (has_series) model$series else NA_character_,
    system = if (has_series) model$system else NA_character_,
    generator = if (has_branches(model)) "zb or rb" else generator,
    baseline = as.vector(choice_of(model, "baseline")),
    clock = if (has_branches(model)) "power or inverse" else choice_of(model, "clock")
  )
}

# The catalogue's name for the same model, if it has one; else a description.
default_model_name <- function(model) {
  fields <- describe_model(model)[-1]
  for (known in model_table) {
    if (identical(describe_model(known)[-1], fields)) return(known$name)
  }
  choices <- stats::na.omit(unlist(fields[c("series", "system", "generator")]))
  choices <- c(choices, other_stages(model))
  parts <- c(fields$free, fields$fixed, paste(choices, collapse = " "))
  paste0("lps(", paste(parts[nzchar(parts)], collapse = "; "), ")")
}

# The baseline and the clock, where they are not the usual ones.
other_stages <- function(model) {
  stages <- unlist(choices_of(model, c("baseline", "clock")))
  stages[stages != unlist(default_choices[names(stages)])]
}

with_system <- function(model, system) if (is.null(system)) model else UseMethod("with_system")

#' @export
with_system.default <- function(model, system) {
  model$system <- check_choice(system, c("min", "max", "either"), "system")
  model
}

with_fixed <- function(model, values) {
  model$free <- setdiff(model$free, names(values))
  model$fixed[names(values)] <- values
  model
}
