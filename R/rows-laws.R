# The law of each row of a regression. `laws` hold the `model`, its `working` parameters, the
# `count` of rows, and in `own` each row's working value of whatever its covariates act on. A main
# effect on time, hazard or odds is there under the name "main".

row_laws <- function(fit, covariates, working = fit$working) {
  laws <- list(model = fit$model, working = working, count = max(nrow(covariates), 0), own = list())
  if (is.null(covariates)) laws$count <- 1
  slots <- column_slots(fit)
  for (slot in unique(slots)) {
    columns <- if (all(slots == slot)) covariates else covariates[, slots == slot, drop = FALSE]
    laws <- moved_laws(laws, slot, drop(columns %*% working[colnames(columns)]), TRUE)
  }
  if (is.null(fit$data$design$shared)) laws else about_shared(laws, fit$data$design$shared, working)
}

# Where the rows share a scale, a row's alpha turns its log t about the point where their curves
# cross; see `Shared` in src/estimate/model.h. `centre` has the working parameters before effects.
about_shared <- function(laws, shared, centre) {
  crossing <- if (shared == "mu") centre[["kappa"]] else 0
  turn <- expm1(slot_values(laws, "alpha") - centre[["alpha"]]) * (centre[["beta"]] - crossing)
  laws <- moved_laws(laws, "beta", turn, TRUE)
  if (!all(centre[["delta"]] > -Inf)) return(laws)
  moved_laws(laws, "delta", turn * delta_power(laws$model), TRUE)
}

column_slots <- function(fit) {
  slots <- column_targets(fit$data)
  replace(slots, slots == "main" & choice_of(fit$model, "effect") == "beta", "beta")
}

slot_values <- function(laws, slot) {
  if (!is.null(laws$own[[slot]])) return(laws$own[[slot]])
  if (slot == "main" || (slot == "cure" && !has_cure(laws$model))) 0 else laws$working[[slot]]
}

row_cure_logits <- function(laws) cure_logit(laws$model, slot_values(laws, "cure"))

moved_laws <- function(laws, slot, by, by_row = length(by) > 1) {
  if (by_row || !is.null(laws$own[[slot]])) {
    laws$own[[slot]] <- slot_values(laws, slot) + by
  } else {
    laws$working[[slot]] <- laws$working[[slot]] + by
  }
  laws
}

take_laws <- function(laws, rows) {
  laws$own <- lapply(laws$own, `[`, rows)
  laws$count <- length(rows)
  laws
}

# Stages 5 and 6 of the rows, forwards or `back`, but for an effect on time.
restaged <- function(laws, logs, back = FALSE) {
  is_step <- choice_of(laws$model, "effect") %in% c("hazard", "odds")
  if (!is_step && !has_cure(laws$model)) return(logs)
  cpp_restage(logs, stages_of(laws), slot_values(laws, "main"), row_cure_logits(laws), back)
}

stages_of <- function(laws) choices_of(laws$model, c("effect", "cure"))

log_time_ratio <- function(laws) {
  if (choice_of(laws$model, "effect") == "time") slot_values(laws, "main") else 0
}

# The logs of the law at one time per row: a matrix with a column for each.
row_logs <- function(laws, x) {
  if (!length(x)) return(matrix(0, 4, 0, dimnames = list(log_names, NULL)))
  delay <- log_time_ratio(laws)
  logs <- member_logs(laws, log(x) - delay)
  if (!identical(delay, 0)) logs[c(1, 4), ] <- logs[c(1, 4), ] - rep(delay, each = 2)
  logs <- averaged_logs(laws, restaged(laws, logs))
  rownames(logs) <- log_names
  logs
}

log_names <- c("pdf", "cdf", "survival", "hazard")

row_log_survival <- function(laws, x) unname(row_logs(laws, x)["survival", ])

row_log_cure <- function(laws) {
  log_cure <- if (has_cure(laws$model)) stats::plogis(row_cure_logits(laws), log.p = TRUE)
  if (has_frailty(laws$model) && length(log_cure)) {
    log_cure <- rep_len(log_cure, laws$count)
    log_cure <- averaged_logs(laws, rbind(0, log(-expm1(log_cure)), log_cure, 0))[3, ]
  }
  # A row with an NA stays NA, whatever that covariate acts on.
  rep_len(if (is.null(log_cure)) -Inf else log_cure, laws$count) + 0 * Reduce(`+`, laws$own, 0)
}

# The time at which each row has that log survival.
row_quantile <- function(laws, log_s) {
  if (!length(log_s)) return(numeric())
  if (has_cure(laws$model) || has_frailty(laws$model) || !is.null(laws$own$main)) {
    log_cdf <- ifelse(log_s > -log(2), log(-expm1(log_s)), log1p(-exp(log_s)))
    logs <- averaged_logs(laws, rbind(0, log_cdf, log_s, 0), back = TRUE)
    log_s <- restaged(laws, logs, back = TRUE)[3, ]
  }
  unname(member_quantile(laws, log_s) * exp(log_time_ratio(laws)))
}

# One row's law, as a distribution object.
row_dist <- function(laws, row) {
  laws <- take_laws(laws, row)
  own <- vapply(laws$own, unname, 0)
  working <- replace(laws$working, names(own), own)
  d <- uncured_dist(laws$model, working)
  if ("main" %in% names(own)) d <- add_stage(d, laws$model$effect, own[["main"]])
  if (has_cure(laws$model)) {
    d <- add_stage(d, cure = laws$model$cure, logit = unname(row_cure_logits(laws)))
  }
  with_frailty_layer(d, laws$model, working)
}

is_family <- function(laws) inherits(laws$model, "lps_model")

shared_member <- function(laws) uncured_dist(laws$model, laws$working)$member

# Before stages 5 and 6.
member_logs <- function(laws, log_x) {
  if (!is_family(laws)) return(custom_row_logs(laws, log_x))
  cpp_row_logs(shared_member(laws), laws$own, log_x)
}

member_quantile <- function(laws, log_s) {
  if (is_family(laws)) return(cpp_row_quantile(shared_member(laws), laws$own, log_s))
  custom_row_quantile(laws, log_s)
}

# The logs of a "mean", "rmst" or "mrl": a matrix with a column for each row. Equal rows share the
# work.
row_integrals <- function(laws, type, at, given) {
  sets <- equal_rows(c(laws$own, list(given)), laws$count)
  first <- vapply(sets, `[`, 0L, 1)
  distinct <- take_laws(laws, first)
  values <- if (is_family(laws) && length(first) && !has_frailty(laws$model)) {
    cpp_row_predict(
      shared_member(laws), distinct$own, stages_of(laws), slot_values(distinct, "main"),
      row_cure_logits(distinct), type, at, given[first]
    )
  } else {
    vapply(first, function(row) cpp_law_predict(row_dist(laws, row), type, at, given[row]), at)
  }
  set_of <- rep(NA_integer_, laws$count)
  set_of[unlist(sets)] <- rep(seq_along(sets), lengths(sets))
  matrix(values, length(at))[, set_of, drop = FALSE]
}

# Orders rows from the hardiest to the frailest: their cumulative hazard at a typical time.
row_risk <- function(fit, covariates) {
  -row_log_survival(row_laws(fit, covariates), rep(typical_time(fit$data), nrow(covariates)))
}
