# Fitting one model to many samples.

# `how` holds the `model`, `method`, `held` effects and `start` (NULL for the global search).
# The result has a column or an element for each sample: those of best_optima(), a failure's `cause`
# and the checked `samples`.
refit_columns <- function(samples, how) {
  how$model <- on_own_branches(how$model)
  share_a_search <- how$method != "mom" && is.null(samples[[1]]$covariates) &&
    choice_of(how$model, "cure") != "nonmixture" && !has_frailty(how$model)
  if (!share_a_search) return(as_columns(refit_each(samples, how), samples, how))
  found <- refit_together(samples, how)
  crossed <- which(vapply(seq_len(length(samples) * has_branches(how$model)), function(i) {
    found$status[i] != "failed" && has_crossed(how$model, found$working[, i])
  }, NA))
  edge <- intersect(names(lognormal_edge), how$model$free)
  found$coefficients[edge, crossed] <- lognormal_edge[edge]
  found$errors[, crossed] <- NA
  found$status[crossed] <- "limit"
  found
}

# A complete fit for each sample. A failure has only its `status` and `cause`.
refit_each <- function(samples, how) {
  how$model <- on_own_branches(how$model)
  lapply(samples, function(sample) seen_from_branch(refit_one(sample, how), how$model))
}

as_columns <- function(fits, samples, how) {
  status <- vapply(fits, `[[`, "", "status")
  fitted <- which(status != "failed")
  columns <- function(part, names) {
    values <- matrix(NA_real_, length(names), length(fits), dimnames = list(names, NULL))
    for (i in fitted) values[, i] <- part(fits[[i]])[names]
    values
  }
  estimated <- c(how$model$free, setdiff(effect_names(samples[[1]]), names(how$held)))
  workings <- unique(unlist(lapply(fits[fitted], function(fit) names(fit$working))))
  samples[fitted] <- lapply(fits[fitted], `[[`, "data")
  list(
    status = status, value = vapply(fits, function(fit) c(fit$objective, NA_real_)[1], 0),
    working = columns(function(fit) fit$working, workings),
    coefficients = columns(stats::coef, estimated), errors = columns(standard_errors, estimated),
    cause = vapply(fits, function(fit) c(fit$cause, NA_character_)[1], ""), samples = samples
  )
}

# The table of tabulate_fits(), whose values are the estimates and then their standard errors.
refit_estimates <- function(samples, how) {
  found <- refit_columns(samples, how)
  as_refit_table(found, rbind(found$coefficients, found$errors))
}

as_refit_table <- function(found, columns) {
  columns[, found$status == "failed"] <- NA
  causes <- found$cause[!is.na(found$cause)]
  list(status = found$status, causes = causes, values = t(unname(columns)))
}

# Only a free kappa leads from one branch to the other.
on_own_branches <- function(model) {
  if (!"kappa" %in% model$free) model$branches <- NULL
  model
}

has_crossed <- function(model, working) {
  has_branches(model) && as_found(model, working)$clock != model$clock
}

lognormal_edge <- c(beta = Inf, alpha = 0, kappa = Inf)

# The coefficients of the other branch cannot be pooled with those of `model`. Seen from this one,
# such a fit lies beyond the lognormal edge.
seen_from_branch <- function(fit, model) {
  if (fit$status == "failed" || !has_crossed(model, fit$working)) return(fit)
  on_beta <- colnames(fit$data$covariates)[column_slots(fit) == "beta"]
  edge <- c(lognormal_edge, stats::setNames(numeric(length(on_beta)), on_beta))
  edge <- edge[names(edge) %in% names(fit$coefficients)]
  fit$coefficients[names(edge)] <- edge
  replace(fit, c("status", "covariance", "crossed"), list("limit", NULL, TRUE))
}

failure <- function(cause) list(status = "failed", cause = cause)

# A sample that lps_fit() would refuse, such as one with no events, is a failure too. What
# follows the message's first sentence is advice on the user's own data.
refusal <- function(error) {
  cause <- sub("[.] .*", ".", conditionMessage(error))
  failure(gsub("`x`", "the sample", sub("^`x`", "The sample", cause), fixed = TRUE))
}

