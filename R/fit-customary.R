# A standard law's fit, in the parameters by which that law is usually known.

# A table of estimates and standard errors; NULL for any other law.
customary_table <- function(fit) {
  if (!inherits(fit$model, "lps_model") || fit$status == "failed") return(NULL)
  values_at <- function(working) customary_parameters(uncured_dist(fit$model, working)$member)
  estimates <- values_at(fit$working)
  if (is.null(estimates)) return(NULL)
  moving <- intersect(fit$model$free, names(which(!is.na(standard_errors(fit)))))
  slopes <- lapply(moving, function(name) {
    moved <- function(by) values_at(replace(fit$working, name, fit$working[[name]] + by))
    finite_slope(moved, 1e-6)
  })
  errors <- NA_real_
  # A law that is standard only at its estimates has no such slopes.
  is_located <- !any(fit$places[fit$model$free] == "flat") && length(moving)
  if (is_located && all(lengths(slopes) == length(estimates))) {
    slopes <- do.call(cbind, slopes)
    errors <- sqrt(rowSums(slopes %*% fit$covariance[moving, moving, drop = FALSE] * slopes))
  }
  cbind(Estimate = estimates, `Std. Error` = replace(errors, which(errors == 0), NA))
}

describe_customary_fit <- function(fit, digits) {
  table <- customary_table(fit)
  if (is.null(table)) return(NULL)
  shown <- function(values) vapply(values, format, "", digits = digits)
  errors <- ifelse(is.na(table[, 2]), "", paste0(" (SE ", shown(table[, 2]), ")"))
  values <- paste0(rownames(table), " = ", shown(table[, 1]), errors)
  paste("Customary parameters:", toString(values))
}
