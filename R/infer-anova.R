#' Likelihood-ratio tests of nested fits
#'
#' Tests each fit against the next smaller one. The fits must be by maximum likelihood, to the same
#' data, and nested; they are put in order of size.
#'
#' Where the smaller model lies on the boundary of the larger (no cure, `lambda = 0` with a fixed
#' system, `delta = 0`, or a Gompertz `alpha = 0`), the statistic follows an equal mixture of
#' chi-squared laws with k - 1 and k degrees of freedom, k being the number of parameters added. For
#' k = 1 that halves the usual p-value. With two boundaries at once the same mixture is used, and is
#' conservative. If the larger model estimates `m` and the smaller has no series, `m` has no value
#' under the null, and the p-value is only a guide.
#'
#' For one fit, the terms of its formula are added one by one, first to last, on the fit's own rows.
#'
#' A likelihood ratio cannot use robust errors. For robust fits, `statistic` is therefore Wald's, of
#' the added effects in the larger fit; fits that differ in any other way are refused.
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
  sides <- lapply(fit$data$design$anc, function(recipe) attr(recipe$terms, "term.labels"))
  extra <- c(
    if (choice_of(fit$model, "effect") != "beta") paste(fit$model$effect, "effect"),
    if (has_cure(fit$model)) paste(fit$model$cure, "cure"),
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

ratio_test <- function(smaller, larger) {
  added <- length(larger$coefficients) - length(smaller$coefficients)
  if (added == 0 || !nests(smaller$model, larger$model) || !covariates_nest(smaller, larger)) {
    fail(
      "The fit \"", fit_label(smaller), "\" is not nested in \"", fit_label(larger),
      "\"; compare them by AIC, with lps_compare()."
    )
  }
  if (is_robust(larger)) return(robust_nested_test(smaller, larger))
  statistic <- 2 * (larger$loglik - smaller$loglik)
  rounding <- 1e-8 + 1e-12 * abs(larger$loglik)
  if (statistic < -1e3 * rounding) {
    fail("The larger fit is the lower, so it is a local maximum; refit it without `start`.")
  }
  if (statistic < rounding) return(c(0, 1))
  on_boundary <- null_on_boundary(smaller$model, larger$model, larger$data$design$target)
  df <- if (on_boundary) added - 0:1 else added
  c(statistic, mean(stats::pchisq(statistic, df, lower.tail = FALSE)))
}

# Whether every member of the smaller model is one of the larger.
nests <- function(smaller, larger) {
  if (!identical(class(smaller), class(larger))) return(FALSE)
  if (!cure_nests(smaller, larger)) return(FALSE)
  if (!has_cure(smaller)) larger <- with_cure(larger, "none")
  if (inherits(smaller, "lps_custom")) {
    same_law <- identical(smaller$density, larger$density, ignore.environment = TRUE)
    return(same_law && fixed_values_nest(smaller, larger))
  }
  smaller <- on_stages_of(smaller, larger)
  if (is.null(smaller)) return(FALSE)
  if (has_branches(larger)) larger <- on_branch(larger, choice_of(smaller, "clock") == "inverse")
  smaller$branches <- NULL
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

# As a non-mixture cure vanishes, only Weibull's and Gompertz's laws return to themselves.
cure_nests <- function(smaller, larger) {
  if (has_cure(smaller) || !has_cure(larger)) return(identical(smaller[["cure"]], larger[["cure"]]))
  "cure" %in% larger$free && (larger$cure == "mixture" || beta_is_ratio(smaller) == "hazard")
}

# The smaller model, restated on the larger one's baseline and clock; NULL if it cannot be.
on_stages_of <- function(smaller, larger) {
  own <- choices_of(smaller)
  other <- choices_of(larger)
  if (has_branches(smaller)) return(if (has_branches(larger)) on_branch(smaller, FALSE))
  if (own$baseline != other$baseline) return(NULL)
  if (own$clock == other$clock || (has_branches(larger) && own$clock != "gompertz")) return(smaller)
  is_linear <- own$clock == "power" && isTRUE(smaller$fixed["alpha"] == 1)
  if (is_linear && other$clock %in% family_names$with_rate) with_fixed(smaller, c(alpha = 0))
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

null_on_boundary <- function(smaller, larger, targets) {
  if (has_cure(larger) && !has_cure(smaller)) return(TRUE)
  if (inherits(larger, "lps_custom")) {
    held <- smaller$fixed[larger$free]
    return(any(held == larger$lower[larger$free] | held == larger$upper[larger$free], na.rm = TRUE))
  }
  one_sided <- larger$system != "either" && !"lambda" %in% targets
  bounded <- c(if (one_sided) "lambda", "delta", "alpha", "cure")
  any(on_stages_of(smaller, larger)$fixed[intersect(bounded, larger$free)] == 0, na.rm = TRUE)
}

# The smaller fit's linear predictors must all be within the larger one's reach.
covariates_nest <- function(smaller, larger) {
  ones <- rep(1, length(smaller$data$time))
  # No parameter absorbs a constant in a time, hazard or odds ratio.
  has_intercept <- function(target) !target %in% c("time", "hazard", "odds")
  columns <- function(fit, target) {
    own <- acts_on(fit$model, fit$data) == target
    if (!any(own)) return(list(free = NULL, offset = 0))
    covariates <- fit$data$covariates[, own, drop = FALSE]
    held <- intersect(names(fit$held), colnames(covariates))
    centre <- fit$data$design$centre[own] * has_intercept(target)
    standard <- scale(covariates, centre, fit$data$design$scale[own])
    list(
      free = standard[, !colnames(covariates) %in% held, drop = FALSE],
      offset = covariates[, held, drop = FALSE] %*% as.double(fit$held[held])
    )
  }
  targets <- union(acts_on(smaller$model, smaller$data), acts_on(larger$model, larger$data))
  all(vapply(targets, function(target) {
    small <- columns(smaller, target)
    large <- columns(larger, target)
    wanted <- cbind(small$free, ones * (small$offset - large$offset))
    reach <- cbind(ones * has_intercept(target), large$free)
    max(abs(qr.resid(qr(reach), wanted))) < 1e-7
  }, NA))
}