no_optimum <- function(method) {
  failure(
    if (method == "mom") "No solution of the moment equations was found." else
      "No finite optimum was found."
  )
}

refit_one <- function(sample, how) {
  tryCatch(
    {
      fit <- fit_lifetimes(check_lifetimes(sample), how$model, how$method, how$held, how$start)
      if (fit$status == "failed") no_optimum(how$method) else fit
    },
    error = refusal
  )
}

# One problem in C++ serves all the samples.
refit_together <- function(samples, how) {
  model <- how$model
  method <- how$method
  # A sample with plain terms passes every check.
  terms <- vector("list", length(samples))
  if (method == "mle") terms <- cpp_plain_terms_of_each(samples, times_needed(model))
  cause <- rep(NA_character_, length(samples))
  for (i in which(lengths(terms) == 0)) {
    cause[i] <- tryCatch(
      {
        samples[[i]] <- check_lifetimes(samples[[i]])
        check_estimable(samples[[i]], model, method)
        terms[[i]] <- estimator_terms(samples[[i]], method)
        NA
      },
      error = function(error) refusal(error)$cause
    )
  }
  starts <- if (length(how$start)) list(to_working(model, how$start)) else list()
  found <- best_optima(model, terms, starts, !length(starts))
  if (!method %in% likelihood_methods) found$errors[] <- NA
  cause[found$status == "failed" & is.na(cause)] <- no_optimum(method)$cause
  c(found, list(cause = cause, samples = samples))
}

# The highest maximum of each sample's terms: its `status` and `value`, and a column of `working`
# parameters, of `coefficients` and of their standard `errors`. NULL terms have "failed".
best_optima <- function(model, samples, starts = list(), global = TRUE) {
  settings <- search_settings(model)
  found <- cpp_search_each(samples, settings, lapply(starts, full_start, settings), global)
  working <- found$working
  dimnames(working) <- list(names(settings$held), NULL)
  status <- statuses[found$status]
  free <- match(model$free, names(settings$held))
  variance <- found$variance[free, , drop = FALSE]
  if (length(settings$m) > 1) {
    capped <- has_most_trials(working["m", ])
    status[capped] <- "limit"
    variance[, capped] <- 0
  }
  natural <- to_natural(model, `names<-`(c(working[free, ]), rep(model$free, length(samples))))
  variance[!variance > 0] <- NA
  in_columns <- function(values) {
    values <- matrix(values, length(free), length(samples), dimnames = list(model$free, NULL))
    values[, status == "failed"] <- NA
    values
  }
  if (length(settings$sides) > 1) {
    working <- rbind(working, matrix(found$side, 1, dimnames = list(other_side, NULL)))
  }
  list(
    status = status, value = found$value, working = working,
    coefficients = in_columns(natural$value),
    errors = in_columns(abs(natural$slope) * sqrt(variance))
  )
}

# What is kept of a chunk's fits: each `status`, the `causes` of failure, and the matrix of `values`
# whose rows are measure(fit), or NA for a failure.
tabulate_fits <- function(fits, measure, columns) {
  status <- vapply(fits, `[[`, "", "status")
  values <- matrix(NA_real_, length(fits), columns)
  for (i in which(status != "failed")) values[i, ] <- measure(fits[[i]])
  list(status = status, causes = unlist(lapply(fits, `[[`, "cause")), values = values)
}

join_tables <- function(tables) {
  part <- function(name) lapply(tables, `[[`, name)
  list(
    status = unlist(part("status")), causes = unlist(part("causes")),
    values = do.call(rbind, part("values"))
  )
}

# How often each cause occurred, the commonest first.
count_causes <- function(causes) {
  distinct <- unique(as.character(causes))
  counts <- stats::setNames(tabulate(match(causes, distinct), length(distinct)), distinct)
  counts[order(-counts)]
}

say_causes <- function(counts) {
  for (cause in utils::head(names(counts), 5)) {
    say(paste0(counted(counts[[cause]], "fit"), " failed: ", cause))
  }
  if (length(counts) > 5) say(paste(counted(sum(counts[-(1:5)]), "fit"), "failed otherwise."))
}
