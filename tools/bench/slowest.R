# The fits that users wait for, as multiples of one survreg() fit of the same data.
#   Rscript tools/bench/slowest.R [runs]
source("tools/bench/timing.R")
library(survival)
data(reliability, package = "survival")
runs <- as.integer(c(commandArgs(TRUE), 10)[1])

in_survreg_fits <- function(ours, peer) {
  ratios <- replicate(runs, seconds(ours, 1) / seconds(peer, 3))
  c(quantile(ratios, c(0.5, 0.9, 1)), seconds = seconds(ours, 2))
}

ridge <- function(formula, rows, model, effect, cure, ...) {
  in_survreg_fits(function() {
    suppressWarnings(lps_fit(formula, model, rows, effect = effect, cure = cure, anc = list(...)))
  }, function() survreg(formula, rows))
}

recurrence <- Surv(rfstime, status) ~ hormon + factor(grade)
report("Along ridges", rbind(
  `lung, gengamma` = ridge(
    Surv(time, status) ~ age + sex, lung, "gengamma", "odds", "nonmixture", kappa = ~sex
  ),
  `gbsg, gengamma` = ridge(recurrence, gbsg, "gengamma", "time", "nonmixture", kappa = ~hormon),
  `gbsg, rblp` = ridge(recurrence, gbsg, "rblp", "hazard", "nonmixture", kappa = ~hormon),
  `colon, eleb` = ridge(
    Surv(time, status) ~ rx + node4, colon[colon$etype == 1, ], "eleb", "odds", "mixture",
    gamma = ~node4
  ),
  `capacitor, eleb` = ridge(
    Surv(time, status) ~ log(voltage) + temperature, capacitor, "eleb", "hazard", "mixture",
    gamma = ~temperature
  )
))

many <- data.frame(dose = rnorm(1e5), arm = gl(3, 1, 1e5), site = gl(100, 7, 1e5), unit = 1:1e4)
many$seen <- Surv(rweibull(1e5, 1.4, exp(0.3 * many$dose)), rbinom(1e5, 1, 0.7))
clustered <- seen ~ dose + arm + cluster(unit)
some <- many[1:5000, ]
by_site <- lps_fit(seen ~ dose + site, "weibull", some)
report("Weibull regressions", rbind(
  `100,000 clustered rows` = in_survreg_fits(
    function() lps_fit(clustered, "weibull", many), function() survreg(clustered, many)
  ),
  `confint() of 100 effects` = in_survreg_fits(
    function() confint(by_site), function() survreg(seen ~ dose + site, some)
  )
))
