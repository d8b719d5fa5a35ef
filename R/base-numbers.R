# Small sums that several layers share.

# Values are squared in this unit, so that they neither overflow nor vanish.
unit_of <- function(values) max(abs(values), .Machine$double.xmin)

deviation_of <- function(values) unit_of(values) * stats::sd(values / unit_of(values))

chi_squared_tail <- function(statistic, df) {
  ifelse(df > 0, stats::pchisq(statistic, df, lower.tail = FALSE), NA_real_)
}

# `total` in batches of `size`, and then the rest.
batch_sizes <- function(total, size) diff(unique(c(seq(0, total, by = size), total)))

# The rows that have the same values in `columns`, in sets, without those that have an NA.
equal_rows <- function(columns, count) {
  key <- rep(1, count)
  for (values in columns) {
    key <- key * (count + 1) + match(values, unique(values[!is.na(values)]))
    key <- match(key, unique(key[!is.na(key)]))
  }
  unname(split(seq_len(count), key))
}

set_of_rows <- function(sets, count) {
  replace(rep(NA_integer_, count), unlist(sets), rep(seq_along(sets), lengths(sets)))
}

log_sum <- function(a, b) {
  top <- pmax(a, b)
  ifelse(top == -Inf, top, top + log1p(exp(-abs(a - b))))
}
