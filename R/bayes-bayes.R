#' Bayesian analysis of a fitted model
#'
#' `lps_bayes()` draws from the posterior distribution of the coefficients of a model that you have
#' fitted with [lps_fit()]. It uses the same likelihood as the fit, so it handles censoring,
#' truncation, covariates, a cured share, frailty and custom laws. The sampler tunes itself.
#'
#' @section Default priors:
#' You may give a prior for any coefficient with [lps_prior()]. Every other coefficient gets a
#' default prior, which is weak but proper. Printing the posterior shows all the priors.
#'
#' Each default prior is a normal distribution for a transformed coefficient. The transformations
#' are chosen so that the prior does not depend on the unit of time. The prior mean is 0, unless the
#' table says otherwise.
#'
#' | Coefficient | Quantity with the normal prior | Standard deviation |
#' |---|---|---|
#' | `beta` | `log(beta * x^alpha)`, or the like for other clocks | 5 |
#' | `lambda`, logarithmic, geometric or Pascal series | `-log(1 - lambda)` | 5 |
#' | `lambda`, Poisson series | `lambda` | 10 |
#' | `lambda`, binomial series | `log(1 + lambda)` | 2 |
#' | `alpha`, `gamma`, `kappa`, `nu`, `m` | The logarithm | The larger of 2 and `-2 log(s)` |
#' | `alpha` of a Gompertz law | `log(alpha * x)` | The larger of 2 and `-2 log(s)` |
#' | `delta` | `log(delta / beta^r)` | 2 |
#' | `cure` | Its logit, or `log(-log(cure))` under that link | 2, or 1.5 |
#' | The `variance` of a frailty | The logarithm, with a mean of -1 | 1.5 |
#' | An effect on `beta`, hazard or odds | Effect times spread | The larger of 5 and `5 / s` |
#' | An effect on time | Effect times spread | 5 |
#' | An effect on any other parameter | Effect times spread | 2 |
#'
#' Two numbers in the table come from a least-squares regression of the log failure times on the
#' covariates. The typical time x is the median failure time, adjusted to the mean covariates of the
#' units that failed. The residual spread s is the residual standard deviation of that regression. A
#' steep law has a small s, so its priors leave room for large shapes and large effects.
#'
#' The priors of the parameters apply to a unit with those mean covariates. Where `lambda` cannot be
#' negative, its prior is the positive half of the normal distribution. The power r is 1 for
#' Lindley's baseline; for another polynomial it is the power that removes the unit of time. Where
#' an effect on time is only another way to write an effect on `beta`, as in a Weibull model, it
#' gets the standard deviation of an effect on `beta`.
#'
#' The spread of a covariate is its standard deviation over the failures and the time at risk. If a
#' few extreme values make that more than ten times the interquartile range, the interquartile range
#' is used. The effects on one parameter are correlated in the prior, as in Zellner's g-prior, and
#' the print-out shows the marginal prior of each. As a result, the posterior does not depend on the
#' origin, scale or reference level of a covariate. It is also the same when rows are split in time.
#'
#' Where `m` is a whole number, it takes the values 1 to 100 with probabilities proportional to
#' 1 / m. The two branches of `"gengamma"` each have a prior probability of one half. So do the two
#' systems of a Pascal series with `system = "either"`.
#'
#' The package cannot know what the parameters of a custom law mean. A parameter with two bounds
#' gets a standard deviation of 2 on the logit scale. The priors of the other parameters are centred
#' on their estimates. With one bound, the standard deviation is 3 for the logarithm of the distance
#' from it. With no bound, it is five times the standard error that a single failure would give.
#'
#' If the fit has the status `"limit"`, the data do not determine all the parameters, and the prior
#' then decides them. Predictions within the range of the data hardly depend on the prior even then.
#' The marginal likelihood always depends on the prior. To compare models by Bayes factors, give
#' priors that express what you believe.
#'
#' @section Conflict between prior and data:
#' `lps_bayes()` warns that the prior and the data conflict in two cases. In the first case, the
#' data have pulled a coefficient into the outer 0.1% of its prior. In the second case, the prior
#' keeps the draws at values that a likelihood-ratio test would reject at the 0.1% level. The
#' print-out repeats the warning. A wider prior removes either conflict.
#'
#' @section How the draws are made:
#' The sampler first approximates the posterior by a mixture of multivariate t distributions. The
#' mixture starts with a component on each maximum and ridge that the search of [lps_fit()] finds.
#' Each chain then proposes independent draws from the mixture, and accepts them by the
#' Metropolis-Hastings rule. A chain can therefore pass between distant modes in one move.
#'
#' With few coefficients, importance sampling fits the mixture so closely that these moves are
#' enough. In a larger regression, the chains also use Hamiltonian Monte Carlo with the exact
#' gradient of the likelihood. Short trial runs choose its mass matrix and its step size. A custom
#' law and a whole-number `m` have no exact gradient, so they use random-walk steps instead.
#'
#' The trial runs are discarded, and nothing adapts during the run that is returned. Where the
#' chains move slowly, the sampler makes several moves for each draw that it keeps. The marginal
#' likelihood is estimated by bridge sampling. One seed gives the same draws on any number of
#' threads.
#'
#' R-hat and the effective sample sizes are computed by the posterior package. You get a warning if
#' R-hat is above 1.01, or if an effective sample size is below 100 for each chain.
#'
#' @param fit A maximum likelihood fit from [lps_fit()]. It must not have robust standard errors.
#' @param prior A list of priors from [lps_prior()]. Each is named after its coefficient, as
#'   `coef(fit)` spells it.
#' @param draws The total number of draws, over all chains. It is rounded up to a multiple of
#'   `chains`.
#' @param chains The number of Markov chains.
#' @param seed A whole number that makes the draws reproducible, and leaves your own random numbers
#'   as they were. With `NULL`, the draws depend on the current state of R's random numbers.
#' @return An object of class `lps_bayes`. See [coef.lps_bayes()] for estimates and credible
#'   intervals, [predict.lps_bayes()] for predictions, [plot.lps_bayes()] for plots, and
#'   [lps_interval()] for any other measure of the law. The component `log_evidence` is the
#'   logarithm of the marginal likelihood, and `evidence_error` is its Monte Carlo standard error.
#' @examples
#' # A posterior under the default priors.
#' post <- lps_bayes(lps_fit(aircon, "lindleylog"), seed = 1)
#' post
#'
#' # The predictive probability of lasting 100 hours.
#' predict(post, at = 100)
#'
#' # The log Bayes factor against the plain Lindley law.
#' post$log_evidence - lps_bayes(lps_fit(aircon, "lindley"), seed = 1)$log_evidence
#'
#' # A sceptical prior for a log hazard ratio, and the probability that smokers wean sooner.
#' by_group <- lps_fit(time ~ smoke, "weibull", weaning, effect = "hazard")
#' post <- lps_bayes(by_group, list(smoke = lps_prior("norm", sd = 0.5)), seed = 1)
#' mean(as.matrix(post)[, "smoke"] > 0)
#' @export
lps_bayes <- function(fit, prior = NULL, draws = 4000, chains = 4, seed = NULL) {
  if (missing(fit)) fail("`fit`, a result of lps_fit(), is missing.")
  check_likelihood_fit(fit)
  prior <- check_priors(prior, names(fit$coefficients))
  chains <- check_count(chains, "chains", most = 100)
  most <- min(1e7, 1e8 %/% length(fit$coefficients))
  draws <- check_count(draws, "draws", least = 10 * chains, most = most)
  fit$model <- with_both_sides(fit)
  post <- with_seed(seed, sample_posterior(fit, names(fit$coefficients), prior, draws, chains))
  post <- structure(c(list(format = format_version, fit = fit, chains = chains), post),
    class = "lps_bayes"
  )
  for (note in post$conflicts) warn(note)
  if (is_doubtful(post)) for (note in mixing_note(post, diagnose(post))) warn(note)
  post
}

