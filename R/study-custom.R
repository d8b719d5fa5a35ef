# What makes a study of a custom law fast. Its functions are R's, so the count of calls decides.

# A function from log survivals to the times of the uncured, for many values at once. It reads each
# time off a spline, and corrects it by Newton's method. tools/bench/custom.R shows the gain.
custom_inverse <- function(design) {
  d <- design$uncured
  law <- custom_law(d$custom$model)
  values <- as.list(d$custom$values[names(d$custom$model$start)])
  spline <- stats::splinefun(design$knots$log_H, design$knots$log_x, "monoH.FC")
  function(log_s) {
    x <- exp(spline(log(-log_s)))
    open <- seq_along(x)
    for (round in 1:4) {
      reached <- law$log_survival(x[open], values)
      miss <- reached - log_s[open]
      step <- miss * exp(reached - law$log_density(x[open], values))
      x[open] <- x[open] + step
      # The error left is about the square of this.
      is_done <- abs(miss) < -1e-6 * log_s[open] & abs(step) < 1e-6 * x[open]
      open <- open[is.na(is_done) | !is_done]
      x[open][!x[open] > 0 | is.na(x[open])] <- 1
    }
    if (length(open)) x[open] <- quantile(d, log_s[open], lower.tail = FALSE, log.p = TRUE)
    x
  }
}

# What custom_inverse() needs, worked out once for all the samples.
with_knots <- function(design) {
  d <- design$d
  design$uncured <- model_dist(d$custom$model, d$custom$values)
  log_hazards <- c(seq(-20, -4.25, by = 0.25), seq(-4, 3, by = 0.05))
  log_x <- cpp_law_log_quantile(design$uncured, -exp(log_hazards), FALSE)
  design$knots <- list(log_H = log_hazards, log_x = cummax(pmin(pmax(log_x, -700), 700)))
  design
}
