# Times the simulation study of Warahena-Liyanage and Pararai (2015, Table 3): two parameter sets,
# seven sample sizes and 5,000 replicates, so 70,000 global fits. It runs in sequence on one thread,
# then on two worker processes, whose start is timed apart. Before that, a replicate of a study and
# of a bootstrap is timed beside a fit by fitdistrplus.
#   Rscript tools/bench/study.R [reps]
source("tools/bench/timing.R")
install_packages(c("fitdistrplus", "future"))
arguments <- commandArgs(trailingOnly = TRUE)
reps <- if (length(arguments)) as.numeric(arguments[1]) else 5000
sizes <- c(25, 50, 75, 100, 200, 400, 600)

d <- lps_dist("lindleylog", beta = 2.5, lambda = 0.7)
fit <- lps_fit(simulate(d, 200))
each <- 1e6 / c(10, 500, 500) * race(
  fitdistrplus = function() for (i in 1:10) try(textbook_fit(simulate(d, 200)), silent = TRUE),
  lps_study = function() lps_study(d, 200, 500), lps_boot = function() lps_boot(fit, 500)
)
report("One replicate of 200 values", rbind(microseconds = each, ratio = each[[1]] / each))

table_3 <- function(reps) {
  set.seed(2015)
  lapply(c(I = 0.1, II = 2.5), function(beta) {
    lps_study(lps_dist("lindleylog", beta = beta, lambda = 0.7), sizes, reps)
  })
}

# The short run loads the packages, here or on the workers.
timed <- function(label, strategy, ...) {
  start <- seconds(function() list(future::plan(strategy, ...), table_3(50)), 1)
  studies <- NULL
  taken <- seconds(function() studies <<- table_3(reps), 1)
  fits <- length(studies) * length(sizes) * reps
  cat(sprintf(
    "%-12s %.0f fits in %.1f s, %.0f a second (after %.1f s to start)\n",
    label, fits, taken, fits / taken, start
  ))
  list(seconds = taken, studies = studies)
}

alone <- timed("In sequence:", future::sequential)
shared <- timed("Two workers:", future::multisession, workers = 2)
future::plan(future::sequential)
stopifnot(identical(alone$studies, shared$studies))
cat(sprintf("Gain: %.2fx, with identical results\n\n", alone$seconds / shared$seconds))
print(alone$studies)
