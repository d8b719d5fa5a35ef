# Fitting one model to many samples.

# One fit per sample, with at least the `status`, `coefficients`, `working`, `model` and
# `data` of an lps_fit. A failure has its `cause` instead. `how` holds the `model`, `method`, `held`
# effects and `start` (NULL for the global search); `whole` asks for complete lps_fit objects.
refit_each <- function(samples, how, whole = FALSE) {
  # Only a free kappa leads from one branch to the other.
  if (!"kappa" %in% how$model$free) how$model$branches <- NULL
  in_one_loop <- !whole && how$method != "mom" && inherits(how$model, "lps_model") &&
    is.null(samples[[1]]$covariates) && choice_of(how$model, "cure") != "nonmixture"
  fits <- if (in_one_loop) refit_together(samples, how) else lapply(samples, refit_one, how)
  if (has_branches(how$model)) lapply(fits, seen_from_branch, how$model) else fits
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

refit_together <- function(samples, how) {
  model <- how$model
  method <- how$method
  # A sample with plain terms passes every check.
  terms <- vector("list", length(samples))
  if (method == "mle") terms <- lapply(samples, cpp_plain_terms, times_needed(model))
  fits <- vector("list", length(samples))
  for (i in which(lengths(terms) == 0)) {
    fits[i] <- list(tryCatch(
      {
        samples[[i]] <- check_lifetimes(samples[[i]])
        check_estimable(samples[[i]], model, method)
        terms[[i]] <- estimator_terms(samples[[i]], method)
        NULL
      },
      error = refusal
    ))
  }
  fitted <- which(lengths(terms) > 0)
  starts <- if (length(how$start)) list(to_working(model, how$start)) else list()
  optima <- best_optima(model, terms[fitted], starts, global = !length(starts))
  has_errors <- method %in% likelihood_methods
  for (k in seq_along(fitted)) {
    best <- optima[[k]]
    if (!is.null(best) && !has_errors) best$errors[] <- NA
    sample <- samples[[fitted[k]]]
    if (identical(sample$upper, sample$time)) sample["upper"] <- list(NULL)
    fits[[fitted[k]]] <- if (is.null(best)) no_optimum(method) else
      c(best, list(model = model, data = sample))
  }
  fits
}

# The highest maximum of each sample's terms, or NULL where there is none: its `status`, `working`
# parameters, `coefficients` and their standard `errors`. All samples are converted at once.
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
  errors <- `names<-`(c(abs(natural$slope) * sqrt(variance)), names(natural$value))
  if (length(settings$sides) > 1) {
    working <- rbind(working, matrix(found$side, 1, dimnames = list(other_side, NULL)))
  }
  lapply(seq_along(samples), function(i) {
    if (is.na(status[i])) return(NULL)
    own <- (i - 1) * length(free) + seq_along(free)
    list(
      status = status[i], working = working[, i], coefficients = natural$value[own],
      errors = errors[own]
    )
  })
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
