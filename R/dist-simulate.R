#' Draw from a distribution object
#'
#' @param object A distribution from [lps_dist()], [lps_order()] or [lps_transform()].
#' @param nsim The number of values, at most 2^31 - 1.
#' @param seed `NULL` to draw from the present random stream. Otherwise a whole number for
#'   [set.seed()]; the stream is then put back as it was.
#' @param ... Not used.
#' @return A plain numeric vector of `nsim` values.
#' @examples
#' d <- lps_dist("lindleylog", beta = 2.5, lambda = 0.7)
#' simulate(d, 5, seed = 1)
#' simulate(lps_order(d, 1, 1000), 5, seed = 1)
#' @importFrom stats simulate
#' @export
simulate.lps_dist <- function(object, nsim = 1, seed = NULL, ...) {
  warn_unused(...)
  nsim <- check_count(nsim, "nsim", least = 0)
  with_seed(seed, draw(object, nsim))
}

draw <- function(d, n) {
  if (is_member(d)) return(member_function(d$member, "r", n))
  # The outermost order statistic is a beta variate on the scale of the cdf, which a transform
  # leaves alone. Drawing that spares the inversion of its cdf.
  last <- max(0, which(vapply(d$layers, is_order_layer, TRUE)))
  if (any(vapply(d$layers, is_stage_layer, TRUE)[seq_along(d$layers) > last])) last <- 0
  rank <- if (last > 0) d$layers[[last]] else list(k = 1, n = 1)
  d$layers[last] <- NULL
  log_p <- -log1p(stats::rgamma(n, rank$n - rank$k + 1) / stats::rgamma(n, rank$k))
  exp(cpp_law_log_quantile(d, log_p, TRUE))
}
