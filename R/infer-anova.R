#' Likelihood-ratio tests of nested fits
#'
#' `anova()` tests whether a larger model fits better than a special case of it. Give it two or more
#' maximum likelihood fits to the same data. It sorts them by their number of parameters, and tests
#' each fit against the one before. Give it one fit, and it adds the terms of that fit's formula one
#' by one, from first to last.
#'
#' @section Which fits are nested:
#' A fit is nested in another if the larger model can give every row the same distribution as the
#' smaller model does. The names of the models and the coding of the covariates do not matter. For
#' example, a Weibull model with `effect = "time"` is nested in a Weibull model with
#' `effect = "hazard"` and one more covariate, because those two effects are the same for the
#' Weibull distribution. A lognormal model with those two effects is not.
#'
#' A polynomial baseline is nested in another if some value of `delta` makes the two the same. For
#' example, `"shanker"` is `"twoparlindley"` with `delta = 1 / beta`.
#'
#' A fit without frailty is nested in the same model with one. It need not have the `cluster()` or
#' the `id` of the frailty fit.
#'
#' Two limits count as special cases. The lognormal distribution is nested in `"gengamma"`. A
#' Weibull or Gompertz model with proportional hazards is nested in its non-mixture cure model.
#'
#' Fits that are not nested give an error. Compare those by AIC, with [lps_compare()].
#'
#' @section Where the p-value comes from:
#' The column `reference` names the distribution that the statistic was compared with. It is chosen
#' from the structure of the two models. Let k be the number of parameters added.
#'
#' **Chi-squared**, with k degrees of freedom, is the usual reference. Tests of covariates use it.
#'
#' **A mixture** is used when the smaller model holds one parameter at the end of its range.
#' Examples are no cure, no frailty, a Gompertz `alpha` of 0, and `lambda = 0` when `lambda` cannot
#' be negative. The reference is then an equal mixture of chi-squared distributions with k - 1 and k
#' degrees of freedom. For k = 1, that halves the usual p-value.
#'
#' **Simulation** is used when neither of those can be trusted:
#' * The information matrix is singular under the smaller model. This happens at `delta = 0`, where
#'   a change in `delta` looks just like a change in `beta`.
#' * A parameter has no value under the smaller model. Examples are `m` without a series, and the
#'   effect of a covariate on the cured share when nobody is cured.
#' * The larger model estimates a whole-number `m`, or the `lambda` of a series other than the
#'   geometric and the logarithmic. As `lambda` grows, such a model comes back close to the one
#'   without a series, so its likelihood often has a second peak.
#' * The test is of `lambda` and the larger model has another shape parameter, or the larger model
#'   estimates `delta` and another shape parameter. The data can then hardly tell the two apart.
#' * The larger model has a frailty that no rows share, and more than three parameters besides its
#'   effects. Such a frailty is one more shape parameter.
#' * Two parameters are on a boundary at once, or the smaller fit itself ended on a boundary or on a
#'   ridge.
#'
#' @section Simulated p-values:
#' Samples are drawn from the smaller fit, with the covariates, truncation and censoring of the
#' data, as by [lps_boot()]. Both models are fitted to each sample. `"simulated: 12 of 999"` means
#' that 12 of 999 samples gave a statistic at least as large as that of the data, and the p-value is
#' then (12 + 1) / (999 + 1). With `bhazard`, each row keeps its background hazard for all its life.
#'
#' The simulation stops early when the answer is plain. With the default `replicates`, it stops when
#' 50 samples have reached the statistic, and the p-value is 50 over the number drawn (Besag and
#' Clifford, 1991). It also stops if none of the first 199 samples does. The p-value is then given
#' as 0.005, and the true one may be far smaller. Both limits grow in proportion to `replicates`.
#' Near 0.05, the default has a Monte Carlo standard error of 0.007.
#'
#' Nothing can be simulated for fractional weights. Nor can it under cumulative exposure, or under a
#' frailty with several rows for each unit. Such a test uses chi-squared or the mixture, with a
#' warning.
#'
#' The samples come from a random stream of their own, with a fixed seed. So the same data always
#' give the same p-value, and your random stream is left as it was. A long simulation shows its
#' progress and can be interrupted.
#'
#' @section Robust fits:
#' A likelihood ratio cannot use robust standard errors. For robust fits, `statistic` is the Wald
#' statistic of the added effects in the larger fit. Robust fits that differ in anything but their
#' effects give an error.
#'
#' @param object,... One or more results of [lps_fit()].
#' @param test `"Chisq"` or `"LRT"`, which are the same test. `"none"` gives the statistics without
#'   p-values.
#' @param replicates The largest number of samples to draw for a simulated p-value. With 0, nothing
#'   is drawn: such a test uses chi-squared or the mixture, with a warning.
#' @return A data frame with a row for each fit. Its columns are `model`, `df` (the number of
#'   parameters), `logLik`, `statistic`, `p_value` and `reference`.
#' @references Self, S. G. and Liang, K.-Y. (1987). Asymptotic properties of maximum likelihood
#'   estimators and likelihood ratio tests under nonstandard conditions. *Journal of the American
#'   Statistical Association*, 82, 605-610.
#'
#'   Besag, J. and Clifford, P. (1991). Sequential Monte Carlo p-values. *Biometrika*, 78, 301-304.
#' @seealso [lps_anova-size] has the measured size of each test between named models.
#'   [drop1.lps_fit()] tests each term with the others kept.
#' @examples
#' # Does a power series improve on Lindley's distribution?
#' lindley <- lps_fit(bladder_remission, "lindley")
#' anova(lindley, lps_fit(bladder_remission, "lindleylog"))
#' anova(lindley, lps_fit(bladder_remission, "lindleypois"))
#'
#' # The terms of a regression, in order
#' anova(lps_fit(time ~ smoke + poverty, "weibull", weaning))
#' @importFrom stats anova
#' @export
anova.lps_fit <- function(object, ..., test = c("Chisq", "LRT", "none"), replicates = 999) {
  test <- check_choice(test, c("Chisq", "LRT", "none"), "test")
  replicates <- check_count(replicates, "replicates", least = 0, most = most_reps)
  others <- list(...)
  stray <- which(nzchar(names(others)) & !vapply(others, inherits, NA, "lps_fit"))
  do.call(warn_unused, others[stray])
  fits <- unname(c(list(object), others[!seq_along(others) %in% stray]))
  fits <- in_same_clusters(lapply(fits, check_usable, "..."))
  for (fit in fits) check_comparable(fit, fits[[1]])
  if (test == "none") replicates <- NULL
  table <- if (length(fits) == 1) sequential_tests(object) else nested_tests(fits, replicates)
  if (test == "none") table[c("p_value", "reference")] <- NULL
  table
}

