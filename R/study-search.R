# The screened search: a climb from the truth, and the global search wherever that may not do.

pilot_samples <- 10

# On the working scale. A likelihood as flat as this may well have another peak.
widest_screened_error <- 0.5

# A custom law's global search costs as much as twenty climbs, so it is screened unless asked for.
check_search <- function(search, model) {
  if (identical(search, c("global", "local"))) {
    return(if (inherits(model, "lps_custom")) "screened" else "global")
  }
  check_choice(search, c("global", "local", "screened"), "search")
}

# A matrix that says, for each size and method, whether its fits begin with a climb from the truth.
# A screened search does so only if the global one finds a single peak in every pilot sample.
climbs_from_truth <- function(design) {
  climbs <- matrix(design$search == "local", length(design$n), length(design$method))
  if (design$search != "screened" || design$reps <= 2 * pilot_samples) return(climbs)
  # Beside a posterior or a profile, the global search costs little.
  is_dear <- design$method == "bayes" |
    (design$interval == "profile" & design$method %in% likelihood_methods)
  # The moment equations are solved from the likelihood's peaks.
  methods <- replace(design$method, design$method == "mom", "mle")[!is_dear]
  for (i in seq_along(design$n)) {
    samples <- study_samples(design, design$n[i], pilot_samples)
    agree <- vapply(unique(methods), function(method) {
      is.null(Find(function(sample) !has_one_peak(sample, design, method), samples))
    }, NA)
    climbs[i, !is_dear] <- agree[methods]
  }
  climbs
}

has_one_peak <- function(sample, design, method) {
  how <- list(model = design$model, method = method)
  global <- refit_one(sample, how)
  if (global$status == "failed") return(TRUE)
  local <- refit_one(sample, c(how, list(start = design$truth)))
  is_found <- local$status != "interior" || local$objective > global$objective - 1e-6
  nrow(global$optima) == 1 && is_found
}

# The table of fit(samples, start), in which the global search redoes each doubtful climb.
screened_table <- function(samples, design, climbs, fit) {
  table <- fit(samples, if (climbs) design$truth)
  if (!climbs || design$search == "local") return(table)
  doubtful <- which(table$status != "interior" | is_loose(table$values, design))
  if (!length(doubtful)) return(table)
  again <- fit(samples[doubtful], NULL)
  table$status[doubtful] <- again$status
  table$values[doubtful, ] <- again$values
  table["causes"] <- list(again$causes)
  table
}

# For each row of estimates and then their errors, whether the data say little of some parameter.
# An estimator without errors is judged by how far it has strayed from the truth.
is_loose <- function(values, design) {
  truth <- to_working(design$model, design$truth)
  count <- length(truth)
  estimates <- stats::setNames(c(values[, seq_len(count)]), rep(names(truth), each = nrow(values)))
  known <- !is.na(estimates)
  working <- to_working(design$model, estimates[known])
  errors <- c(values[, count + seq_len(count)])[known] / to_natural(design$model, working)$slope
  errors <- ifelse(is.na(errors), (working - truth[names(working)]) / 2, errors)
  loose <- replace(!known, known, !(abs(errors) < widest_screened_error) %in% TRUE)
  rowSums(matrix(loose, nrow(values))) > 0
}
