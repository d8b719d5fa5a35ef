# The search for a model's optima.
#
# An optimum is a list of
#   working     every working parameter, by name
#   value       the objective there
#   status      one of `statuses`
#   places      one of `places` for each working parameter
#   covariance  of the working parameters, zero for those not estimated; empty on a ridge of shapes
#   withheld    roughly how much higher it would be without the region's edge, if known

statuses <- c("interior", "boundary", "limit", "failed")

places <- c("inside", "boundary", "low", "high", "flat")

# The distinct maxima of the sum of `terms`, highest first. `held` and each of `starts` are named
# working parameters.
find_optima <- function(model, terms, design = NULL, held = NULL, starts = list(), global = TRUE) {
  settings <- search_settings(model, design, held)
  problem <- cpp_problem(terms, settings)
  on.exit(cpp_release(problem))
  if (length(starts)) starts <- lapply(starts, full_start, settings)
  found <- cpp_search(problem, starts, global)
  is_custom <- !is.null(settings$custom)
  # A top that is no limit has passed Newton's test, which is stricter than optim()'s.
  if (global && length(found) && !is_custom && statuses[found[[1]]$status] == "limit") {
    found[[1]] <- finish_with_optim(problem, settings, found[[1]])
  }
  for (i in seq_along(found)) found[[i]] <- as_optimum(found[[i]], settings)
  if (is_custom) custom_optima(found) else found
}

has_most_trials <- function(log_m) exp(log_m) > most_trials - 0.5

as_optimum <- function(found, settings) {
  names(found$working) <- names(settings$held)
  found$status <- statuses[found$status]
  found$places <- places[found$places]
  names(found$places) <- names(settings$held)
  if (length(settings$sides) > 1) found$working[[other_side]] <- found$side
  if (length(settings$m) > 1 && has_most_trials(found$working[["m"]])) {
    found$status <- "limit"
    found$places[["m"]] <- "high"
    found$covariance <- NULL
  }
  found
}

# optim() has the last word: it needs no Hessian, so it moves on where Newton's steps have stalled.
finish_with_optim <- function(problem, settings, best) {
  free <- settings$free + 1L
  if (!length(free)) return(best)
  last <- NULL
  at_point <- function(moved) {
    at <- best$at
    at[free] <- moved
    if (!identical(last$at, at)) last <<- c(cpp_objective(problem, at, best$variant), list(at = at))
    last
  }
  box <- at_point(best$at[free])
  size <- 1 + abs(best$value)
  # L-BFGS-B stops with an error at a value that is not finite.
  loss <- function(moved) min(best$value - at_point(moved)$value, 1e10 * size)
  slope <- function(moved) if (loss(moved) < 1e10 * size) -last$gradient[free] else 0 * moved
  climbed <- stats::optim(best$at[free], loss, slope,
    method = "L-BFGS-B", lower = box$lower[free], upper = box$upper[free],
    control = list(pgtol = 1e-7 * sqrt(size), factr = 1e4, maxit = 50)
  )
  if (-climbed$value < 1e-7 + 1e-11 * size) return(best)
  start <- list(working = at_point(climbed$par)$working, side = best$side)
  higher <- cpp_search(problem, list(start), FALSE)
  if (length(higher) && higher[[1]]$value > best$value) higher[[1]] else best
}
