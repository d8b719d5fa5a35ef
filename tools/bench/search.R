# Holds the global search against the best of 25 local searches from random starts, for every
# model with a shape parameter, on samples from other laws in random units, a third censored.
#   Rscript tools/bench/search.R [samples]
source("tools/bench/timing.R")
source("tests/testthat/helper-fit.R")
samples <- as.numeric(c(commandArgs(TRUE), 100)[1])

random_start <- function(model, centre) {
  eta <- exp(runif(1, -2, if (identical(model$series, "poisson")) 8 else 3.4))
  start <- list(
    lambda = if (model$series %in% "poisson") eta else -expm1(-eta),
    alpha = exp(runif(1, -1, 2.5)), gamma = exp(runif(1, -3, 6)), kappa = exp(runif(1, -5, 5))
  )
  if (model$series %in% "binomial") start$lambda <- expm1(eta)
  free <- setdiff(strsplit(model$free, ", ")[[1]], "m")
  start$beta <- exp(runif(1, -8, 3) - centre * if ("alpha" %in% free) start$alpha else 1)
  start$nu <- exp(runif(1, -3, 4))
  start$delta <- start$beta * exp(runif(1, -3, 6))
  start[free]
}

models <- lps_models()
models <- models[grepl(",", models$free), ]
shortfalls <- unlist(lapply(seq_len(samples), function(i) {
  x <- time <- foreign_sample(sample(c(12, 26, 50, 100, 300), 1))
  end <- 1.5 * sample(time)
  if (runif(1) < 1 / 3) x <- survival::Surv(pmin(time, end), time <= end)
  vapply(split(models, models$model), function(model) {
    fixed <- if (model$series %in% "binomial") list(m = 5)
    height <- function(start) log_lik(quiet_fit(x, model$model, fixed = fixed, start = start))
    local <- replicate(25, height(random_start(model, mean(log(time)))))
    max(-Inf, local, na.rm = TRUE) - height(NULL)
  }, 0)
}))
cat(sprintf(
  "%d fits; a local search was higher by over 1e-6 in %d, and at most by %.2g\n",
  length(shortfalls), sum(shortfalls > 1e-6), max(shortfalls)
))
cat(sum(shortfalls == -Inf), "have no comparison, since every random start failed.\n")
