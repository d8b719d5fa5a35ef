# Fitting one model to many samples.

# One fit per sample, with at least the `status`, `coefficients`, `vcov`, `working`, `model` and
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

refit_together <- function(samples, how) {
  model <- how$model
  method <- how$method
  fits <- lapply(samples, function(sample) {
    tryCatch(
      {
        sample <- check_lifetimes(sample)
        check_estimable(sample, model, method)
        list(model = model, data = sample, terms = estimator_terms(sample, method))
      },
      error = refusal
    )
  })
  terms <- lapply(fits, `[[`, "terms")
  fitted <- lengths(terms) > 0
  starts <- if (length(how$start)) list(to_working(model, how$start)) else list()
  optima <- best_optima(model, terms[fitted], starts, global = !length(starts))
  fits[fitted] <- Map(function(fit, best) {
    if (is.null(best)) return(no_optimum(method))
    c(fit, best[c("status", "working")], summarise_optimum(model, best, model$free, method))
  }, fits[fitted], optima)
  fits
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
