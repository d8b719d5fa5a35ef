#' Simulation study of an estimator
#'
#' Draws samples from a distribution, fits its model to each, and reports how well the estimates
#' and their intervals do. All the `method`s are given the same samples.
#'
#' @section Which fits enter which column:
#' Each fit has one of the statuses of [lps_fit()]. A sample that cannot be fitted, such as one with
#' no events, counts as `"failed"`.
#'
#' | Column | Meaning | Taken over |
#' |---|---|---|
#' | `mean`, `bias`, `rmse`, `median` | Of the estimates | All fits but the failed |
#' | `coverage`, `width` | Share that hold the truth; mean width | The fits with an interval |
#' | `intervals` | Share with an interval for this parameter | All `reps` |
#' | `boundary`, `limit`, `failed` | Share with that status | All `reps` |
#' | `within` | Share of estimates inside `bounds` | All `reps`; a failure is outside |
#'
#' A `"limit"` fit enters with its estimates at the edge of the search region. A few of those can
#' rule `mean`, `bias` and `rmse`, so look at `median` whenever `limit` is above 0.
#'
#' There is no Wald interval for a `"limit"` fit, for a parameter estimated on its boundary, or for
#' a whole-number `m`. So `coverage * intervals` is the coverage if no interval counts as a miss.
#' Profile intervals exist in all these cases, and suit a true value on or near the boundary. They
#' take tens of times longer, and one unbounded interval makes `width` infinite. Only
#' `"mle"` and `"mps"` have intervals of either kind.
#'
#' `bias_se` (which is also that of `mean`), `rmse_se`, `coverage_se`, `width_se` and `within_se`
#' are Monte Carlo standard errors. That of any other share p is `sqrt(p * (1 - p) / reps)`.
#'
#' @section Bayes estimates:
#' `method = "bayes"` gives the posterior mean and the equal-tailed interval from 1,000 draws of
#' [lps_bayes()], whatever `search` and `interval` are. A posterior has no boundary and no ridge, so
#' its status is `"interior"`. The default priors follow each sample's median time.
#'
#' @section The model that is fitted:
#' It is the model of `d`, on the side that `d` has. If the true `lambda` is negative, `lambda` is
#' searched with either sign. As in [lps_fit()], a binomial `m` is searched over 1 to 100, which is
#' slow; `fixed = "m"` takes it as known. A `"gengamma"` fit on the other branch than `d` is a
#' `"limit"`, as in [lps_boot()], and has no interval.
#'
#' For a result of [lps_cure()], `cure` is estimated too. The cured are always censored, so
#' `censoring`, which counts them, must be above their share; or `plan` must have a `time`. Random
#' censoring times then have a hazard proportional to that of the uncured.
#'
#' @section A law of your own:
#' `d` may come from [lps_custom()], with or without later stages. Its global search calls your
#' functions some 600 times for each sample, so the default is `search = "screened"`:
#'
#' 1. For each size, fifty pilot samples are fitted by climbing from the true values. The five with
#'    the largest standard errors also get the global search.
#' 2. If that finds a higher peak, or a second one within 2 in log likelihood, every sample of that
#'    size gets the global search.
#' 3. Otherwise each fit climbs from the true values. The global search redoes each climb that fails
#'    or ends on a ridge.
#'
#' A rare second peak can still be missed; `search = "global"` looks in every sample. So do studies
#' with profile intervals, and those with 10 samples or fewer.
#' For `"bayes"`, the default priors are centred on each sample's fit, as in [lps_bayes()].
#'
#' @section Workers, seeds and progress:
#' If the future package is installed, the replicates run wherever [future::plan()] says: after
#' `future::plan("multisession")`, on all of this machine's cores. Each worker needs this package,
#' and uses one thread. A custom law's functions take the global variables that they name with them.
#' Without future they run in sequence.
#'
#' One seed, from [set.seed()] or `seed`, gives identical results on any number of workers.
#' Between machines the last digits can differ, since their processors and mathematical libraries
#' do. Only estimates are kept, not the samples.
#'
#' Wrap the call in [progressr::with_progress()] to see its progress. An interrupt stops the workers
#' on this machine within 25 replicates; those on others finish their batch of at most 5,000.
#'
#' @param d The true distribution, from [lps_dist()] or [lps_cure()]; or a fit without covariates.
#' @param n Sample sizes, each at most 1e7. A progressive `plan` has one size, so `n` may be left
#'   out.
#' @param reps The number of samples of each size, at most 1e6. A study may have 1e7 fits and draw
#'   1e11 values in all.
#' @param method One or more of the estimators of [lps_fit()], and `"bayes"`.
#' @param search `"global"` is the search of [lps_fit()]. `"local"` climbs from the true values, as
#'   many published studies do; it flatters the estimator where there are several maxima.
#'   `"screened"`, the default for a custom law, is described below.
#' @param censoring The expected share of right-censored times, from 0 to below 1. It needs
#'   `method = "mle"` or `"bayes"`.
#' @param scheme `"random"` gives each unit an independent censoring time, whose hazard is
#'   proportional to that of `d`. `"time"` ends the test at one time, a quantile of `d` (type I).
#' @param interval `"wald"` or `"profile"`; see [confint.lps_fit()].
#' @param level Confidence level.
#' @param bounds A named list with a lower and an upper bound for some of the parameters, such as
#'   `list(beta = c(2.5, 3.5))`. An estimate on a bound is inside.
#' @param fixed Parameters that are not estimated: their names, to hold them at the truth, or a
#'   named list of values.
#' @param seed `NULL` to draw from the present random stream. Otherwise a whole number for
#'   [set.seed()]; the stream is then put back as it was.
#' @param plan A life-test plan from [lps_plan()], under which every sample is drawn. It takes the
#'   place of `censoring` and `scheme`, and likewise needs `method = "mle"` or `"bayes"`.
#' @param prior For `method = "bayes"`, as in [lps_bayes()].
#' @return A data frame of class `lps_study`, with a row for each method, parameter and sample size.
#'   Its columns are `parameter`, `n`, `mean`, `bias`, `rmse`, `coverage`, `width`, `boundary`,
#'   `limit`, `failed`, `bias_se`, `rmse_se`, `coverage_se`, `width_se`, `method`, `true`, `median`,
#'   `intervals` and `reps`; with `bounds`, also `within` and `within_se`.
#'
#'   `attr(, "estimates")` is a data frame with the `method`, `n`, `replicate`, `status` and
#'   estimates of every fit, and `attr(, "failures")` counts the causes of failure. See
#'   [plot.lps_study()].
#' @examples
#' d <- lps_dist("lindleylog", beta = 2.5, lambda = 0.7)
#' lps_study(d, n = c(50, 200), reps = 200, seed = 1)
#' lps_study(d, 100, 100, method = c("mle", "mps", "ls"), bounds = list(beta = c(2, 3)), seed = 1)
#' lps_study(d, 100, 100, censoring = 0.3, seed = 1)
#' lps_study(d, 100, 100, plan = lps_plan(failures = 80, time = 1), seed = 1)
#' @export
lps_study <- function(d, n, reps = 1000, method = "mle", search = c("global", "local"),
                      censoring = 0, scheme = c("random", "time"),
                      interval = c("wald", "profile"), level = 0.95, bounds = NULL, fixed = NULL,
                      seed = NULL, plan = NULL, prior = NULL) {
  if (missing(d)) fail("`d`, the true distribution, is missing.")
  if (!is.null(plan)) check_plan(plan)
  if (missing(n)) n <- planned_size(plan)
  d <- as_dist(d)
  model <- study_model(d, fixed)
  design <- list(
    d = d, model = model, truth = coef(d)[model$free], n = check_sizes(n, model),
    reps = check_count(reps, "reps", most = most_reps), method = check_methods(method),
    search = check_search(search, model),
    censoring = check_number(censoring, "censoring"),
    scheme = check_choice(scheme, c("random", "time"), "scheme"),
    interval = check_choice(interval, c("wald", "profile"), "interval"),
    level = check_level(level), bounds = check_study_bounds(bounds, model), plan = plan
  )
  if (!is.null(plan)) check_study_plan(design, !missing(scheme))
  check_design(design)
  design$prior <- check_study_prior(prior, design)
  chunks <- lapply(design$n, plan_chunks, design$reps, has_quick_fits(design))
  chunks <- unlist(chunks, recursive = FALSE)
  job <- if (is.null(d$custom)) design else with_knots(design)
  job$climbs <- design$climbs <- climbs_from_truth(job)
  functions <- Filter(is.function, unclass(model))
  results <- with_seed(seed, run_chunks(chunks, study_chunk, job, functions))
  new_study(design, results, vapply(chunks, `[[`, 0, "n"))
}

