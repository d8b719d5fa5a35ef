# The papers' second algorithm: draw the number of components N, then the extreme of N lifetimes.

# Zero-truncated counts, by inverting the upper tail.
draw_component_count <- function(n, series, lambda, m) {
  u <- stats::runif(n)
  above_zero <- function(p, q, ...) q(u * p(0, ..., lower.tail = FALSE), ..., lower.tail = FALSE)
  count <- switch(series,
    poisson = above_zero(stats::ppois, stats::qpois, lambda),
    geometric = 1 + floor(log(u) / log(lambda)),
    # Kemp (1981): a geometric count whose own parameter is random.
    logarithmic = 1 + floor(log(u) / log(-expm1(stats::runif(n) * log1p(-lambda)))),
    binomial = above_zero(stats::pbinom, stats::qbinom, m, lambda / (1 + lambda)),
    negbinomial = above_zero(stats::pnbinom, stats::qnbinom, m, 1 - lambda),
    pascal = m + stats::qnbinom(u, m, 1 - lambda),
    fail("`method = \"compound\"` does not know the ", series, " series; use \"inversion\".")
  )
  ifelse(lambda == 0 & series != "pascal", 1, pmax(count, 1))
}

# Replaces each of `draws` that is a number.
draw_compound <- function(draws, beta, lambda, m, alpha, delta, gamma, kappa, choices) {
  m <- m_for_series(m, choices$series)
  valid <- !is.na(draws)
  kept <- function(values) rep_len(values, length(draws))[valid]
  if (any(kept(lambda) < 0) || any(kept(kappa) != 1)) {
    fail("`method = \"compound\"` needs `lambda` >= 0 and `kappa` = 1; use \"inversion\".")
  }
  count <- draw_component_count(sum(valid), choices$series, kept(lambda), kept(m))
  # The extreme of N has a tail that is a uniform to the power 1 / N, however large N is.
  draws[valid] <- qlpsfamily(log(stats::runif(sum(valid))) / count, kept(beta),
    alpha = kept(alpha), delta = kept(delta), gamma = kept(gamma),
    lower.tail = choices$system == "max", log.p = TRUE, baseline = choices$baseline,
    clock = choices$clock
  )
  draws
}
