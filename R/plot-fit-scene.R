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
    times = curve_times(xlim, steps, log_x), level = .level,
    has_empirical = is.null(empirical_obstacle(lifetimes)), title = attr(.groups, "title")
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
