# Frailty beside parfm, its time by rows, and whether frailty and step-stress fits find the truth.
#   Rscript tools/bench/grouped.R [samples]
source("tools/bench/timing.R")
install_packages(c("parfm", "statmod"))
library(survival)
samples <- as.integer(c(commandArgs(TRUE), 1000)[1])

ours <- function() {
  lps_fit(Surv(time, status) ~ sex + age + cluster(id), "weibull", survival::kidney,
    effect = "hazard", frailty = "gamma"
  )
}
peer <- function() {
  parfm::parfm(Surv(time, status) ~ sex + age, "id", data = survival::kidney, frailty = "gamma")
}
times <- c(parfm = seconds(peer, 3), ours = seconds(ours, calls = 20))
report("Weibull with gamma frailty on kidney, s", c(times, ratio = times[[1]] / times[[2]]))

# Frailties of variance 0.5.
draw_frailty <- list(
  gamma = function(n) rgamma(n, 2, 2),
  invgauss = function(n) statmod::rinvgauss(n, 1, 2),
  lindley = function(n) rgamma(n, 16 / 9 + (runif(n) < 2 / 4.5), scale = 0.45)
)

clustered <- function(clusters, size, frailty) {
  rows <- data.frame(id = rep(seq_len(clusters), each = size), x = rnorm(clusters * size))
  rate <- draw_frailty[[frailty]](clusters)[rows$id] * exp(0.5 * rows$x)
  life <- rexp(nrow(rows), rate)^(1 / 1.5)
  cbind(rows, time = pmin(life, 1.5), status = life < 1.5)
}
frailty_fit <- function(rows, frailty) {
  lps_fit(Surv(time, status) ~ x + cluster(id), "weibull", rows,
    effect = "hazard", frailty = frailty
  )
}

sizes <- c(1e4, 1e5, 1e6)
report("Clusters of ten, by rows", sapply(setNames(nm = sizes), function(n) {
  rows <- clustered(n / 10, 10, "gamma")
  c(seconds = seconds(function() frailty_fit(rows, "gamma"), 2))
}))

recovery <- function(truth, estimate_and_limits) {
  found <- replicate(samples, estimate_and_limits())
  c(
    truth = truth, mean = mean(found[1, ]), sd = sd(found[1, ]),
    coverage = 100 * mean(found[2, ] <= truth & truth <= found[3, ])
  )
}
variances <- sapply(names(draw_frailty), function(frailty) {
  recovery(0.5, function() {
    fit <- frailty_fit(clustered(100, 4, frailty), frailty)
    c(coef(fit)[["variance"]], confint(fit, "variance"))
  })
})

# From time 1 on, a unit ages five times as fast. The test ends at time 1.5.
step_stress <- function(n) {
  age <- rweibull(n, 2, 2)
  life <- ifelse(age < 1, age, 1 + 0.2 * (age - 1))
  units <- data.frame(unit = seq_len(n), time = pmin(life, 1.5), status = life < 1.5)
  rows <- survSplit(Surv(time, status) ~ ., units, cut = 1, episode = "step")
  fit <- lps_fit(Surv(tstart, time, status) ~ step, "weibull", rows,
    effect = "time", id = rows$unit
  )
  exp(c(coef(fit)[["step"]], confint(fit, "step")))
}
report(
  "The variance from 100 clusters of 4, and a step-stress time ratio from 100 units",
  cbind(variances, step_stress = recovery(0.2, function() step_stress(100)))
)
