# The times, from each form that they may come in.

# What a frame or matrix of one column holds.
only_column <- function(x) {
  while (!inherits(x, "Surv") && (is.data.frame(x) || is.matrix(x))) {
    if (ncol(x) != 1) {
      fail(
        "`x` has ", ncol(x), " columns, but times need one. For censored times use ",
        "survival::Surv(), and for covariates a formula with `data`."
      )
    }
    x <- if (is.data.frame(x)) x[[1]] else x[, 1]
  }
  x
}

read_times <- function(x) {
  if (is.double(x) && !is.object(x)) return(as.double(x))
  if (is.character(x)) {
    fail(
      "`x` is text, not numbers. If it has decimal commas (\"1,5\"), read the file with ",
      "read.csv2() or `dec = \",\"`; otherwise look for entries that are not numbers."
    )
  }
  if (is.factor(x)) {
    fail("`x` is a factor. If its labels are the times, use as.numeric(as.character(x)).")
  }
  if (inherits(x, c("Date", "POSIXt"))) fail("`x` holds dates; subtract the start to get times.")
  if (!is.numeric(x) && !inherits(x, "difftime") && !(is.logical(x) && all(is.na(x)))) {
    fail("`x` must be numeric times, a Surv object or a formula, but it is ", kind_of(x), ".")
  }
  as.double(plain_numbers(x, "x"))
}

# The columns and status codes are those documented in ?survival::Surv.
read_surv <- function(x) {
  type <- attr(x, "type")
  states <- attr(x, "states")
  type <- sub("^m", "", type)
  x <- unclass(x)
  dimnames(x) <- NULL
  status <- x[, dim(x)[2]]
  time <- upper <- x[, if (type == "counting") 2 else 1]
  highest <- max(0, time, na.rm = TRUE)
  if (highest > 0 && highest < .Machine$double.xmin) {
    fail("`x` has the bits of integer64 times; give Surv() their as.numeric().")
  }
  if (type == "left") status <- 2 - status
  if (type == "interval") {
    inside <- which(status == 3)
    upper[inside] <- x[inside, 2]
  }
  upper[status == 0] <- Inf
  if (type %in% c("left", "interval")) time[status == 2] <- 0
  if (anyNA(status)) time[is.na(status)] <- NA
  lifetimes <- new_lifetimes(time, upper, if (type == "counting") x[, 1])
  if (length(states)) lifetimes[c("cause", "states")] <- list(as.integer(status), states)
  lifetimes
}

# Surv() strips each difftime of its unit, so the columns in its call must agree.
check_time_units <- function(code, columns) {
  objects <- 0
  for (column in columns) objects <- objects + is.object(column)
  if (objects < 2 || function_name(code) != "Surv") return()
  spans <- columns[vapply(columns, inherits, NA, "difftime")]
  spans <- spans[names(spans) %in% vapply(as.list(code)[-1], variable_name, "")]
  if (length(unique(lapply(spans, units))) > 1) {
    fail("The times ", ticked(names(spans)), " in `x` have different units; give them the same.")
  }
}
