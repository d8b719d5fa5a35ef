# Predictions for one unit whose covariates change along a path.

check_path <- function(path, request) {
  path <- as.double(check_numeric(plain_numbers(path, "path"), "path"))
  covariates <- request$covariates
  if (!ncol(covariates)) fail("`path` is for a fit with covariates.")
  if (length(path) != nrow(covariates)) {
    fail(
      "`path` must have one time for each row of `newdata`, but has ", length(path), " for ",
      counted(nrow(covariates), "row"), "."
    )
  }
  if (!all(is.finite(path)) || !isTRUE(path[1] == 0) || is.unsorted(path, strictly = TRUE)) {
    fail("`path` must start at 0 and increase: it has the times from which each row holds.")
  }
  if (anyNA(covariates)) fail("`newdata` has NA, so the unit's `path` is unknown.")
  if (length(unique(request$given)) > 1) fail("`given` must be one time, since `path` is one unit.")
  path
}

path_predictions <- function(fit, request, path, interval, level, calibration) {
  path <- check_path(path, request)
  type <- request$type
  at <- request$at
  if (has_frailty(fit$model) && type %in% c("mean", "rmst", "mrl")) {
    fail("`type = \"", type, "\"` along a `path` is not available under a frailty.")
  }
  linked <- function(working, at) {
    along <- path_laws(row_laws(fit, request$covariates, working), path)
    linked_along(along, type, at, request$given[1])
  }
  back <- function(values) prediction_scales[[type]](values, at)
  estimate <- linked(fit$working, at)
  table <- list2DF(list(row = rep(1L, length(at)), at = at, estimate = back(estimate)))
  if (interval == "none") return(table)
  limits <- if (interval == "wald") {
    error <- delta_method_error(fit, function(working) linked(working, at))
    error <- ifelse(is.infinite(estimate), error_at_end(fit, type, table), error)
    wald_limits(estimate, error, level, back)
  } else {
    quantities <- lapply(at, function(one) {
      function_quantity(function(workings) linked(workings[[1]], one), list(fit), list(NULL))
    })
    ends <- quantity_limits(list(fit), quantities, level, calibration)
    cbind(back(ends[, 1]), back(ends[, 2]))[, if (type == "survival") 2:1 else 1:2, drop = FALSE]
  }
  table[c("lower", "upper")] <- list(limits[, 1], limits[, 2])
  table
}

# For each stretch of the path, at a frailty of 1: the `shift` from a time to that at which a unit
# of the stretch's own law is as old, and the `lead` of the unit's log survival over that law's.
path_laws <- function(laws, path) {
  count <- length(path)
  own <- conditional_laws(laws)
  pace <- rep_len(exp(-log_time_ratio(laws)), count)
  shift <- cumsum(c(0, diff(path) * pace[-count])) / pace - path
  starts <- row_log_survival(own, path + shift)
  ends <- row_log_survival(own, c(path[-1], Inf) + shift)
  reached <- cumsum(c(0, (ends - starts)[-count]))
  list(laws = laws, path = path, shift = shift, reached = reached, lead = reached - starts)
}

path_logs <- function(along, times) {
  k <- pmax(findInterval(times, along$path, left.open = TRUE), 1, na.rm = TRUE)
  logs <- row_logs(take_laws(conditional_laws(along$laws), k), times + along$shift[k])
  log_s <- logs["survival", ] + along$lead[k]
  logs[1:3, ] <- rbind(logs["pdf", ] + along$lead[k], log(-expm1(log_s)), log_s)
  averaged_logs(along$laws, logs)
}

path_quantile <- function(along, log_s) {
  log_s <- averaged_logs(along$laws, rbind(0, log(-expm1(log_s)), log_s, 0), back = TRUE)[3, ]
  k <- pmax(findInterval(-log_s, -along$reached, left.open = TRUE), 1, na.rm = TRUE)
  row_quantile(take_laws(conditional_laws(along$laws), k), log_s - along$lead[k]) - along$shift[k]
}

# The mean time lived from `from` to `to`, by a unit that is alive at `from`.
time_lived_along <- function(along, from, to) {
  if (is.na(from + to)) return(NA_real_)
  starts <- pmax(along$path, from)
  ends <- pmin(c(along$path[-1], Inf), to)
  alive <- function(time) path_logs(along, time)["survival", ]
  sum(vapply(which(starts < ends), function(k) {
    ages <- c(starts[k], ends[k]) + along$shift[k]
    within <- exp(c(row_integrals(take_laws(along$laws, k), "rmst", ages[2], ages[1]))) - ages[1]
    exp(alive(starts[k]) - alive(from)) * within
  }, 0))
}

# As linked_predictions().
linked_along <- function(along, type, at, given) {
  if (!length(at)) return(numeric())
  alive <- path_logs(along, given)["survival", ]
  lived <- function(from, to) mapply(time_lived_along, from, to, MoreArgs = list(along = along))
  unname(switch(type,
    quantile = log(path_quantile(along, alive + log1p(-at))),
    cure = stats::qlogis(path_logs(along, Inf)["survival", ] - alive, log.p = TRUE),
    mean = log(given + lived(given, Inf)),
    rmst = share_logit(log(pmin(given, at) + lived(given, at)), at),
    mrl = log(pmax(given - at, 0) + lived(pmax(given, at), Inf)),
    linked_logs(path_logs(along, at), type, alive, at < given)
  ))
}
