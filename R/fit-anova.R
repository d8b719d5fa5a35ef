#' Likelihood-ratio tests of nested fits
#'
#' Tests each fit against the next smaller one. The fits must be by maximum likelihood, to the same
#' data, and nested; they are put in order of size.
#'
#' Where the smaller model lies on the boundary of the larger (`lambda = 0` with a fixed system, or
#' `delta = 0`), the statistic follows an equal mixture of chi-squared laws with k - 1 and k degrees
#' of freedom, k being the number of parameters added. For k = 1 that halves the usual p-value. With
#' two boundaries at once the same mixture is used, and is conservative. If the larger model
#' estimates `m` and the smaller has no series, `m` has no value under the null, and the p-value is
#' only a guide.
#'
#' For one fit, the terms of its formula are added one by one, first to last, on the fit's own rows.
#'
#' @param object,... One or more results of [lps_fit()].
#' @param test `"Chisq"` or `"LRT"`, which are the same test; `"none"` leaves out `p_value`.
#' @return A data frame with the columns `model`, `df` (the number of parameters), `logLik`,
#'   `statistic` and `p_value`.
#' @seealso [drop1.lps_fit()]
#' @examples
#' anova(lps_fit(aircon, "lindley"), lps_fit(aircon, "lindleylog"))
#' anova(lps_fit(time ~ smoke + poverty, "weibull", weaning))
#' @importFrom stats anova
#' @export
anova.lps_fit <- function(object, ..., test = c("Chisq", "LRT", "none")) {
  test <- check_choice(test, c("Chisq", "LRT", "none"), "test")
  others <- list(...)
  stray <- which(nzchar(names(others)) & !vapply(others, inherits, NA, "lps_fit"))
  do.call(warn_unused, others[stray])
  fits <- unname(c(list(object), others[!seq_along(others) %in% stray]))
  for (fit in fits) check_comparable(check_usable(fit, "..."), object)
  table <- if (length(fits) == 1) sequential_tests(object) else nested_tests(fits)
  if (test == "none") table$p_value <- NULL
  table
}

nested_tests <- function(fits) {
  df <- vapply(fits, function(fit) length(fit$coefficients), 0L)
  fits <- fits[order(df)]
  tests <- mapply(ratio_test, fits[-length(fits)], fits[-1])
  data.frame(
    model = vapply(fits, fit_label, ""), df = sort(df), logLik = vapply(fits, `[[`, 0, "loglik"),
    statistic = c(NA, tests[1, ]), p_value = c(NA, tests[2, ])
  )
}

fit_label <- function(fit, terms = attr(fit$data$design$terms, "term.labels")) {
  paste0(fit$model$name, if (length(terms)) paste(" ~", paste(terms, collapse = " + ")))
}

check_comparable <- function(fit, first) {
  if (fit$method != "mle") {
    fail("anova() needs fits by maximum likelihood, but one has `method = \"", fit$method, "\"`.")
  }
  if (!identical(unname(fit$data[row_fields]), unname(first$data[row_fields]))) {
    fail("The fits are to different data (rows dropped for NA count), so they cannot be compared.")
  }
}

ratio_test <- function(smaller, larger) {
  added <- length(larger$coefficients) - length(smaller$coefficients)
  if (added == 0 || !nests(smaller$model, larger$model) || !covariates_nest(smaller, larger)) {
    fail(
      "The fit \"", fit_label(smaller), "\" is not nested in \"", fit_label(larger),
      "\"; compare them by AIC, with lps_compare()."
    )
  }
  statistic <- 2 * (larger$loglik - smaller$loglik)
  rounding <- 1e-8 + 1e-12 * abs(larger$loglik)
  if (statistic < -1e3 * rounding) {
    fail("The larger fit is the lower, so it is a local maximum; refit it without `start`.")
  }
  if (statistic < rounding) return(c(0, 1))
  df <- if (null_on_boundary(smaller$model, larger$model)) added - 0:1 else added
  c(statistic, mean(stats::pchisq(statistic, df, lower.tail = FALSE)))
}

# Whether every member of the smaller model is one of the larger.
nests <- function(smaller, larger) {
  if (!identical(class(smaller), class(larger))) return(FALSE)
  if (inherits(smaller, "lps_custom")) {
    same_law <- identical(smaller$density, larger$density, ignore.environment = TRUE)
    return(same_law && fixed_values_nest(smaller, larger))
  }
  choices <- describe_model(smaller)
  if (is.na(choices$series) || series_is_off(smaller)) {
    # Then the larger model's series only needs to be able to vanish.
    m <- if (larger$series == "pascal") 1 else larger$fixed["m"][[1]]
    smaller <- with_fixed(smaller, c(m = m))
  } else if (!series_nests(smaller, larger)) {
    return(FALSE)
  }
  choices$generator %in% c(NA, larger$generator) && fixed_values_nest(smaller, larger)
}

series_is_off <- function(model) isTRUE(model$fixed["lambda"] == 0) && model$series != "pascal"

series_nests <- function(smaller, larger) {
  signed <- smaller$system == "either" || isTRUE(smaller$fixed["lambda"] < 0)
  same_side <- smaller$system == larger$system && (!signed || !"lambda" %in% larger$free)
  smaller$series == larger$series && (larger$system == "either" || same_side)
}

fixed_values_nest <- function(smaller, larger) {
  all(smaller$free %in% larger$free) &&
    isTRUE(all(smaller$fixed[names(larger$fixed)] == larger$fixed))
}

null_on_boundary <- function(smaller, larger) {
  if (inherits(larger, "lps_custom")) {
    held <- smaller$fixed[larger$free]
    return(any(held == larger$lower[larger$free] | held == larger$upper[larger$free], na.rm = TRUE))
  }
  bounded <- intersect(c(if (larger$system != "either") "lambda", "delta"), larger$free)
  any(smaller$fixed[bounded] == 0, na.rm = TRUE)
}

# The smaller fit's linear predictors must all be within the larger one's reach.
covariates_nest <- function(smaller, larger) {
  ones <- rep(1, length(smaller$data$time))
  columns <- function(fit, target) {
    own <- column_targets(fit$data) == target
    if (!any(own)) return(list(free = NULL, offset = 0))
    covariates <- fit$data$covariates[, own, drop = FALSE]
    held <- intersect(names(fit$held), colnames(covariates))
    standard <- scale(covariates, fit$data$design$centre[own], fit$data$design$scale[own])
    list(
      free = standard[, !colnames(covariates) %in% held, drop = FALSE],
      offset = covariates[, held, drop = FALSE] %*% as.double(fit$held[held])
    )
  }
  all(vapply(union(column_targets(smaller$data), column_targets(larger$data)), function(target) {
    small <- columns(smaller, target)
    large <- columns(larger, target)
    wanted <- cbind(small$free, ones * (small$offset - large$offset))
    max(abs(qr.resid(qr(cbind(ones, large$free)), wanted))) < 1e-7
  }, NA))
}
