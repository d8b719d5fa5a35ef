#' Plan of a life test
#'
#' Says when a test of n units stops, and which units are withdrawn on the way. [lps_sample()],
#' [lps_study()] and [lps_boot()] draw samples under it.
#'
#' | Given | Plan | The test stops |
#' |---|---|---|
#' | `time` | Type I | At that time |
#' | `failures` | Type II | At that failure |
#' | `removed` | Progressive type II | At failure number `length(removed)` |
#' | `failures` and `time` | Hybrid | At the earlier of the two |
#' | `removed` and `time` | Progressive hybrid | At the earlier of the two |
#' | Nothing | Complete sample | When every unit has failed |
#'
#' Units that still run when the test stops are right-censored then. A progressive plan is for
#' exactly `length(removed) + sum(removed)` units. If some units never fail, a plan needs a `time`,
#' since it might otherwise never end.
#'
#' @param failures The number of failures at which the test stops. With `removed`, it can only be
#'   `length(removed)`.
#' @param time The time at which the test stops.
#' @param removed For each failure in turn, the number of running units that are withdrawn then, at
#'   random. The scheme that papers print as (0*4, 5) is `c(rep(0, 4), 5)`.
#' @param x A result of `lps_plan()`.
#' @param ... Not used.
#' @return An object of class `lps_plan`: a plain list with `failures`, `time` and `removed`.
#' @seealso [lps_progressive()] for the data of such a test.
#' @examples
#' lps_plan(failures = 10)
#' lps_plan(failures = 10, time = 500)
#' lps_plan(removed = c(0, 0, 3, 0, 3, 0, 0, 5))
#' @export
lps_plan <- function(failures = NULL, time = Inf, removed = NULL) {
  if (!is.null(failures)) failures <- check_count(failures, "failures", most = most_units)
  time <- check_stopping_time(time)
  if (!is.null(removed)) {
    removed <- check_removed(removed)
    if (!is.null(failures) && failures != length(removed)) {
      fail(
        "`removed` needs one count for each failure: it has ", length(removed),
        ", but `failures` is ", in_full(failures), "."
      )
    }
    failures <- as.double(length(removed))
  }
  structure(
    list(format = format_version, failures = failures, time = time, removed = removed),
    class = "lps_plan"
  )
}

#' @rdname lps_plan
#' @export
print.lps_plan <- function(x, ...) {
  warn_unused(...)
  say(describe_plan(check_format(x, "x")))
  invisible(x)
}

describe_plan <- function(plan) {
  timed <- plan$time < Inf
  stops <- c(
    if (!is.null(plan$failures)) paste("failure", in_full(plan$failures)),
    if (timed) paste("time", format(plan$time))
  )
  if (!length(stops)) return("Complete plan: runs until every unit has failed")
  rule <- paste("stops at", paste(stops, collapse = " or, if earlier, at "))
  if (is.null(plan$removed)) {
    kind <- if (length(stops) > 1) "Hybrid" else if (timed) "Type I" else "Type II"
    return(paste0(kind, " plan: ", rule))
  }
  paste0(
    "Progressive ", if (timed) "hybrid" else "type II", " plan for ",
    counted(units_in(plan$removed), "unit"), ": removes (", describe_removals(plan$removed), "); ",
    rule
  )
}

# As the papers do: 0*4 stands for four zeros.
describe_removals <- function(removed) {
  runs <- rle(removed)
  text <- paste0(
    sprintf("%.0f", runs$values), ifelse(runs$lengths > 1, paste0("*", runs$lengths), "")
  )
  toString(if (length(text) > 30) c(text[1:29], "...", text[length(text)]) else text)
}

in_full <- function(count) format(count, big.mark = ",", scientific = FALSE, trim = TRUE)

units_in <- function(removed) length(removed) + sum(removed)

# The failure at which a test of `n` units stops, unless its time comes first.
last_failure <- function(plan, n) if (is.null(plan$failures)) n else plan$failures

# Whether a test of `n` units can leave some of them censored.
plan_censors <- function(plan, n) {
  !is.null(plan) && (plan$time < Inf || any(last_failure(plan, n) < n))
}
