# A model's baseline is a name. That of a user's polynomial is its formula as text, with the table
# of its monomials as the attribute "polynomial".

# P in the density P(x) exp(-beta x). Lindley's own, 1 + delta x, is part of the core.
named_polynomials <- expression(
  xlindley = 2 + beta + x,
  shanker = beta + x,
  xgamma = 1 + beta * x^2 / 2,
  akash = 1 + x^2,
  sujatha = 1 + x + x^2,
  ishita = beta + x^2,
  aradhana = (1 + x)^2,
  pranav = beta + x^3
)

# From what a user gives. A formula for a law that has a name becomes that name.
as_baseline <- function(value) {
  if (inherits(value, "formula")) return(formula_baseline(value))
  if (!is.character(value)) {
    fail("`baseline` must be a name or a formula like ~ 1 + x^2, but it is ", kind_of(value), ".")
  }
  if (!is.null(attr(value, "polynomial"))) return(value)
  known <- c(family_names$baseline, names(named_polynomials), "weightedlindley")
  name <- check_choice(value, known, "baseline")
  if (name == "weightedlindley") "lindley" else name
}

# Whether a user's `baseline` is a formula, or a polynomial law other than Lindley's.
is_own_polynomial <- function(value) {
  inherits(value, "formula") || is_weighted_name(value) ||
    !as_baseline(value) %in% family_names$baseline
}

# That name stands for Lindley's baseline with a free nu.
is_weighted_name <- function(value) {
  is.character(value) && isTRUE(pmatch(value, "weightedlindley") == 1)
}

formula_baseline <- function(formula) {
  if (length(formula) != 2) fail("`baseline` must be a one-sided formula, such as ~ 1 + x^2.")
  table <- read_polynomial(formula[[2]])
  for (name in names(polynomial_tables)) {
    if (is_multiple(table, polynomial_tables[[name]])) return(name)
  }
  structure(paste0("~", deparse1(formula[[2]])), polynomial = table)
}

# NULL for a baseline that is no polynomial.
polynomial_of <- function(baseline) {
  table <- attr(baseline, "polynomial")
  if (is.null(table)) polynomial_tables[[baseline]] else table
}

# The core knows its own baselines by name, and any other by its table.
baseline_for_core <- function(value) {
  baseline <- as_baseline(value)
  if (baseline %in% family_names$baseline) return(baseline)
  structure(baseline, polynomial = polynomial_of(baseline))
}

# The coefficients of P, from the constant on; NULL for a baseline that is no polynomial.
baseline_coefficients <- function(model, beta, delta) {
  table <- polynomial_of(choice_of(model, "baseline"))
  if (is.null(table)) return(NULL)
  terms <- table[, "coefficient"] * beta^table[, "beta"] * delta^table[, "delta"]
  vapply(0:max(table[, "x"]), function(k) sum(terms[table[, "x"] == k]), 0)
}

# Whether P is a constant.
is_exponential <- function(model) {
  table <- polynomial_of(choice_of(model, "baseline"))
  vanishes <- isTRUE(model$fixed["delta"] == 0)
  !is.null(table) && all(table[, "x"] == 0 | (vanishes & table[, "delta"] > 0))
}

# The parameters of other baselines that this one lacks.
absent_parameters <- function(model) {
  traits <- cpp_baseline_traits(model)
  c(if (!traits$has_delta) "delta", if (!traits$is_polynomial) "nu")
}

# Whether a change in the unit of time leaves the law of t = beta H(x) among those of the model.
baseline_scales <- function(model) {
  traits <- cpp_baseline_traits(model)
  if ("delta" %in% model$free) return(traits$scales_with_delta)
  if (traits$has_delta && model$fixed[["delta"]] > 0) {
    return(traits$scales_with_delta && traits$delta_power == 0)
  }
  traits$scales_without_delta
}

# The r for which delta / beta^r depends least on the unit of time.
delta_power <- function(model) cpp_baseline_traits(model)$delta_power
