# The notes on a comparison as a whole.

comparison_notes <- function(fits, lifetimes, method, forms) {
  fitted <- Filter(length, fits)
  tried_cure <- any(vapply(fitted, function(fit) has_cure(fit$model), NA))
  c(
    distance_note(lifetimes), method_note(method), system_note(fits), regression_note(fitted),
    if (anyDuplicated(forms)) {
      paste0(
        "Rows that are one model in several forms, such as ",
        quoted(names(fits)[forms == forms[anyDuplicated(forms)]]), ", share its weight."
      )
    },
    robust_criteria_note(lifetimes),
    if (!tried_cure) unexplained_plateau_note(fitted, lifetimes)
  )
}

# The rows keep their models' names, so a change of side has to be said.
system_note <- function(fits) {
  system <- unlist(lapply(fits, function(fit) fit$call$system))
  if (length(system)) paste0("The models with a power series have `system = \"", system[1], "\"`.")
}

# So has an effect or a cure that all rows share.
regression_note <- function(fits) {
  shared <- vapply(c("effect", "cure"), function(name) {
    values <- unique(vapply(fits, function(fit) choice_of(fit$model, name), ""))
    is_said <- length(values) == 1 && values != default_choices[[name]]
    if (is_said) paste0("`", name, " = \"", values, "\"`") else ""
  }, "")
  shared <- shared[nzchar(shared)]
  if (length(shared)) paste0("All models have ", paste(shared, collapse = " and "), ".")
}

# Covariates can make a plateau by themselves, as the mildest stress of an accelerated test does. So
# it must also show in the half of the rows at the highest risk.
unexplained_plateau_note <- function(fits, lifetimes) {
  note <- plateau_note(lifetimes)
  fit <- Find(function(fit) fit$status != "failed" && !is.null(fit$data$covariates), fits)
  if (is.null(note) || is.null(fit)) return(note)
  risk <- row_risk(fit, fit$data$covariates)
  if (!is.null(plateau_note(take_rows(fit$data, risk >= stats::median(risk))))) note
}

# A plateau is long if, once the curve has made 95% of its fall, ten units remain and five of them
# are followed for half as long again.
plateau_note <- function(lifetimes) {
  censored <- which(lifetimes$upper == Inf)
  if (!length(censored) || !is.null(empirical_obstacle(lifetimes))) return(NULL)
  steps <- empirical_survival(lifetimes)
  if (nrow(steps) < 5 || steps$after[nrow(steps)] < 0.05) return(NULL)
  start <- earliest_entry(lifetimes)
  levelled <- step_quantiles(steps, 0.95)
  beyond <- function(time) {
    observation_count(take_rows(lifetimes, censored[lifetimes$time[censored] > time]))
  }
  if (beyond(levelled) < 10 || beyond(start + 1.5 * (levelled - start)) < 5) return(NULL)
  paste0(
    "The ", estimate_name(list(steps = steps, lifetimes = lifetimes)),
    " curve ends in a long plateau, at ",
    format(steps$after[nrow(steps)], digits = 2), ", so some units may never fail. No cure model ",
    "was tried; add `cure = c(\"none\", \"mixture\")`."
  )
}
