# Bayes estimates in a simulation study.

study_methods <- function() c(method_labels, bayes = "the posterior mean")

# Their Monte Carlo error adds a few thousandths to a mean squared error.
draws_per_sample <- 1000

# A prior that no sample could use is refused before any is drawn.
check_study_prior <- function(prior, design) {
  if (!"bayes" %in% design$method) {
    if (!is.null(prior)) warn("`prior` is not used without `method = \"bayes\"`.")
    return(NULL)
  }
  prior <- check_priors(prior, design$model$free)
  fit <- list(
    model = design$model, data = new_lifetimes(1), coefficients = design$truth, nobs = 1,
    working = to_working(design$model, design$truth),
    places = vapply(design$truth, function(value) "flat", "")
  )
  for (name in names(prior)) {
    describe_unknown(name, fit, fit_settings(fit), prior[[name]], typical_unit(fit$data))
  }
  prior
}

# A chunk's table of posterior means and equal-tailed limits, as study_chunk() gives them.
posterior_table <- function(samples, design) {
  model <- design$model
  posteriors <- lapply(samples, function(sample) {
    tryCatch(
      {
        fit <- list(model = model, data = check_lifetimes(sample))
        check_estimable(fit$data, model, "mle")
        # A custom law's default priors are centred on its fit.
        if (inherits(model, "lps_custom")) fit <- check_usable(fit_lifetimes(fit$data, model), "x")
        run <- sample_posterior(fit, model$free, design$prior, draws_per_sample, 1)
        list(status = "interior", draws = run$draws)
      },
      error = refusal
    )
  })
  tabulate_fits(posteriors, function(post) {
    c(colMeans(post$draws), credible_intervals(post$draws, design$level, "equal"))
  }, 3 * length(model$free))
}

describe_study_prior <- function(design) {
  if (!"bayes" %in% design$method) return(NULL)
  given <- intersect(design$model$free, names(design$prior))
  priors <- c(
    sprintf("%s ~ %s", given, vapply(design$prior[given], format, "")),
    if (length(given) < length(design$model$free)) "the default priors"
  )
  paste0(
    "Bayes: posterior means and ", 100 * design$level, "% equal-tailed intervals, with ",
    toString(priors)
  )
}
