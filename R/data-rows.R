# The arguments that have a value per row, and which rows are fitted.

row_arguments <- c("weights", "subset", "rtrunc", "bhazard", "entry", "cluster", "id")

# The values of those that the caller's `call` has.
row_values_in <- function(call, data, frame = parent.frame()) {
  given <- row_arguments[row_arguments %in% names(call)]
  if (length(given)) sapply(given, looked_up, data, frame, simplify = FALSE)
}

# The value of an argument of the function that runs in `frame`. Its code may name columns of
# `data`, as in lm(); any other name means what it does where the code was written.
looked_up <- function(name, data, frame) {
  code <- eval(call("substitute", as.name(name)), frame)
  if (is.null(code)) return(NULL)
  columns <- all.vars(code)
  columns <- if (is.list(data)) .subset(data, columns[columns %in% names(data)])
  # Ids need not be numbers, and long ones would lose digits.
  if (!name %in% c("cluster", "id")) columns <- plain_columns(columns)
  reading(name, {
    if (length(columns)) eval(code, columns, written_in(code, frame)) else frame[[name]]
  })
}

reading <- function(name, code) {
  refuse <- function(e) fail("`", name, "` could not be read: ", conditionMessage(e))
  withCallingHandlers(code, error = refuse)
}

plain_columns <- function(columns) {
  for (j in seq_along(columns)) {
    if (is.object(columns[[j]])) columns[[j]] <- plain_numbers(columns[[j]], names(columns)[j])
  }
  columns
}

with_row_values <- function(lifetimes, x, weights, entry, rtrunc, bhazard) {
  if (!is.null(weights)) lifetimes$weights <- read_weights(weights, length(lifetimes$time))
  if (!is.null(entry)) lifetimes <- with_entry(lifetimes, read_row_times(entry, "entry", x))
  if (!is.null(rtrunc)) lifetimes$rtrunc <- read_row_times(rtrunc, "rtrunc", x)
  if (!is.null(bhazard)) lifetimes$bhazard <- read_bhazard(bhazard, lifetimes)
  lifetimes
}

# With `shared`, one value serves for every row.
read_row_values <- function(values, name, rows, shared = TRUE) {
  values <- as.double(check_numeric(plain_numbers(values, name), name))
  if (shared && length(values) == 1) return(rep(values, rows))
  if (length(values) != rows) {
    fail("`", name, "` has ", length(values), " values, but `x` has ", rows, " rows.")
  }
  values
}

read_weights <- function(weights, rows) {
  weights <- read_row_values(weights, "weights", rows, shared = FALSE)
  if (any(weights < 0 | weights > 1e15, na.rm = TRUE)) {
    fail("`weights` are counts or sampling weights, so they must lie between 0 and 1e15.")
  }
  weights
}

read_bhazard <- function(bhazard, lifetimes) {
  bhazard <- read_row_values(bhazard, "bhazard", length(lifetimes$time))
  # Only a failure's enters the likelihood.
  bhazard[which(is.na(bhazard) & lifetimes$upper == Inf)] <- 0
  if (any(bhazard < 0 | bhazard == Inf, na.rm = TRUE)) {
    fail("`bhazard` must be finite, and not negative.")
  }
  bhazard
}

# Times on the clock of the response `x`.
read_row_times <- function(times, name, x) {
  if (inherits(times, "difftime")) {
    if (!inherits(x, "difftime")) {
      fail("`", name, "` is a difftime, but `x` has no unit. Give numbers in the unit of `x`.")
    }
    times <- as.double(times, units = units(x))
  }
  times <- read_row_values(times, name, NROW(x))
  if (any(times < 0, na.rm = TRUE)) fail("`", name, "` has negative times.")
  times
}

# A left-censored unit was alive at its entry, so its interval starts there.
with_entry <- function(lifetimes, entry) {
  if (!is.null(lifetimes$entry)) fail("`entry` is given, but `x` has entry times already.")
  left <- which(lifetimes$time == 0 & lifetimes$upper > 0 & lifetimes$upper < Inf)
  lifetimes$time[left] <- entry[left]
  lifetimes$entry <- entry
  lifetimes
}

# Limits that differ from their `times` only by rounding, as 1 - 0.8 does from 0.2, become those.
snapped <- function(limits, times) {
  same <- which(abs(limits - times) < 1e-9 * times & times < Inf)
  if (length(same)) replace(limits, same, times[same]) else limits
}

