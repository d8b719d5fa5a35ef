# The Fisher information of a custom law: the covariance of its numerical scores.

#' @export
score_covariance.lps_custom <- function(model, d) { # nolint: object_name_linter.
  values <- as.list(d$custom$values[names(model$start)])
  log_density <- ranked_log_density(custom_law(model), d[["layers"]])
  d$layers <- c(model_dist(model, d$custom$values)$layers, d[["layers"]])
  means <- NULL
  found <- settle_information(d, function(d, nodes) {
    scores <- vapply(model$free, function(name) {
      moved <- function(by) {
        log_density(exp(nodes$log_x), replace(values, name, values[[name]] + by))
      }
      room <- abs(values[[name]] - c(model$lower[[name]], model$upper[[name]]))
      numerical_score(moved, values[[name]], room, nodes$weights)
    }, nodes$weights)
    means <<- colSums(scores * nodes$weights)
    crossprod(scores * sqrt(nodes$weights))
  }, 1e-6)
  # A regular law's scores have mean 0.
  drift <- abs(means) / sqrt(pmax(diag(found$information), 1e-12))
  if (any(drift > 0.01)) {
    fail(
      "`d` has no Fisher information for ", ticked(model$free[drift > 0.01]), ": the score does ",
      "not have mean 0, as when a parameter moves the end of the support."
    )
  }
  if (max(found$error, drift) > 1e-6) {
    warn(
      "The information missed its tolerance of 1e-6, and may be infinite: its relative error is ",
      "about ", format(max(found$error, drift), digits = 1), "."
    )
  }
  found$information
}

# The log density of nested order statistics, less its constant.
ranked_log_density <- function(law, ranks) {
  force(ranks)
  function(x, values) {
    total <- law$log_density(x, values)
    if (length(ranks)) tails <- log_tails(law, x, values)
    for (rank in ranks) {
      shapes <- c(rank$k, rank$n - rank$k + 1)
      for (j in which(shapes > 1)) total <- total + (shapes[j] - 1) * tails[[j]]
      tails <- list(
        stats::pbeta(exp(tails[[1]]), shapes[1], shapes[2], log.p = TRUE),
        stats::pbeta(exp(tails[[2]]), shapes[2], shapes[1], log.p = TRUE)
      )
    }
    total
  }
}

# The slopes of log densities in a parameter at `value`, which has that `room` below and above it.
numerical_score <- function(moved, value, room, weights) {
  slopes <- function(step, order) {
    finite_slope(moved, step, order, if (min(room) > step) 0 else sign(room[2] - room[1]))
  }
  size <- max(abs(value), min(1, max(room)) * (value == 0))
  rough <- slopes(1e-7 * min(size, max(room)), 2)
  usable <- is.finite(rough)
  typical <- sum((abs(rough) * weights)[usable])
  step <- min(2e-3 / typical, 0.01 * max(size, 1), 0.1 * max(room))
  # Near an end of the support that the parameter moves, only a shorter step stays inside.
  scores <- slopes(step, 4)
  for (shorter in step / c(30, 1e3, 3e4)) {
    again <- slopes(shorter, 4)
    rounding <- 1e-13 * (1 + abs(moved(0))) / shorter
    is_off <- is.finite(again) & !(abs(scores - again) < 100 * rounding) %in% TRUE
    scores[is_off] <- again[is_off]
  }
  replace(scores, !is.finite(scores), 0)
}
