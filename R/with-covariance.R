# A covariance of the coefficients as other packages pass it around.

# What a `vcov.` argument gives, with a row for every coefficient: NA for those that it lacks, as
# sandwich's matrices lack the ones without standard errors.
given_vcov <- function(fit, given) {
  if (is.null(given)) return(fit$vcov)
  given <- reading("vcov.", as.matrix(if (is.function(given)) given(fit) else given))
  all <- names(fit$coefficients)
  names <- rownames(given)
  if (is.null(names)) names <- if (nrow(given) == length(all)) all else all[!is.na(diag(fit$vcov))]
  if (!is.numeric(given) || any(dim(given) != length(names)) || !all(names %in% all)) {
    fail("`vcov.` must be a square matrix for the coefficients of the fit: ", ticked(all), ".")
  }
  full <- fit$vcov * NA_real_
  full[names, names] <- given
  full
}

# The fit, with that covariance in the place of its own.
with_vcov <- function(fit, given) {
  if (is.null(given)) return(fit)
  fit$vcov <- given_vcov(fit, given)
  if (!is.null(fit$covariance)) {
    slope <- to_natural(fit$model, fit$working[rownames(fit$vcov)])$slope
    known <- !is.na(fit$vcov)
    fit$covariance[known] <- (fit$vcov / tcrossprod(slope))[known]
  }
  fit
}

# The result of use(covariance), where an NA must not spread through 0 * NA. It is refused if its
# `variances` depend on the coefficients that have no standard errors.
without_unknown_errors <- function(fit, covariance, name, use, variances) {
  unknown <- is.na(diag(covariance))
  covariance[is.na(covariance)] <- 0
  if (any(unknown)) {
    probe <- function(size) variances(use(covariance + diag(size * unknown, length(unknown))))
    if (!identical(probe(1), probe(2))) {
      fail(
        "`", name, "` needs the standard error of ", ticked(names(which(unknown))),
        ", which the fit lacks. ", status_message(fit)
      )
    }
  }
  use(covariance)
}
