# A custom model's law in each row of a regression, before stages 5 and 6. Where `anc` gives the
# rows parameters of their own, the user's functions answer for all ordinary points at once. The
# rest go through a distribution object, which knows the limits and the far tails.

own_parameters <- function(laws) laws$own[names(laws$own) %in% names(laws$model$start)]

row_values <- function(laws) {
  working <- as.list(full_working(laws$model, laws$working))
  own <- own_parameters(laws)
  working[names(own)] <- own
  parameter_reader(laws$model)(working)
}

# `results` has a column for each of `x`. Those that are not all finite get f(distribution, x).
by_custom_law <- function(laws, x, results, f) {
  rest <- which(!is.finite(colSums(results)))
  results[, rest] <- NA_real_
  own <- lapply(own_parameters(laws), `[`, rest)
  for (set in equal_rows(c(own, list(ifelse(is.na(x[rest]), NA, 0))), length(rest))) {
    working <- replace(laws$working, names(own), vapply(own, `[`, 0, set[1]))
    results[, rest[set]] <- f(uncured_dist(laws$model, working), x[rest[set]])
  }
  results
}

custom_row_logs <- function(laws, log_x) {
  logs <- matrix(NA_real_, 4, length(log_x))
  if (length(own_parameters(laws))) {
    law <- custom_law(laws$model)
    rows <- which(abs(log_x) < 500 & !is.na(Reduce(`+`, own_parameters(laws))))
    values <- values_in(row_values(laws), rows)
    pdf <- law$log_density(exp(log_x[rows]), values)
    tails <- log_tails(law, exp(log_x[rows]), values)
    if (!law$has_tails) pdf[which(tails[[2]] < -7)] <- NA
    logs[, rows] <- rbind(pdf, tails[[1]], tails[[2]], pdf - tails[[2]])
  }
  by_custom_law(laws, log_x, logs, cpp_law_logs)
}

custom_row_quantile <- function(laws, log_s) {
  log_x <- matrix(NA_real_, 1, length(log_s))
  rows <- which(log_s < -1e-4 & log_s > -7 & !is.na(Reduce(`+`, own_parameters(laws), 0)))
  if (length(own_parameters(laws)) && length(rows)) {
    law <- custom_law(laws$model)
    values <- values_in(row_values(laws), rows)
    x <- custom_quantiles(law, values, -expm1(log_s[rows]))
    found <- which(abs(law$log_survival(x, values) / log_s[rows] - 1) < 1e-10)
    log_x[rows[found]] <- log(x[found])
  }
  exp(drop(by_custom_law(laws, log_s, log_x, function(d, s) cpp_law_log_quantile(d, s, FALSE))))
}
