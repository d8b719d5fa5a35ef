#' Competing causes of failure
#'
#' A unit can often fail in several ways, and the first failure hides the others. Give [lps_fit()]
#' the response `Surv(time, cause)`, where `cause` is a factor whose first level means censored. It
#' then fits one law to the hazard of each cause.
#'
#' `model` may be one model for all causes, or a list named by cause. `fixed` and `start` may also
#' be lists named by cause. All other arguments apply to every cause. A cause with no events is left
#' out, with a warning.
#'
#' @section The fit:
#' The result has the class `lps_causes`. Its element `causes` is a list with an ordinary fit for
#' each cause, in which the other causes count as censoring. Its `status` is the worst of theirs.
#' Coefficients are named like `death:age`. With robust errors, `vcov()` includes the covariances
#' between causes.
#'
#' [predict.lps_causes()] and [plot.lps_causes()] combine the causes. `anova()`, `drop1()` and
#' `profile()` give a list with one result for each cause. [lps_boot()], [lps_bayes()], [lps_gof()]
#' and the tools of other packages take one cause at a time, as in `lps_bayes(fit$causes$death)`.
#' The best model for one cause does not depend on the others, so call [lps_compare()] for each,
#' with `Surv(time, cause == "death")`.
#'
#' @param object,x,fitted A result of [lps_fit()] with competing causes.
#' @param parm Names or numbers of coefficients; by default, all.
#' @param level Confidence level.
#' @param nsim Number of samples.
#' @param seed If given, the seed for this call; the random stream is restored afterwards.
#' @param formula.,evaluate As in [update.lps_fit()].
#' @param ... Arguments for the method of each cause's fit. For `anova()`, further fits.
#' @return As for an ordinary fit, with these differences. `residuals()` has a column for each
#'   cause. `tidy()` has a first column `cause`. Each column of `simulate()` is a `Surv` object,
#'   with the time and the cause of the first failure.
#' @examples
#' if (requireNamespace("survival", quietly = TRUE)) {
#'   patients <- transform(survival::mgus2,
#'     months = ifelse(pstat == 1, ptime, futime),
#'     cause = factor(ifelse(pstat == 1, 1, 2 * death), 0:2, c("censored", "cancer", "death"))
#'   )
#'   fit <- lps_fit(survival::Surv(months, cause) ~ sex, "weibull", patients, effect = "hazard")
#'   print(fit)
#'   plot(fit)
#'   predict(fit, data.frame(sex = "F"), type = "incidence", at = c(120, 240))
#' }
#' @name lps_causes
NULL

by_cause <- function(object, f, ...) lapply(check_format(object, "object")$causes, f, ...)

# Vectors or matrices, one after another, with each name led by its cause.
joined <- function(parts) {
  parts <- lapply(parts, as.matrix)
  whole <- do.call(rbind, unname(parts))
  rownames(whole) <- sprintf("%s:%s", rep(names(parts), vapply(parts, nrow, 0L)), rownames(whole))
  whole
}

# Of the coefficients, or with `field = "covariance"`, of their working forms; NULL if a cause has
# none.
joint_covariance <- function(causes, field) {
  blocks <- lapply(causes, `[[`, field)
  if (any(vapply(blocks, is.null, NA))) return(NULL)
  names <- rownames(joined(lapply(causes, `[[`, "coefficients")))
  of <- rep(seq_along(blocks), vapply(blocks, nrow, 0L))
  whole <- matrix(0, length(names), length(names), dimnames = list(names, names))
  # Causes are independent by the model, but not within the clusters of a robust fit.
  if (is_robust(causes[[1]])) {
    whole[] <- crossprod(do.call(cbind, lapply(causes, influence_on, field)))
  }
  for (k in seq_along(blocks)) whole[of == k, of == k] <- blocks[[k]]
  unknown <- is.na(diag(whole))
  whole[unknown, ] <- whole[, unknown] <- NA
  whole
}

# How far each cluster moves each coefficient of a robust fit.
influence_on <- function(fit, field) {
  sets <- cluster_of_rows(fit$data)
  naive <- fit$naive_covariance
  if (is.null(naive)) return(matrix(0, max(sets), length(fit$coefficients)))
  moving <- names(which(diag(naive) > 0))
  influence <- row_scores(fit, moving, sets) %*% naive[moving, , drop = FALSE]
  if (field == "covariance") return(influence)
  influence * rep(to_natural(fit$model, fit$working[colnames(naive)])$slope, each = max(sets))
}

#' @rdname lps_causes
#' @export
coef.lps_causes <- function(object, ...) {
  warn_unused(...)
  joined(by_cause(object, coef))[, 1]
}

#' @rdname lps_causes
#' @export
vcov.lps_causes <- function(object, ...) {
  warn_unused(...)
  joint_covariance(by_cause(object, identity), "vcov")
}

#' @rdname lps_causes
#' @export
logLik.lps_causes <- function(object, ...) {
  warn_unused(...)
  total <- sum(unlist(by_cause(object, `[[`, "loglik")))
  structure(total, df = length(coef(object)), nobs = nobs(object), class = "logLik")
}

#' @rdname lps_causes
#' @export
nobs.lps_causes <- function(object, ...) {
  warn_unused(...)
  object$causes[[1]]$nobs
}

