# A custom model as the C++ search reads it. Beside what every model has, `custom` holds
#   axes      a row for each parameter, in the order of CustomAxis in src/estimate/custom_law.h
#   logs      the log density, cdf and survival that are wanted, from times and working parameters
#   is_sound  whether the law there can be believed

#' @export
search_settings.lps_custom <- function(model, design = NULL, # nolint: object_name_linter.
                                       held = NULL) {
  law <- custom_law(model)
  read <- parameter_reader(model)
  logs <- function(x, working, pdf, cdf, survival) {
    values <- read(working)
    density <- if (pdf) law$log_density(x, values)
    if (cdf && survival) return(c(list(density), log_tails(law, x, values)))
    list(density, if (cdf) law$log_cdf(x, values), if (survival) law$log_survival(x, values))
  }
  is_sound <- function(x, working) {
    if (length(x)) is_coherent(law, read(working), x) else is_proper(law, read(working))
  }
  settings <- cpp_custom_settings(
    model, names(model$start), to_working(model, model$fixed), design, held,
    is_cumulative(model, design)
  )
  settings$custom <- list(axes = custom_axes(model, law, design), logs = logs, is_sound = is_sound)
  settings
}

# The region stops short of a bound while the distance to that still has digits.
custom_axes <- function(model, law, design) {
  # At zero covariates, a scale may lie very far from the data's.
  reach <- if (is.null(design)) 100 else 600
  unit <- asinh_unit(model$start) * is_linear(model, names(model$start))
  model$varying <- NULL
  centre <- custom_centre(model)
  near <- function(bounds, side) {
    margin <- pmin(1e-11 * abs(bounds), 1e-4 * (model$upper - model$lower))
    to_working(model, ifelse(is.finite(bounds), bounds - side * margin, bounds))
  }
  values <- parameter_reader(model)(centre)
  times <- 2^(-40:40)
  times <- times[which(law$log_density(times, values) > -700)]
  if (length(times) < 3) times <- custom_quantiles(law, values)
  exists_on <- function(bounds) {
    vapply(seq_along(bounds), function(j) {
      is.finite(bounds[[j]]) &&
        any(is.finite(law$log_density(times, replace(values, j, bounds[j]))))
    }, NA)
  }
  cbind(
    centre, pmin(pmax(centre - reach, near(model$lower, -1)), centre),
    pmax(pmin(centre + reach, near(model$upper, 1)), centre), exists_on(model$lower),
    exists_on(model$upper), unit, to_working(model, off_values(model))[names(centre)]
  )
}

# Climbs along one ridge stop at different heights, and one that ends far down has only given up.
custom_optima <- function(optima) {
  is_limit <- vapply(optima, `[[`, "", "status") == "limit"
  values <- vapply(optima, `[[`, 0, "value")
  optima[!is_limit | (cumsum(is_limit) == 1 & values > values[1] - 5)]
}