has_quick_fits <- function(design) {
  length(design$model$free) <= 2 && design$interval == "wald" &&
    !any(design$method %in% c("mom", "bayes"))
}

# For each method, a table whose values are the estimates, the lower limits and the upper limits.
study_chunk <- function(chunk, design) {
  samples <- draw_parts(chunk, function(size) study_samples(design, chunk$n, size))
  unname(Map(function(method, climbs) {
    if (method == "bayes") return(posterior_table(samples, design))
    how <- function(start) list(model = design$model, method = method, start = start)
    if (design$interval == "wald" || !method %in% likelihood_methods) {
      table <- screened_table(samples, design, climbs, function(samples, start) {
        refit_estimates(samples, how(start))
      })
      return(with_wald_limits(table, design$level))
    }
    tabulate_fits(refit_each(samples, how(if (climbs) design$truth)), function(fit) {
      c(fit$coefficients, profile_limits(fit, design$level))
    }, 3 * length(design$truth))
  }, design$method, design$climbs[match(chunk$n, design$n), ]))
}

with_wald_limits <- function(table, level) {
  first <- seq_len(ncol(table$values) / 2)
  estimates <- table$values[, first, drop = FALSE]
  margin <- stats::qnorm((1 + level) / 2) * table$values[, -first, drop = FALSE]
  table$values <- cbind(estimates, estimates - margin, estimates + margin)
  table
}