check_likelihood_fit <- function(fit) {
  check_usable(fit, "fit")
  if (fit$method != "mle") {
    fail(
      "`fit` was made by ", method_labels[[fit$method]], ", but a posterior needs the likelihood. ",
      "Fit it with `method = \"mle\"`."
    )
  }
  if (isTRUE(fit$robust)) {
    fail(
      "`fit` has robust errors, which say that its likelihood is not that of the data, and a ",
      "posterior needs one that is. Fit it without `robust` and cluster(), or use lps_boot()."
    )
  }
  if (!length(fit$coefficients)) fail("`fit` has no free coefficient to draw.")
}

# A fit's model has only the system that it found.
with_both_sides <- function(fit) {
  was_either <- other_side %in% names(fit$working) && !has_branches(fit$model)
  with_system(fit$model, if (was_either) "either")
}

# The search for starts visits these of a whole-number m; the sampler finds those between.
scouted_trials <- c(1, 2, 3, 5, 8, 14, 25, 50, 100)

# Calls use(problem, unknowns, settings). `fit` needs its `model` and `data`, and may have `held`
# effects. The unknowns come in the order in which their anchors can be worked out.
with_posterior <- function(fit, names, prior, use) {
  settings <- fit_settings(fit)
  if (length(settings[["m"]]) > 1) settings$m <- scouted_trials
  typical <- typical_unit(fit$data, fit$model, setdiff(names, names(prior)))
  unknowns <- sapply(in_anchor_order(names, fit$model), function(name) {
    describe_unknown(name, fit, settings, prior[[name]], typical)
  }, simplify = FALSE)
  problem <- cpp_problem(likelihood_terms(fit$data), settings)
  on.exit(cpp_release(problem))
  use(problem, unknowns, settings)
}

