# The upper tail of a custom law, beyond where its formulas have digits. It decides which moments
# are infinite. A `tail` is a list of three times, each Inf if there is none:
#   trusted  up to here the user's survival serves; further out the density is integrated
#   end      of the support
#   last     here the density is about to underflow, and the `curve` of continued_tail() takes over

# Below this, a survival that comes from subtraction has fewer than 11 digits.
least_trusted_log <- -12

least_density_log <- -600

upper_tail <- function(law, values) {
  time <- time_reaching(law, values, least_trusted_log)
  tail <- list(
    trusted = if (keeps_digits(law, values)) Inf else time, end = support_end(law, values, time),
    last = Inf
  )
  if (tail$end < Inf) return(tail)
  times <- exp(log(time) + c(0, (700 - log(time)) * 2^seq(-40, 0, by = 0.125)))
  heights <- by_halves(law$log_density, times, values)
  # Functions that work on the log scale throughout need no help.
  deep <- times[which(heights < -800 & heights > -Inf)]
  if (tail$trusted == Inf && isTRUE(law$log_survival(deep[1], values) > -Inf)) return(tail)
  last <- times[sum(cumprod(is.finite(heights) & heights > least_density_log))]
  if (!length(last) || last == time) return(tail)
  tail$trusted <- min(tail$trusted, last)
  tail$last <- last
  tail$curve <- tail_curve(function(u) law$log_density(exp(u), values) + u, log(time), log(last))
  tail
}

# Many a cdf that has `lower.tail` subtracts from 1 inside, which leaves a multiple of 2^-53.
keeps_digits <- function(law, values) {
  if (!law$has_tails) return(FALSE)
  survival <- exp(law$log_survival(time_reaching(law, values, -22), values))
  isTRUE(abs((1 - (1 - survival)) / survival - 1) > 1e-13)
}

# A time at which the log survival is a little above `target`.
time_reaching <- function(law, values, target) {
  time <- custom_quantiles(law, values, 0.75)
  before <- law$log_survival(time, values)
  stride <- log(2)
  for (step in 1:1200) {
    further <- time * exp(stride)
    if (stride < 1e-15 || further > 1e300) break
    now <- law$log_survival(further, values)
    # Beyond the end of its support, a formula may give anything.
    is_inside <- isTRUE(now > target && now <= before) &&
      is.finite(law$log_density(further, values))
    if (is_inside) {
      time <- further
      before <- now
    } else if (before < target + 2) {
      break
    } else {
      stride <- stride / 2
    }
  }
  time
}

# Where the density stops, comes down to 0 and rises again, or runs on although the cdf has reached
# 1. It is sought within 16 times the far `time`.
support_end <- function(law, values, time) {
  times <- time * (1 + c(0, 2^seq(-52, 4, by = 0.25)))
  top <- law$log_density(time, values)
  end <- Inf
  for (round in 1:20) {
    heights <- by_halves(law$log_density, times, values)
    turns <- c(FALSE, diff(heights) > 0 & heights[-length(heights)] < top - 1)
    is_spent <- heights + log(times) > -7 & by_halves(law$log_survival, times, values) == -Inf
    first <- which(!is.finite(heights) | turns | is_spent)[1]
    if (is.na(first)) break
    end <- times[first]
    times <- unique(seq(times[max(1, first - 2)], end, length.out = 33))
    if (length(times) < 5) break
  }
  # A density that merely underflows has no end, nor has one with a gap.
  is_abrupt <- end < Inf && isTRUE(law$log_density(end * (1 - 1e-4), values) > least_density_log)
  if (is_abrupt && !isTRUE(law$log_survival(end, values) > 2 * least_trusted_log)) end else Inf
}

# The log density g of log X, continued from `to` with g'' = -bend exp(power t) at a distance t.
# That is exact for Pareto's, the lognormal and the generalized gamma tails, and a close fit to the
# many that differ from those by a slowly varying factor.
tail_curve <- function(g, from, to) {
  step <- (to - from) / 50
  power_at <- function(u) {
    bends <- diff(g(u - 3:0 * step), differences = 2)
    if (isTRUE(min(abs(bends)) > 1e-9 && prod(bends) > 0)) log(bends[2] / bends[1]) / step else NA
  }
  heights <- g(to - 2:0 * step)
  power <- power_at(to)
  # An exponential tail has an mgf up to its rate, so a power that is on its way to 1 must be 1.
  drift <- abs(power - power_at(to - 8 * step))
  if (isTRUE(drift < 0.01 && abs(power - 1) < 1e-9 + 10 * drift)) power <- 1
  bend <- -diff(heights, differences = 2)
  if (is.na(power) || (bend < 0 && power >= 0)) power <- bend <- 0
  bend <- bend / (twice_integrated(power, -2 * step) - 2 * twice_integrated(power, -step))
  rate <- (heights[2] - heights[3] + bend * twice_integrated(power, -step)) / step
  list(height = heights[3], rate = rate, bend = bend, power = power)
}

# Of exp(power t), from 0.
twice_integrated <- function(power, t) {
  z <- power * t
  t^2 * ifelse(abs(z) < 1e-4, 1 / 2 + z / 6 + z^2 / 24, (expm1(z) - z) / z^2)
}

continued_tail <- function(tail, x) {
  curve <- tail$curve
  t <- log(x) - log(tail$last)
  sag <- twice_integrated(curve$power, t)
  g <- curve$height - curve$rate * t - curve$bend * sag
  rate <- curve$rate + curve$bend * (t + curve$power * sag)
  # x times the hazard solves r = rate + r' / r. So far out, two rounds of that leave 8 digits.
  growth <- curve$bend * exp(curve$power * t) / rate
  r <- rate + (growth + growth * (curve$power - growth) / rate) / (1 + growth / rate)
  list(log_density = g - log(x), log_survival = g - log(abs(r)), hazard = r / x)
}

# Beyond the trusted time.
far_log_survival <- function(law, values, tail, x) {
  log_density <- function(x, values) {
    continued <- x > tail$last
    heights <- replace(x, !continued, law$log_density(x[!continued], values))
    replace(heights, continued, continued_tail(tail, x[continued])$log_density)
  }
  before_end <- function(gap, values) law$log_density(tail$end - gap, values)
  continued <- x > tail$last
  logs <- replace(x, continued, continued_tail(tail, x[continued])$log_survival)
  logs[!continued] <- if (tail$end < Inf) {
    log_tail_integral(before_end, pmax(tail$end - x, 0), values, -1)
  } else {
    log_tail_integral(log_density, x[!continued], values, 1)
  }
  replace(logs, is.na(logs), -Inf)
}
