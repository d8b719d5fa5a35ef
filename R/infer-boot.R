#' Bootstrap a fit
#'
#' `lps_boot()` fits a model again to many samples that resemble its data. The spread of those
#' estimates gives standard errors and confidence intervals, for any estimator. The parametric
#' bootstrap also gives goodness-of-fit p-values that allow for the estimation of the parameters.
#'
#' Each refit uses the estimator and the fixed values of the original fit. If that fit was given
#' `start`, each refit is a local search that starts from its estimates.
#'
#' @section The parametric bootstrap:
#' `type = "parametric"` draws new lifetimes from the fitted model. Each unit keeps its covariates,
#' its entry time and its time of right truncation. A row with weight w counts as w units. Rows that
#' were split in time, as by [survival::survSplit()], are joined again.
#'
#' The new lifetimes are then censored as the data were:
#' * **Right censoring.** A unit that was censored keeps its censoring time. A unit that failed
#'   draws a later censoring time from the Kaplan-Meier estimate of the censoring distribution.
#' * **Left and interval censoring.** A new lifetime gets the inspection times of an observed unit
#'   that lived about as long.
#' * **A cured unit** that nothing else censors is censored at the last time in its sample.
#' * **A life test** that stops or withdraws units at failures needs its `plan`. Each sample is then
#'   a new run of that test. You get a warning if the data do not follow the plan.
#'
#' The first two rules assume that censoring does not depend on the covariates or the entry times.
#'
#' Under a shared frailty, each cluster draws a new frailty. With covariates that change in time,
#' each start-stop row is drawn by itself, as a unit that enters at its start.
#'
#' Some fits have no parametric bootstrap, and need `type = "rows"`. They are fits with `bhazard`,
#' with sampling weights, with `cluster()` but no frailty, with cumulative exposure, or with a
#' frailty and several rows for each unit.
#'
#' @section Resampling the rows:
#' `type = "rows"` draws the observations with replacement. It takes any kind of data, and it does
#' not assume that the model is right. It is the default for fits with robust errors, with
#' `cluster()`, or with cumulative exposure.
#'
#' With `cluster()` it draws whole clusters, and with `id` whole units. A row with weight w counts
#' as w observations. A row with a sampling weight counts as one, and keeps its weight.
#'
#' Weights that are counts must be whole numbers. Their sum may be at most 5e7 for the parametric
#' type, and 2^31 - 1 for rows.
#'
#' @section Goodness of fit:
#' The parametric bootstrap computes the distances `KS`, `W_star` and `A_star` of [lps_gof()]
#' between each sample and its own fit. If k of B samples are at least as far from their fits as the
#' data are from theirs, the p-value is (k + 1) / (B + 1). A small p-value is evidence against the
#' model.
#'
#' The samples are not rounded. Coarsely rounded data can therefore get a small p-value even if the
#' model is right. There are no such tests under left or interval censoring.
#'
#' @section Samples that give no regular fit:
#' Some samples cannot be fitted, such as one without events. They are left out of every figure. A
#' warning gives their number, and `print()` gives the causes.
#'
#' Refits with the status `"boundary"` or `"limit"` are kept. A `"limit"` refit has estimates at the
#' edge of the search region. A few such refits can dominate the standard errors, so `vcov()` warns
#' of them. Percentile intervals suffer much less.
#'
#' If a parameter's true value is on a boundary, no bootstrap interval has its stated coverage. Use
#' the profile interval of [confint.lps_fit()] there.
#'
#' `"gengamma"` has two branches, which meet at the lognormal distribution, and its parameters mean
#' different things on each. A refit that falls on the other branch counts as a `"limit"`. It gets
#' the estimates of the lognormal edge: `beta` and `kappa` are `Inf`, and `alpha` and any effects on
#' `beta` are 0. Its distribution and its distances are those that were really found.
#'
#' @inheritSection lps_study Workers, seeds and progress
#' @param fit A result of [lps_fit()].
#' @param reps The number of samples. It may be at most 1e6, with at most 1e11 values in all.
#' @param type `"parametric"` draws from the fitted model, and `"rows"` from the data.
#' @param plan For the parametric type, the [lps_plan()] of the life test that gave the data.
#' @inheritParams lps_study
#' @return An object of class `lps_boot`, for which [lps_boot-methods] lists the methods. It is a
#'   plain list with these parts:
#'   * `estimates`: a matrix with a row for each sample. The row is `NA` if the refit failed.
#'   * `status`: the status of each refit.
#'   * `failures`: how many refits failed, by cause.
#'   * `gof`: a data frame with each `statistic`, its observed `value`, its `p_value`, and the Monte
#'     Carlo standard error `p_value_se`. It is `NULL` where there are no such tests.
#'   * `workings`: each refit's parameters in the package's internal form, for [lps_interval()].
#'   * `fit`, `type` and `plan`: as given.
#' @references Davison, A. C. and Hinkley, D. V. (1997). *Bootstrap Methods and their Application*.
#'   Cambridge University Press.
#' @examples
#' # Standard errors, intervals and tests of fit
#' boot <- lps_boot(lps_fit(aircon, "lindleylog"), reps = 199, seed = 1)
#' boot
#'
#' # Intervals for least-squares estimates, without trusting the model
#' by_squares <- lps_fit(bank_waiting, "powerlindley", method = "ls")
#' confint(lps_boot(by_squares, 199, type = "rows", seed = 1))
#' @export
lps_boot <- function(fit, reps = 999, type = c("parametric", "rows"), seed = NULL, plan = NULL) {
  if (missing(fit)) fail("`fit`, a result of lps_fit(), is missing.")
  check_usable(fit, "fit")
  reps <- check_count(reps, "reps", most = most_reps)
  is_grouped <- !is.null(fit$data$cluster) || needs_later_covariates(fit)
  if (missing(type) && is.null(plan) && (is_robust(fit) || is_grouped)) type <- "rows"
  type <- check_choice(type, c("parametric", "rows"), "type")
  n <- resample_size(fit$data, type, fit$model)
  check_workload(reps * n, "`reps` and the data")
  if (!is.null(plan)) check_boot_plan(plan, fit, type, n)
  tested <- type == "parametric" && is.null(distance_obstacle(fit$data))
  job <- list(fit = fit, type = type, tested = tested, plan = plan)
  # The call can hold the data a second time, or a whole environment.
  job$fit$call <- NULL
  table <- join_tables(with_seed(seed, run_chunks(
    plan_chunks(n, reps), boot_chunk, job, Filter(is.function, unclass(fit$model))
  )))
  parts <- list(
    estimates = names(fit$coefficients), workings = names(fit$working),
    distances = if (tested) tested_statistics
  )
  values <- sapply(names(parts), function(part) {
    own <- table$values[, rep(names(parts), lengths(parts)) == part, drop = FALSE]
    `colnames<-`(own, parts[[part]])
  }, simplify = FALSE)
  failures <- count_causes(table$causes)
  if (length(failures)) {
    warn(
      sum(failures), " of ", counted(reps, "replicate"), " failed, and enter no figure. ",
      if (length(failures) > 1) "Most often: ", names(failures)[1]
    )
  }
  structure(
    list(
      format = format_version, fit = fit, type = type, estimates = values$estimates,
      status = table$status, failures = failures,
      gof = if (tested) test_fit(fit, unname(values$distances)), plan = plan,
      workings = values$workings
    ),
    class = "lps_boot"
  )
}