# Without a frailty, clusters leave the likelihood alone. So beside a fit with one, a fit may lack
# them, or have taken robust errors from them. Likewise a fit that had no use for `id` may lack it.
in_same_clusters <- function(fits) {
  frail <- Find(function(fit) has_frailty(fit$model) && !is_robust(fit), fits)
  id <- Find(length, lapply(fits, function(fit) fit$data[["id"]]))
  lapply(fits, function(fit) {
    if (has_frailty(fit$model)) return(fit)
    if (!is.null(frail)) {
      fit$data$cluster <- frail$data$cluster
      fit$robust <- fit$data$robust <- NULL
    }
    if (is.null(fit$data[["id"]]) && !is_robust(fit)) fit$data$id <- id
    fit
  })
}

nested_tests <- function(fits, replicates) {
  fits <- fits[order(coefficient_counts(fits))]
  tests <- Map(nested_test, fits[-length(fits)], fits[-1], list(replicates))
  test_table(vapply(fits, fit_label, ""), fits, tests)
}

coefficient_counts <- function(fits) lengths(lapply(fits, `[[`, "coefficients"))

# Each of `tests` is that of one fit against the fit before.
test_table <- function(labels, fits, tests) {
  column <- function(name, none) c(none, vapply(tests, `[[`, none, name))
  list2DF(list(
    model = labels, df = coefficient_counts(fits), logLik = vapply(fits, `[[`, 0, "loglik"),
    statistic = column("statistic", NA_real_), p_value = column("p_value", NA_real_),
    reference = column("reference", "")
  ))
}

