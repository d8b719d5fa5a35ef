# The slope at 0 of a function with many values, by finite differences. `step` is one number, or one
# for each value. With a `side` of 1 or -1, `f` is called on that side only. The error goes as the
# step to the power `order`, which is 1, 2 or 4.
finite_slope <- function(f, step, order = 2, side = 0) {
  if (side == 0 && order > 1) {
    quotient <- function(by) (f(by) - f(-by)) / (2 * by)
    powers <- 2 * seq_len(order / 2 - 1)
  } else {
    here <- f(0 * step)
    quotient <- function(by) (f(by) - here) / by
    powers <- seq_len(order - 1)
    if (side < 0) step <- -step
  }
  # Richardson's rule: each round cancels one power of the step.
  slopes <- lapply(0:length(powers), function(halvings) quotient(step / 2^halvings))
  for (power in powers) {
    slopes <- Map(function(long, short) {
      short + (short - long) / (2^power - 1)
    }, slopes[-length(slopes)], slopes[-1])
  }
  slopes[[1]]
}
