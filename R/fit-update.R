# Refitting from a fit's call.

#' @rdname lps_fit-methods
#' @export
update.lps_fit <- function(object, formula., ..., evaluate = TRUE) { # nolint: object_name_linter.
  call <- object$call
  if (is.null(call)) fail("`object` was not made by a call of lps_fit(), so it cannot be updated.")
  # step() writes the terms into the call, under the name that lm() gives them.
  call$formula <- NULL
  # A fit from before there was a centre keeps its meaning.
  if (!is.null(object$data$design) && is.null(object$data$design$origin)) call$centre <- FALSE
  frame <- user_frame(parent.frame())
  changes <- match.call(expand.dots = FALSE)$...
  if (!any(c("x", "data") %in% names(changes))) check_same_data(object, call, frame)
  if (!missing(formula.)) {
    call$x <- stats::update(fit_formula(object, frame), check_formula_change(formula.))
    call <- portable_call(call)
  }
  if ("..." %in% all.names(sys.call())) frame <- parent.frame()
  updated_call(call, changes, evaluate, frame)
}

check_formula_change <- function(change) {
  # step() passes its changes as text.
  is_text <- is.character(change) && length(change) == 1 && grepl("~", change, fixed = TRUE)
  if (!inherits(change, "formula") && !is_text) {
    fail("`formula.` must be a formula; name other arguments.")
  }
  change
}

updated_call <- function(call, changes, evaluate, frame) {
  if (length(changes)) check_named(changes, "the arguments in `...`")
  call <- as.list(call)
  call[names(changes)] <- changes
  if (check_flag(evaluate, "evaluate")) eval(as.call(call), frame) else as.call(call)
}

# Data that cannot be read at all are left to the refit, which says why.
check_same_data <- function(fit, call, frame) {
  call[[1]] <- `body<-`(lps_fit, value = quote({
    read_own_copy(x, data, row_values_in(match.call(), data), anc)
  }), envir = topenv())
  found <- with_stream_restored(
    tryCatch(suppressMessages(suppressWarnings(eval(call, frame))), error = function(e) NULL)
  )
  numbers <- function(lifetimes) {
    covariates <- uncentred(lifetimes$covariates, lifetimes$design)
    lapply(c(unname(lifetimes[row_fields]), list(covariates)), as.vector)
  }
  if (!is.null(found) && !isTRUE(all.equal(numbers(found), numbers(fit$data), tolerance = 1e-12))) {
    warn(
      "The data that update() finds here are not those of the fit, and the new fit uses them. ",
      "Pass the right ones as `", if (is.null(call$data)) "x" else "data", "`."
    )
  }
}