sample_posterior <- function(fit, names, prior, draws, chains) {
  with_posterior(fit, names, prior, function(problem, unknowns, settings) {
    bar <- progress_by_share()
    on.exit(bar$close())
    run <- cpp_posterior(
      problem, unknowns, lapply(fit$peaks, full_start, settings), chains, ceiling(draws / chains),
      sum(floor(stats::runif(2) * 2^26) * c(1, 2^26)), bar$show
    )
    if (is.null(run)) fail("The data have no likelihood wherever `prior` was tried. Widen it.")
    colnames(run$draws) <- colnames(run$workings) <- names(run$anchored) <- names(unknowns)
    run$draws <- run$draws[, names, drop = FALSE]
    run$workings <- run$workings[, names, drop = FALSE]
    if (length(settings$sides) < 2) run$sides <- NULL
    words <- vapply(unknowns[names], `[[`, "", "words", USE.NAMES = FALSE)
    run$priors <- list2DF(list(term = names, prior = words, default = !names %in% names(prior)))
    run$divergence <- divergence_points(unknowns[names], fit$model)
    run$conflicts <- prior_conflicts(run, unknowns, prior, fit)
    run[!names(run) %in% c("anchored", "logliks")]
  })
}

# In an interactive session, a bar appears once the work has lasted `patience` seconds.
progress_by_share <- function(patience = if (interactive()) 2 else Inf) {
  start <- proc.time()[["elapsed"]]
  bar <- NULL
  list(
    show = function(share) {
      if (proc.time()[["elapsed"]] - start < patience) return()
      if (is.null(bar)) bar <<- utils::txtProgressBar(style = 3, file = stderr())
      utils::setTxtProgressBar(bar, share)
    },
    close = function() if (!is.null(bar)) close(bar)
  )
}

# A matrix with a row of all the working parameters for each draw.
posterior_workings <- function(post) {
  working <- post$fit$working
  all <- matrix(working, nrow(post$draws), length(working), TRUE, list(NULL, names(working)))
  all[, colnames(post$workings)] <- post$workings
  if (!is.null(post$sides)) all[, other_side] <- post$sides
  all
}
