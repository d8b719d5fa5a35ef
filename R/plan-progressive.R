#' Read a progressively censored sample
#'
#' Turns failure times and a removal scheme, as papers print them, into data for [lps_fit()].
#'
#' @param times The failure times, in increasing order.
#' @param removed For each of `times`, the number of units that were withdrawn at that failure.
#' @param n The number of units put on test. If given, the counts are checked against it.
#' @param time For a hybrid test that its time limit stopped: that limit. The rest of the `n` units
#'   are censored then, and `removed` covers only the failures that were seen.
#' @inherit lps_sample return
#' @seealso [lps_plan()], to bootstrap or simulate such a test.
#' @examples
#' times <- c(0.19, 0.78, 0.96, 1.31, 2.78, 4.85, 6.50, 7.35)
#' removed <- c(0, 0, 3, 0, 3, 0, 0, 5)
#' fit <- lps_fit(lps_progressive(times, removed), "weibull")
#' fit
#' confint(lps_boot(fit, 199, plan = lps_plan(removed = removed), seed = 1))
#'
#' # The same test, had it been stopped at time 6
#' lps_progressive(times[1:6], removed[1:6], n = 19, time = 6)
#' @export
lps_progressive <- function(times, removed, n = NULL, time = Inf) {
  if (missing(times)) fail("`times`, the failure times, is missing.")
  if (missing(removed)) fail("`removed`, the number withdrawn at each failure, is missing.")
  times <- check_failure_times(times)
  removed <- check_removed(removed)
  if (length(removed) != length(times)) {
    fail(
      "`removed` needs one count for each failure: it has ", length(removed), ", but `times` has ",
      length(times), "."
    )
  }
  time <- check_stopping_time(time)
  if (max(times) > time) {
    fail("`times` has a failure at ", format(max(times)), ", after the test stopped at `time`.")
  }
  exits <- c(times, rep(times, removed), rep(time, still_running(removed, n, time)))
  right_censored(exits, seq_along(exits) <= length(times))
}

check_failure_times <- function(times) {
  times <- as.double(check_numeric(times, "times"))
  if (!length(times) || !all(is.finite(times) & times >= 0)) {
    fail("`times` must hold one or more finite times, none of them negative or missing.")
  }
  if (is.unsorted(times)) {
    at <- which(diff(times) < 0)[1]
    fail(
      "`times` must be in increasing order, as `removed` is read, but ", format(times[at + 1]),
      " follows ", format(times[at]), "."
    )
  }
  times
}

# How many of the `n` units neither failed nor were withdrawn before `time`.
still_running <- function(removed, n, time) {
  if (is.null(n)) {
    if (time < Inf) fail("`time` needs `n`, to tell how many units were still running then.")
    return(0)
  }
  rest <- check_count(n, "n", most = most_units) - units_in(removed)
  if (rest < 0 || (rest > 0 && time == Inf)) {
    fail(
      "`times` and `removed` give ", describe_sums(removed), ", but `n` is ", in_full(n), ".",
      if (rest > 0) " If a time limit stopped the test, give it as `time`."
    )
  }
  rest
}
