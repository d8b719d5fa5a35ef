# Times the global search beside one local run of fitdistrplus and of flexsurv, and as data grow.
#   Rscript tools/bench/fits.R
source("tools/bench/timing.R")
install_packages(c("fitdistrplus", "flexsurv"))

beside <- function(peer, ours, runs = 5) {
  times <- 1e3 * race(peer_ms = peer, lindleyps_ms = ours, runs = runs)
  c(times, ratio = times[[1]] / times[[2]])
}

samples <- list(
  aircon = aircon, bladder_remission = bladder_remission, weaning = weaning$time,
  `a million values` = rlindleylog(1e6, 1.5, 0.7)
)
report("Lindley-logarithmic, beside fitdist on a textbook density", t(sapply(samples, function(x) {
  beside(function() textbook_fit(x), function() lps_fit(x), if (length(x) > 1e4) 2 else 30)
})))

report("With a power, beside the same", t(sapply(samples[1:3], function(x) {
  beside(function() textbook_fit(x, TRUE), function() lps_fit(x, "powerlindleylog"), 30)
})))

on_lung <- survival::Surv(time, status) ~ age + sex
shared <- c("weibull", "lognormal", "loglogistic")
report("Censored regression on lung, beside survreg", t(sapply(shared, function(m) {
  beside(
    function() survival::survreg(on_lung, survival::lung, dist = m),
    function() lps_fit(on_lung, m, survival::lung), 100
  )
})))

life <- rrblp(4000, 1.5, 2, 2.5)
end <- rexp(4000, 0.5 / mean(life))
times <- survival::Surv(pmin(life, end), life <= end)
z <- rnorm(4000)
report("The slowest models, ms", 1e3 * suppressWarnings(race(
  `eleb, aircon` = function() lps_fit(aircon, "eleb"),
  `rblp, aircon` = function() lps_fit(aircon, "rblp"),
  `rblp, 4,000 censored rows` = function() lps_fit(times, "rblp"),
  `and a covariate` = function() lps_fit(times ~ z, "rblp")
)))

rows <- data.frame(age = rnorm(1e5, 60, 10), arm = gl(3, 1, 1e5))
life <- rlindleylog(1e5, 0.5 * exp(0.02 * (rows$age - 60) + 0.3 * (rows$arm == 2)), 0.7)
end <- rexp(1e5, 0.2)
rows <- cbind(rows, time = pmin(life, end), status = life <= end)
formula <- survival::Surv(time, status) ~ age + arm
peers <- list(weibull = "weibull", gamma = "gamma", lindleylog = lps_flexsurv("lindleylog"))
report("Censored regression, 1e5 rows, beside flexsurvreg", t(sapply(names(peers), function(m) {
  beside(
    function() flexsurv::flexsurvreg(formula, data = rows, dist = peers[[m]]),
    function() lps_fit(formula, m, rows), 2
  )
})))

# The peak resident size of a process that only fits; Linux reports it.
peak_megabytes <- function(n, fit) {
  code <- c(
    "library(lindleyps)", sprintf("x <- rlindleylog(%.0f, 1.5, 0.7)", n),
    if (fit) "f <- lps_fit(x)",
    "cat(gsub('[^0-9]', '', grep('VmHWM', readLines('/proc/self/status'), value = TRUE)))"
  )
  script <- tempfile()
  writeLines(code, script)
  as.numeric(system2(file.path(R.home("bin"), "Rscript"), script, stdout = TRUE)) / 1024
}
report("Growth with the data", t(sapply(c(`1e6` = 1e6, `3e6` = 3e6, `1e7` = 1e7), function(n) {
  x <- rlindleylog(n, 1.5, 0.7)
  one <- seconds(function() lps_fit(x), 3)
  lps_threads(2)
  two <- seconds(function() lps_fit(x), 3)
  lps_threads(1)
  peak <- if (file.exists("/proc/self/status")) peak_megabytes(n, TRUE) - peak_megabytes(0, FALSE)
  c(seconds = one, on_two_threads = two, peak_over_data = peak / (8 * n / 2^20))
})))
