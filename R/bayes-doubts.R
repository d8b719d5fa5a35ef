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

# Whether a few draws decide the mean of `values`: one alone moves it by that `share`, or the
# farthest together do and thin out too slowly for an average to settle. Hill's estimate of their
# Pareto shape is 1 where the mean ceases to exist, and above 0.7 no practical sample is enough.
is_rough <- function(values, share = 0.1, most_shape = 0.7) {
  if (!all(is.finite(values))) return(any(is.finite(values)))
  count <- length(values)
  values <- values / unit_of(values)
  gaps <- sort(abs(values - stats::median(values)), decreasing = TRUE)
  far <- gaps[seq_len(min(count / 5, 3 * sqrt(count)))]
  too_much <- share * count * (abs(mean(values)) + stats::median(gaps))
  shape <- mean(log(far / gaps[length(far) + 1]))
  gaps[1] > too_much || (sum(far) > too_much && !isTRUE(shape < most_shape))
}

rough_words <- function(what, advice = "Rely on the median or the limits.") {
  paste(what, "is decided by a few draws in a heavy tail, and may not exist.", advice)
}

# `rough` is named by coefficient.
rough_note <- function(rough, what = "The posterior mean", ...) {
  if (any(rough)) rough_words(paste(what, "of", ticked(names(which(rough)))), ...)
}

# The same for values without names.
warn_rough_means <- function(rough, noun) {
  count <- sum(rough, na.rm = TRUE)
  if (count) warn(rough_words(paste("The posterior mean of", counted(count, noun))))
}

# The means of the columns of a measure's draws.
posterior_means <- function(values) {
  warn_rough_means(apply(values, 2, is_rough), "measure")
  colMeans(values)
}

# Squares have longer tails, and a deviation is read less closely than a mean.
has_rough_variance <- function(values) {
  is_rough(((values - stats::median(values)) / unit_of(values))^2, share = 0.5, most_shape = 1.2)
}

# For a table of means and standard deviations: a rough mean, or else a rough deviation.
rough_summary_notes <- function(draws) {
  mean <- apply(draws, 2, is_rough)
  deviation <- apply(draws, 2, has_rough_variance) & !mean
  c(rough_note(mean), rough_note(deviation, "The posterior standard deviation"))
}

warn_rough <- function(...) for (note in rough_note(...)) warn(note)

# Where the likelihood tends to that of a sub-model, the posterior has the tail of its prior,
# however little of it the draws show. A matrix with a column for each coefficient b and the rows
#   entropy  the least a for which E b^-a is known to be infinite
#   linex    the least a for which E exp(a b) is
divergence_points <- function(unknowns, model) {
  is_family <- inherits(model, "lps_model")
  has_rate <- is_family && choice_of(model, "clock") %in% family_names$with_rate
  off_at_zero <- c(
    if (is_family) c("lambda", "delta"), if (has_rate) "alpha", if (has_cure(model)) "cure",
    if (has_frailty(model)) "variance"
  )
  vapply(names(unknowns), function(name) {
    one <- unknowns[[name]]
    of_value <- one$of == prior_of[["value"]]
    points <- c(entropy = Inf, linex = Inf)
    if (one$is_effect || !name %in% off_at_zero) return(points)
    if (one$at_zero && (of_value || (name == "lambda" && one$of == prior_of[["anchored"]]))) {
      points[["entropy"]] <- one$power + 1
    }
    if (name == "delta" && one$to == Inf && !(of_value && one$sd < Inf)) {
      points[["linex"]] <- one$rate
    }
    points
  }, c(entropy = 0, linex = 0))
}

# By coefficient, whether that shows the estimate not to exist.
is_divergent <- function(post, loss, a) {
  if (is.null(post$divergence)) return(a * 0 > 0)
  a <- if (loss == "linex") -a else a
  a > 0 & a >= post$divergence[loss, names(a)]
}
