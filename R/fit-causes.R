# Competing causes. The likelihood is a product over the causes, each with the others' failures as
# censoring, so the fit is a list of ordinary fits.

# Whether `model` has one model for each cause.
is_model_list <- function(model) {
  (is.list(model) && !is.object(model) || is.character(model) && length(model) > 1) &&
    !is.null(names(model))
}

# fit_one(lifetimes, model, fixed, start) fits one cause.
fit_causes <- function(lifetimes, models, fixed, start, fit_one) {
  labels <- lifetimes$states
  if (is.null(labels)) {
    fail(
      "`model` is a list, which is for competing causes, but `x` has none. For several models, ",
      "use lps_compare()."
    )
  }
  check_cause_data(lifetimes)
  has_events <- tabulate(lifetimes$cause, length(labels)) > 0
  if (!all(has_events)) {
    warn("The cause ", quoted(labels[!has_events]), " has no events, so it is left out of the fit.")
  }
  if (!is.null(names(models))) check_cause_names(names(models), labels, labels[has_events])
  causes <- lapply(which(has_events), function(k) {
    own <- function(values) if (is_by_cause(values, labels)) values[[labels[k]]] else values
    model <- models[[if (is.null(names(models))) 1 else labels[k]]]
    tryCatch(fit_one(one_cause(lifetimes, k), model, own(fixed), own(start)), error = function(e) {
      fail("For the cause ", quoted(labels[k]), ": ", conditionMessage(e))
    })
  })
  names(causes) <- labels[has_events]
  worst <- max(match(vapply(causes, `[[`, "", "status"), statuses))
  structure(list(
    format = format_version, causes = causes, status = statuses[worst],
    cause = factor(c(NA, labels)[lifetimes$cause + 1], names(causes)),
    na.action = lifetimes$na.action
  ), class = "lps_causes")
}

is_by_cause <- function(values, labels) {
  is.list(values) && length(values) && all(names(values) %in% labels) &&
    all(vapply(values, function(one) is.list(one) || !is.null(names(one)), NA))
}

check_cause_names <- function(named, labels, needed) {
  if (anyDuplicated(named) || !all(named %in% labels) || !all(needed %in% named)) {
    fail("`model` must name each cause once: ", quoted(needed), ". It has ", quoted(named), ".")
  }
}

check_cause_data <- function(lifetimes) {
  if (!is.null(lifetimes$rtrunc)) {
    fail("`rtrunc` cannot go with competing causes: it ties the causes' likelihoods together.")
  }
  if (!is.null(lifetimes$bhazard)) {
    fail("`bhazard` cannot go with competing causes: it is for failures of unknown cause.")
  }
  if (any(lifetimes$cause[previous_rows(lifetimes)] > 0, na.rm = TRUE)) {
    fail("By `id`, some units have rows after a failure, but competing causes end a unit's life.")
  }
}

one_cause <- function(lifetimes, k) {
  lifetimes$upper <- ifelse(lifetimes$cause == k, lifetimes$time, Inf)
  lifetimes$cause <- lifetimes$states <- NULL
  if (identical(lifetimes$upper, lifetimes$time)) lifetimes["upper"] <- list(NULL)
  if (!is.null(lifetimes$formula)) lifetimes$frame[[1]] <- as_response(lifetimes)
  lifetimes
}

# What all causes say alike is said once.
notes_by_cause <- function(notes) {
  common <- Reduce(intersect, notes)
  own <- Map(function(notes, label) {
    sprintf("For the cause %s: %s", quoted(label), setdiff(notes, common))
  }, notes, names(notes))
  c(common, unlist(own, use.names = FALSE))
}