tested_statistics <- c("KS", "W_star", "A_star")

distances_of <- function(fit) {
  distances <- fit_distances(fit)
  if ("tested_KS" %in% names(distances)) distances[["KS"]] <- distances[["tested_KS"]]
  distances[tested_statistics]
}

# A table whose values are the coefficients, the working parameters, and the distances if the fit is
# `tested`.
boot_chunk <- function(chunk, job) {
  fit <- job$fit
  samples <- switch(job$type,
    rows = resample_rows(fit, chunk$size),
    parametric = resample_model(fit, chunk$size, job$plan)
  )
  found <- refit_columns(samples, list(
    model = fit$model, method = fit$method, held = fit$held,
    start = if (fit$search == "local") fit$coefficients
  ))
  workings <- matrix(fit$working, length(fit$working), chunk$size)
  rownames(workings) <- names(fit$working)
  refitted <- intersect(names(fit$working), rownames(found$working))
  workings[refitted, ] <- found$working[refitted, ]
  distances <- matrix(NA_real_, job$tested * length(tested_statistics), chunk$size)
  for (i in which(job$tested & found$status != "failed")) {
    sample <- found$samples[[i]]
    if (identical(sample$upper, sample$time)) sample["upper"] <- list(NULL)
    distances[, i] <- distances_of(list(model = fit$model, working = workings[, i], data = sample))
  }
  as_refit_table(found, rbind(found$coefficients, workings, distances))
}

test_fit <- function(fit, simulated) {
  observed <- unname(distances_of(fit))
  usable <- colSums(!is.na(simulated))
  # In a tiny sample a statistic can be a constant, but for rounding.
  reached <- rowSums(t(simulated) >= observed * (1 - 1e-9), na.rm = TRUE)
  p_value <- ifelse(usable > 0 & !is.na(observed), (reached + 1) / (usable + 1), NA_real_)
  data.frame(
    statistic = tested_statistics, value = observed, p_value = p_value,
    p_value_se = sqrt(p_value * (1 - p_value) / usable)
  )
}
