# The coefficients as the sampler reads them: each a list of the fields of Unknown, Prior and Walls
# in src/sample/unknown.h, and its prior in `words`.

flat_prior <- list(
  constant = 0, power = 0, rest_power = 0, rate = 0, mean = 0, sd = Inf, of = 0,
  log_masses = numeric(), long_tailed = FALSE
)

describe_unknown <- function(name, fit, settings, prior, typical) {
  axes <- names(settings$held)
  unknown <- c(
    coefficient_scale(fit, name, typical), anchor_of(name, fit, axes, typical),
    axis = match(name, axes) - 1, is_effect = !name %in% fit$model$free
  )
  range <- c(unknown$lower, unknown$upper)
  is_family <- inherits(fit$model, "lps_model")
  if (is_family && name == "lambda" && !settings$signed_lambda) range[1] <- 0
  if (is_family && name == "m" && searches_m(fit$model)) {
    return(c(unknown, whole_prior(prior)))
  }
  terms <- if (is.null(prior)) {
    default_terms(default_prior(fit, name, typical), range[1] > unknown$lower)
  } else {
    range <- c(max(range[1], prior_support(prior)[1]), min(range[2], prior_support(prior)[2]))
    given_terms(prior, name, range)
  }
  walls <- c(-Inf, Inf)
  for (end in which(range != c(unknown$lower, unknown$upper))) {
    walls[end] <- to_working(fit$model, stats::setNames(range[end], name))
  }
  # Under this link the working form falls as the cure rises.
  if (unknown$loglog) walls <- rev(ifelse(is.finite(walls), walls, -walls))
  walls <- if (unknown$stretched) asinh(walls) else walls / unknown$width
  c(
    unknown, replace(flat_prior, names(terms), terms),
    from = walls[1], to = walls[2], at_zero = range[1] == 0
  )
}

coefficient_scale <- function(fit, name, typical) {
  scale <- function(ends, unit = 0, width = 1, stretched = FALSE, loglog = FALSE) {
    list(
      lower = ends[1], upper = ends[2], unit = unit, width = width, stretched = stretched,
      loglog = loglog
    )
  }
  model <- fit$model
  line <- c(-Inf, Inf)
  if (!name %in% model$free) return(scale(line, width = default_prior(fit, name, typical)$sd / 4))
  if (name == "cure" && has_cure(model)) return(scale(c(0, 1), loglog = is_loglog(model)))
  if (name == "variance" && has_frailty(model)) return(scale(c(0, Inf)))
  if (inherits(model, "lps_custom")) {
    ends <- c(model$lower[[name]], model$upper[[name]])
    if (any(is.finite(ends))) return(scale(ends))
    if (is_linear(model, name)) return(scale(line, width = custom_width(fit, name, typical)))
    slope <- to_natural(model, fit$working[name])$slope[[1]]
    width <- min(1, custom_width(fit, name, typical) / slope)
    return(scale(line, asinh_unit(model$start[[name]]), if (width > 1e-12) width else 1))
  }
  if (name != "lambda") return(scale(c(0, Inf)))
  ends <- lambda_ends(model)
  # Without an edge, ridges run in log(lambda).
  scale(ends, stretched = all(ends == line) && !name %in% column_targets(fit$data))
}

default_terms <- function(normal, is_halved) {
  terms <- prior_laws$norm$terms(normal$mean, normal$sd)
  if (is_halved) terms$constant <- terms$constant + log(2)
  law <- format(new_prior("norm", c(mean = normal$mean, sd = c(normal$marginal, normal$sd)[1])))
  c(terms,
    of = prior_of[[if (isTRUE(normal$on_value)) "value" else "anchored"]],
    words = paste0(normal$of, " ~ ", law, if (is_halved) ", above 0")
  )
}

given_terms <- function(prior, name, range) {
  log_mass <- if (range[1] < range[2]) log_prior_mass(prior, range)
  if (!isTRUE(log_mass > -Inf)) refuse_prior(prior, name)
  terms <- do.call(prior_laws[[prior$name]]$terms, as.list(prior$parameters))
  terms$constant <- terms$constant - log_mass
  cut <- if (any(range != prior_support(prior))) {
    paste0(", within (", format(range[1]), ", ", format(range[2]), ")")
  }
  c(terms,
    long_tailed = any(prior$parameters[startsWith(names(prior$parameters), "shape")] < 0.5),
    words = paste0(name, " ~ ", format(prior), cut)
  )
}

refuse_prior <- function(prior, name) {
  fail("`prior$", name, "`, ", format(prior), ", rules out every value that `", name, "` can take.")
}

whole_prior <- function(prior) {
  counts <- seq_len(most_trials)
  logs <- if (is.null(prior)) -log(counts) else prior_function(prior, "d", counts, log = TRUE)
  if (!is.finite(max(logs))) refuse_prior(prior, "m")
  logs <- logs - max(logs)
  ends <- range(counts[logs > -Inf])
  law <- if (is.null(prior)) "1 / m" else format(prior)
  c(
    replace(flat_prior, "log_masses", list(logs - log(sum(exp(logs))))),
    from = log(ends[1] - 0.5), to = log(ends[2] + 0.5), at_zero = FALSE,
    words = paste0("m ~ ", law, ", on ", ends[1], " to ", ends[2])
  )
}
