# From what users have to one plain form of lifetime data:
#   time        each row's time, or the lower end of its interval (0 if left-censored)
#   upper       the upper end (Inf if right-censored); NULL if every time is exact
#   entry       the time of delayed entry, or NULL
#   weights     counts, or NULL
#   covariates  a model matrix without its intercept, or NULL
#   design      what rebuilds that matrix from new data (see data-design.R), or NULL
#   omitted     the rows of the input that were left out; `missing` of them held an NA
# and, only where the data have them:
#   rtrunc      the time of right truncation
#   bhazard     the background hazard at the row's time
#   cluster, id the numbers of each row's cluster and unit; `given_ids` has the user's ids for both
#   cause       the number of each row's cause of failure, or 0; `states` has their names
#   frailty     see data-grouped-terms.R
#   robust      TRUE if errors are to be robust; the weights are then no counts
#   picked      the input row of each row, if `subset` repeats or reorders them
#   na.action   the rows that were left out, as R's modelling tools record them
#   formula     with its `.` written out
#   frame       the model frame

new_lifetimes <- function(time, upper = NULL, entry = NULL, weights = NULL, covariates = NULL,
                          design = NULL) {
  list(
    time = time, upper = upper, entry = entry, weights = weights, covariates = covariates,
    design = design, omitted = integer(), missing = 0L
  )
}

# The fields with one value per row.
row_fields <- c("time", "upper", "entry", "weights", "rtrunc", "bhazard", "cluster", "id", "cause")

# The arguments with a value per row come as values; see looked_up(). `parameters` are those of the
# models to be fitted: `anc` may name them, and no column may.
read_lifetimes <- function(x, data = NULL, weights = NULL, subset = NULL, anc = NULL,
                           rtrunc = NULL, bhazard = NULL, entry = NULL, parameters = NULL,
                           cluster = NULL, na.action = NULL, id = NULL) {
  if (!is.null(na.action)) read_na_action(na.action)
  if (!is.null(data) && !is.list(data)) {
    fail("`data` must be a data frame, but it is ", kind_of(data), ".")
  }
  parts <- NULL
  if (inherits(x, "formula")) {
    if (length(x) != 3) fail("`x` needs the times on its left, as in `time ~ group`.")
    parts <- list(main = read_formula(x, data, "x", parameters))
    x <- parts$main$values[[1]]
  }
  if (!is.null(dim(x))) x <- only_column(x)
  lifetimes <- if (inherits(x, "Surv")) read_surv(x) else new_lifetimes(read_times(x))
  given <- length(lifetimes$time)
  if (!all(is.null(weights), is.null(entry), is.null(rtrunc), is.null(bhazard))) {
    lifetimes <- with_row_values(lifetimes, x, weights, entry, rtrunc, bhazard)
  }
  if (length(anc)) parts <- with_anc(parts, anc, data, parameters)
  variables <- if (length(parts)) frame_variables(parts, given)
  if (!all(is.null(cluster), is.null(parts), is.null(id))) {
    lifetimes <- with_groups(lifetimes, cluster, parts$main$cluster, id)
  }
  chosen <- if (!is.null(subset)) read_subset(subset, given, data)
  used <- used_rows(lifetimes, if (is.null(parts$main)) variables else variables[-1], chosen)
  if (!is.null(used)) {
    lifetimes <- keep_rows(lifetimes, used)
    lifetimes$na.action <- na_record(used, chosen, subset, given, data, na.action)
  }
  if (!length(lifetimes$time)) {
    fail(
      "`x` has no rows to fit, once those ", if (!is.null(subset)) "outside `subset` or ",
      "with NA or weight 0 are left out."
    )
  }
  if (!is.null(entry) || !is.null(rtrunc)) lifetimes <- check_truncation(lifetimes)
  if (length(parts)) {
    frame <- new_frame(variables, used$rows, given, data)
    lifetimes <- with_design(lifetimes, parts, frame, given, parameters)
  }
  lifetimes <- check_lifetimes(lifetimes, drop_aliased = TRUE)
  if (is.null(id)) lifetimes else check_units(lifetimes)
}

