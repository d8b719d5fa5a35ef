# Units that have several start-stop rows, which `id` ties together.

# Numbers for the ids in `values`, with the ids themselves as their "labels".
read_ids <- function(values, source, rows) {
  if (is.null(values)) return(NULL)
  if (!is.atomic(values) || length(values) != rows) {
    fail(source, " needs one id for each of the ", rows, " rows.")
  }
  if (inherits(values, "integer64") && requireNamespace("bit64")) values <- as.character(values)
  numbers <- numbered(values)
  first <- integer(max(0, numbers, na.rm = TRUE))
  known <- if (anyNA(numbers)) which(!is.na(numbers)) else seq_along(numbers)
  first[numbers[known]] <- known
  list(numbers = numbers, labels = unname(values[first]))
}

# `term` is the formula's cluster().
with_groups <- function(lifetimes, cluster, term, id) {
  rows <- length(lifetimes$time)
  lifetimes <- with_ids(lifetimes, "cluster", read_cluster(cluster, term, rows))
  with_ids(lifetimes, "id", read_ids(id, "`id`", rows))
}

with_ids <- function(lifetimes, name, ids) {
  if (is.null(ids)) return(lifetimes)
  lifetimes[[name]] <- ids$numbers
  lifetimes$given_ids[[name]] <- ids$labels
  lifetimes
}

# For each row, the one before it in its unit, or NA.
previous_rows <- function(lifetimes) {
  previous <- rep(NA_integer_, length(lifetimes$time))
  id <- lifetimes[["id"]]
  if (is.null(id)) return(previous)
  sorted <- order(id, lifetimes$time, entry_times(lifetimes))
  later <- which(diff(id[sorted]) == 0) + 1
  replace(previous, sorted[later], sorted[later - 1])
}

first_rows <- function(lifetimes) which(is.na(previous_rows(lifetimes)))

has_long_units <- function(lifetimes) anyDuplicated(lifetimes[["id"]]) > 0

entry_times <- function(lifetimes) {
  if (is.null(lifetimes$entry)) numeric(length(lifetimes$time)) else lifetimes$entry
}

# Each row's set of rows that are independent of all others: its cluster, its unit, or itself.
cluster_of_rows <- function(lifetimes) {
  if (!is.null(lifetimes$cluster)) return(lifetimes$cluster)
  if (is.null(lifetimes[["id"]])) seq_along(lifetimes$time) else lifetimes$id
}

rows_of_units <- function(lifetimes, rows) {
  labels <- as.character(lifetimes$given_ids$id[unique(lifetimes$id[rows])])
  paste0(
    "By `id`, the rows of ", if (length(labels) > 1) "units " else "unit ",
    toString(utils::head(labels, 5)),
    if (length(labels) > 5) paste(" and", length(labels) - 5, "more")
  )
}

# Notes in the design whether the main covariates are `changing` within any unit.
check_units <- function(lifetimes) {
  previous <- previous_rows(lifetimes)
  later <- which(!is.na(previous))
  if (!length(later)) return(lifetimes)
  previous <- previous[later]
  refuse <- function(is_wrong, ...) {
    if (any(is_wrong)) fail(rows_of_units(lifetimes, later[is_wrong]), ...)
  }
  ends <- lifetimes$time
  if (!is.null(lifetimes$upper)) ends <- ifelse(lifetimes$upper < Inf, lifetimes$upper, ends)
  starts <- snapped(entry_times(lifetimes)[later], ends[previous])
  refuse(
    starts < ends[previous], " overlap in time. A unit's rows must follow each other, as in ",
    "Surv(start, stop, event). For lives that are only related, use cluster()."
  )
  lifetimes$entry[later] <- starts
  for (name in intersect(c("weights", "cluster"), names(Filter(length, lifetimes[row_fields])))) {
    refuse(lifetimes[[name]][later] != lifetimes[[name]][previous], " differ in `", name, "`.")
  }
  if (!is.null(lifetimes$rtrunc)) fail("`rtrunc` cannot go with units of several rows, by `id`.")
  if (has_main_columns(lifetimes)) {
    main <- lifetimes$covariates[, column_targets(lifetimes) == "main", drop = FALSE]
    if (any(main[later, ] != main[previous, ])) lifetimes$design$changing <- TRUE
  }
  lifetimes
}

# The rows that start later than their unit's previous one ended.
rows_after_gaps <- function(lifetimes) {
  if (is.null(lifetimes[["id"]])) return(integer())
  which(entry_times(lifetimes) > lifetimes$time[previous_rows(lifetimes)])
}

# Whether a unit's age is the sum of its exposures, and not only its time.
is_cumulative <- function(model, design) {
  identical(.subset2(model, "effect"), "time") && isTRUE(design[["changing"]])
}

# The spans in which units keep their covariates, unit by unit. Each has the `row` whose covariates
# hold, its `length`, and whether it is its unit's `first`. A delayed entry is a spell of its own.
# `ends` has the spell of each row.
unit_spells <- function(lifetimes) {
  entry <- entry_times(lifetimes)
  rows <- seq_along(entry)
  is_first <- is.na(previous_rows(lifetimes))
  late <- which(is_first & entry > 0)
  row <- c(rows, late)
  sorted <- order(lifetimes$id[row], c(lifetimes$time, entry[late]))
  list(
    row = row[sorted], length = c(lifetimes$time - entry, entry[late])[sorted],
    first = c(is_first & entry == 0, late > 0)[sorted], ends = order(sorted)[rows]
  )
}

# The data of the drawn `sets` of rows. A set that is drawn twice becomes two.
take_sets <- function(lifetimes, sets) {
  draw <- rep(seq_along(sets), lengths(sets))
  lifetimes <- take_rows(lifetimes, unlist(sets, use.names = FALSE))
  if (!is.null(lifetimes$cluster)) lifetimes$cluster <- draw
  id <- lifetimes[["id"]]
  if (!is.null(id)) lifetimes$id <- numbered(draw + length(sets) * (id - 1))
  lifetimes$given_ids <- NULL
  lifetimes
}
