# Bootstrap samples of a fit's data.

# The number of rows in one sample. Refuses data that this type cannot imitate.
resample_size <- function(lifetimes, type, model = NULL) {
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
  if (!is.null(lifetimes$bhazard)) refuse("`bhazard`", "that hazard over each whole life")
  if (!is.null(lifetimes$cluster) && is.null(lifetimes$frailty)) {
    refuse("clusters", "a model of their dependence")
  }
  if (needs_later_covariates(list(model = model, data = lifetimes))) {
    refuse("rows that continue each other", "each unit's covariates beyond its last row")
  }
  if (has_sampling_weights(lifetimes)) refuse("sampling weights", "the design of the sample")
  if (!is.null(weights) && total > most_expanded_rows) {
    fail("`fit` has `weights` whose sum is above 5e7. Use `type = \"rows\"`.")
  }
  total
}

# A row that continues another can be drawn by itself, unless the earlier rows leave a mark: an
# age under cumulative exposure, or a frailty.
needs_later_covariates <- function(fit) {
  lifetimes <- fit$data
  leaves_mark <- !is.null(lifetimes$frailty) || is.null(fit$model) ||
    is_cumulative(fit$model, lifetimes$design)
  leaves_mark && has_continued_rows(with_rows_joined(lifetimes, lifetimes$covariates))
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
      "The data of `fit` do not follow `plan`, so the samples describe another test than theirs."
    )
  }
}

# The data with one row for each unit. Rows that differ in any of the `covariates` stay apart, and
# each then counts as a unit with delayed entry.
units_of <- function(fit, covariates = fit$data$covariates) {
  lifetimes <- with_rows_joined(fit$data, covariates)
  units <- take_rows(lifetimes, expanded_rows(lifetimes, "lps_boot()"))
  units["weights"] <- list(NULL)
  units$id <- NULL
  if (!is.null(units$design)) units$design$changing <- NULL
  units
}

# A row that starts where the one before was censored, and is alike in all else, continues it.
with_rows_joined <- function(lifetimes, covariates) {
  if (is.null(lifetimes$entry) || is.null(lifetimes$upper)) return(lifetimes)
  if (has_long_units(lifetimes)) {
    in_turn <- order(lifetimes$id, lifetimes$time)
    lifetimes <- take_rows(lifetimes, in_turn)
    covariates <- covariates[in_turn, , drop = FALSE]
  }
  last <- length(lifetimes$time)
  lasting <- setdiff(row_fields, c("time", "upper", "entry", "bhazard"))
  alike <- do.call(cbind, c(list(numeric(last), covariates), lifetimes[lasting]))
  continues <- lifetimes$upper[-last] == Inf & lifetimes$entry[-1] == lifetimes$time[-last] &
    rowSums(alike[-1, , drop = FALSE] != alike[-last, , drop = FALSE]) == 0
  if (!any(continues)) return(lifetimes)
  joined <- take_rows(lifetimes, c(!continues, TRUE))
  joined$entry <- lifetimes$entry[c(TRUE, !continues)]
  check_lifetimes(joined)
}

# Fits to the same rows, with a row for each unit, in an order that depends on the values alone. A
# fixed seed then gives the same samples however the data were typed.
in_standard_form <- function(fits) {
  covariates <- do.call(cbind, lapply(fits, function(fit) fit$data$covariates))
  fits <- lapply(fits, function(fit) replace(fit, "data", list(units_of(fit, covariates))))
  risks <- lapply(fits, function(fit) {
    if (!is.null(fit$data$covariates)) signif(row_risk(fit, fit$data$covariates), 6)
  })
  keys <- c(fits[[1]]$data[c("time", "upper", "entry", "rtrunc", "bhazard")], risks)
  rows <- do.call(order, unname(keys[lengths(keys) > 0]))
  lapply(fits, function(fit) {
    fit$data <- take_rows(fit$data, rows)
    if (!is.null(fit$data$cluster)) fit$data$cluster <- numbered(fit$data$cluster)
    fit
  })
}

resample_rows <- function(fit, size) {
  lifetimes <- fit$data
  weights <- row_counts(lifetimes)
  is_by_set <- !is.null(lifetimes$cluster) || (has_long_units(lifetimes) && is.null(weights))
  sets <- if (is_by_set) split(seq_along(lifetimes$time), cluster_of_rows(lifetimes))
  unit <- numbered(cluster_of_rows(lifetimes))
  lapply(seq_len(size), function(i) {
    if (is_by_set) return(take_sets(lifetimes, sets[sample.int(length(sets), replace = TRUE)]))
    if (is.null(weights)) {
      return(take_rows(lifetimes, sample.int(length(lifetimes$time), replace = TRUE)))
    }
    counts <- weights[!duplicated(unit)]
    lifetimes$weights <- as.double(stats::rmultinom(1, sum(counts), counts))[unit]
    take_rows(lifetimes, lifetimes$weights > 0)
  })
}

# A background hazard is known at one time only, and is taken to hold for the unit's whole life.
resample_model <- function(fit, size, plan = NULL) {
  units <- units_of(fit)
  fit$data <- units
  fit$data$bhazard <- NULL
  observe <- if (!is.null(plan)) function(units) observed_under(units, plan) else observer_of(fit)
  lapply(unname(simulate(fit, size)), function(times) {
    if (!is.null(units$bhazard)) {
      start <- if (is.null(units$entry)) 0 else units$entry
      times <- pmin(times, start + stats::rexp(length(times)) / units$bhazard)
    }
    units$time <- times
    with_cured_censored(observe(units), max(fit$data$time))
  })
}

# A function that censors whole lifetimes as the fit's data were.
observer_of <- function(fit) {
  if (is.null(fit$data$upper)) return(identity)
  if (any(censoring_of(fit$data) %in% c("left", "interval"))) {
    return(function(units) inspected_like(units, fit))
  }
  draw_ends <- censoring_sampler(fit$data)
  function(units) censored_at(units, draw_ends())
}

# The data do not say when else a unit would have been inspected. So each of their units gets a
# lifetime within its interval, and a new lifetime is seen as one of its two neighbours was.
inspected_like <- function(units, fit) {
  seen <- fit$data
  fit$data$entry <- seen$time
  fit$data$rtrunc <- if (is.null(seen$rtrunc)) seen$upper else pmin(seen$upper, seen$rtrunc)
  filled <- pmin(pmax(simulate(fit)[[1]], seen$time), seen$upper)
  ranked <- order(filled)
  # Beyond both ends stand neighbours that hold no lifetime.
  from <- c(-1, seen$time[ranked], Inf)
  to <- c(0, seen$upper[ranked], -1)
  time <- units$time
  below <- findInterval(time, filled[ranked]) + 1
  holds <- function(k) from[k] == to[k] | (from[k] < time & time <= to[k])
  near <- below + (holds(below + 1) & (!holds(below) | stats::runif(length(time)) < 0.5))
  is_exact <- from[near] == to[near]
  units$time <- ifelse(is_exact, time, ifelse(holds(near), from[near], to[below]))
  units$upper <- ifelse(is_exact, time, ifelse(holds(near), to[near], from[below + 1]))
  if (!is.null(units$entry)) units$time <- pmax(units$time, units$entry)
  units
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
