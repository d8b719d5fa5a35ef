# Answers from a comparison: averaged with the AIC weights, with limits that allow for the choice.

is_comparison <- function(object) inherits(object, "lps_comparison")

# The `fits` that an object stands for, best first, with their `weights` and `excess` of AIC.
weighted_fits <- function(object, name = "object") {
  if (!is_comparison(object)) return(list(fits = list(check_usable(object, name))))
  if (!all(c("model", "AIC", "weight") %in% names(object))) {
    fail("`", name, "` must keep its columns `model`, `AIC` and `weight`.")
  }
  rows <- which(is.finite(object$AIC) & object$model %in% names(Filter(length, object$fits)))
  rows <- rows[order(object$AIC[rows])]
  if (!length(rows)) fail("`", name, "` has no fitted model.")
  excess <- object$AIC[rows] - object$AIC[rows[1]]
  # Far behind the model that once led the table, the weights have underflowed.
  weights <- if (object$weight[rows[1]] > 1e-290) object$weight[rows] else exp(-excess / 2)
  kept <- weights > least_weight * sum(weights)
  list(
    fits = lapply(object$fits[object$model[rows[kept]]], check_usable, name),
    weights = weights[kept] / sum(weights[kept]), excess = excess[kept]
  )
}

# A model that the data rule out should not make the average infinite.
least_weight <- 1e-6

# The table of answer(fits, level), for a list of results of weighted_fits(). `fits` has one fit
# from each, and a `level` of NULL asks for no limits.
#
# Treating the model as one more parameter, with AIC in the place of the deviance, gives the union
# of the models' intervals, each at the cut-off less its excess.
over_models <- function(sets, level, answer) {
  choices <- expand.grid(lapply(sets, function(set) seq_along(set$fits)))
  picked <- function(part) Map(function(set, k) set[[part]][k], sets, choices)
  fits <- .mapply(list, unname(picked("fits")), NULL)
  if (length(fits) == 1) return(answer(fits[[1]], level))
  room <- max(vapply(fits[[1]], student_cutoff, 0, level)) - Reduce(`+`, picked("excess"))
  tables <- Map(function(fits, room) answer(fits, if (room > 0) stats::pchisq(room, 1)), fits, room)
  names(tables) <- do.call(paste, c(lapply(picked("fits"), names), sep = " with "))
  if (length(unique(vapply(tables, nrow, 0L))) > 1) {
    fail("The models' answers differ in length. If only some have covariates, give `newdata`.")
  }
  averaged_table(tables, Reduce(`*`, picked("weights")))
}

# The cut-off at which a normal regression's profile interval is Student's, with an observation for
# each failure. It is held below 50, where a level would round to 1.
student_cutoff <- function(fit, level) {
  failures <- failure_weights(fit$data)
  size <- length(fit$coefficients)
  left <- max(1, sum(if (is_robust(fit)) failures > 0 else failures) - size)
  cutoff <- (left + size) * log1p(stats::qf(level, 1, left) / left)
  max(min(cutoff, 50), stats::qchisq(level, 1))
}

averaged_table <- function(tables, weights) {
  table <- tables[[1]]
  column <- function(name) Filter(Negate(is.null), lapply(tables, `[[`, name))
  estimates <- column("estimate")
  table$estimate <- Reduce(`+`, Map(`*`, estimates, weights))
  known <- is.finite(estimates[[1]])
  spoiling <- names(Filter(function(one) any(known & !is.finite(one)), estimates))
  if (length(spoiling)) {
    warn("The average is not finite, because the estimate is not under ", quoted(spoiling), ".")
  }
  if (is.null(table[["lower"]])) return(table)
  lower <- do.call(pmin, c(unname(column("lower")), na.rm = TRUE))
  upper <- do.call(pmax, c(unname(column("upper")), na.rm = TRUE))
  silent <- names(Filter(function(one) any(is.na(one) & !is.na(lower)), column("lower")))
  if (length(silent)) warn("The limits leave out the models that have none: ", quoted(silent), ".")
  # Models beyond the cut-off can pull the average outside.
  table$lower <- ifelse(is.na(table$estimate), lower, pmin(lower, table$estimate))
  table$upper <- ifelse(is.na(table$estimate), upper, pmax(upper, table$estimate))
  table
}
