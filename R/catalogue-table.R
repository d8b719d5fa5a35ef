# The catalogue: each model is its free parameters and its fixed choices.

format_version <- 3L

# Each parameter's value where it is not given, in the order of the table in
# src/family/parameters.h. Signatures are built from it before the core is loaded.
usual_values <- c(beta = NA, lambda = 0, alpha = 1, delta = 1, gamma = 1, kappa = 1, m = 1, nu = 1)

# Every model knows the parameters up to m. A later one is off unless the model names it, and until
# then a covariate may have its name.
parameter_names <- names(usual_values)[seq_len(match("m", names(usual_values)))]
later_parameters <- setdiff(names(usual_values), parameter_names)

# What a model holds unless it says otherwise.
neutral_values <- usual_values[setdiff(parameter_names, c("beta", "m"))]

# What the C++ core calls its series, baselines and clocks; filled when the package loads.
family_names <- new.env()

# Format 1 knew one baseline and one clock, and no stage after the fourth. Its objects need no other
# migration: what they lack reads as these.
default_choices <- list(
  series = "logarithmic", system = "min", generator = "rb", baseline = "lindley", clock = "power",
  effect = "beta", cure = "none", cure_link = "logit"
)

member_choices <- c("series", "system", "generator", "baseline", "clock")

choice_of <- function(model, name) {
  own <- .subset2(model, name)
  if (is.null(own)) default_choices[[name]] else own
}

choices_of <- function(model, names = member_choices) {
  own <- unclass(model)[names[names %in% names(model)]]
  replace(default_choices[names], names(own), own)
}

# On an object, `$` and `[[` first look for a method, which takes ten times as long as the rest.
has_cure <- function(model) !is.null(.subset2(model, "cure"))

# `...` are choices. `system = "either"` is the minimum system with a lambda of either sign.
new_model <- function(name, free, ..., fixed = numeric()) {
  held <- neutral_values
  held[names(fixed)] <- fixed
  free <- intersect(names(usual_values), free)
  structure(
    c(
      list(format = format_version, name = name, free = free, fixed = held[!names(held) %in% free]),
      choices_of(list(...))
    ),
    class = "lps_model"
  )
}

# A generalized gamma law has two branches: the generator acts on whichever tail is exp(-t).
has_branches <- function(model) any(.subset2(model, "branches"))

on_branch <- function(model, inverse) {
  model[c("clock", "generator")] <- if (inverse) list("inverse", "rb") else list("power", "zb")
  model
}

model_table <- local({
  row <- function(name, free = NULL, series = "logarithmic", system = "min", ...) {
    new_model(name, c("beta", free), series = series, system = system, ...)
  }
  weibull_base <- c(delta = 0)
  rows <- list(
    row("lindley"),
    row("twoparlindley", "delta"),
    row("powerlindley", "alpha"),
    row("extpowerlindley", c("alpha", "delta")),
    row("exponentiatedlindley", "gamma"),
    row("lindleypois", "lambda", "poisson"),
    row("lindleygeom", "lambda", "geometric"),
    row("lindleylog", "lambda", "logarithmic"),
    row("lindleybinom", c("lambda", "m"), "binomial"),
    row("logl", "lambda", "logarithmic", "either"),
    row("powerlindleypois", c("lambda", "alpha"), "poisson"),
    row("powerlindleygeom", c("lambda", "alpha"), "geometric"),
    row("powerlindleylog", c("lambda", "alpha"), "logarithmic"),
    row("powerlindleybinom", c("lambda", "alpha", "m"), "binomial"),
    row("elep", c("lambda", "gamma"), "poisson"),
    row("eleg", c("lambda", "gamma"), "geometric"),
    row("elel", c("lambda", "gamma"), "logarithmic"),
    row("eleb", c("lambda", "gamma", "m"), "binomial"),
    row("rbl", "kappa"),
    row("rblp", c("lambda", "kappa"), "poisson", "max"),
    row("exp", fixed = weibull_base),
    row("weibull", "alpha", fixed = weibull_base),
    row("gamma", "kappa", generator = "zb", fixed = weibull_base),
    row("exppois", "lambda", "poisson", fixed = weibull_base),
    row("expgeom", "lambda", "geometric", fixed = weibull_base),
    row("explog", "lambda", "logarithmic", fixed = weibull_base),
    row("weibulllog", c("lambda", "alpha"), "logarithmic", fixed = weibull_base),
    row("lognormal", "alpha", baseline = "lognormal"),
    row("loglogistic", "alpha", baseline = "loglogistic"),
    row("gompertz", "alpha", clock = "gompertz", fixed = weibull_base),
    row("gengamma", c("alpha", "kappa"), generator = "zb", fixed = weibull_base),
    row("invweibull", "alpha", clock = "inverse", fixed = weibull_base),
    row("invlindley", clock = "inverse"),
    row("invpowerlindley", "alpha", clock = "inverse"),
    row("exppowerlindley", c("alpha", "gamma")),
    row("weightedlindley", "nu")
  )
  rows <- c(rows, lapply(names(named_polynomials), function(name) row(name, baseline = name)))
  names(rows) <- vapply(rows, `[[`, "", "name")
  rows$gengamma$branches <- TRUE
  rows
})

# What lps_compare() takes for several models at once.
model_sets <- list(polynomial = c("lindley", names(named_polynomials), "weightedlindley"))

# What other packages and the literature call them, in lower case and without punctuation.
model_aliases <- c(
  exponential = "exp", weibullph = "weibull", lnorm = "lognormal", lognorm = "lognormal",
  loggaussian = "lognormal", llogis = "loglogistic", loglogis = "loglogistic", fisk = "loglogistic",
  generalizedgamma = "gengamma", generalisedgamma = "gengamma", frechet = "invweibull",
  inverseweibull = "invweibull", inverselindley = "invlindley",
  inversepowerlindley = "invpowerlindley", exponentiatedpowerlindley = "exppowerlindley"
)

# A catalogue name, or a model object as it is.
as_model <- function(model, name = "model") {
  if (inherits(model, c("lps_model", "lps_custom"))) return(model)
  if (!is.character(model) || length(model) != 1 || is.na(model)) {
    fail("`", name, "` must be one model's name, or a result of lps_model() or lps_custom().")
  }
  if (!is.null(model_table[[model]])) return(model_table[[model]])
  known <- c(stats::setNames(nm = names(model_table)), model_aliases)
  typed <- gsub("[-_. ]", "", tolower(substr(model, 1, 50)))
  if (typed %in% names(known)) return(model_table[[known[[typed]]]])
  fail(
    "`", name, "` \"", model, "\" is not a known model. Did you mean \"",
    known[[which.min(utils::adist(typed, names(known)))]], "\"? lps_models() lists them all."
  )
}

model_parameters <- function(model) c(.subset2(model, "free"), names(.subset2(model, "fixed")))

# The value of every parameter that is not free.
fixed_values <- function(model) {
  if (!inherits(model, "lps_model")) return(model$fixed)
  c(model$fixed, usual_values[setdiff(later_parameters, model_parameters(model))])
}
