# What the panels draw from. Each of `curves` is a `fit` for some `lifetimes`, with their empirical
# `steps`: one curve for each of `fits`, or for each of the `groups` of rows of a single fit.
new_scene <- function(.fits, .groups, .xlim, .level, ...) {
  lifetimes <- .fits[[1]]$data
  steps <- empirical_survival(lifetimes)
  curves <- if (is.null(.groups)) {
    lapply(.fits, function(fit) list(fit = fit, lifetimes = lifetimes, steps = steps))
  } else {
    lapply(.groups, function(rows) {
      group <- take_rows(lifetimes, rows)
      list(fit = .fits[[1]], lifetimes = group, steps = empirical_survival(group))
    })
  }
  log_axes <- list(...)[["log"]]
  if (is.null(log_axes)) log_axes <- if (is.null(.xlim) && is_very_skewed(steps)) "x" else ""
  log_x <- grepl("x", check_string(log_axes, "log"))
  xlim <- if (is.null(.xlim)) data_range(lifetimes, steps, log_x) else .xlim
  list(
    fits = .fits, curves = curves, grouped = !is.null(.groups), lifetimes = lifetimes,
    steps = steps, xlim = xlim, xlim_given = !is.null(.xlim), log = log_axes, log_x = log_x,
    times = curve_times(xlim, steps, log_x), level = .level
  )
}

# Whether half of the events would crowd into the first few percent of a plain axis.
is_very_skewed <- function(steps) {
  times <- step_quantiles(steps, c(0, 0.5, 0.95))
  times[1] > 0 && times[3] > 12 * times[2]
}

# An even grid, and more points where the events are.
curve_times <- function(xlim, steps, log_x) {
  even <- time_grid(xlim, 301, log_x)
  events <- step_quantiles(steps, 1:49 / 50)
  sort(unique(c(even, events[events > min(even) & events < max(even)])))
}

data_range <- function(lifetimes, steps, log_x) {
  times <- c(lifetimes$time, lifetimes$upper)
  ends <- range(times[times > 0 & times < Inf])
  if (ends[1] == ends[2]) ends <- ends * c(0.5, 1.5)
  if (log_x) return(ends)
  bulk <- step_quantiles(steps, c(0.05, 0.95))
  nearly_all_failed <- steps$after[nrow(steps)] < 0.05
  if (nearly_all_failed && bulk[2] > bulk[1]) ends[2] <- min(ends[2], bulk[2] + 3 * diff(bulk))
  start <- earliest_entry(lifetimes)
  # Times that lie well away from their start get an axis of their own.
  if (ends[1] - start < 0.25 * (ends[2] - start)) return(c(start, ends[2]))
  ends + c(-1, 1) * diff(ends) / 20
}

# The rows of each group, under its label; NULL without covariates.
covariate_groups <- function(fit) {
  covariates <- fit$data$covariates
  if (is.null(covariates)) return(NULL)
  risk <- row_risk(fit, covariates)
  rows <- seq_along(risk)
  if (length(unique(risk)) > 4) {
    cuts <- stats::quantile(risk, 1:2 / 3)
    third <- 1 + (risk > cuts[1] | risk == max(risk)) + (risk > cuts[2])
    return(split(rows, factor(third, 1:3, paste(c("Low", "Middle", "High"), "risk")), drop = TRUE))
  }
  groups <- split(rows, match(risk, sort(unique(risk))))
  is_indicator <- apply(covariates, 2, function(column) all(column %in% 0:1))
  names(groups) <- vapply(groups, function(group) {
    values <- covariates[group[1], ]
    # Among several indicators, the names of those that are on say it all.
    if (length(values) == 1 || !all(is_indicator)) return(in_words(values))
    if (any(values == 1)) paste(names(values)[values == 1], collapse = ", ") else "Baseline"
  }, "")
  groups
}
