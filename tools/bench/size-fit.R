# The size of lps_boot()'s goodness-of-fit tests: how often they reject a model that is true. With
# 19 replicates the p-values 0.05 and 0.1 are attained exactly, so that the samples can be many.
# The last design has a false model, and shows the power. Needs the installed package and survival.
#   Rscript tools/bench/size-fit.R [samples]
library(lindleyps)
library(survival)
arguments <- commandArgs(trailingOnly = TRUE)
samples <- if (length(arguments)) as.numeric(arguments[1]) else 300
lps_threads(1)
n <- 100

observed <- function(life, end, ...) data.frame(time = pmin(life, end), status = life <= end, ...)

one_sample <- function(life, end, ...) {
  lps_fit(Surv(time, status) ~ 1, data = observed(life, end), ...)
}

designs <- list(
  "Weibull, 30% censored at random" = function() {
    one_sample(rweibull(n, 1.5), runif(n, 0, 3), model = "weibull")
  },
  "Lognormal, 60% censored at one time" = function() {
    one_sample(rlnorm(n), qlnorm(0.4), model = "lognormal")
  },
  "Weibull regression, 30% censored" = function() {
    x <- rnorm(n)
    rows <- observed(rweibull(n, 1.5, exp(0.5 * x)), runif(n, 0, 3.3), x)
    lps_fit(Surv(time, status) ~ x, "weibull", rows, effect = "time")
  },
  "Exponential, 30% cured, 45% censored" = function() {
    life <- replace(rexp(n), runif(n) < 0.3, Inf)
    one_sample(life, runif(n, 0, 5), model = "exp", cure = "mixture")
  },
  "Weibull, delayed entry, 45% censored" = function() {
    entry <- runif(1.5 * n, 0, 1)
    rows <- subset(observed(rweibull(1.5 * n, 1.5), entry + 0.5, entry), time > entry)
    lps_fit(Surv(entry, time, status) ~ 1, "weibull", rows)
  },
  "Power: Weibull for lognormal times" = function() {
    one_sample(rlnorm(n), runif(n, 0, 5), model = "weibull")
  }
)

set.seed(1995)
errors <- 100 * sqrt(c(0.05 * 0.95, 0.1 * 0.9) / samples)
cat(sprintf(
  "Percent rejected, of %d samples of %d; Monte Carlo errors %.1f and %.1f\n",
  samples, n, errors[1], errors[2]
))
cat(sprintf("%-38s %17s   %17s\n", "", "5%: KS   W*   A*", "10%: KS   W*   A*"))
for (name in names(designs)) {
  p_values <- replicate(samples, suppressWarnings(lps_boot(designs[[name]](), 19))$gof$p_value)
  rejected <- function(level) {
    paste(sprintf("%4.1f", 100 * rowMeans(p_values <= level + 1e-9)), collapse = " ")
  }
  cat(sprintf("%-38s %17s   %17s\n", name, rejected(0.05), rejected(0.1)))
}
