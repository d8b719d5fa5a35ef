# A population of rows, and the law of a unit drawn from it.

# The distinct rows of `covariates` once `setting` is imposed, and their `shares`.
population_under <- function(fit, setting, newdata) {
  # A unit counts once, with the covariates that it starts with.
  weights <- if (is.null(newdata)) fit$data$weights[first_rows(fit$data)]
  if (is.null(newdata)) newdata <- fitted_inputs(fit)[first_rows(fit$data), , drop = FALSE]
  if (!is.data.frame(newdata) || !nrow(newdata)) fail("`newdata` must be a data frame with rows.")
  if (length(setting)) {
    # Tried alone first, so that a wrong value is blamed on `set`.
    trial <- fitted_inputs(fit)[1, , drop = FALSE]
    trial[names(setting)] <- setting
    tryCatch(prediction_rows(fit, trial), error = function(e) {
      fail(gsub("`newdata`", "`set`", conditionMessage(e), fixed = TRUE))
    })
    newdata[names(setting)] <- lapply(setting, rep, nrow(newdata))
  }
  covariates <- prediction_rows(fit, newdata)
  if (anyNA(covariates)) fail("`newdata` or `set` gives NA covariates; leave out those rows.")
  if (is.null(weights)) weights <- rep(1, nrow(covariates))
  sets <- equal_rows(as.data.frame(covariates), nrow(covariates))
  list(
    covariates = covariates[vapply(sets, `[`, 0L, 1), , drop = FALSE],
    shares = vapply(sets, function(rows) sum(weights[rows]), 0) / sum(weights)
  )
}

log_mean <- function(logs, shares) {
  top <- max(logs)
  if (is.finite(top)) top + log(sum(shares * exp(logs - top))) else top
}

population_log_survival <- function(laws, shares, time) {
  logs <- row_logs(laws, rep(time, laws$count))
  log_cdf <- log_mean(logs["cdf", ], shares)
  if (isTRUE(log_cdf < log(0.5))) log1p(-exp(log_cdf)) else log_mean(logs["survival", ], shares)
}

# The logarithm of one prediction.
population_prediction <- function(at, laws, shares, type) {
  if (type == "cure") return(log_mean(row_log_cure(laws), shares))
  if (is.na(at) && type != "mean") return(NA_real_)
  if (type == "quantile") return(population_log_quantile(laws, shares, log1p(-at)))
  values <- function() {
    if (type %in% c("hazard", "density")) {
      return(row_logs(laws, rep(at, laws$count))[if (type == "hazard") type else "pdf", ])
    }
    drop(row_integrals(laws, type, at, numeric(laws$count)))
  }
  if (type %in% c("density", "mean", "rmst")) return(log_mean(values(), shares))
  log_s <- population_log_survival(laws, shares, at)
  switch(type,
    survival = log_s,
    cumhaz = log(-log_s),
    log_mean(values() + row_log_survival(laws, rep(at, laws$count)), shares) - log_s
  )
}

# It lies between the rows' own quantiles, some of which are Inf if there is a cure.
population_log_quantile <- function(laws, shares, log_s) {
  if (log_s <= log_mean(row_log_cure(laws), shares)) return(Inf)
  ends <- range(log(row_quantile(laws, rep(log_s, laws$count))))
  if (ends[1] == ends[2]) return(ends[1])
  ends <- pmin(pmax(ends + c(-1e-6, 1e-6), -744), 709)
  gap <- function(log_time) {
    max(min(population_log_survival(laws, shares, exp(log_time)) / log_s - 1, 1e3), -1)
  }
  if (gap(ends[2]) < 0) return(Inf)
  if (gap(ends[1]) > 0) return(-Inf)
  stats::uniroot(gap, ends, tol = 1e-13)$root
}

# A few rows whose mean of any smooth function is all but the population's: the nodes and weights of
# Gauss's rule for the distribution of the one linear predictor, by Lanczos's process.
condensed_population <- function(laws, shares, size = 16) {
  if (length(laws$own) != 1 || laws$count <= 2 * size) return(list(laws = laws, shares = shares))
  predictor <- laws$own[[1]]
  basis <- cbind(sqrt(shares))
  while (ncol(basis) < size) {
    further <- predictor * basis[, ncol(basis)]
    for (pass in 1:2) further <- further - basis %*% crossprod(basis, further)
    if (!isTRUE(sum(further^2) > 1e-20)) break
    basis <- cbind(basis, further / sqrt(sum(further^2)))
  }
  rule <- eigen(crossprod(basis, predictor * basis), symmetric = TRUE)
  laws$own[[1]] <- rule$values
  laws$count <- ncol(basis)
  list(laws = laws, shares = rule$vectors[1, ]^2)
}
