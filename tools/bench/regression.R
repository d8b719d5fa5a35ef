# Regressions beside flexsurv and flexsurvcure, and what intervals and predictions cost.
source("tools/bench/timing.R")
install_packages("flexsurvcure")
library(survival)
once <- function(f) seconds(f, 1)

cure_rows <- function(n) {
  rows <- data.frame(arm = rbinom(n, 1, 0.5), age = rnorm(n))
  life <- rweibull(n, 1.4, exp(0.3 * rows$arm - 0.2 * rows$age))
  life[runif(n) < plogis(0.6 * rows$arm - 0.3 * rows$age - 0.8)] <- Inf
  end <- runif(n, 1, 8)
  cbind(rows, time = pmin(life, end), status = life < end)
}
times <- Surv(time, status) ~ arm + age
cure_fit <- function(rows) {
  lps_fit(times, "weibull", rows, effect = "time", cure = "mixture", anc = list(cure = ~ arm + age))
}
sizes <- c(1e4, 1e5, 1e6)
ours <- vapply(sizes, function(n) {
  rows <- cure_rows(n)
  seconds(function() cure_fit(rows), 2)
}, 0)
report("A cure regression, seconds by rows", setNames(ours, sizes))

relapse <- Surv(edrel, rel) ~ factor(histol)
pair <- c(
  flexsurv = once(function() flexsurv::flexsurvreg(relapse, data = nwtco, dist = "gengamma")),
  ours = seconds(function() suppressWarnings(lps_fit(relapse, "gengamma", nwtco)), 3)
)
report("gengamma on nwtco, seconds", pair)

many_effects <- function(rows, effects) {
  x <- matrix(rnorm(rows * effects), rows)
  life <- rlindleylog(rows, exp(drop(x %*% rnorm(effects, 0, 0.1))), 0.7)
  seen <- data.frame(x, time = pmin(life, 2), status = life < 2)
  lps_fit(Surv(time, status) ~ ., "lindleylog", seen)
}
limits <- vapply(c(50, 200), function(effects) {
  fit <- many_effects(5000, effects)
  once(function() confint(fit))
}, 0)
report("confint() on 5,000 rows, seconds by effects", setNames(limits, c(50, 200)))
fit <- many_effects(1e4, 3)
report("rmst of 10,000 rows at 100 times, seconds", once(function() {
  predict(fit, type = "rmst", at = 1:100 / 50)
}))

in_fits <- sapply(c("lindleylog", "powerlindleylog", "elep", "rblp"), function(model) {
  sapply(list(aircon = aircon, repair46 = repair46, bank_waiting = bank_waiting), function(x) {
    refit <- function() suppressWarnings(lps_fit(x, model))
    fit <- refit()
    seconds(function() predict(fit, type = "quantile", at = 0.1, interval = "profile")) /
      seconds(refit)
  })
})
report("One profile interval, in fits", in_fits)

# On 100,000 rows the peer takes many minutes.
rows <- cure_rows(1e4)
peer <- once(function() {
  flexsurvcure::flexsurvcure(times, rows, dist = "weibull", anc = list(scale = ~ arm + age))
})
report("On 10,000 rows", c(flexsurvcure = peer, ratio = peer / ours[1]))