# The same for a fit, which must own its data: data.table sorts and changes columns in place.
read_own_copy <- function(x, data, by_row, anc, parameters = NULL, na.action = NULL) {
  lifetimes <- read_lifetimes(
    x, data, by_row$weights, by_row$subset, anc, by_row$rtrunc, by_row$bhazard, by_row$entry,
    parameters, by_row$cluster, na.action, by_row$id
  )
  borrowed <- names(lifetimes) != "covariates"
  lifetimes[borrowed] <- cpp_deep_copy(lifetimes[borrowed])
  lifetimes
}

take_rows <- function(lifetimes, rows) {
  for (name in row_fields) {
    if (!is.null(lifetimes[[name]])) lifetimes[[name]] <- lifetimes[[name]][rows]
  }
  lifetimes["covariates"] <- list(lifetimes$covariates[rows, , drop = FALSE])
  lifetimes$frame <- lifetimes$picked <- lifetimes$na.action <- NULL
  lifetimes
}

check_lifetimes <- function(lifetimes, drop_aliased = FALSE) {
  time <- lifetimes$time
  if (!length(time)) fail("`x` has no rows to fit, once those with NA or weight 0 are left out.")
  lowest <- min(time, lifetimes$upper, lifetimes$entry)
  if (lowest < 0) fail("`x` has negative times (the lowest is ", format(lowest), ").")
  if (max(time) == Inf) {
    fail("`x` has infinite times. Give a unit that never failed as censored at its last time.")
  }
  if (!is.null(lifetimes$upper)) {
    if (min(lifetimes$upper) == Inf) fail("`x` has no events: every time is right-censored.")
    if (identical(lifetimes$upper, time)) lifetimes["upper"] <- list(NULL)
  }
  if (!any(lifetimes$entry > 0)) lifetimes["entry"] <- list(NULL)
  if (!any(lifetimes$rtrunc < Inf)) lifetimes$rtrunc <- NULL
  if (!any(lifetimes$bhazard > 0)) lifetimes$bhazard <- NULL
  if (!is.null(lifetimes$covariates)) lifetimes <- check_covariates(lifetimes, drop_aliased)
  lifetimes
}

# "exact", "right", "left" or "interval", for each row.
censoring_of <- function(lifetimes) {
  kind <- rep("exact", length(lifetimes$time))
  open <- lifetimes$upper > lifetimes$time
  kind[open] <- "interval"
  kind[open & lifetimes$time == 0] <- "left"
  kind[lifetimes$upper == Inf] <- "right"
  kind
}

observation_count <- function(lifetimes) {
  counts <- if (!is.null(lifetimes$weights)) row_counts(lifetimes)
  if (is.null(lifetimes[["id"]])) {
    return(if (is.null(counts)) length(lifetimes$time) else sum(counts))
  }
  first <- !duplicated(lifetimes$id)
  sum(if (is.null(counts)) first else counts[first])
}

# How many units each row stands for; NULL for one each.
row_counts <- function(lifetimes) if (!is_robust(lifetimes)) lifetimes$weights

complication_words <- c(
  upper = "censoring", entry = "delayed entry", rtrunc = "right truncation",
  bhazard = "a background hazard", covariates = "covariates"
)

# What the data have beyond a complete sample, in words; NULL if nothing.
complications <- function(lifetimes) {
  present <- complication_words[lengths(lifetimes[names(complication_words)]) > 0]
  if (length(present)) paste(present, collapse = " and ")
}

most_expanded_rows <- 5e7

can_expand <- function(counts) all(counts == round(counts)) && sum(counts) <= most_expanded_rows

# Each row's index, as often as its weight says. `purpose` names who needs that.
expanded_rows <- function(lifetimes, purpose) {
  weights <- row_counts(lifetimes)
  if (is.null(weights)) return(seq_along(lifetimes$time))
  if (!can_expand(weights)) {
    fail(purpose, " needs `weights` that are whole numbers, with a sum of at most 5e7.")
  }
  rep(seq_along(weights), weights)
}

is_robust <- function(object) any(.subset2(object, "robust"))

has_sampling_weights <- function(lifetimes) is_robust(lifetimes) && !is.null(lifetimes$weights)

typical_time <- function(lifetimes) {
  times <- c(lifetimes$time, lifetimes$upper)
  exp(mean(log(times[times > 0 & times < Inf])))
}
