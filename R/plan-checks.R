# The checks of a life-test plan: alone, and against the units, the distribution and the data.

most_units <- 5e7

check_stopping_time <- function(time) {
  if (length(check_numeric(time, "time")) != 1 || !isTRUE(time > 0)) {
    fail("`time` must be one positive number, or Inf for a test with no time limit.")
  }
  as.double(time)
}

check_removed <- function(removed) {
  removed <- as.double(check_numeric(removed, "removed"))
  if (!length(removed) || !all(is.finite(removed) & removed >= 0 & removed == floor(removed))) {
    fail("`removed` must hold a whole number, 0 or more, for each failure.")
  }
  if (units_in(removed) > most_units) {
    fail("`removed` accounts for ", counted(units_in(removed), "unit"), "; the limit is 5e7.")
  }
  removed
}

check_plan <- function(plan) {
  if (!inherits(plan, "lps_plan")) {
    fail("`plan` must be a result of lps_plan(), but it is ", kind_of(plan), ".")
  }
  check_format(plan, "plan")
}

# A progressive plan says how many units it takes, so `n` may be left out.
planned_size <- function(plan) {
  if (is.null(plan$removed)) fail("`n`, the sample size, is missing.")
  units_in(plan$removed)
}

describe_sums <- function(removed) {
  paste0(
    counted(length(removed), "failure"), " + ", in_full(sum(removed)), " removed = ",
    counted(units_in(removed), "unit")
  )
}

# `source` leads up to the number of units in a message, as "`n` is" does.
check_plan_size <- function(plan, n, source = "`n` is") {
  for (size in n) {
    if (!is.null(plan$removed) && units_in(plan$removed) != size) {
      fail("`plan` has ", describe_sums(plan$removed), ", but ", source, " ", in_full(size), ".")
    }
    if (last_failure(plan, size) > size) {
      fail(
        "`plan` waits for ", counted(plan$failures, "failure"), ", but ", source, " only ",
        in_full(size), "."
      )
    }
  }
}

# Asked before any draw, so that the refusal does not depend on the seed. A lifetime beyond the
# largest double is drawn as Inf, just as a cured unit's is.
check_plan_ends <- function(plan, d, name = "d") {
  if (plan$time < Inf) return(invisible())
  share <- lps_cdf(d, .Machine$double.xmax, lower.tail = FALSE)
  if (isTRUE(share > .Machine$double.eps)) {
    fail_endless(paste0(format(100 * share, digits = 3), "% of the units of `", name, "`"))
  }
}

fail_endless <- function(who) {
  fail("`plan` might never end, since ", who, " never fail. Give lps_plan() a `time`.")
}

# Whether a test under `plan` could have given these rows, one for each unit.
follows_plan <- function(units, plan) {
  censored <- censoring_of(units) == "right"
  failures <- sort(units$time[!censored])
  seen <- length(failures)
  awaited <- last_failure(plan, length(censored))
  if (seen > awaited || any(failures > plan$time)) return(FALSE)
  withdrawn <- if (!is.null(plan$removed)) rep(failures, plan$removed[seq_len(seen)])
  end <- if (seen == awaited) failures[seen] else plan$time
  expected <- c(withdrawn, rep(end, sum(censored) - length(withdrawn)))
  all(abs(sort(units$time[censored]) - expected) <= 1e-8 * expected & expected < Inf)
}

check_censored_methods <- function(method, cause) {
  if (!all(method %in% c("mle", "bayes"))) {
    fail(
      cause, " needs `method = \"mle\"` or `\"bayes\"`; the other estimators take complete ",
      "samples only."
    )
  }
}
