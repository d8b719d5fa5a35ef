# Log-likelihoods of order statistics and transformed laws. The value comes from the law itself,
# and the derivatives from the member underneath, under weights that the core works out.

# Points, with weights on the log density, log cdf and log survival at each.
weighted_rows <- function(log_x, density = 0, cdf = 0, survival = 0) {
  columns <- list(log_x = log_x, density = density, cdf = cdf, survival = survival)
  lapply(columns, rep_len, length(log_x))
}

# `rows` are on the member's scale, as cpp_on_member() returns them. The value has no meaning.
rows_derivatives <- function(d, rows, derivatives) {
  groups <- lapply(c("density", "cdf", "survival"), function(kind) {
    used <- rows[[kind]] != 0 & is.finite(rows$log_x)
    if (any(used)) list(kind = kind, log_x = rows$log_x[used], weight = rows[[kind]][used])
  })
  terms_loglik(d, new_terms(groups), derivatives)
}

# A matrix with the gradient of each row on its own.
row_gradients <- function(d, rows) {
  do.call(rbind, lapply(seq_along(rows$log_x), function(i) {
    attr(rows_derivatives(d, lapply(rows, `[`, i), 1), "gradient")
  }))
}

derived_loglik <- function(d, terms, derivatives) {
  parts <- lapply(terms$groups, function(group) {
    if (is.null(group$log_x)) group$log_x <- log(group$x)
    if (group$kind == "interval") interval_part(d, group, derivatives) else point_part(d, group)
  })
  value <- terms$constant + sum(vapply(parts, `[[`, 0, "value"))
  if (derivatives == 0) return(value)
  rows <- do.call(Map, c(list(c), lapply(parts, `[[`, "rows")))
  loglik <- rows_derivatives(d, cpp_on_member(d, rows), derivatives)
  loglik[] <- value
  for (part in parts[derivatives == 2]) {
    if (!is.null(part$hessian)) attr(loglik, "hessian") <- attr(loglik, "hessian") + part$hessian
  }
  loglik
}

point_part <- function(d, group) {
  weight <- if (is.null(group$given)) group$weight else -group$weight
  kind <- switch(group$kind, zero = "density", group$kind)
  x <- exp(group$log_x)
  values <- if (kind == "density") {
    lps_pdf(d, x, log = TRUE)
  } else {
    lps_cdf(d, x, kind == "cdf", log.p = TRUE)
  }
  rows <- weighted_rows(group$log_x)
  rows[[kind]][] <- weight
  list(value = weighted_sum(values, weight), rows = rows)
}

# An interval's probability is the difference of two values of its smaller tail: an outer one, and
# an inner one that is exp(fall) times as large.
interval_part <- function(d, group, derivatives) {
  lower <- lps_cdf(d, exp(group$other)) < 0.5
  log_x <- c(ifelse(lower, group$other, group$log_x), ifelse(lower, group$log_x, group$other))
  lower <- rep(lower, 2)
  tails <- ifelse(lower, lps_cdf(d, exp(log_x), TRUE, TRUE), lps_cdf(d, exp(log_x), FALSE, TRUE))
  outer <- seq_along(group$log_x)
  fall <- pmin(tails[-outer] - tails[outer], 0, na.rm = TRUE)
  odds <- 1 / expm1(-fall)
  odds[fall == 0] <- 0
  on_tails <- function(weights) weighted_rows(log_x, 0, weights * lower, weights * !lower)
  part <- list(
    value = weighted_sum(tails[outer] + log(-expm1(fall)), group$weight),
    rows = on_tails(c(1 + odds, -odds) * group$weight)
  )
  if (derivatives < 2) return(part)
  # The Hessian also holds the square of each fall's gradient.
  slopes <- row_gradients(d, cpp_on_member(d, on_tails(1)))
  slopes <- slopes[-outer, , drop = FALSE] - slopes[outer, , drop = FALSE]
  part$hessian <- -crossprod(slopes * sqrt(odds * (1 + odds) * group$weight))
  part
}
