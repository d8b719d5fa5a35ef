# The search under a frailty.

# The maxima of a model with frailty. Those without one are among the starts, so that the fit is
# never worse than they are. Many rows are searched through a sample of them.
frailty_optima <- function(model, lifetimes, held, optimizer) {
  search <- function(model, lifetimes, starts = list(), global = TRUE, ...) {
    weighed_optima(model, lifetimes, "mle", held, starts, global, ...)
  }
  tops <- function(optima) lapply(utils::head(optima, 2), `[[`, "working")
  independent <- search(with_frailty(model, "none"), replace(lifetimes, "frailty", list(NULL)))
  starts <- lapply(tops(independent), c, variance = -Inf)
  few <- few_clusters(lifetimes)
  if (is.null(few)) {
    return(search(model, lifetimes, if (is.null(optimizer)) starts else list(), TRUE, optimizer))
  }
  optima <- search(model, lifetimes, tops(search(model, few, starts)), FALSE, optimizer)
  is_highest <- length(optima) && (!length(starts) || optima[[1]]$value > independent[[1]]$value)
  if (is_highest) return(optima)
  search(model, lifetimes, c(tops(optima), starts), FALSE, optimizer)
}

# About 4,000 rows, from at least some dozens of clusters; NULL if the data have few more. Steps of
# the golden ratio spread the choice evenly, and leave the random stream alone.
few_clusters <- function(lifetimes) {
  count <- length(lifetimes$time)
  if (count <= 8000) return(NULL)
  is_picked <- function(numbers, share) (numbers * 0.6180339887498949) %% 1 < share
  sets <- numbered(cluster_of_rows(lifetimes))
  share <- min(1, max(4000 / count, 60 / max(sets)))
  kept <- is_picked(sets, share)
  # Start-stop rows without `id` may continue each other.
  if (!is.null(lifetimes[["id"]])) {
    kept <- kept & is_picked(lifetimes$id * 7, 4000 / sum(kept))
  } else if (is.null(lifetimes$entry)) {
    kept <- kept & is_picked(seq_len(count) * 7, 4000 / sum(kept))
  }
  if (sum(censoring_of(lifetimes)[kept] == "exact") >= 200) take_rows(lifetimes, kept)
}
