# The search for data with weights.

# The search's tolerances are in units of log likelihood, so light weights are scaled up for it.
weighed_optima <- function(model, lifetimes, method, held, starts, global, optimizer = NULL) {
  unit <- if (method == "mle" && length(lifetimes$weights)) min(1, mean(lifetimes$weights)) else 1
  if (unit < 1) lifetimes$weights <- lifetimes$weights / unit
  terms <- estimator_terms(lifetimes, method)
  optima <- find_optima(model, terms, lifetimes$design, held, starts, global, optimizer)
  if (unit == 1) return(optima)
  lapply(optima, function(optimum) {
    optimum$value <- optimum$value * unit
    for (name in c("covariance", "ridge_covariance")) {
      if (length(optimum[[name]])) optimum[[name]] <- optimum[[name]] / unit
    }
    optimum
  })
}
