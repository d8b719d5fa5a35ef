# Whether a model and a method suit the data.

check_estimable <- function(lifetimes, model, method) {
  if (inherits(model, "lps_custom") && !is.null(model$system)) {
    fail("`system` is for the family's models, not for a custom one.")
  }
  if (!is.null(lifetimes[["cause"]])) refuse_causes(lifetimes)
  extra <- if (method != "mle") complications(lifetimes)
  if (!is.null(extra)) {
    fail("`method = \"", method, "\"` cannot take ", extra, "; use \"mle\".")
  }
  if (method != "mle" && has_cure(model)) {
    fail("`method = \"", method, "\"` cannot take a cured share; use \"mle\".")
  }
  if (!is.null(lifetimes$bhazard) && any(censoring_of(lifetimes) %in% c("left", "interval"))) {
    fail("`bhazard` is a hazard at one time, so it cannot go with left or interval censoring.")
  }
  if (!is.null(lifetimes$rtrunc)) check_truncated_cure(lifetimes, model)
  exact_zero <- min(if (is.null(lifetimes$upper)) lifetimes$time else lifetimes$upper) == 0
  if (exact_zero && (method == "ad" || !accepts_zeros(model))) {
    fail(
      "`x` has times of 0, where ",
      if (method == "ad") "the Anderson-Darling distance is infinite" else
        paste0("the density of \"", model$name, "\" can be 0 or infinite"),
      ". If they mean \"less than d\", give them as interval-censored: ",
      "survival::Surv(0, d, type = \"interval2\")."
    )
  }
  needed <- times_needed(model)
  distinct <- cpp_distinct_times(lifetimes$time, lifetimes$upper, needed)
  if (distinct < needed) {
    fail(
      "`x` has too few distinct values (", distinct, " above 0) for \"", model$name,
      "\", which needs at least ", needed, "."
    )
  }
  if (is.null(lifetimes$design)) return()
  coefficients <- length(model$free) + length(effect_names(lifetimes))
  if (length(lifetimes$time) < coefficients) {
    fail("`x` has too few rows (", length(lifetimes$time), ") for ", coefficients, " coefficients.")
  }
}

check_truncated_cure <- function(lifetimes, model) {
  if (!has_cure(model) || !"cure" %in% model$free || any(lifetimes$rtrunc == Inf)) return()
  cause <- "Every row is right-truncated by `rtrunc`, so the data hold no cured unit"
  if (model$cure == "mixture") {
    fail(cause, ", and a mixture's `cure` cancels from the likelihood. Leave it out.")
  }
  warn(cause, ". `cure` then only bends the law of the failures, and is no share of anything seen.")
}

times_needed <- function(model) {
  max(1, length(.subset2(model, "free")) - searches_m(model) - has_cure(model) - has_frailty(model))
}

accepts_zeros <- function(model) UseMethod("accepts_zeros")

#' @export
accepts_zeros.lps_model <- function(model) {
  raises_cdf <- model$series == "pascal" && model$system != "min"
  is_power <- !choice_of(model, "clock") %in% family_names$with_rate
  powers <- c(setdiff(family_names$powers, if (!is_power) "alpha"), if (raises_cdf) "m")
  if (any(powers %in% model$free)) return(FALSE)
  if (raises_cdf) model$system <- "max"
  typical <- replace(usual_values, "beta", 1)[intersect(model$free, names(usual_values))]
  is.finite(member_function(new_dist(member_model(model), typical)$member, "d", 0, log = TRUE))
}

# As working parameters. Effects that it lacks start at 0.
check_start <- function(model, start, effects, signed = FALSE) {
  # A row of `fit$optima` serves as it is.
  side <- NULL
  if (is.data.frame(start)) {
    is_branch <- has_branches(model) & names(start) == "clock" & !"clock" %in% effects
    if (any(is_branch)) side[other_side] <- identical(start$clock, "inverse") + 0
    start <- start[!names(start) %in% c("logLik", "objective", "status") & !is_branch]
  }
  start <- check_values(model, start, "start", effects)
  if (inherits(model, "lps_model") && isTRUE(start["lambda"] < 0) && model$system != "either" &&
        !signed) {
    fail("`start` has a negative `lambda`, which needs `system = \"either\"`.")
  }
  c(to_working(model, start), side)
}

refuse_causes <- function(lifetimes) {
  fail(
    "`x` has competing causes, which only lps_fit() takes. The best model for one cause does ",
    "not depend on the others, so give each in turn, as in `Surv(time, cause == ",
    quoted(lifetimes$states[1]), ")`."
  )
}
