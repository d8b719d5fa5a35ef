# lps_bayes() beside Stan, on one censored Weibull regression with the same priors, at 3 and at 30
# effects. Both run 4 chains of 1,000 draws on one thread. Processor time includes our fit and
# Stan's warm-up, but not Stan's compilation. Needs the installed package, posterior, rstan and
# survival. A file named as `cache` keeps the compiled model.
#   Rscript tools/bench/bayes-stan.R [runs] [cache]
source("tools/bench/timing.R")
library(survival)
arguments <- commandArgs(trailingOnly = TRUE)
runs <- if (length(arguments)) as.numeric(arguments[1]) else 5
cache <- if (length(arguments) > 1) arguments[2] else tempfile()

# Vectorised, with the sums over the failures taken once.
program <- "
data { int n; int p; matrix[n, p] x; vector[n] log_time; vector[n] failed; }
transformed data {
  real failures = sum(failed);
  real log_times = dot_product(failed, log_time);
  row_vector[p] totals = failed' * x;
}
parameters { real log_beta; real log_alpha; vector[p] b; }
model {
  real alpha = exp(log_alpha);
  log_beta ~ normal(0, 5);
  log_alpha ~ normal(0, 2);
  b ~ normal(0, 2);
  target += failures * (log_beta + log_alpha) + (alpha - 1) * log_times + totals * b;
  target += -exp(log_beta) * sum(exp(alpha * log_time + x * b));
}"

if (!file.exists(cache)) {
  # Debian's BH package leaves Boost's headers to the system.
  boost <- if (!nzchar(system.file("include", package = "BH"))) "/usr/include"
  saveRDS(rstan::stan_model(model_code = program, boost_lib = boost), cache)
}
compiled <- readRDS(cache)

# The covariates have correlations of 0.3, and about a third of the rows are censored.
simulated <- function(effects, rows = 500) {
  x <- sqrt(0.7) * matrix(rnorm(rows * effects), rows) + sqrt(0.3) * rnorm(rows)
  life <- (rexp(rows) / exp(drop(x %*% rnorm(effects, 0, 0.5 / sqrt(effects)))))^(1 / 1.5)
  end <- runif(rows, 0, 3)
  data.frame(x, time = pmin(life, end), failed = life <= end)
}

# Each sampler returns an array of draws by chain and coefficient.
ours <- function(data) {
  fit <- lps_fit(Surv(time, failed) ~ ., "weibull", data)
  prior <- lapply(coef(fit), function(b) lps_prior("norm", 0, 2))
  prior[c("beta", "alpha")] <- list(lps_prior("lnorm", 0, 5), lps_prior("lnorm", 0, 2))
  draws <- as.matrix(lps_bayes(fit, prior))
  draws[, 1:2] <- log(draws[, 1:2])
  array(draws, c(1000, 4, ncol(draws)))
}

stan <- function(data, metric) {
  x <- as.matrix(data[startsWith(names(data), "X")])
  given <- list(n = nrow(x), p = ncol(x), x = x, log_time = log(data$time), failed = +data$failed)
  run <- rstan::sampling(compiled, given,
    refresh = 0, cores = 1, init = 0, control = list(metric = metric)
  )
  # Its own clock leaves out the checks that rstan makes afterwards.
  structure(as.array(run)[, , seq_len(ncol(x) + 2)], most = sum(rstan::get_elapsed_time(run)))
}

measured <- function(sampler, reference) {
  each <- replicate(runs, {
    seconds <- system.time(draws <- sampler())[["user.self"]]
    seconds <- min(seconds, attr(draws, "most"))
    effective <- min(apply(draws, 3, posterior::ess_bulk))
    gaps <- (apply(draws, 3, mean) - apply(reference, 3, mean)) / apply(reference, 3, sd)
    c(seconds = seconds, effective = effective, rate = effective / seconds, gap = max(abs(gaps)))
  })
  figures <- apply(each, 1, median)
  c(figures[1:2],
    `per second` = figures[["rate"]], worst = min(each["rate", ]),
    `gap in means, in SD` = figures[["gap"]]
  )
}

for (effects in c(3, 30)) {
  data <- simulated(effects)
  reference <- stan(data, "dense_e")
  report(paste(effects, "effects, 500 rows: effective draws of the worst coefficient"), rbind(
    `lps_bayes()` = measured(function() ours(data), reference),
    `Stan, default` = measured(function() stan(data, "diag_e"), reference),
    `Stan, dense metric` = measured(function() stan(data, "dense_e"), reference)
  ))
}
