# The method of moments: the first k raw moments, matched on the log scale by Newton's method.

# A list with the solution as its one optimum, or an empty list if none was found.
match_moments <- function(model, lifetimes, starts, global) {
  free <- model$free
  if (searches_m(model)) fail("`method = \"mom\"` needs a whole-number `m` in `fixed`.")
  weights <- if (is.null(lifetimes$weights)) rep(1, length(lifetimes$time)) else lifetimes$weights
  unit <- max(lifetimes$time)
  orders <- seq_along(free)
  target <- orders * log(unit) +
    log(vapply(orders, function(k) stats::weighted.mean((lifetimes$time / unit)^k, weights), 0))
  miss <- function(working) {
    moments <- tryCatch(lps_moment(dist_at(model, working), orders),
      error = function(e) NaN, warning = function(w) NaN
    )
    log(moments) - target
  }
  # Likelihood maxima are the nearest guesses, and supply the held parameters.
  anchors <- find_optima(model, likelihood_terms(lifetimes), starts = starts, global = global)
  if (!length(anchors)) return(list())
  guesses <- lapply(anchors, `[[`, "working")
  guesses <- if (global) c(guesses, spread_guesses(model, guesses[[1]])) else starts
  for (guess in guesses) {
    working <- anchors[[1]]$working
    working[names(guess)] <- guess
    working <- solve_moments(miss, working, working_box(model))
    if (!is.null(working)) {
      where <- stats::setNames(rep("inside", length(working)), names(working))
      return(list(list(working = working, value = 0, status = "interior", places = where)))
    }
  }
  list()
}

# Bounds on the free working parameters, one column each.
working_box <- function(model) {
  box <- matrix(c(-700, 700), 2, length(model$free), dimnames = list(NULL, model$free))
  if (inherits(model, "lps_custom")) return(box)
  free_alpha <- has_branches(model) || choice_of(model, "clock") %in% family_names$with_rate
  for (name in setdiff(model$free, c("beta", "delta", if (free_alpha) "alpha"))) {
    stretched <- name == "lambda" && model$series %in% family_names$without_edge
    box[, name] <- (if (stretched) sinh else identity)(coordinate_range(model, name))
  }
  box
}

# Each shape, one at a time, across its range.
spread_guesses <- function(model, working) {
  guesses <- list()
  for (name in setdiff(model$free, "beta")) {
    over_beta <- name == "delta" && !inherits(model, "lps_custom")
    centre <- if (over_beta) working[["beta"]] * delta_power(model) else 0
    for (value in centre + c(0.5, 2, -2, 5, 12)) {
      guesses <- c(guesses, list(replace(working, name, value)))
    }
  }
  guesses
}

solve_moments <- function(miss, working, box) {
  free <- colnames(box)
  moved <- function(step) {
    replace(working, free, pmin(pmax(working[free] + step, box[1, ]), box[2, ]))
  }
  working <- moved(0)
  residual <- miss(working)
  for (iteration in 1:60) {
    if (!all(is.finite(residual))) return(NULL)
    if (all(abs(residual) < 1e-10)) return(working)
    jacobian <- vapply(free, function(name) {
      moved_by <- function(by) miss(replace(working, name, working[[name]] + by))
      finite_slope(function(by) if (by == 0) residual else moved_by(by), 1e-6, 1)
    }, residual)
    step <- tryCatch(solve(jacobian, -residual, tol = 1e-13), error = function(e) NULL)
    if (is.null(step) || anyNA(step)) return(NULL)
    step <- step * min(1, 3 / max(abs(step) / pmax(1, abs(working[free]) / 3)))
    for (share in 2^-(0:8)) {
      trial <- miss(moved(share * step))
      better <- isTRUE(sum(trial^2) < (1 - 0.01 * share) * sum(residual^2))
      if (better) break
    }
    if (!better) return(NULL)
    working <- moved(share * step)
    residual <- trial
  }
  NULL
}
