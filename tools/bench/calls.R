# Times single calls on few values, as optim(), integrate() and fitdistrplus make them.
#   Rscript tools/bench/calls.R
source("tools/bench/timing.R")
install_packages("LindleyPowerSeries")

d <- lps_dist("lindleylog", beta = 1.5, lambda = 0.7)
sizes <- stats::setNames(nm = c(1, 10, 100, 1000))
by_length <- function(title, entrants) {
  report(paste0(title, ", microseconds a call"), sapply(sizes, function(n) {
    calls <- ceiling(3e4 / (n + 150))
    1e6 * do.call(race, c(entrants(rexp(n), runif(n)), runs = 100, calls = calls))
  }))
}
peer <- function(kind) getExportedValue("LindleyPowerSeries", paste0(kind, "lindleylogarithmic"))
dpeer <- peer("d")
ppeer <- peer("p")
qpeer <- peer("q")
hpeer <- peer("h")

by_length("Density", function(x, u) {
  list(
    dweibull = function() dweibull(x, 1.5, 0.7), textbook = function() dtextbook(x, 1.5, 0.7),
    LindleyPowerSeries = function() dpeer(x, 1.5, 0.7),
    dlindleylog = function() dlindleylog(x, 1.5, 0.7), lps_pdf = function() lps_pdf(d, x)
  )
})
# Wide registers slow some processors' clocks, and with them R's own work.
set <- lps_simd("portable")
by_length("Density by the portable code", function(x, u) {
  list(
    textbook = function() dtextbook(x, 1.5, 0.7), dlindleylog = function() dlindleylog(x, 1.5, 0.7)
  )
})
lps_simd(set)
by_length("Cdf", function(x, u) {
  list(
    textbook = function() ptextbook(x, 1.5, 0.7),
    LindleyPowerSeries = function() ppeer(x, 1.5, 0.7),
    plindleylog = function() plindleylog(x, 1.5, 0.7), lps_cdf = function() lps_cdf(d, x)
  )
})
by_length("Quantile and hazard", function(x, u) {
  list(
    `LindleyPowerSeries, q` = function() qpeer(u, 1.5, 0.7),
    qlindleylog = function() qlindleylog(u, 1.5, 0.7),
    `LindleyPowerSeries, h` = function() hpeer(x, 1.5, 0.7),
    hlindleylog = function() hlindleylog(x, 1.5, 0.7)
  )
})
by_length("Log-likelihood", function(x, u) {
  list(
    textbook = function() sum(log(dtextbook(x, 1.5, 0.7))),
    lps_loglik = function() lps_loglik(d, x), `with its Hessian` = function() lps_loglik(d, x, 2),
    lps_dist = function() lps_dist("lindleylog", beta = 1.5, lambda = 0.7)
  )
})
