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

refuse_compound <- function() {
  fail("`method = \"compound\"` needs `lambda` >= 0 and `kappa` = 1; use \"inversion\".")
}

# Replaces each of `draws` that is a number. `component` has the parameters of one lifetime.
draw_compound <- function(draws, lambda, m, component, choices) {
  m <- m_for_series(m, choices$series)
  valid <- !is.na(draws)
  kept <- function(values) rep_len(values, length(draws))[valid]
  if (any(kept(lambda) < 0)) refuse_compound()
  count <- draw_component_count(sum(valid), choices$series, kept(lambda), kept(m))
  # The extreme of N has a tail that is a uniform to the power 1 / N, however large N is.
  draws[valid] <- do.call(qlpsfamily, c(
    list(log(stats::runif(sum(valid))) / count, lower.tail = choices$system == "max", log.p = TRUE),
    lapply(component, kept), choices[c("baseline", "clock")]
  ))
  draws
}
