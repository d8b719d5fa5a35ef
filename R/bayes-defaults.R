# The default priors. Each is normal in a coefficient's working form plus its anchor, which
# src/sample/target.h defines. `fit` needs only a `model` and `data`, unless the model is custom.

# The median time and covariates, and the spread of each covariate.
typical_unit <- function(lifetimes) {
  weights <- lifetimes$weights
  upper <- if (is.null(lifetimes$upper)) Inf else lifetimes$upper
  time <- ifelse(lifetimes$time > 0, lifetimes$time, upper)
  usable <- time > 0 & time < Inf
  columns <- vapply(colnames(lifetimes$covariates), function(name) {
    centre_and_spread(lifetimes$covariates[, name], weights)
  }, c(0, 0))
  list(
    time = if (any(usable)) weighted_quantiles(time[usable], weights[usable], 0.5) else 1,
    covariates = columns[1, ], spreads = stats::setNames(columns[2, ], colnames(columns))
  )
}

weighted_quantiles <- function(x, weights, probs) {
  order <- order(x)
  reached <- if (is.null(weights)) seq_along(x) else cumsum(weights[order])
  x[order][findInterval(probs * reached[length(x)], reached, left.open = TRUE) + 1]
}

# The standard deviation, unless a few far values rule it.
centre_and_spread <- function(x, weights) {
  quartiles <- weighted_quantiles(x, weights, 1:3 / 4)
  if (is.null(weights)) weights <- rep(1, length(x))
  offsets <- x - stats::weighted.mean(x, weights)
  unit <- unit_of(offsets)
  deviation <- unit * sqrt(stats::weighted.mean((offsets / unit)^2, weights))
  between <- quartiles[3] - quartiles[1]
  c(quartiles[2], if (between > 0) min(deviation, between) else deviation)
}

# The `mean` and `sd`, and in words what they are `of`.
default_prior <- function(fit, name, typical) {
  normal <- function(of, sd, mean = 0) list(of = of, mean = mean, sd = sd)
  model <- fit$model
  if (!name %in% model$free) {
    slot <- acts_on(model, fit$data)[match(name, names(typical$spreads))]
    is_main <- slot %in% family_names$effect
    unit <- if (inherits(model, "lps_custom")) custom_width(fit, slot) else 1
    return(normal(name, unit * (if (is_main) 5 else 2) / typical$spreads[[name]]))
  }
  if (name == "cure" && has_cure(model)) return(normal("logit(cure)", 2))
  if (inherits(model, "lps_custom")) return(custom_default(fit, name, typical))
  time <- format(typical$time, digits = 4)
  clock <- choice_of(model, "clock")
  if (name == "beta") return(normal(paste0("log(beta * ", clock_words(model, time), ")"), 5))
  if (name == "delta") return(normal("log(delta / beta)", 2))
  if (name == "alpha" && clock %in% family_names$with_rate) {
    return(normal(paste0("log(alpha * ", time, ")"), 2))
  }
  if (name != "lambda") return(normal(paste0("log(", name, ")"), 2))
  ends <- lambda_ends(model)
  if (ends[2] == 1) return(normal("-log(1 - lambda)", 5))
  if (ends[1] == -1) normal("log(1 + lambda)", 2) else normal("lambda", 10)
}

lambda_ends <- function(model) {
  c(cpp_lambda(model$series, -Inf)$value, cpp_lambda(model$series, Inf)$value)
}

clock_words <- function(model, time) {
  clock <- choice_of(model, "clock")
  if (clock %in% family_names$with_rate) return(paste0("expm1(alpha * ", time, ") / alpha"))
  power <- if ("alpha" %in% model$free) "alpha" else format(model$fixed[["alpha"]], digits = 4)
  if (has_branches(model)) return(paste0(time, "^(+-", power, ")"))
  if (clock == "inverse") power <- paste0("-", power)
  if (power == "1") time else paste0(time, "^", power)
}

# A user's parameter has no known meaning, so its prior is centred on the fit.
custom_default <- function(fit, name, typical) {
  bounds <- c(fit$model$lower[[name]], fit$model$upper[[name]])
  ends <- vapply(bounds, format, "", digits = 4)
  distances <- c(
    if (bounds[1] == 0) name else paste0(name, " - ", ends[1]), paste0(ends[2], " - ", name)
  )
  if (all(is.finite(bounds))) {
    return(list(of = paste0("log((", distances[1], ") / (", distances[2], "))"), mean = 0, sd = 2))
  }
  centre <- custom_centre(fit$model)[[name]]
  if (fit$places[[name]] == "inside") {
    shifts <- typical$covariates * fit$working[names(typical$spreads)]
    centre <- fit$working[[name]] + sum(shifts[column_targets(fit$data) == name])
  }
  if (any(is.finite(bounds))) {
    of <- paste0(c("log(", "-log("), distances, ")")[is.finite(bounds)]
    return(list(of = of, mean = centre, sd = 3))
  }
  if (is_linear(fit$model, name)) {
    return(list(of = name, mean = centre, sd = 5 * custom_width(fit, name)))
  }
  natural <- to_natural(fit$model, stats::setNames(centre, name))
  list(of = name, mean = natural$value[[1]], sd = 5 * custom_width(fit, name), on_value = TRUE)
}

# For a user's parameter without bounds, the standard error that one observation would give it.
custom_width <- function(fit, name) {
  model <- fit$model
  if (!name %in% names(model$start) || any(is.finite(c(model$lower[name], model$upper[name])))) {
    return(1)
  }
  error <- unname(standard_errors(fit)[name]) * sqrt(fit$nobs)
  if (isTRUE(error > 0)) error else asinh_unit(model$start[[name]])
}
