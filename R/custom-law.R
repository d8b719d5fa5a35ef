# A custom model's two functions, as a law with both tails on the log scale.

# Three functions of times and a list of parameters, each with one value or one for each time. They
# give NaN where the user's stop.
custom_law <- function(model) {
  if (has_stages(model)) return(staged_custom_law(model))
  has <- function(f, flag) flag %in% argument_names(f)
  logged <- function(f, flag, ...) {
    takes_log <- has(f, flag)
    flags <- c(list(...), if (takes_log) stats::setNames(list(TRUE), flag))
    stated <- direct <- guarded(f, names(model$start), flags)
    if (length(model[["varying"]])) {
      delayedAssign("by_row", {
        if (takes_vectors(f, model)) direct else guarded(set_by_set(f), names(model$start), flags)
      })
      stated <- function(x, values) (if (max(lengths(values)) > 1) by_row else direct)(x, values)
    }
    if (takes_log) return(stated)
    function(x, values) {
      result <- stated(x, values)
      log(result * (result > 0))
    }
  }
  log_density <- logged(model$density, "log")
  stated_cdf <- logged(model$cdf, "log.p")
  stated_survival <- if (has(model$cdf, "lower.tail")) {
    logged(model$cdf, "log.p", lower.tail = FALSE)
  } else {
    function(x, values) log(-expm1(pmin.int(stated_cdf(x, values), 0)))
  }
  # A function with both flags may still subtract from 1 inside; its tail then ends too soon.
  has_tails <- has(model$cdf, "lower.tail") && has(model$cdf, "log.p")
  with_far_tail <- function(stated, side) {
    function(x, values) {
      result <- stated(x, values)
      far <- (if (has_tails) result == -Inf else result < -20) & x < Inf
      if (!any(far, na.rm = TRUE)) return(result)
      far <- which(far)
      integral <- log_tail_integral(log_density, x[far], values_in(values, far), side)
      agrees <- which(abs(exp(integral) - exp(result[far])) < 1e-12)
      replace(result, far[agrees], integral[agrees])
    }
  }
  list(
    log_density = log_density, log_cdf = with_far_tail(stated_cdf, -1),
    log_survival = with_far_tail(stated_survival, 1), has_tails = has_tails
  )
}

values_in <- function(values, rows) {
  varying <- lengths(values) > 1
  if (any(varying)) values[varying] <- lapply(values[varying], `[`, rows)
  values
}

# Both tails, for little more than the cost of one.
log_tails <- function(law, x, values) {
  if (!is.null(law$log_tails)) return(law$log_tails(x, values))
  survival <- law$log_survival(x, values)
  low <- which(survival > -0.01)
  cdf <- log_complement(survival)
  if (length(low)) {
    cdf[low] <- law$log_cdf(x[low], values_in(values, low))
    survival[low] <- log1p(-exp(nan_above_zero(cdf[low])))
  }
  list(cdf, survival)
}

nan_above_zero <- function(log_p) `[<-`(log_p, log_p > 0, NaN)

log_complement <- function(log_p) log(-expm1(nan_above_zero(log_p)))

# Whether `f` gives the same for vectors of the parameters that have covariates as for each alone.
takes_vectors <- function(f, model) {
  working <- as.list(custom_centre(model))
  read <- parameter_reader(model)
  x <- rep_len(custom_quantiles(custom_law(model), read(working)), 7)
  for (j in which(names(working) %in% model$varying)) {
    working[[j]] <- working[[j]] + 0.1 * sin(j * seq_along(x))
  }
  values <- read(working)
  alone <- vapply(seq_along(x), function(i) call_custom(f, x[i], values_in(values, i)), 0)
  isTRUE(all(abs(call_custom(f, x, values) - alone) <= 1e-12 * alone))
}

# `f` for vectors of parameters, by a call for each distinct set.
set_by_set <- function(f) {
  function(x, ...) {
    arguments <- list(...)
    varying <- lengths(arguments) > 1
    sets <- equal_rows(arguments[varying], length(x))
    distinct <- values_in(arguments[varying], vapply(sets, `[`, 0L, 1))
    times <- lapply(sets, function(rows) x[rows])
    results <- .mapply(f, c(list(times), distinct), arguments[!varying])
    replace(x * NA, unlist(sets), unlist(results))
  }
}

# `f` as a function of times and a list of `parameters`. A user's functions warn, or stop, at every
# value that they refuse; this gives NaN instead. Forcing `leave` returns from the call. That, and
# writing the call once, halve what tryCatch() and do.call() would add to it.
guarded <- function(f, parameters, flags = list()) {
  force(f)
  lookups <- lapply(parameters, function(name) call("[[", quote(values), name))
  names(lookups) <- parameters
  direct <- function(x, values) NULL
  body(direct) <- as.call(c(quote(f), quote(x), lookups, flags))
  function(x, values, leave = return(rep(NaN, length(x)))) {
    if (!length(x)) return(numeric())
    result <- withCallingHandlers(direct(x, values), warning = muffle, error = function(e) leave)
    if (is.numeric(result) && length(result) == length(x)) as.double(result) else leave
  }
}

call_custom <- function(f, x, values) guarded(f, names(values))(x, values)

muffle <- function(condition) tryInvokeRestart("muffleWarning")

# The log of the density's integral above (side = 1) or below (-1) each x in a far tail. There the
# density of log X decays about exponentially, which suits a double-exponential rule.
log_tail_integral <- function(log_density, x, values, side) {
  height <- function(log_x, rows = seq_along(x)) {
    log_density(exp(log_x), values_in(values, rep_len(rows, length(log_x)))) + log_x
  }
  log_x <- log(x)
  first <- height(log_x)
  rate <- -finite_slope(function(by) if (by == 0) first else height(log_x + side * by), 1e-6, 1)
  result <- rep(NaN, length(x))
  rows <- which(rate > 0 & rate < Inf)
  t <- seq(-3.25, 4.5, by = 0.25)
  nodes <- exp(t - exp(-t))
  heights <- height(log_x[rows] + side * c(outer(1 / rate[rows], nodes)), rows)
  ratios <- matrix(exp(heights - first[rows]), length(rows), length(nodes))
  ratios[is.na(ratios)] <- 0
  result[rows] <- first[rows] + log(drop(ratios %*% (0.25 * nodes * (1 + exp(-t)))) / rate[rows])
  result
}

# Whether the cdf reaches 1, and its slope at all but one of `times` is the density. At extreme
# parameters a formula can cancel to noise, which a search would take for a high likelihood.
is_coherent <- function(law, values, times, least = 0) {
  density <- exp(law$log_density(times, values))
  step <- 1e-4 * pmin.int(times, 1 / density)
  if (anyNA(step)) return(FALSE)
  # The rise of the cdf over a short interval, against the midpoint rule.
  cdf <- exp(law$log_cdf(c(times - step, times + step), values))
  rise <- cdf[-seq_along(times)] - cdf[seq_along(times)]
  expected <- 2 * step * density
  agrees <- abs(rise - expected) < 1e-4 * expected + 1e-15 & expected >= least
  sum(agrees, na.rm = TRUE) >= max(1, length(times) - 1) && is_proper(law, values)
}

# Whether no probability is left at infinity, as far as the cdf's digits can tell.
is_proper <- function(law, values) {
  !isTRUE(law$log_survival(Inf, values) > if (law$has_tails) -1e250 else -14)
}
