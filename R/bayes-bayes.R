#' Draws from the posterior of a fit
#'
#' Samples the posterior of any maximum likelihood fit: censored, truncated, with covariates, cured
#' or custom. There is nothing to tune.
#'
#' @section Default priors:
#' A coefficient that `prior` does not name gets a weak, proper prior, which the print-out states.
#' They are normal laws on these scales, from which the unit of time has dropped out.
#'
#' | Coefficient | Scale | Standard deviation |
#' |---|---|---|
#' | `beta` | `log(beta * H(x))`, for the clock H at the typical time x | 5 |
#' | `lambda` | `-log(1 - lambda)`; Poisson: `lambda`; binomial: `log(1 + lambda)` | 5; 10; 2 |
#' | Other shapes | The logarithm; of `alpha * x` on Gompertz's clock | 2, or `-2 log(s)` if more |
#' | `delta` | `log(delta / beta)` | 2 |
#' | `cure` | The logit | 2 |
#' | An effect on `beta`, hazard or odds | Per spread of its covariate | 5, or `5 / s` if more |
#' | An effect on time | The same | 5; as on `beta` if it only moves that |
#' | Any other effect | The same | 2 |
#'
#' All have the mean 0, and that of `lambda` is halved where it cannot be negative. They hold at the
#' mean covariates of the rows that failed, where a hazard or odds ratio counts as a factor on
#' `beta`. A least-squares regression of the log failure times on the covariates gives x and s: x is
#' the median failure time, adjusted to those covariates, and s is the residual standard deviation.
#' So a steep law gets room for large shapes and effects.
#'
#' A covariate's spread is its standard deviation over the failures and the time at risk, or its
#' interquartile range if a few far values make the deviation ten times that. The effects on one
#' parameter are correlated as in Zellner's g-prior, and the print-out gives their marginal laws.
#' So the posterior does not depend on a covariate's origin, scale or reference level, nor on how
#' the rows are split in time.
#'
#' A whole-number `m` has probabilities proportional to 1 / m on 1 to 100. The two branches of
#' `"gengamma"`, and the two systems of a Pascal series under `system = "either"`, have a half each.
#'
#' A custom model's parameter between two bounds has a standard deviation of 2 on the logit scale.
#' The others are centred on the fit: with 3 on the log scale if there is one bound, and otherwise
#' with five times the standard error that a single failure would give.
#'
#' On a ridge of the likelihood the prior decides the parameters, though hardly the predictions. The
#' evidence always depends on the prior, so compare models under priors that you mean.
#'
#' @section Conflict between prior and data:
#' There is a warning, repeated in the print-out, in two cases. Either the data have pulled a
#' coefficient into the outer 0.1% of its prior. Or the prior holds the draws where the likelihood
#' ratio to the fit is beyond the 99.9% point of its chi-squared law.
#'
#' @section Method:
#' A mixture of multivariate t laws starts on every maximum and ridge that the search of [lps_fit()]
#' visits, and is fitted to the posterior by importance sampling. The chains are Metropolis-Hastings
#' chains that propose independent draws from it, so they cross between modes in one move. Where the
#' mixture fits badly they also take local steps, and keep one state in up to 128 moves. Nothing
#' adapts during the run that is returned. The evidence comes from bridge sampling.
#'
#' One seed gives one answer on any number of threads. R-hat and the effective sizes are those of
#' the posterior package; there is a warning if R-hat is above 1.01, or an effective size below 100
#' per chain.
#'
#' @param fit A result of [lps_fit()] with `method = "mle"`.
#' @param prior A list of results of [lps_prior()], named by coefficient.
#' @param draws The number of draws in all. It is rounded up to a multiple of `chains`.
#' @param chains The number of chains.
#' @inheritParams lps_study
#' @return An object of class `lps_bayes`; see [coef.lps_bayes()], [predict.lps_bayes()],
#'   [plot.lps_bayes()] and [lps_interval()]. `$log_evidence` is the logarithm of the marginal
#'   likelihood, and `$evidence_error` its Monte Carlo standard error.
#' @examples
#' post <- lps_bayes(lps_fit(aircon, "lindleylog"), seed = 1)
#' post
#' coef(post, loss = "linex", a = 2)
#' predict(post, at = 100)
#'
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
    run <- cpp_posterior(
      problem, unknowns, lapply(fit$peaks, full_start, settings), chains, ceiling(draws / chains),
      sum(floor(stats::runif(2) * 2^26) * c(1, 2^26))
    )
    if (is.null(run)) fail("The data have no likelihood wherever `prior` was tried. Widen it.")
    colnames(run$draws) <- colnames(run$workings) <- names(run$anchored) <- names(unknowns)
    run$draws <- run$draws[, names, drop = FALSE]
    run$workings <- run$workings[, names, drop = FALSE]
    if (length(settings$sides) < 2) run$sides <- NULL
    words <- vapply(unknowns[names], `[[`, "", "words", USE.NAMES = FALSE)
    run$priors <- list2DF(list(term = names, prior = words, default = !names %in% names(prior)))
    run$conflicts <- prior_conflicts(run, unknowns, prior, fit)
    run[!names(run) %in% c("anchored", "logliks")]
  })
}

# A matrix with a row of all the working parameters for each draw.
posterior_workings <- function(post) {
  working <- post$fit$working
  all <- matrix(working, nrow(post$draws), length(working), TRUE, list(NULL, names(working)))
  all[, colnames(post$workings)] <- post$workings
  if (!is.null(post$sides)) all[, other_side] <- post$sides
  all
}
