# multcomp reads a fit through modelparm().

multcomp_parameters <- function(model, coef. = NULL, vcov. = NULL, # nolint: object_name_linter.
                                df = NULL, ...) {
  warn_unused(...)
  estimates <- check_usable(model, "model")$coefficients
  if (!is.null(coef.)) estimates <- if (is.function(coef.)) coef.(model) else coef.
  if (length(estimates) != length(model$coefficients)) {
    fail("`coef.` must give a value for each of ", ticked(names(model$coefficients)), ".")
  }
  covariance <- given_vcov(model, vcov.)
  # glht() does not pass its contrasts on. Those of mcp() have the model matrix's columns, so they
  # lack the law's parameters, and have an intercept that is never used.
  contrasts <- get0("linfct", parent.frame(), inherits = FALSE)
  if (is.matrix(contrasts)) {
    rows <- contrast_rows(contrasts, names(model$coefficients))
    estimates <- stats::setNames(replace(estimates[rows], is.na(rows), 0), colnames(contrasts))
    covariance <- covariance[rows, rows, drop = FALSE]
    dimnames(covariance) <- list(names(estimates), names(estimates))
    spread <- function(covariance) contrasts %*% covariance %*% t(contrasts)
    covariance <- without_unknown_errors(model, covariance, "linfct", identity, spread)
  }
  structure(list(
    coef = estimates, vcov = covariance, df = if (is.null(df)) 0 else check_count(df, "df", 0),
    estimable = rep(TRUE, length(estimates))
  ), class = "modelparm")
}

# The coefficient that each column weighs, or NA for a column of zeros that is none.
contrast_rows <- function(contrasts, coefficients) {
  columns <- colnames(contrasts)
  if (is.null(columns) && ncol(contrasts) == length(coefficients)) return(seq_along(coefficients))
  rows <- match(columns, coefficients)
  renamed <- match(paste0(columns, "_effect"), coefficients)
  if ("(Intercept)" %in% columns) rows <- ifelse(is.na(renamed), rows, renamed)
  if (is.null(columns) || any(contrasts[, is.na(rows)] != 0)) {
    fail("`linfct` must have a column for each of ", ticked(coefficients), ", or name its columns.")
  }
  rows
}
