# The first failure among independent causes. `causes` is a list of rows' laws, one for each cause.

# The logs of each cause's `hazard`, a column each, and of the `survival` of all, at times in
# `rows`.
first_failure_logs <- function(causes, rows, times) {
  logs <- lapply(causes, function(laws) row_logs(take_laws(laws, rows), times))
  of <- function(name) matrix(vapply(logs, function(one) one[name, ], times), length(times))
  list(hazard = of("hazard"), survival = rowSums(of("survival")), each = of("survival"))
}

# The time at which the log survival has fallen to `log_s`. No cause alone takes it lower, and one
# of them must bring its equal share.
first_failure_quantile <- function(causes, rows, log_s) {
  earliest <- function(log_s) {
    do.call(pmin, lapply(causes, function(laws) row_quantile(take_laws(laws, rows), log_s)))
  }
  survival <- function(times) first_failure_logs(causes, rows, times)$survival
  low <- pmin(pmax(log(earliest(log_s / length(causes))), -744), 709)
  high <- pmax(pmin(log(earliest(log_s)), 709), low)
  for (step in 1:60) {
    middle <- (low + high) / 2
    is_past <- survival(exp(middle)) < log_s
    high <- ifelse(is_past, middle, high)
    low <- ifelse(is_past, low, middle)
  }
  ifelse(log_s == 0, 0, ifelse(survival(rep(Inf, length(rows))) >= log_s, Inf, exp(high)))
}

# The cumulative hazards of one cause at which the integrals are cut into panels.
panel_levels <- c(10^c(-12, -8, -5, -3, -2, -1), 0.4, 1, 2, 4, 8, 14, 24, 48, 96, 200, 400, 700)

# Gauss and Legendre's rule on (0, 1), by Golub and Welsch's method.
panel_rule <- local({
  size <- 12
  k <- seq_len(size - 1)
  jacobi <- matrix(0, size, size)
  jacobi[cbind(k + 1, k)] <- k / sqrt(4 * k^2 - 1)
  found <- eigen(jacobi, symmetric = TRUE)
  list(nodes = (1 + found$values) / 2, weights = found$vectors[1, ]^2)
})

# The panels that cover each row's life from its time `from` on, with an end at each of `at`. In
# each, every cause's hazard is smooth in log time.
life_panels <- function(causes, from, at) {
  rows <- rep(seq_along(from), each = length(panel_levels))
  knots <- lapply(causes, function(laws) {
    laws <- take_laws(laws, rows)
    alive <- row_log_survival(laws, from[rows])
    cured <- pmin(row_log_cure(laws) - alive, 0)
    row_quantile(laws, alive + pmin(log_sum(cured, log(-expm1(cured)) - panel_levels), 0))
  })
  ends <- list2DF(list(
    row = c(rep(rows, length(causes)), rep(seq_along(from), each = length(at))),
    to = pmin(c(unlist(knots), rep(at, length(from))), 1e300)
  ))
  ends <- ends[which(ends$to > from[ends$row] & (ends$to < 1e300 | any(at == Inf))), ]
  ends <- ends[ends$to <= max(0, at, na.rm = TRUE), ]
  ends <- ends[order(ends$row, ends$to), ]
  # A last panel of no width would hide a heavy tail.
  ends <- ends[!duplicated(ends$row) | c(1, diff(ends$to)) > 0, ]
  ends$is_first <- !duplicated(ends$row)
  ends$from <- ifelse(ends$is_first, from[ends$row], c(0, ends$to)[seq_len(nrow(ends))])
  ends
}

# For units alive at `from`, a row for each panel: the chance of failing there of each cause, and
# then the mean time lived there.
panel_integrals <- function(causes, panels, from) {
  size <- length(panel_rule$nodes)
  starts <- first_failure_logs(causes, seq_along(from), from)
  low <- log(pmax(panels$from, panels$to * 1e-3 * panels$is_first))
  width <- rep(log(panels$to) - low, each = size)
  log_x <- rep(low, each = size) + width * panel_rule$nodes
  rows <- rep(panels$row, each = size)
  logs <- first_failure_logs(causes, rows, exp(log_x))
  mass <- log_x + logs$survival - starts$survival[rows]
  values <- exp(cbind(logs$hazard, 0) + mass) * (width * panel_rule$weights)
  values[which(mass == -Inf), ] <- 0
  sums <- rowsum(values, rep(seq_len(nrow(panels)), each = size), reorder = FALSE)
  # In the first panel all but none have failed.
  first <- panels[panels$is_first, ]
  reached <- first_failure_logs(causes, first$row, first$to)$each
  lost <- starts$each[first$row, , drop = FALSE] - reached
  sums[panels$is_first, ] <- cbind(lost, first$to - first$from)
  sums
}

# The same from `from` to each of `at`, for each row in turn.
life_integrals <- function(causes, panels, from, at) {
  totals <- matrix(0, length(from) * length(at), length(causes) + 1)
  if (nrow(panels)) {
    parts <- panel_integrals(causes, panels, from)
    for (j in which(!is.na(at))) {
      own <- (seq_along(from) - 1) * length(at) + j
      within <- panels$to <= at[j]
      totals[own, ] <- cpp_sums_by(parts[within, , drop = FALSE], panels$row[within], length(from))
    }
    # Where the last panel still adds to the time lived, the tail is too heavy for a mean.
    last <- !duplicated(panels$row, fromLast = TRUE)
    tail <- replace(numeric(length(from)), panels$row[last], parts[last, ncol(parts)])
    lived <- totals[, ncol(totals)]
    totals[which(at == Inf & rep(tail, each = length(at)) > 1e-6 * lived), ncol(totals)] <- Inf
  }
  alive <- first_failure_logs(causes, seq_along(from), from)$survival
  totals + 0 * rep(alive, each = length(at)) + ifelse(is.na(at), NA, 0)
}