profile_limits <- function(fit, level) {
  none <- rep(NA, 2 * length(fit$coefficients))
  if (isTRUE(fit$crossed)) none else tryCatch(confint(fit, level = level), error = function(e) none)
}

study_samples <- function(design, n, size) {
  d <- design$d
  inverse <- if (!is.null(d$custom)) custom_inverse(design)
  is_plain <- !is.null(inverse) && !is_cured(d)
  times <- if (is_plain) inverse(-stats::rexp(n * size)) else draw(d, n * size)
  samples <- cpp_split_times(times, n, new_lifetimes(NULL))
  if (!is.null(design$plan)) return(lapply(samples, observed_under, design$plan))
  if (design$censoring == 0) return(samples)
  cure <- cured_share(d)
  share <- (design$censoring - cure) / (1 - cure)
  # If the ends have the survival function S^(p / (1 - p)), a share p of the uncured is censored,
  # whatever their S is.
  log_s <- if (design$scheme == "time") log(share) else -stats::rexp(n * size) * (1 - share) / share
  ends <- if (is_member(d)) {
    member_function(d$member, "q", log_s, FALSE, TRUE)
  } else if (is_plain) {
    inverse(log_s)
  } else {
    # Nearer to 1 than this, a share of the uncured would round to all of them.
    quantile(d, (1 - cure) * pmin(-expm1(log_s), 1 - 1e-12), names = FALSE)
  }
  ends <- matrix(ends, n, size)
  lapply(seq_len(size), function(i) censored_at(samples[[i]], ends[, i]))
}
