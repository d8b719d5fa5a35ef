# Times a simulation study of a user's own law against the loop that it replaces: draw a sample, fit
# it with fitdistrplus from the true values, and keep the estimates and their errors. The loop draws
# from a closed form, which most new laws lack; with uniroot() it would be slower still.
#   Rscript tools/bench/custom.R [reps]
source("tools/bench/timing.R")
install_packages("fitdistrplus")
arguments <- commandArgs(trailingOnly = TRUE)
reps <- if (length(arguments)) as.numeric(arguments[1]) else 1000
size <- 100

# Each law as a paper would type it.
dakash <- function(x, theta) theta^3 / (theta^2 + 2) * (1 + x^2) * exp(-theta * x)
pakash <- function(q, theta) 1 - (1 + theta * q * (theta * q + 2) / (theta^2 + 2)) * exp(-theta * q)
rakash <- function(n, theta) rgamma(n, 1 + 2 * (runif(n) < 2 / (theta^2 + 2)), theta)

dpowerakash <- function(x, theta, a) a * x^(a - 1) * dakash(x^a, theta)
ppowerakash <- function(q, theta, a) pakash(q^a, theta)
rpowerakash <- function(n, theta, a) rakash(n, theta)^(1 / a)

dlomax <- function(x, a, s) a / s * (1 + x / s)^(-a - 1)
plomax <- function(q, a, s) 1 - (1 + q / s)^-a
rlomax <- function(n, a, s) s * (runif(n)^(-1 / a) - 1)

# The Lindley-logarithmic law, whose likelihood is flat.
rtextbook <- rlindleylog

truths <- list(
  akash = list(theta = 1.5), powerakash = list(theta = 1.5, a = 2),
  weibull = list(shape = 2, scale = 3), gamma = list(shape = 2, rate = 3),
  lomax = list(a = 3, s = 2), textbook = list(beta = 2.5, lambda = 0.7)
)

cpu_seconds <- function(code) system.time(code)[["user.self"]]

compare <- function(name, truth) {
  law <- function(prefix) get(paste0(prefix, name))
  loop <- function(reps) {
    replicate(reps, {
      x <- do.call(law("r"), c(size, truth))
      fit <- try(suppressWarnings(fitdistrplus::fitdist(x, name, start = truth)), silent = TRUE)
      if (is.list(fit)) c(fit$estimate, fit$sd)
    })
  }
  upper <- c(lambda = 1)[intersect("lambda", names(truth))]
  model <- lps_custom(name, law("d"), law("p"), truth, lower = 0, upper = upper)
  d <- do.call(lps_dist, c(list(model), truth))
  # R compiles a function during its first calls.
  loop(5)
  lps_study(d, size, 2)
  each <- 1000 * c(
    fitdistrplus = cpu_seconds(loop(reps / 4)) * 4 / reps,
    lps_study = cpu_seconds(lps_study(d, size, reps)) / reps,
    global = cpu_seconds(lps_study(d, size, 10, search = "global")) / 10
  )
  c(each, gain = each[["fitdistrplus"]] / each[["lps_study"]])
}

report(
  paste("CPU milliseconds for one replicate of", size, "values"),
  do.call(rbind, Map(compare, names(truths), truths))
)
