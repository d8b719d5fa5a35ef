# A fit in words.

print_fit <- function(fit, table, digits) {
  digits <- check_count(digits, "digits", most = 22)
  cat("Model \"", fit$model$name, "\", fitted by ", method_labels[[fit$method]], sep = "")
  by_optim <- isTRUE(fit$optimizer$method != "newton")
  cat(if (by_optim) paste0(" (", fit$optimizer$method, ")"),
    if (fit$search == "local") " from the given start", "\n",
    sep = ""
  )
  say(describe_lifetimes(fit$data))
  say(describe_choices(fit))
  say(c(describe_regression(fit), describe_grouping(fit)))
  aliased <- colnames(fit$data$design$aliases$relations)
  if (length(aliased)) say(paste("Aliased, and left out:", toString(aliased)))
  say(describe_centre(fit$data$design))
  say(describe_robust(fit$data))
  if (fit$status != "failed") {
    if (nrow(table)) print_estimates(table, digits)
    say(describe_customary_fit(fit, digits))
    criteria <- sprintf(", AIC %.1f, BIC %.1f", stats::AIC(fit), stats::BIC(fit))
    if (is_robust(fit)) criteria <- " (of independent rows)"
    cat(sprintf("\nlog-likelihood %.2f%s\n", fit$loglik, criteria))
  }
  say(paste0("Status: ", fit$status, ". ", status_message(fit)))
  say(c(follow_up_note(fit), few_clusters_note(fit)))
}

describe_lifetimes <- function(lifetimes) {
  weights <- row_counts(lifetimes)
  count <- function(rows) if (is.null(weights)) sum(rows) else sum(weights[rows])
  kinds <- if (!is.null(lifetimes$upper)) censoring_of(lifetimes)
  counts <- c(
    `right-censored` = count(kinds == "right"), `left-censored` = count(kinds == "left"),
    `interval-censored` = count(kinds == "interval"),
    `with delayed entry` = count(lifetimes$entry > 0),
    `right-truncated` = count(lifetimes$rtrunc < Inf)
  )
  size <- counted(observation_count(lifetimes), "observation")
  if (has_long_units(lifetimes)) {
    size <- paste(sub("observation", "unit", size), "in", counted(length(lifetimes$time), "row"))
    previous <- previous_rows(lifetimes)
    counts[c("right-censored", "with delayed entry")] <- c(
      count(kinds == "right" & !seq_along(previous) %in% previous),
      count(lifetimes$entry > 0 & is.na(previous))
    )
  }
  counts <- counts[counts > 0]
  details <- paste(vapply(counts, format, "", big.mark = ",", scientific = FALSE), names(counts))
  paste0(
    paste(c(size, details), collapse = ", "),
    if (!is.null(lifetimes$bhazard)) ", over a background hazard",
    if (lifetimes$missing > 0) paste0("; ", counted(lifetimes$missing, "row"), " with NA dropped")
  )
}

describe_choices <- function(fit) {
  model <- fit$model
  held <- c(if (inherits(model, "lps_model")) held_values(model) else model$fixed, fit$held)
  held <- held[names(held) != offset_name]
  sides <- c(min = "minimum system", max = "maximum system", either = "lambda of either sign")
  parts <- c(
    if (inherits(model, "lps_model") && !is.na(describe_model(model)$series)) {
      paste0("Series: ", model$series, ", ", sides[[model$system]])
    },
    if (has_branches(model)) paste0("Branch: ", model$clock, " clock"),
    if (length(held)) paste("Fixed:", in_words(held))
  )
  if (length(parts)) paste(parts, collapse = ". ")
}

# The model that a boundary fit reduces to.
sub_model_name <- function(fit) {
  zeros <- fit$coefficients[fit$places == "boundary"]
  model <- with_fixed(fit$model, zeros)
  # At a rate of 0, the clock is the time itself.
  if ("alpha" %in% names(zeros)) model <- replace(with_fixed(model, c(alpha = 1)), "clock", "power")
  if ("lambda" %in% names(zeros) && model$series != "pascal") {
    model$free <- setdiff(model$free, "m")
    model$fixed <- model$fixed[names(model$fixed) != "m"]
  }
  default_model_name(member_model(model))
}

runaway_message <- function(names) {
  paste0(
    "The data do not locate ", ticked(names), ": an effect runs off, as for a group without ",
    "events, or cannot be told from another. The rest keep their standard errors."
  )
}

status_message <- function(fit) {
  objective <- if (fit$method == "mle") "likelihood" else "objective"
  at <- function(place) names(fit$places)[fit$places %in% place]
  if (!is.null(fit$optimizer$shortfall)) return(optimizer_note(fit$optimizer))
  unidentified <- unidentified_note(fit$data, fit$model, names(fit$held))
  if (fit$status == "limit" && length(unidentified)) return(unidentified)
  switch(fit$status,
    interior = if (fit$method == "mom") "The moments match." else "A regular maximum.",
    boundary = paste0(
      "The maximum has ", in_words(fit$coefficients[at("boundary")]),
      if (inherits(fit$model, "lps_model")) paste0(": the sub-model \"", sub_model_name(fit), "\""),
      if (has_cure(fit$model)) if ("cure" %in% at("boundary")) ", no cure" else ", with a cure",
      if (has_frailty(fit$model)) {
        if ("variance" %in% at("boundary")) ", no frailty" else ", with a frailty"
      },
      "."
    ),
    limit = if (!is.null(fit$covariance)) runaway_message(at("flat")) else paste0(
      "The ", objective, " of \"", fit$model$name, "\" ", paste(c(
        sprintf("does not fall as `%s` grows to the edge of the search region", at("high")),
        sprintf("does not fall as `%s` shrinks to the edge of the search region", at("low")),
        sprintf("is flat in `%s`", at("flat"))
      ), collapse = ", and "),
      ". The fitted distribution is usable, but ",
      if (is.null(fit$ridge_covariance)) "there are no" else "only effects have",
      " standard errors.",
      if (has_branches(fit$model) && "kappa" %in% at("high")) " It is all but the lognormal law.",
      if (identical(fit$model[["cure"]], "nonmixture") && "cure" %in% at("low")) " It has no cure."
    ),
    failed = if (fit$method == "mom") {
      paste0("No solution of the moment equations was found for \"", fit$model$name, "\".")
    } else {
      paste0(
        "The ", objective, " of \"", fit$model$name, "\" was not finite ",
        if (fit$search == "local") "at `start`." else "at any point that was tried."
      )
    }
  )
}
