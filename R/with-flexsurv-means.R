#' Means for flexsurv
#'
#' flexsurv looks these up by name for its summaries of type `"mean"` and `"rmst"`. They exist for
#' `lpsfamily` and for each of the [named-members]: `mean_lindleylog(beta = , lambda = )`, say, and
#' `rmst_lindleylog(t, beta = , lambda = , start = 0)`. For other uses, see [lps_dist()] and
#' [lps_rmst()].
#'
#' The parameters must be named. All arguments are recycled. The restricted mean is the time lived
#' between `start` and `t` by a unit that is alive at `start`.
#'
#' @return A numeric vector, with `NA` for a missing argument. An invalid parameter gives `NaN`,
#'   with one warning.
#' @examples
#' mean_lindley(beta = 1:2)
#' rmst_lindleylog(c(1, 5), beta = 1, lambda = 0.5)
#' @name flexsurv-means
#' @evalNamespace sprintf("export(%s)", flexsurv_mean_names())
#' @evalRd sprintf("\\alias{%s}", flexsurv_mean_names())
#' @keywords internal
NULL

# flexsurv's list of a distribution has no place for functions, so each stem needs its own pair.
flexsurv_stems <- unique(unlist(lapply(model_table, flexsurv_stem)))

flexsurv_mean_names <- function() c(outer(c("mean_", "rmst_"), flexsurv_stems, paste0))

flexsurv_means <- function(stem) {
  means <- list(
    function(...) measure_by_row(stem, list(...), Inf, 0),
    function(t, ..., start = 0) measure_by_row(stem, list(...), t, start)
  )
  stats::setNames(means, paste0(c("mean_", "rmst_"), stem))
}

list2env(do.call(c, lapply(flexsurv_stems, flexsurv_means)), topenv())

measure_by_row <- function(stem, parameters, t, start) {
  if (length(parameters)) check_named(parameters, "the parameters in `...`")
  is_choice <- vapply(parameters, is.character, NA)
  choices <- parameters[is_choice]
  columns <- c(list(t = t, start = start), parameters[!is_choice])
  rows <- if (all(lengths(columns) > 0)) max(lengths(columns)) else 0
  columns <- Map(function(x, name) rep_len(check_numeric(x, name), rows), columns, names(columns))
  # The distribution function checks the names, and tells the rows that are missing or invalid.
  values <- do.call(paste0("p", stem), c(list(columns$start), columns[-(1:2)], choices))
  values[is.na(columns$t)] <- NA
  for (row in which(!is.na(values))) {
    own <- lapply(columns, `[[`, row)
    d <- do.call(lps_dist, c(stem, own[-(1:2)], choices))
    values[row] <- time_lived(d, max(own$start, 0), own$t)
  }
  values
}

time_lived <- function(d, from, to) {
  if (to <= from) return(0)
  if (from == 0) return(if (to == Inf) mean(d) else lps_rmst(d, to))
  if (to == Inf) return(lps_mrl(d, from))
  log_s <- lps_cdf(d, c(from, to), lower.tail = FALSE, log.p = TRUE)
  # Each difference is taken from the end at which it keeps its digits.
  if (log_s[1] > -1) return(diff(lps_rmst(d, c(from, to))) / exp(log_s[1]))
  sum(lps_mrl(d, c(from, to)) * c(1, -exp(diff(log_s))))
}
