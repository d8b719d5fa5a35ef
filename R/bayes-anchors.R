# A coefficient's anchor is what is added to its working form to make the sampler's coordinate, in
# which the default prior is normal.
#
# A parameter's anchor is what the effects add to it at the typical covariates, and whatever takes
# the unit of time out of it. So beta's coordinate is log t at the typical time, delta's is
# log(delta / beta^r), and a rate alpha's is log(alpha x). An effect's anchor takes out its prior
# correlation with the effects before it.

# Each anchor reads only the coefficients before it in this order.
in_anchor_order <- function(names, model) {
  last <- if (inherits(model, "lps_model")) match(names, c("beta", "delta"), 0) else 0
  names[order(ifelse(names %in% model$free, 1 + last, 0))]
}

# The fields `anchor` and `clock` of Unknown in src/sample/unknown.h. `axes` names all the working
# parameters.
anchor_of <- function(name, fit, axes, typical) {
  form <- function(multiples, constant = 0) {
    multiples <- multiples[multiples != 0]
    list(constant = constant, axes = match(names(multiples), axes) - 1, multiples = multiples)
  }
  model <- fit$model
  if (!name %in% model$free) {
    factor <- typical$roots[[name]]$factor
    multiples <- stats::setNames(factor[name, ] / factor[name, name], colnames(factor))
    return(list(anchor = form(replace(multiples, name, 0))))
  }
  effects_on <- function(slot) typical$covariates[column_slots(fit) == slot]
  own <- effects_on(name)
  if (!inherits(model, "lps_model")) return(list(anchor = form(own)))
  on_time <- choice_of(model, "effect") == "time"
  delay <- effects_on("main") * on_time
  if (name == "delta") {
    return(list(anchor = form(c(own, -delta_power(model) * c(beta = 1, effects_on("beta"))))))
  }
  if (name == "alpha" && choice_of(model, "clock") %in% family_names$with_rate) {
    return(list(anchor = form(c(own, -delay), log(typical$time))))
  }
  if (name != "beta") return(list(anchor = form(own)))
  # Where the rows share a scale, beta goes with the alpha that has no effects in it.
  on_alpha <- if (is.null(fit$data$design$shared)) effects_on("alpha")
  list(anchor = form(own), clock = list(
    log_time = form(-delay, log(typical$time)), log_alpha = form(c(alpha = 1, on_alpha)),
    log_ratio = form(effects_on("main") * !on_time)
  ))
}
