# Fitting one model to many samples.

# `how` holds the `model`, `method`, `held` effects and `start` (NULL for the global search).
# One fit per sample, with at least the `status`, `coefficients`, `working`, `model` and `data` of
# an lps_fit. A failure has its `cause` instead. `whole` asks for complete lps_fit objects.
refit_each <- function(samples, how, whole = FALSE) {
  # Only a free kappa leads from one branch to the other.
  if (!"kappa" %in% how$model$free) how$model$branches <- NULL
  fits <- if (!whole && share_a_search(samples, how)) {
    one_by_one(refit_together(samples, how), how$model)
  } else {
    lapply(samples, refit_one, how)
  }
  if (has_branches(how$model)) lapply(fits, seen_from_branch, how$model) else fits
}

share_a_search <- function(samples, how) {
  how$method != "mom" && inherits(how$model, "lps_model") && is.null(samples[[1]]$covariates) &&
    choice_of(how$model, "cure") != "nonmixture"
}

# The table of tabulate_fits(), whose values are the estimates and then their standard errors.
refit_estimates <- function(samples, how) {
  if (share_a_search(samples, how) && !has_branches(how$model)) {
    found <- refit_together(samples, how)
    values <- t(unname(rbind(found$coefficients, found$errors)))
    return(list(status = found$status, causes = found$cause[!is.na(found$cause)], values = values))
  }
  tabulate_fits(refit_each(samples, how), function(fit) {
    c(fit$coefficients, if (is.object(fit)) standard_errors(fit) else fit$errors)
  }, 2 * length(how$model$free))
}

# The coefficients of the other branch cannot be pooled with those of `model`. Seen from this one,
# such a fit lies beyond the lognormal edge.
seen_from_branch <- function(fit, model) {
  if (fit$status == "failed" || as_found(model, fit$working)$clock == model$clock) return(fit)
  on_beta <- colnames(fit$data$covariates)[column_slots(fit) == "beta"]
  edge <- c(beta = Inf, alpha = 0, kappa = Inf, stats::setNames(numeric(length(on_beta)), on_beta))
  edge <- edge[names(edge) %in% names(fit$coefficients)]
  fit$coefficients[names(edge)] <- edge
  none <- NA * fit$coefficients
  replace(fit, c("status", "covariance", "errors", "crossed"), list("limit", NULL, none, TRUE))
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

# The columns of best_optima(), with each failure's `cause` and the checked `samples`.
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

one_by_one <- function(found, model) {
  lapply(seq_along(found$status), function(i) {
    if (found$status[i] == "failed") return(failure(found$cause[i]))
    sample <- found$samples[[i]]
    if (identical(sample$upper, sample$time)) sample["upper"] <- list(NULL)
    column <- function(values) `names<-`(values[, i], dimnames(values)[[1]])
    list(
      status = found$status[i], working = found$working[, i],
      coefficients = column(found$coefficients), errors = column(found$errors), model = model,
      data = sample
    )
  })
}

# The highest maximum of each sample's terms: its `status`, and a column of `working` parameters, of
# `coefficients` and of their standard `errors`. Terms that are NULL have "failed".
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
    status = status, working = working, coefficients = in_columns(natural$value),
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
