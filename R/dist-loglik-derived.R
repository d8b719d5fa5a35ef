# Log-likelihoods of order statistics and transformed laws. The core gives the terms. Their
# derivatives come from the member underneath, by the chain rule.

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
  found <- cpp_law_terms(terms, d)
  if (derivatives == 0) return(found$value)
  parts <- Map(function(group, values) {
    if (is.null(group$log_x)) group$log_x <- log(group$x)
    if (!is.null(group$given)) group$weight <- -group$weight
    if (group$kind == "interval") return(interval_slopes(d, group, values, derivatives))
    rows <- weighted_rows(group$log_x)
    rows[[if (group$kind == "zero") "density" else group$kind]][] <- group$weight
    list(rows = rows)
  }, terms$groups, found$terms)
  rows <- do.call(Map, c(list(c), lapply(parts, `[[`, "rows")))
  loglik <- rows_derivatives(d, cpp_on_member(d, rows), derivatives)
  loglik[] <- found$value
  for (part in parts) {
    if (!is.null(part$hessian)) attr(loglik, "hessian") <- attr(loglik, "hessian") + part$hessian
  }
  loglik
}

# An interval's probability is the difference of an outer and an inner value of its smaller tail.
# The slopes of `log_mass` in their logarithms are 1 + odds and -odds.
interval_slopes <- function(d, group, log_mass, derivatives) {
  lower <- lps_cdf(d, exp(group$other)) < 0.5
  outer <- ifelse(lower, group$other, group$log_x)
  inner <- ifelse(lower, group$log_x, group$other)
  odds <- exp(cpp_law_logs(d, inner)[cbind(3 - lower, seq_along(inner))] - log_mass)
  odds[log_mass == -Inf] <- 0
  on_tails <- function(log_x, weights) weighted_rows(log_x, 0, weights * lower, weights * !lower)
  part <- list(rows = on_tails(c(outer, inner), c(1 + odds, -odds) * group$weight))
  if (derivatives < 2) return(part)
  gradients <- function(log_x) row_gradients(d, cpp_on_member(d, on_tails(log_x, 1)))
  gaps <- gradients(inner) - gradients(outer)
  part$hessian <- -crossprod(gaps, gaps * odds * (1 + odds) * group$weight)
  part
}
