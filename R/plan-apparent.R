# The plan that a fit's data appear to follow. A fit does not record how its test was run.

# Where every censored unit left at the very time of a failure, the test was of type II, perhaps
# progressive. Otherwise NULL, and also where cured units might never give that many failures.
apparent_plan <- function(fit) {
  lifetimes <- fit$data
  if (is.null(lifetimes$upper) || length(c(lifetimes$entry, lifetimes$rtrunc))) return(NULL)
  if (has_cure(fit$model) || any(censoring_of(lifetimes) %in% c("left", "interval"))) return(NULL)
  units <- take_rows(lifetimes, expanded_rows(lifetimes, "A simulation"))
  censored <- units$upper == Inf
  failures <- sort(units$time[!censored])
  exits <- units$time[censored]
  if (!length(exits) || !all(exits %in% failures)) return(NULL)
  if (all(exits == max(failures))) return(lps_plan(length(failures)))
  # Tied failures show rounding, which also ties censored times with them.
  if (anyDuplicated(failures)) return(NULL)
  lps_plan(removed = tabulate(match(exits, failures), length(failures)))
}
