# The default priors. Each is normal in a coefficient's working form plus its anchor, which
# bayes-anchors.R defines. `fit` needs only a `model` and `data`, unless the model is custom.

# The `mean` and `sd`, and in words what they are `of`.
normal_on <- function(of, sd, mean = 0) list(of = of, mean = mean, sd = sd)

default_prior <- function(fit, name, typical) {
  model <- fit$model
  if (!name %in% model$free) return(effect_default(fit, name, typical))
  if (name == "cure" && has_cure(model)) {
    return(if (is_loglog(model)) normal_on("log(-log(cure))", 1.5) else normal_on("logit(cure)", 2))
  }
  if (name == "variance" && has_frailty(model)) return(normal_on("log(variance)", 1.5, mean = -1))
  if (inherits(model, "lps_custom")) return(custom_default(fit, name, typical))
  family_default(model, name, typical)
}

family_default <- function(model, name, typical) {
  sd <- family_names$prior_sd[[name]]
  time <- format(typical$time, digits = 4)
  if (name == "beta") return(normal_on(paste0("log(beta * ", clock_words(model, time), ")"), sd))
  if (name == "delta") return(normal_on(paste0("log(delta", over_beta_words(model), ")"), sd))
  if (name != "lambda") {
    is_rate <- name == "alpha" && choice_of(model, "clock") %in% family_names$with_rate
    # A steep law needs large shapes.
    sd <- max(sd, -2 * log(typical$residual))
    return(normal_on(paste0("log(", name, if (is_rate) paste(" *", time), ")"), sd))
  }
  ends <- lambda_ends(model)
  if (ends[2] == 1) return(normal_on("-log(1 - lambda)", sd))
  if (ends[1] == -1) normal_on("log(1 + lambda)", 2) else normal_on("lambda", 10)
}

# The effects on one parameter are jointly normal, with a precision in proportion to the covariance
# of their columns, so no recoding of these changes the prior. `mean` and `sd` are those of the
# effect plus its anchor; `marginal` is its own deviation.
effect_default <- function(fit, name, typical) {
  acting <- stats::setNames(acts_on(fit$model, fit$data), colnames(fit$data$covariates))
  slot <- acting[[name]]
  size <- if (slot %in% family_names$effect) 5 else 2
  # A time ratio of e is a hazard ratio of about exp(1 / residual).
  if (slot %in% setdiff(family_names$effect, "time")) size <- size / min(1, typical$residual)
  if (inherits(fit$model, "lps_custom")) size <- size * custom_width(fit, slot, typical)
  root <- typical$roots[[name]]
  list(
    of = name, mean = 0, sd = size / abs(root$factor[name, name]),
    marginal = size * root$deviations[[name]]
  )
}

lambda_ends <- function(model) {
  c(cpp_lambda(model$series, -Inf)$value, cpp_lambda(model$series, Inf)$value)
}

over_beta_words <- function(model) {
  power <- delta_power(model)
  if (power != 0) paste0(" / beta", if (power != 1) paste0("^", format(power, digits = 4)))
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
    shifts <- typical$covariates * fit$working[names(typical$covariates)]
    centre <- fit$working[[name]] + sum(shifts[column_targets(fit$data) == name])
  }
  if (any(is.finite(bounds))) {
    of <- paste0(c("log(", "-log("), distances, ")")[is.finite(bounds)]
    return(list(of = of, mean = centre, sd = 3))
  }
  if (is_linear(fit$model, name)) {
    return(list(of = name, mean = centre, sd = 5 * custom_width(fit, name, typical)))
  }
  natural <- to_natural(fit$model, stats::setNames(centre, name))
  width <- custom_width(fit, name, typical)
  list(of = name, mean = natural$value[[1]], sd = 5 * width, on_value = TRUE)
}

# For a user's parameter without bounds, the standard error that one failure would give it.
custom_width <- function(fit, name, typical) {
  model <- fit$model
  if (!name %in% names(model$start) || any(is.finite(c(model$lower[name], model$upper[name])))) {
    return(1)
  }
  error <- unname(standard_errors(fit)[name])
  moves <- c(stats::setNames(1, name), typical$covariates[column_targets(fit$data) == name])
  moves <- moves[names(moves) %in% names(fit$coefficients)]
  if (length(moves) > 1) error <- sqrt(sum(moves * fit$vcov[names(moves), names(moves)] %*% moves))
  error <- error * sqrt(typical$failures)
  if (isTRUE(error > 0)) error else asinh_unit(model$start[[name]])
}