#' @rdname lps_causes
#' @export
confint.lps_causes <- function(object, parm, level = 0.95, ...) {
  all <- names(coef(object))
  if (missing(parm)) parm <- all
  if (is.numeric(parm)) parm <- all[parm]
  if (!is.character(parm) || !length(parm) || !all(parm %in% all)) {
    fail("`parm` must have names or numbers of the coefficients ", ticked(all), ".")
  }
  wanted <- Map(function(fit, label) {
    names(fit$coefficients)[paste0(label, ":", names(fit$coefficients)) %in% parm]
  }, object$causes, names(object$causes))
  used <- lengths(wanted) > 0
  limits <- Map(function(fit, own) confint(fit, own, level, ...), object$causes[used], wanted[used])
  joined(limits)[parm, , drop = FALSE]
}

#' @rdname lps_causes
#' @export
summary.lps_causes <- function(object, ...) {
  causes <- by_cause(object, summary, ...)
  tables <- lapply(causes, `[[`, "coefficients")
  width <- min(vapply(tables, ncol, 0L))
  coefficients <- joined(lapply(tables, function(table) table[, seq_len(width), drop = FALSE]))
  structure(list(fit = object, causes = causes, coefficients = coefficients),
    class = "summary.lps_causes"
  )
}

print_causes <- function(fit, parts, ...) {
  weights <- row_counts(fit$causes[[1]]$data)
  if (is.null(weights)) weights <- rep(1, length(fit$cause))
  events <- tapply(weights, fit$cause, sum)
  say(paste("Competing causes, in", counted(nobs(fit), "unit")))
  for (label in names(parts)) {
    cat("\n== Cause ", quoted(label), ": ", counted(events[[label]], "event"), "\n", sep = "")
    print(parts[[label]], ...)
  }
  cat(sprintf("\n== All causes: log-likelihood %.2f", logLik(fit)))
  if (!is_robust(fit$causes[[1]])) {
    cat(sprintf(", AIC %.1f, BIC %.1f", stats::AIC(fit), stats::BIC(fit)))
  }
  cat("\n")
}

#' @rdname lps_causes
#' @export
print.lps_causes <- function(x, ...) {
  print_causes(x, x$causes, ...)
  invisible(x)
}

#' @export
print.summary.lps_causes <- function(x, ...) {
  print_causes(x$fit, x$causes, ...)
  invisible(x)
}

#' @rdname lps_causes
#' @export
residuals.lps_causes <- function(object, ...) do.call(cbind, by_cause(object, residuals, ...))

#' @rdname lps_causes
#' @export
fitted.lps_causes <- function(object, ...) {
  warn_unused(...)
  medians <- predict(object, type = "quantile", interval = "none")$estimate
  if (length(medians) > 1) return(medians)
  stats::napredict(object$na.action, rep(medians, length(object$cause)))
}

#' @rdname lps_causes
#' @export
simulate.lps_causes <- function(object, nsim = 1, seed = NULL, ...) {
  check_seed(seed)
  state <- seed_attribute(seed)
  latent <- with_seed(seed, by_cause(object, simulate, nsim, ...))
  samples <- lapply(names(latent[[1]]), function(name) {
    times <- do.call(cbind, lapply(latent, `[[`, name))
    first <- max.col(-times, "first")
    time <- times[cbind(seq_along(first), first)]
    structure(cbind(time, status = first * (time < Inf)),
      type = "mright", states = names(latent), class = "Surv"
    )
  })
  names(samples) <- names(latent[[1]])
  structure(as_frame(samples, .set_row_names(nrow(latent[[1]]))), seed = state)
}

#' @rdname lps_causes
#' @export
anova.lps_causes <- function(object, ...) {
  rest <- list(...)
  is_fit <- vapply(rest, inherits, NA, "lps_causes")
  if (!all(vapply(rest[is_fit], function(fit) identical(fit$cause, object$cause), NA))) {
    fail("The fits in anova() must have the same rows and causes.")
  }
  sapply(names(object$causes), function(label) {
    own <- lapply(c(list(object), unname(rest[is_fit])), function(fit) fit$causes[[label]])
    names <- paste0("fit", seq_along(own))
    arguments <- c(lapply(names, as.name), rest[!is_fit])
    do.call(anova, arguments, envir = list2env(stats::setNames(own, names)))
  }, simplify = FALSE)
}

#' @rdname lps_causes
#' @export
drop1.lps_causes <- function(object, ...) by_cause(object, drop1, ...)

#' @rdname lps_causes
#' @export
profile.lps_causes <- function(fitted, ...) by_cause(fitted, profile, ...)

#' @rdname lps_causes
#' @export
formula.lps_causes <- function(x, ...) {
  warn_unused(...)
  fit_formula(replace(x$causes[[1]], "call", list(x$call)), user_frame(parent.frame()))
}

#' @rdname lps_causes
#' @export
update.lps_causes <- function(object, formula., ..., # nolint: object_name_linter.
                              evaluate = TRUE) {
  call <- object$call
  if (!missing(formula.)) call$x <- stats::update(formula(object), check_formula_change(formula.))
  updated_call(portable_call(call), match.call(expand.dots = FALSE)$..., evaluate, parent.frame())
}

#' @rdname lps_causes
#' @method tidy lps_causes
#' @export
tidy.lps_causes <- function(x, ...) stacked_tables(by_cause(x, identity), "cause", ...)

#' @rdname lps_causes
#' @method glance lps_causes
#' @export
glance.lps_causes <- function(x, ...) {
  warn_unused(...)
  data.frame(
    causes = length(x$causes), status = x$status, logLik = c(logLik(x)), AIC = stats::AIC(x),
    BIC = stats::BIC(x), nobs = nobs(x)
  )
}

#' @rdname lps_causes
#' @method augment lps_causes
#' @export
augment.lps_causes <- function(x, ...) check_usable(x, "x")
