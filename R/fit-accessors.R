#' The formula, frame and rows of a fit
#'
#' What R's modelling tools ask of a fit. The frame and the matrix come from the fit itself, so they
#' do not need the data to be at hand. Times that were given without a formula count as `x ~ 1`.
#'
#' @param x,object,formula A result of [lps_fit()].
#' @param data A data frame of covariates, to be coded as the fit's were. By default, the fitted
#'   rows.
#' @param ... Unused.
#' @return
#'   * `formula()`: the formula, with any `.` written out. A fit keeps no environment, so the
#'     formula gets the caller's.
#'   * `terms()`: its [stats::terms.object].
#'   * `model.frame()`: its variables at the fitted rows, and any `"(weights)"`. For `data`, the
#'     covariates only.
#'   * `model.matrix()`: the intercept and the columns of the effects, without an offset.
#'   * `fitted()`: the median life of each fitted row.
#'   * `weights()`: each fitted row's weight; `NULL` if none were given.
#' @examples
#' fit <- lps_fit(time ~ factor(smoke) + yschool, "weibull", weaning)
#' formula(fit)
#' head(cbind(model.matrix(fit), median = fitted(fit)))
#' @name lps_fit-frame
#' @importFrom stats formula terms model.frame model.matrix fitted weights
NULL

#' @rdname lps_fit-frame
#' @export
formula.lps_fit <- function(x, ...) {
  warn_unused(...)
  fit_formula(x, user_frame(parent.frame()))
}

# Fits saved by the first release have only their terms or their call.
fit_formula <- function(fit, env) {
  code <- fit$data$formula
  if (is.null(code) && length(fit$data$design$terms) == 3) code <- fit$data$design$terms
  if (is.null(code)) {
    code <- if (is.null(fit$call$x)) quote(x) else fit$call$x
    named <- if (is.name(code)) found_value(as.character(code), env)
    if (inherits(named, "formula")) code <- named
    code <- call("~", if (function_name(code) == "~") code[[2]] else code, 1)
  }
  attributes(code) <- list(class = "formula", .Environment = env)
  code
}

#' @rdname lps_fit-frame
#' @export
terms.lps_fit <- function(x, ...) {
  warn_unused(...)
  design <- x$data$design
  terms <- if (is.null(design)) attr(x$data$frame, "terms") else design$terms
  if (length(terms) != 3) return(stats::terms(fit_formula(x, user_frame(parent.frame()))))
  env <- constants_env(design)
  if (length(design$constants)) environment(terms) <- env
  # Other packages evaluate these at new data.
  code <- attr(terms, "predvars")
  for (j in seq_along(code)[-(1:2)]) {
    if (is.call(code[[j]])) code[[j]] <- with_summaries(code[[j]], design$columns, env)
  }
  attr(terms, "predvars") <- code
  terms
}

#' @rdname lps_fit-frame
#' @export
model.frame.lps_fit <- function(formula, data = NULL, ...) {
  warn_unused(...)
  lifetimes <- formula$data
  if (!is.null(data)) {
    if (!is.data.frame(data)) fail("`data` must be a data frame, but it is ", kind_of(data), ".")
    return(if (is.null(lifetimes$design)) data[0] else newdata_frame(lifetimes$design, data))
  }
  frame <- lifetimes$frame
  if (is.null(frame) && !is.null(lifetimes$design)) refuse_old_fit("model.frame()")
  terms <- terms(formula)
  if (is.null(lifetimes$formula)) {
    response <- stats::setNames(list(as_response(lifetimes)), variable_name(terms[[2]]))
    frame <- as_frame(c(response, frame), .set_row_names(length(lifetimes$time)))
  }
  frame[["(weights)"]] <- lifetimes$weights
  structure(frame, terms = terms, na.action = formula$na.action)
}

refuse_old_fit <- function(what) {
  fail(what, " needs the fit's terms in full, which its version did not save. update() it first.")
}

# The times, or a Surv object as ?survival::Surv documents it.
as_response <- function(lifetimes) {
  time <- lifetimes$time
  if (is.null(lifetimes$upper) && is.null(lifetimes$entry)) return(time)
  status <- match(censoring_of(lifetimes), c("right", "exact", "left", "interval")) - 1
  surv <- function(type, ...) structure(cbind(..., status), type = type, class = "Surv")
  if (any(status > 1)) {
    upper <- lifetimes$upper
    ends <- list(ifelse(status == 2, upper, time), ifelse(status == 3, upper, 1))
    return(surv("interval", time1 = ends[[1]], time2 = ends[[2]]))
  }
  if (is.null(lifetimes$entry)) return(surv("right", time))
  surv("counting", start = lifetimes$entry, stop = time)
}

#' @rdname lps_fit-frame
#' @export
model.matrix.lps_fit <- function(object, data = NULL, ...) {
  warn_unused(...)
  design <- object$data$design
  covariates <- uncentred(prediction_rows(object, data), design)
  if (is.null(design) && is.null(data)) covariates <- matrix(0, length(object$data$time), 0)
  shown <- column_targets(object$data) == "main" & names(design$scale) != offset_name
  matrix <- cbind(`(Intercept)` = rep(1, nrow(covariates)), covariates[, shown, drop = FALSE])
  rownames(matrix) <- rownames(if (is.null(data)) object$data$frame else data)
  assign <- c(0L, match(design$labels[shown], attr(design$terms, "term.labels")))
  if (length(assign) != ncol(matrix)) assign <- NULL
  structure(matrix, assign = assign, contrasts = design$contrasts)
}

#' @rdname lps_fit-frame
#' @export
fitted.lps_fit <- function(object, ...) {
  warn_unused(...)
  check_usable(object)
  medians <- fitted_medians(object, prediction_rows(object, NULL))
  stats::napredict(object$na.action, rep_len(medians, length(object$data$time)))
}

#' @rdname lps_fit-frame
#' @export
weights.lps_fit <- function(object, ...) {
  warn_unused(...)
  weights <- object$data$weights
  if (!is.null(weights)) stats::naresid(object$na.action, weights)
}

# A model matrix, which has no columns if the fit has no covariates.
prediction_rows <- function(fit, newdata) {
  if (!is.null(newdata) && !is.data.frame(newdata)) {
    fail("`newdata` must be a data frame, but it is ", kind_of(newdata), "; times go in `at`.")
  }
  if (is.null(fit$data$design)) return(matrix(0, if (is.null(newdata)) 1 else nrow(newdata), 0))
  if (is.null(newdata)) return(fit$data$covariates)
  covariates <- new_covariates(fit$data$design, newdata)
  if (any(is.infinite(covariates))) fail("`newdata` has infinite covariates.")
  covariates
}

fitted_medians <- function(fit, covariates) {
  row_quantile(row_laws(fit, covariates), rep(log(0.5), nrow(covariates)))
}
