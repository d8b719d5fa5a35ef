#' Bootstrap a fit
#'
#' Refits a model to samples like its data, with the fit's own estimator and fixed values. This
#' gives standard errors and intervals for every estimator, and goodness-of-fit p-values that allow
#' for the estimation. A fit that was given `start` is refitted locally, from its estimates.
#'
#' @section The two types:
#' `"parametric"` draws times from the fitted model: at each row's covariates, beyond its entry
#' time, and as often as its weight says. With right censoring, a censored row keeps its censoring
#' time, and a row that failed draws one from the Kaplan-Meier estimate of the censoring times
#' beyond its failure. That assumes censoring independent of the covariates and entry times. Left
#' and interval censoring are refused, since the data do not say when else a unit would have been
#' inspected; so is `bhazard`, which is known only at the observed times. With `rtrunc`, each time
#' is drawn below its own. A cured unit is censored, at the last time of the sample if not before.
#'
#' Where the data come from a life test, give its `plan`. Each replicate is then a new run of that
#' test on the same number of units, in place of the censoring above, which does not suit a test
#' that stops or withdraws units at failures. There is a warning if the data do not follow the plan.
#'
#' `"rows"` draws the observations with replacement, and a row of weight w counts as w of them. It
#' takes any censoring, and does not assume that the model is right.
#'
#' With `cluster()`, it draws whole clusters. Under sampling weights a row is one unit, and keeps
#' its weight. Neither has a parametric bootstrap, and `"rows"` is the default for any robust fit.
#'
#' Other weights must be whole with a sum of at most 5e7 (`"parametric"`) or 2^31 - 1 (`"rows"`).
#'
#' @section Goodness of fit:
#' The parametric bootstrap also computes `KS`, `W_star` and `A_star` of [lps_gof()] for each
#' replicate, against that replicate's own fit, under any censoring and covariates. If k of B
#' replicates reach the observed value, the p-value is (k + 1) / (B + 1). The replicates are not
#' rounded, so coarsely rounded data get small p-values for that reason alone.
#'
#' @section Replicates that are not regular:
#' Failed replicates, such as a resample with no events, are left out of every figure; one warning
#' gives their number, and `print()` the causes. `"boundary"` and `"limit"` replicates are kept. The
#' latter lie at the edge of the search region and can rule `vcov()`, which then warns; percentile
#' intervals bear a few of them. If the true value is on a boundary, no bootstrap interval has its
#' nominal coverage: prefer the profile interval of [confint.lps_fit()].
#'
#' A replicate of `"gengamma"` may fall on the other branch, where the parameters mean something
#' else. It counts as a `"limit"`, with the estimates of the lognormal edge that it has crossed:
#' `beta` and `kappa` are `Inf`, and `alpha` and any effects on `beta` are 0. Its distribution, and
#' so its test statistics, are those that were found.
#'
#' @inheritSection lps_study Workers, seeds and progress
#' @param fit A result of [lps_fit()].
#' @param reps The number of replicates: at most 1e6, and 1e11 values in all.
#' @param type `"parametric"` or `"rows"`; see below.
#' @param plan For the parametric type, the [lps_plan()] of the test that gave the data.
#' @inheritParams lps_study
#' @return An object of class `lps_boot`: a plain list with
#'   * `estimates`, a matrix with a row per replicate, which is `NA` for a failure;
#'   * `status`, that of each replicate, and `failures`, the count of each cause;
#'   * `gof`, a data frame with the `statistic`, its observed `value`, the `p_value` and its Monte
#'     Carlo error `p_value_se`; or `NULL` where there is no such test;
#'   * `workings`, each replicate's parameters in the internal form that gives its distribution;
#'   * `fit`, `type` and `plan`.
#'
#'   See [lps_boot-methods].
#' @references Davison, A. C. and Hinkley, D. V. (1997). *Bootstrap Methods and their Application*.
#'   Cambridge University Press.
#' @examples
#' boot <- lps_boot(lps_fit(aircon, "lindleylog"), reps = 199, seed = 1)
#' boot
#' boot$gof
#' confint(lps_boot(lps_fit(bank_waiting, "powerlindley", method = "ls"), 199, "rows", seed = 1))
#' @export
lps_boot <- function(fit, reps = 999, type = c("parametric", "rows"), seed = NULL, plan = NULL) {
  if (missing(fit)) fail("`fit`, a result of lps_fit(), is missing.")
  check_usable(fit, "fit")
  reps <- check_count(reps, "reps", most = most_reps)
  if (missing(type) && is.null(plan) && (is_robust(fit) || !is.null(fit$data$cluster))) {
    type <- "rows"
  }
  type <- check_choice(type, c("parametric", "rows"), "type")
  n <- resample_size(fit$data, type)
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
