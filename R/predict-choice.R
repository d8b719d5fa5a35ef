# Which kind of interval a prediction gets.

interval_kinds <- c("wald", "profile", "none", "calibrated")

# How many predictions get a profile interval unasked. Those that call R take far longer.
most_profiled <- function(fits, in_r = FALSE) {
  if (in_r || !all(vapply(fits, predicts_in_core, NA))) 10 else 100
}

# `set` is a result of weighted_fits(), and `name` that of the argument that held it.
choose_interval <- function(set, interval, count, most = most_profiled(set$fits), name = "object") {
  fit <- set$fits[[1]]
  if (!is.null(interval)) {
    interval <- check_choice(interval, interval_kinds, "interval")
    if (interval %in% c("profile", "calibrated")) check_profilable(fit, name)
    return(interval)
  }
  compared <- !is.null(set$weights)
  if ((fit$status == "interior" && !compared) || !can_profile(fit)) return("wald")
  if (count <= most) return("profile")
  message(
    "For more than ", most, " predictions, a ",
    if (compared) "comparison" else paste0("\"", fit$status, "\" fit"), " gets Wald ",
    "limits, which can be too narrow or NA. `interval = \"profile\"` gives better ones."
  )
  "wald"
}
