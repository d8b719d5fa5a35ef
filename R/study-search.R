# The screened search: climbs from the truth, where a pilot shows that they find the highest peak.

pilot_samples <- 50

# Of those, the ones that say least about the parameters also get the global search.
pilot_searches <- 5

# A second peak that comes so close in the pilot may be the higher one in other samples.
rival_gap <- 2

# A custom law's global search costs as much as twenty climbs, so it is screened unless asked for.
check_search <- function(search, model) {
  if (identical(search, c("global", "local"))) {
    return(if (inherits(model, "lps_custom")) "screened" else "global")
  }
  check_choice(search, c("global", "local", "screened"), "search")
}

# A matrix that says, for each size and method, whether its fits are climbs from the truth.
climbs_from_truth <- function(design) {
  climbs <- matrix(design$search == "local", length(design$n), length(design$method))
  if (design$search != "screened" || design$reps <= 2 * pilot_searches) return(climbs)
  # Beside a posterior or a profile, the global search costs little.
  is_dear <- design$method == "bayes" |
    (design$interval == "profile" & design$method %in% likelihood_methods)
  if (all(is_dear)) return(climbs)
  # The moment equations are solved from the likelihood's peaks.
  methods <- replace(design$method, design$method == "mom", "mle")[!is_dear]
  for (i in seq_along(design$n)) {
    size <- min(pilot_samples, design$reps, max(pilot_searches, 2.5e5 %/% design$n[i]))
    # A stream of its own leaves every kind of search the same samples.
    samples <- with_private_stream(study_samples(design, design$n[i], size))
    climbs[i, !is_dear] <- vapply(unique(methods), climbs_suffice, NA, samples, design)[methods]
  }
  climbs
}

climbs_suffice <- function(method, samples, design) {
  how <- list(model = design$model, method = method)
  local <- refit_columns(samples, c(how, list(start = design$truth)))
  # A climb that fails, or ends on a ridge, is redone in any case.
  kept <- which(local$status %in% c("interior", "boundary"))
  loosest <- kept[order(-looseness(local, design)[kept])]
  for (i in utils::head(loosest, pilot_searches)) {
    global <- refit_one(samples[[i]], how)
    if (global$status == "failed") next
    heights <- global$optima[[1]]
    if (heights[1] > local$value[i] + 1e-5 || any(heights[-1] > heights[1] - rival_gap)) {
      return(FALSE)
    }
  }
  length(kept) > 0
}

# For each fit, the largest standard error on the working scale. Without one, it is the distance
# from the truth, which is infinite on a boundary.
looseness <- function(fits, design) {
  truth <- to_working(design$model, design$truth)
  working <- fits$working[match(names(truth), rownames(fits$working)), , drop = FALSE]
  slopes <- to_natural(design$model, stats::setNames(c(working), rep(names(truth), ncol(working))))
  errors <- fits$errors / slopes$slope
  apply(abs(ifelse(is.na(errors), working - truth, errors)), 2, max)
}

# The table of fit(samples, start), in which the global search redoes each climb that found no peak.
screened_table <- function(samples, design, climbs, fit) {
  table <- fit(samples, if (climbs) design$truth)
  lost <- which(table$status %in% c("limit", "failed"))
  if (!climbs || design$search == "local" || !length(lost)) return(table)
  again <- fit(samples[lost], NULL)
  table$status[lost] <- again$status
  table$values[lost, ] <- again$values
  table["causes"] <- list(again$causes)
  table
}