fit_label <- function(fit, terms = attr(fit$data$design$terms, "term.labels")) {
  sides <- lapply(fit$data$design$anc, function(recipe) attr(recipe$terms, "term.labels"))
  extra <- c(
    if (choice_of(fit$model, "effect") != "beta") paste(fit$model$effect, "effect"),
    if (has_cure(fit$model)) paste(fit$model$cure, "cure"),
    if (has_frailty(fit$model)) paste(fit$model$frailty, "frailty"),
    sprintf("%s ~ %s", names(sides), vapply(sides, paste, "", collapse = " + "))
  )
  paste(c(
    paste0(fit$model$name, if (length(terms)) paste(" ~", paste(terms, collapse = " + "))), extra
  ), collapse = ", ")
}

check_comparable <- function(fit, first) {
  if (fit$method != "mle") {
    fail("anova() needs fits by maximum likelihood, but one has `method = \"", fit$method, "\"`.")
  }
  if (is_robust(fit) != is_robust(first)) {
    fail("Only some of the fits have robust errors; give them all the same `robust` and cluster().")
  }
  if (!identical(unname(fit$data[row_fields]), unname(first$data[row_fields]))) {
    fail("The fits are to different data (rows dropped for NA count), so they cannot be compared.")
  }
}

# The `statistic`, and its `p_value` and `reference` unless `replicates` is NULL.
nested_test <- function(smaller, larger, replicates) {
  added <- diff(coefficient_counts(list(smaller, larger)))
  null <- if (added > 0) null_model(smaller, larger)
  if (is.null(null)) {
    fail(
      "The fit \"", fit_label(smaller), "\" is not nested in \"", fit_label(larger),
      "\"; compare them by AIC, with lps_compare()."
    )
  }
  if (is_robust(larger)) {
    return(chi_squared_test(robust_nested_test(smaller, larger)[1], added, "Wald"))
  }
  if (is_lower(larger, smaller)) {
    fail("The larger fit is the lower, so it is a local maximum; refit it without `start`.")
  }
  statistic <- ratio_statistics(smaller$loglik, larger$loglik)
  df <- if (length(on_boundary(null, larger))) added - 1:0 else added
  usual <- chi_squared_test(statistic, df)
  if (is.null(replicates) || is_regular(null, smaller, larger)) return(usual)
  obstacle <- if (replicates == 0) "`replicates` is 0" else simulation_obstacle(smaller, larger)
  if (is.null(obstacle)) return(simulated_test(smaller, larger, statistic, replicates))
  warn(
    "The p-value for \"", fit_label(larger), "\" is only a guide. That test has no chi-squared ",
    "distribution, and was not simulated, since ", obstacle, "."
  )
  usual
}

rounding_of <- function(loglik) 1e-8 + 1e-12 * abs(loglik)

# A fit on a ridge stops a little short of the height that the ridge tends to.
is_lower <- function(larger, smaller) {
  slack <- if (larger$status == "limit") 0.05 else 500 * rounding_of(larger$loglik)
  larger$loglik < smaller$loglik - slack
}

ratio_statistics <- function(smaller, larger) {
  statistics <- 2 * (larger - smaller)
  replace(statistics, which(statistics < rounding_of(larger)), 0)
}

# Two values of `df` stand for their equal mixture.
chi_squared_test <- function(statistic, df, name = "chi-squared") {
  if (length(df) > 1) name <- "mixture"
  tail <- mean(stats::pchisq(statistic, df, lower.tail = FALSE))
  list(
    statistic = statistic, p_value = if (isTRUE(statistic == 0)) 1 else tail,
    reference = paste0(name, ", ", paste(df, collapse = " and "), " df")
  )
}
