# Whether rows that belong together suit a model, and what to say of them.

# Under a frailty, clusters are part of the model, so the errors are robust only on request.
with_errors <- function(lifetimes, robust, method, is_frail) {
  if (is_frail && (is.null(robust) || !check_flag(robust, "robust"))) return(lifetimes)
  with_robust(lifetimes, robust, method)
}

# The data as the model's likelihood takes them.
grouped_for <- function(lifetimes, model, method) {
  if (is_cumulative(model, lifetimes$design)) {
    check_right_censored(lifetimes, "Cumulative exposure, by `id` under a time effect,")
    gaps <- rows_after_gaps(lifetimes)
    if (length(gaps)) {
      fail(
        rows_of_units(lifetimes, gaps), " have a gap in time. Under a ",
        "time effect a unit ages during a gap too, at a pace that the data do not give."
      )
    }
  }
  if (!has_frailty(model)) return(lifetimes)
  if (method != "mle") fail("`frailty` needs `method = \"mle\"`.")
  check_right_censored(lifetimes, "`frailty`")
  lifetimes$frailty <- if (is.null(lifetimes$cluster)) "individual" else "shared"
  if (lifetimes$frailty == "shared") check_shared(lifetimes, model)
  lifetimes
}

check_right_censored <- function(lifetimes, what) {
  kinds <- censoring_of(lifetimes)
  present <- c(
    `left or interval censoring` = any(kinds == "left" | kinds == "interval"),
    `times of 0` = any(kinds == "exact" & lifetimes$time == 0),
    "`rtrunc`" = !is.null(lifetimes$rtrunc), "`bhazard`" = !is.null(lifetimes$bhazard)
  )
  if (any(present)) {
    fail(
      what, " takes exact and right-censored times, with or without delayed entry. It cannot take ",
      names(which(present))[1], "."
    )
  }
}

check_shared <- function(lifetimes, model) {
  weights <- lifetimes$weights
  if (any(weights %% 1 != 0) || sum(weights) > 1e8) {
    fail(
      "Under a shared `frailty`, `weights` count the copies of a row within its cluster. They ",
      "must be whole numbers, with a sum of at most 1e8."
    )
  }
  if ("variance" %in% model$free && all(lifetimes$cluster == lifetimes$cluster[1])) {
    fail("The variance of a shared `frailty` needs at least two clusters.")
  }
}

grouping_notes <- function(fit) {
  lifetimes <- fit$data
  if (is.null(lifetimes$entry)) return(NULL)
  if (!is.null(lifetimes[["id"]])) {
    gaps <- rows_after_gaps(lifetimes)
    return(if (length(gaps)) {
      paste0(
        rows_of_units(lifetimes, gaps), " have a gap in time, during ",
        "which a unit counts as not at risk."
      )
    })
  }
  if (has_frailty(fit$model) && !is.null(lifetimes$cluster)) {
    if (any(follows_in_cluster(lifetimes) & enters_late(lifetimes))) {
      return(paste(
        "Some rows start when another of their cluster stops, yet count as delayed entries. Give",
        "`id` to say which rows are one unit."
      ))
    }
  }
  stops <- lifetimes$time[lifetimes$upper == Inf]
  if (identical(fit$model[["effect"]], "time") && any(lifetimes$entry %in% stops[stops > 0])) {
    paste(
      "The rows look like start-stop rows, but there is no `id`. Under a time effect each row then",
      "forgets its unit's earlier exposure, which biases the time ratios if covariates change.",
      "Give `id` to say which rows are one unit."
    )
  }
}

describe_grouping <- function(fit) {
  lifetimes <- fit$data
  c(
    if (has_frailty(fit$model)) {
      sharing <- if (is.null(lifetimes$cluster)) "one for each unit" else
        paste("shared within each of", counted(independent_count(lifetimes), "cluster"))
      paste0("Frailty: ", frailty_names[[fit$model$frailty]], ", ", sharing)
    },
    if (is_cumulative(fit$model, lifetimes$design)) "Units age by cumulative exposure"
  )
}
