# vapply() over 1 to `count`, for `size` numbers each. In an interactive session, work that lasts
# more than `patience` seconds shows a bar.
with_progress_over <- function(count, size, f, patience = if (interactive()) 2 else Inf) {
  if (patience == Inf) return(vapply(seq_len(count), f, numeric(size)))
  start <- proc.time()[["elapsed"]]
  bar <- NULL
  on.exit(if (!is.null(bar)) close(bar))
  vapply(seq_len(count), function(i) {
    if (is.null(bar) && proc.time()[["elapsed"]] - start >= patience) {
      bar <<- utils::txtProgressBar(max = count, initial = i - 1, style = 3, file = stderr())
    }
    on.exit(if (!is.null(bar)) utils::setTxtProgressBar(bar, i))
    f(i)
  }, numeric(size))
}
