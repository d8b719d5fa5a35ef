# A custom model's parameters. Their working forms have no bounds: a logit between two bounds, the
# logarithm of the distance from one, and otherwise an asinh, which spans every magnitude and sign.
# An infinite working value is a parameter on its bound. A model's `varying` parameters are those
# with covariates; without bounds, such a one is its own working form.

# One coefficient's maps `to` its working form and `back`, and the `slope` of the way back.
working_scale <- function(model, name) {
  scale <- function(to, back, slope) list(to = to, back = back, slope = slope)
  if (name == "cure" && has_cure(model)) {
    if (!is_loglog(model)) return(scale(stats::qlogis, stats::plogis, stats::dlogis))
    return(scale(function(v) log(-log(v)), function(w) exp(-exp(w)), function(w) {
      -exp(pmin(w, 700) - exp(w))
    }))
  }
  if (name == "variance" && has_frailty(model)) return(scale(log, exp, exp))
  if (!name %in% names(model$start) || is_linear(model, name)) {
    return(scale(identity, identity, function(w) 1))
  }
  lower <- model$lower[[name]]
  upper <- model$upper[[name]]
  width <- upper - lower
  if (is.finite(width)) {
    return(scale(
      function(v) log(v - lower) - log(upper - v),
      # From the nearer bound, which keeps the digits of the distance to it.
      function(w) c(lower, upper)[1 + (w >= 0)] + (2 * (w < 0) - 1) * width / (1 + exp(abs(w))),
      function(w) width * stats::dlogis(w)
    ))
  }
  if (is.finite(lower)) return(scale(function(v) log(v - lower), function(w) lower + exp(w), exp))
  if (is.finite(upper)) {
    return(scale(function(v) -log(upper - v), function(w) upper - exp(-w), function(w) exp(-w)))
  }
  unit <- asinh_unit(model$start[[name]])
  scale(function(v) asinh(v / unit), function(w) unit * sinh(w), function(w) unit * cosh(w))
}

asinh_unit <- function(start) ifelse(start == 0 | abs(start) > 1, 1, abs(start))

is_linear <- function(model, names) {
  names %in% model$varying & model$lower[names] == -Inf & model$upper[names] == Inf
}

with_varying <- function(model, lifetimes) {
  varying <- intersect(names(model$start), lifetimes$design$target)
  model$varying <- if (length(varying)) varying
  model
}

on_scales <- function(model, values, map) {
  mapped <- stats::setNames(numeric(length(values)), names(values))
  for (name in unique(names(values))) {
    own <- names(values) == name
    mapped[own] <- working_scale(model, name)[[map]](as.double(values[own]))
  }
  mapped
}

#' @export
to_working.lps_custom <- function(model, values) { # nolint: object_name_linter.
  on_scales(model, values, "to")
}

#' @export
to_natural.lps_custom <- function(model, working) { # nolint: object_name_linter.
  list(value = on_scales(model, working, "back"), slope = on_scales(model, working, "slope"))
}

# The working value of each of the law's parameters. A saved fit lists only the free ones.
full_working <- function(model, working) {
  c(working, to_working(model, model$fixed))[names(model$start)]
}

# A fast function from a list of those to the list that the user's functions take.
parameter_reader <- function(model) {
  template <- as.list(model$start)
  back <- lapply(names(template), function(name) working_scale(model, name)$back)
  # A fixed value keeps its last digit, and so may be a whole number.
  fixed <- setdiff(intersect(names(model$fixed), names(template)), model$varying)
  template[fixed] <- as.list(model$fixed[fixed])
  moving <- which(!names(template) %in% fixed)
  function(working) {
    for (j in moving) template[[j]] <- back[[j]](working[[j]])
    template
  }
}

# The model's own start, moved off any bound.
custom_centre <- function(model) {
  centre <- to_working(model, model$start)
  ifelse(is.finite(centre), centre, 2 * sign(centre))
}

#' @export
check_values.lps_custom <- function(model, values, name, effects) { # nolint: object_name_linter.
  values <- named_numbers(values, name)
  check_known(names(values), c(model$free, effects), name, model)
  if (has_cure(model)) check_parameter_values(values[names(values) == "cure"], model)
  for (one in intersect(names(values), names(model$start))) {
    if (values[[one]] < model$lower[[one]] || values[[one]] > model$upper[[one]]) {
      fail(
        "`", name, "` has ", in_words(values[one]), ", outside its bounds of ",
        format(model$lower[[one]]), " and ", format(model$upper[[one]]), "."
      )
    }
  }
  values
}

# Judged at the start and along each axis through it.
#' @export
accepts_zeros.lps_custom <- function(model) { # nolint: object_name_linter.
  law <- custom_law(model)
  read <- parameter_reader(model)
  centre <- custom_centre(model)
  moves <- expand.grid(by = c(0.5, 2, -0.5, -2), axis = seq_along(centre))
  points <- c(list(centre), Map(function(axis, by) {
    replace(centre, axis, centre[[axis]] + by)
  }, moves$axis, moves$by))
  heights <- vapply(points, function(point) law$log_density(0, read(point)), 0)
  is.finite(heights[1]) && !any(is.infinite(heights))
}
