#' Draw a sample under a life-test plan
#'
#' Puts `n` units on test, and records what the plan lets one see of them.
#'
#' @param d A distribution, as from [lps_dist()]; or a fit without covariates.
#' @param n The number of units, at most 5e7. It may be left out with a progressive plan.
#' @param plan A result of [lps_plan()].
#' @inheritParams lps_study
#' @return A right-censored `Surv` object with one row per unit, in order of time. [lps_fit()] reads
#'   it with or without the survival package.
#' @examples
#' d <- lps_dist("lindleylog", beta = 2.5, lambda = 0.7)
#' y <- lps_sample(d, 40, lps_plan(failures = 30, time = 1), seed = 1)
#' y
#' lps_fit(y, "lindley")
#' lps_sample(d, plan = lps_plan(removed = c(2, 0, 0, 3)), seed = 1)
#' @export
lps_sample <- function(d, n, plan = lps_plan(), seed = NULL) {
  if (missing(d)) fail("`d`, the distribution, is missing.")
  d <- as_dist(d)
  plan <- check_plan(plan)
  n <- if (missing(n)) planned_size(plan) else check_count(n, "n", most = most_units)
  check_plan_size(plan, n)
  check_plan_ends(plan, d)
  units <- with_seed(seed, observed_under(new_lifetimes(draw(d, n)), plan))
  right_censored(units$time, units$upper < Inf)
}

# What a test under `plan` shows of units whose whole `lifetimes` are given. Rows keep their places,
# and so their covariates.
observed_under <- function(lifetimes, plan) {
  time <- lifetimes$time
  ranked <- order(time)
  exits <- if (is.null(plan$removed)) {
    last <- last_failure(plan, length(time))
    replace(seq_along(time), ranked[-seq_len(last)], ranked[last])
  } else {
    progressive_exits(ranked, plan$removed)
  }
  lifetimes$time <- pmin(time[exits], plan$time)
  if (max(lifetimes$time) == Inf) fail_endless("some units")
  lifetimes$upper <- replace(time, exits != seq_along(time) | time > plan$time, Inf)
  lifetimes
}

# For each unit, the unit at whose failure it leaves the test: itself, unless it is withdrawn.
# `ranked` lists the units by lifetime. Withdrawing those next in one shuffled queue is a fair draw
# from the survivors each time, and takes one pass.
progressive_exits <- function(ranked, removed) {
  exits <- integer(length(ranked))
  queue <- sample.int(length(ranked))
  rank <- place <- 1
  for (count in removed) {
    while (exits[ranked[rank]] > 0) rank <- rank + 1
    failing <- ranked[rank]
    exits[failing] <- failing
    for (withdrawal in seq_len(count)) {
      while (exits[queue[place]] > 0) place <- place + 1
      exits[queue[place]] <- failing
    }
  }
  exits
}

# The layout that ?survival::Surv documents. That package is optional, but where it is installed,
# asking for it loads its methods for printing and subsetting.
right_censored <- function(time, failed) {
  is_installed("survival")
  rows <- order(time, !failed)
  structure(cbind(time = time[rows], status = +failed[rows]), type = "right", class = "Surv")
}

censored_at <- function(lifetimes, ends) {
  lifetimes$upper <- replace(lifetimes$time, lifetimes$time > ends, Inf)
  lifetimes$time <- pmin(lifetimes$time, ends)
  lifetimes
}
