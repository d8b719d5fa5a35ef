# Bootstrap samples of a fit's data.

# The number of rows in one sample. Refuses data that this type cannot imitate.
resample_size <- function(lifetimes, type) {
  if (type == "rows" && !is.null(lifetimes$cluster)) return(length(lifetimes$time))
  weights <- row_counts(lifetimes)
  if (any(weights %% 1 != 0)) {
    fail("`fit` has `weights` that are not whole numbers, so its sample has no size to redraw.")
  }
  total <- observation_count(lifetimes)
  if (total > .Machine$integer.max) fail("`fit` has `weights` whose sum is above 2^31 - 1.")
  if (type == "rows") return(length(lifetimes$time))
  refuse <- function(has, need) {
    fail(
      "`fit` has ", has, ", and a parametric bootstrap would need ", need,
      ". Use `type = \"rows\"`."
    )
  }
  if (any(censoring_of(lifetimes) %in% c("left", "interval"))) {
    refuse("left- or interval-censored times", "every unit's inspection times")
  }
  if (!is.null(lifetimes$bhazard)) refuse("`bhazard`", "that hazard over each whole life")
  if (!is.null(lifetimes$cluster)) refuse("clusters", "a model of their dependence")
  if (has_sampling_weights(lifetimes)) refuse("sampling weights", "the design of the sample")
  if (!is.null(weights) && total > most_expanded_rows) {
    fail("`fit` has `weights` whose sum is above 5e7. Use `type = \"rows\"`.")
  }
  total
}

check_boot_plan <- function(plan, fit, type, n) {
  check_plan(plan)
  if (type == "rows") fail("`plan` needs `type = \"parametric\"`; resampled rows follow no plan.")
  if (!is.null(fit$data$entry)) {
    fail("`plan` starts every unit at time 0, but `fit` has delayed entry.")
  }
  if (!is.null(fit$data$rtrunc)) fail("`plan` sees every unit, but `fit` has right truncation.")
  check_plan_size(plan, n, "`fit` has")
  if (plan_censors(plan, n)) check_censored_methods(fit$method, "`plan`")
  if (is.null(fit$data$covariates)) {
    check_plan_ends(plan, as_dist(fit, "fit"), "fit")
  } else if (plan$time == Inf && any(row_log_cure(row_laws(fit, fit$data$covariates)) > -36)) {
    fail_endless("the cured units of `fit`")
  }
  if (!follows_plan(units_of(fit), plan)) {
    warn(
      "The data of `fit` do not follow `plan`, so the bootstrap describes another test than theirs."
    )
  }
}

# The data with one row for each unit.
units_of <- function(fit) {
  units <- take_rows(fit$data, expanded_rows(fit$data, "lps_boot()"))
  units["weights"] <- list(NULL)
  units
}

resample_rows <- function(fit, size) {
  lifetimes <- fit$data
  weights <- row_counts(lifetimes)
  clusters <- if (!is.null(lifetimes$cluster)) split(seq_along(lifetimes$time), lifetimes$cluster)
  lapply(seq_len(size), function(i) {
    if (!is.null(clusters)) {
      drawn <- clusters[sample.int(length(clusters), replace = TRUE)]
      return(take_rows(lifetimes, unlist(drawn, use.names = FALSE)))
    }
    if (is.null(weights)) {
      return(take_rows(lifetimes, sample.int(length(lifetimes$time), replace = TRUE)))
    }
    lifetimes$weights <- as.double(stats::rmultinom(1, sum(weights), weights))
    take_rows(lifetimes, lifetimes$weights > 0)
  })
}

resample_model <- function(fit, size, plan = NULL) {
  units <- units_of(fit)
  draw_ends <- if (is.null(plan) && !is.null(units$upper)) censoring_sampler(units)
  lapply(unname(simulate(fit, size)), function(times) {
    units$time <- times
    if (!is.null(plan)) return(observed_under(units, plan))
    if (!is.null(draw_ends)) units <- censored_at(units, draw_ends())
    with_cured_censored(units, max(fit$data$time))
  })
}

# A cured unit that nothing has censored is followed until all the others have left.
with_cured_censored <- function(units, last) {
  cured <- units$time == Inf
  if (!any(cured)) return(units)
  if (is.null(units$upper)) units$upper <- units$time
  units$time[cured] <- max(last, units$time[!cured])
  units
}

# Returns a function that draws a censoring time for each unit, given what was seen of it (the
# conditional bootstrap). Where a failure and a censoring tie, the failure came first.
censoring_sampler <- function(units) {
  time <- units$time
  censored <- units$upper == Inf
  steps <- sort(unique(time[censored]))
  before <- function(values) findInterval(steps, sort(values), left.open = TRUE)
  entered <- if (is.null(units$entry)) length(time) else before(units$entry)
  at_risk <- entered - before(time[censored]) - findInterval(steps, sort(time[!censored]))
  leaving <- tabulate(match(time[censored], steps), length(steps))
  # A step that takes everyone stays finite, since others may enter after it.
  hazard <- cumsum(pmin(-log1p(-leaving / at_risk), 50))
  survived <- c(0, hazard)[findInterval(time[!censored], steps, left.open = TRUE) + 1]
  function() {
    step <- findInterval(survived + stats::rexp(length(survived)), hazard) + 1
    replace(time, !censored, c(steps, Inf)[step])
  }
}
