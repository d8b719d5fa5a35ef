# Where a posterior's figures should not be taken as they stand.

# Were the truth drawn from the prior, each test would warn at most about this often.
conflict_level <- 0.001

# The notes on a conflict between prior and data, in which either may have had its way.
prior_conflicts <- function(run, unknowns, prior, fit) {
  if (is.null(fit$loglik)) return(character())
  names <- colnames(run$draws)
  pulled <- vapply(names, function(name) {
    is_in_prior_tail(unknowns[[name]], prior[[name]], run$draws[, name], run$anchored[[name]])
  }, NA)
  shortfall <- fit$loglik - stats::median(run$logliks)
  is_held <- isTRUE(chi_squared_tail(2 * shortfall, length(names)) < conflict_level)
  ends <- apply(run$workings, 2, range)
  held <- fit$working[names] < ends[1, ] | fit$working[names] > ends[2, ]
  faults <- c(
    if (any(pulled)) paste("The data pull", ticked(names[pulled]), "far into the prior's tail."),
    if (is_held) {
      paste0(
        "The prior holds ", if (any(held)) ticked(names[held]) else "the draws",
        " where the log likelihood is ", format(shortfall, digits = 3), " below its maximum."
      )
    }
  )
  if (!length(faults)) return(character())
  paste("The prior and the data conflict.", paste(faults, collapse = " "), "Try a wider `prior`.")
}

is_in_prior_tail <- function(unknown, prior, draws, anchored) {
  if (length(unknown$log_masses)) return(FALSE)
  middle <- stats::median(draws)
  if (is.null(prior)) {
    value <- if (unknown$of == prior_of[["anchored"]]) anchored else middle
    return(isTRUE(2 * stats::pnorm(-abs(value - unknown$mean) / unknown$sd) < conflict_level))
  }
  below <- prior_function(prior, "p", middle)
  # The ends of a flat prior are as likely as its middle.
  heights <- prior_function(prior, "d", c(middle, prior_function(prior, "q", 0.5)), log = TRUE)
  isTRUE(2 * min(below, 1 - below) < conflict_level && heights[1] < heights[2] - 1)
}

# Whether a few draws decide the mean of `values`: one alone moves it by a tenth, or the farthest
# together do and thin out too slowly for an average to settle. Hill's estimate of their Pareto
# shape is 1 where the mean ceases to exist, and above 0.7 no practical number of draws is enough.
is_rough <- function(values) {
  if (!all(is.finite(values))) return(any(is.finite(values)))
  count <- length(values)
  values <- values / unit_of(values)
  gaps <- sort(abs(values - stats::median(values)), decreasing = TRUE)
  far <- gaps[seq_len(min(count / 5, 3 * sqrt(count)))]
  tenth <- 0.1 * count * (abs(mean(values)) + stats::median(gaps))
  shape <- mean(log(far / gaps[length(far) + 1]))
  gaps[1] > tenth || (sum(far) > tenth && !isTRUE(shape < 0.7))
}

rough_words <- function(what, advice = "Rely on the median or the limits.") {
  paste(what, "is decided by a few draws in a heavy tail, and may not exist.", advice)
}

# `rough` is named by coefficient.
rough_note <- function(rough, what = "The posterior mean", ...) {
  if (any(rough)) rough_words(paste(what, "of", ticked(names(which(rough)))), ...)
}

warn_rough <- function(...) for (note in rough_note(...)) warn(note)
