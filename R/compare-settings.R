# The arguments of a comparison that concern only some of its entries.

# For each entry, the `fixed`, `start` and `system` that concern it.
settings_by_entry <- function(entries, fixed, start, system) {
  if (!is.null(system)) system <- check_choice(system, c("min", "max", "either"), "system")
  fixed <- values_by_entry(fixed, "fixed", entries)
  start <- values_by_entry(start, "start", entries)
  settings <- Map(function(model, fixed, start) {
    has_series <- inherits(model, "lps_model") && !is.na(describe_model(model)$series)
    held <- utils::modifyList(fixed$common, fixed$own)
    common <- start$common[!names(start$common) %in% names(held)]
    needed <- setdiff(model$free, c(names(held), if (searches_m(model)) "m"))
    usable <- length(start$own) || all(needed %in% names(common))
    own <- list(
      fixed = held, start = if (usable) utils::modifyList(common, start$own),
      system = if (has_series) system
    )
    own[lengths(own) > 0]
  }, lapply(entries, `[[`, "model"), fixed, start)
  unused <- !any(vapply(settings, function(own) "start" %in% names(own), TRUE))
  if (unused && length(unlist(start))) fail("`start` is not complete for any of the `models`.")
  settings
}

# For each entry, the `common` values whose parameters it has, and its `own` list.
values_by_entry <- function(values, name, entries) {
  values <- named_values(values, name)
  is_own <- names(values) %in% c(names(entries), vapply(entries, `[[`, "", "base")) &
    vapply(values, function(value) is.list(value) || !is.null(names(value)), TRUE)
  common <- values[!is_own]
  known <- lapply(entries, function(entry) c(entry$model$free, effect_names(entry$lifetimes)))
  unknown <- setdiff(names(common), unlist(known))
  if (length(unknown)) {
    fail("`", name, "` has ", ticked(unknown), ", which none of the `models` estimates.")
  }
  Map(function(entry, label, known) {
    own <- values[is_own][[if (label %in% names(values)[is_own]) label else entry$base]]
    list(common = common[names(common) %in% known], own = as.list(named_values(own, name)))
  }, entries, names(entries), known)
}
