# The entries of a comparison: each model with each effect and cure. An entry has its `model`, the
# `base` label that it came from, and the `arguments` of lps_fit() that choose it.

# Replaces the name of a set of models by theirs.
with_sets_expanded <- function(names) {
  unlist(lapply(seq_along(names), function(i) {
    if (names[i] %in% names(model_sets)) model_sets[[names[i]]] else names[i]
  }))
}

# `effects`, `cures` and `cure_link` are NULL where the models keep their own.
crossed_entries <- function(models, effects, cures, cure_link = NULL) {
  either <- function(values) if (is.null(values)) list(NULL) else as.list(values)
  entries <- list()
  for (base in names(models)) for (cure in either(cures)) for (effect in either(effects)) {
    model <- models[[base]]
    is_named <- identical(model, model_table[[model$name]])
    arguments <- list(model = if (is_named) model$name else model, effect = effect, cure = cure)
    details <- c(
      if (length(effects) > 1) effect,
      if (length(cures) > 1 && cure != "none") paste(cure, "cure")
    )
    label <- if (length(details)) paste0(base, " (", toString(details), ")") else base
    if (!is.null(cure)) model <- with_cure(model, cure)
    entries[[label]] <- list(model = model, base = base, arguments = Filter(length, arguments))
  }
  if (is.null(cure_link)) entries else with_cure_links(entries, cure_link)
}

# An entry without a cure has no use for the link, but some entry must.
with_cure_links <- function(entries, link) {
  cured <- vapply(entries, function(entry) has_cure(entry$model), NA)
  if (!any(cured)) with_cure_link(entries[[1]]$model, link)
  entries[cured] <- lapply(entries[cured], function(entry) {
    entry$model <- with_cure_link(entry$model, link)
    entry$arguments$cure_link <- link
    entry
  })
  entries
}

check_several <- function(values, name, check) {
  if (!is.character(values) || !length(values)) {
    fail("`", name, "` must hold one or more of ", quoted(family_names[[name]]), ".")
  }
  unique(vapply(values, check, "", USE.NAMES = FALSE))
}

# Gives each entry its `lifetimes`, with the part of `anc` that its model can take. All are fitted
# to the rows of the `whole`. read(anc, rows) reads the data again.
with_own_data <- function(entries, whole, anc, read) {
  targets <- lapply(entries, function(entry) intersect(names(anc), entry$model$free))
  for (name in setdiff(names(anc), unlist(targets))) {
    fail("`anc` has `", name, "`, which none of the `models` estimates.")
  }
  for (own in unique(targets)) {
    lifetimes <- whole
    subset <- NULL
    if (length(own) < length(anc)) {
      lifetimes <- suppressMessages(suppressWarnings(read(anc[own])))
      # An NA in another model's covariate has taken rows away.
      if (length(lifetimes$time) != length(whole$time)) {
        subset <- if (is.null(whole$picked)) -whole$omitted else whole$picked
        lifetimes <- suppressMessages(suppressWarnings(read(anc[own], subset)))
        lifetimes[c("missing", "na.action")] <- list(whole$missing, whole$na.action)
      }
    }
    for (label in names(entries)[vapply(targets, identical, NA, own)]) {
      entries[[label]]$lifetimes <- lifetimes
      entries[[label]]$arguments$anc <- if (length(own)) anc[own]
      entries[[label]]$arguments$subset <- subset
    }
  }
  entries
}

# The fit, or the error with which the model refused the data.
fit_entry <- function(entry, settings, method, shared, optimizer) {
  fit <- tryCatch(
    {
      model <- entry$model
      check_anc(model, names(entry$arguments$anc))
      effect <- entry$arguments$effect
      if (!is.null(effect)) model <- with_effect(model, effect, entry$lifetimes)
      fit_as_asked(
        entry$lifetimes, model, method, settings$fixed, settings$start, settings$system, optimizer
      )
    },
    error = identity
  )
  shared[names(entry$arguments)] <- entry$arguments
  fit$call <- portable_call(as.call(c(quote(lps_fit), shared, settings)))
  fit
}

# For each fit, the first that is the same model in another form, as Weibull's effects on time and
# on the hazard are.
first_forms <- function(fits, entries) {
  forms <- Map(function(fit, entry, label) {
    if (is_refusal(fit) || length(fit$held) || fit$search == "local") return(label)
    stages <- c(fit$model[["cure"]], fit$model$frailty, is_cumulative(fit$model, fit$data$design))
    list(entry$base, stages, fit$model$free, acts_on(fit$model, fit$data))
  }, fits, entries, names(fits))
  vapply(forms, function(form) Position(function(other) identical(other, form), forms), 0L)
}