check_truncation <- function(lifetimes) {
  time <- lifetimes$time
  upper <- if (is.null(lifetimes$upper)) time else lifetimes$upper
  entry <- lifetimes$entry
  if (any(entry > time)) entry <- lifetimes$entry <- snapped(entry, time)
  late <- sum(entry > 0 & (entry > time | entry >= upper))
  if (late) {
    fail("`entry` must come before each row's time, but does not in ", counted(late, "row"), ".")
  }
  rtrunc <- lifetimes$rtrunc
  if (any(rtrunc < upper)) rtrunc <- lifetimes$rtrunc <- snapped(rtrunc, upper)
  early <- sum(rtrunc == 0 | ifelse(upper < Inf, rtrunc < upper, rtrunc <= time))
  if (early) {
    fail("`rtrunc` must not come before a row's time, but does in ", counted(early, "row"), ".")
  }
  if (any(rtrunc < Inf) && any(lifetimes$bhazard > 0)) {
    fail(
      "`bhazard` cannot go with `rtrunc`. The chance of failing by the cut-off would need the ",
      "background hazard over the whole life, and not only at its end."
    )
  }
  lifetimes
}

# As row numbers.
read_subset <- function(subset, rows, data) {
  if (is.logical(subset)) {
    if (!length(subset) %in% c(1, rows)) {
      fail("`subset` has ", length(subset), " values, but `x` has ", rows, " rows.")
    }
    return(which(rep_len(subset, rows), useNames = FALSE))
  }
  if (is.character(subset)) subset <- match(subset, rownames(data), nomatch = rows + 1)
  subset <- stats::na.omit(check_numeric(plain_numbers(subset, "subset"), "subset"))
  if (any(abs(subset) > rows | subset %% 1 != 0) || (any(subset < 0) && any(subset > 0))) {
    fail("`subset` must be a condition, or names or numbers of rows that the data have.")
  }
  if (length(subset) == rows && rows > 2 && all(subset %in% 0:1)) {
    fail("`subset` holds only 0 and 1, which are no row numbers; write a condition with `== 1`.")
  }
  seq_len(rows)[subset]
}

# The `rows` to fit among those `chosen`, and how many were `missing`; NULL if all are fitted.
used_rows <- function(lifetimes, variables, chosen) {
  columns <- c(lifetimes[row_fields], variables)
  weights <- lifetimes$weights
  if (is.null(chosen) && !anyNA(columns, recursive = TRUE) && !any(weights == 0)) return(NULL)
  if (is.null(chosen)) chosen <- seq_along(lifetimes$time)
  if (!length(chosen)) return(list(rows = chosen, missing = 0L))
  rows <- chosen[do.call(stats::complete.cases, unname(columns[lengths(columns) > 0]))[chosen]]
  list(
    rows = if (is.null(weights)) rows else rows[weights[rows] > 0],
    missing = length(chosen) - length(rows)
  )
}

keep_rows <- function(lifetimes, used) {
  lifetimes$omitted <- which(tabulate(used$rows, length(lifetimes$time)) == 0)
  lifetimes$missing <- used$missing
  lifetimes <- take_rows(lifetimes, used$rows)
  if (is.unsorted(used$rows, strictly = TRUE)) lifetimes$picked <- used$rows
  lifetimes
}

# "omit", "exclude" or "fail". From the options only the second is taken, which loses no fit.
read_na_action <- function(action) {
  kinds <- c("omit", "exclude", "fail")
  given <- !is.null(action)
  if (!given) action <- getOption("na.action")
  is_kind <- function(name) {
    identical(action, name) || identical(action, getExportedValue("stats", name))
  }
  kind <- kinds[vapply(paste0("na.", kinds), is_kind, NA)]
  if (given && !length(kind)) fail("`na.action` must be na.omit, na.exclude or na.fail.")
  if (given || identical(kind, "exclude")) kind else "omit"
}

# The rows that were left out, as model.frame() records them: by their place among those of
# `subset`, where an NA there counts as a row.
na_record <- function(used, chosen, subset, count, data, action) {
  kind <- read_na_action(action)
  if (kind == "fail" && used$missing > 0) {
    fail("`na.action` is na.fail, and the data have NA in ", counted(used$missing, "row"), ".")
  }
  if (is.logical(subset)) chosen <- which(rep_len(subset | is.na(subset), count))
  if (is.null(chosen)) chosen <- seq_len(count)
  out <- which(!chosen %in% used$rows, useNames = FALSE)
  if (!length(out)) return(NULL)
  labels <- if (is.data.frame(data) && nrow(data) == count) attr(data, "row.names") else 1:count
  structure(out, names = labels[chosen[out]], class = if (kind == "exclude") kind else "omit")
}
