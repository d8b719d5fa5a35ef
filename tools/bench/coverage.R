# How often 95% intervals for a quantile hold the truth. A missing interval is a miss.
#   Rscript tools/bench/coverage.R [samples in each cell]
source("tools/bench/timing.R")
samples <- as.integer(c(commandArgs(TRUE), 250)[1])

laws <- list(
  lps_dist("weibull", beta = 1, alpha = 1.5), lps_dist("lindleylog", beta = 2.5, lambda = 0.7),
  lps_dist("lindleypois", beta = 1, lambda = 2), lps_dist("lindleygeom", beta = 0.5, lambda = 0.8),
  lps_dist("powerlindleylog", beta = 0.5, lambda = 0.8, alpha = 1.5),
  lps_dist("elep", beta = 1, lambda = 2, gamma = 2)
)
probs <- c(0.1, 0.99)

held <- function(d, n) {
  truth <- quantile(d, probs)
  rowMeans(replicate(samples, {
    fit <- suppressWarnings(lps_fit(simulate(d, n), d$model))
    vapply(c("wald", "profile"), function(kind) {
      limits <- predict(fit, type = "quantile", at = probs, interval = kind)
      (limits$lower <= truth & truth <= limits$upper) %in% TRUE
    }, c(NA, NA))
  }), dims = 2)
}

cells <- expand.grid(law = seq_along(laws), n = c(25, 100))
table <- t(mapply(function(law, n) held(laws[[law]], n), cells$law, cells$n))
dimnames(table) <- list(
  paste(vapply(laws, function(d) d$model$name, "")[cells$law], cells$n),
  paste(rep(c("Wald", "profile"), each = 2), probs)
)
report("Coverage", table)
summaries <- sapply(list(Wald = table[, 1:2], profile = table[, 3:4]), function(x) {
  c(mean = mean(x), worst = min(x))
})
report("Over all cells", summaries)
