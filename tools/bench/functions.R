# Times d, p, h, q and r for every stage and series, beside the peers: on a million values, or `n`.
#   MALLOC_MMAP_MAX_=0 MALLOC_TRIM_THRESHOLD_=4000000000 Rscript tools/bench/functions.R [n]
# Without those settings (for glibc), page faults on fresh vectors outweigh the arithmetic.
source("tools/bench/timing.R")
install_packages("LindleyPowerSeries")

n <- as.numeric(c(commandArgs(TRUE), 1e6)[1])
calls <- ceiling(5e4 / n)
x <- rexp(n) + 1e-9
u <- runif(n)
kinds <- c(d = "d", p = "p", h = "h", q = "q", r = "r")
nanoseconds <- function(f, runs = 5) 1e9 * seconds(f, runs, calls) / n

call_of <- function(f, kind, parameters, log = FALSE) {
  at <- switch(kind, q = if (log) log(u) else u, r = n, x)
  flag <- if (log) stats::setNames(list(TRUE), if (kind %in% c("p", "q")) "log.p" else "log")
  as.function(list(as.call(c(f, list(at), parameters, flag))))
}

our_call <- function(kind, ...) call_of(get(paste0(kind, "lpsfamily")), kind, ...)

ours <- function(parameters, log = FALSE, runs = 5) {
  sapply(kinds, function(kind) {
    if (log && kind == "r") NA else nanoseconds(our_call(kind, parameters, log), runs)
  })
}

gains_over <- function(package, suffix, theirs, parameters, of = kinds) {
  sapply(of, function(kind) {
    peer <- call_of(getExportedValue(package, paste0(kind, suffix)), kind, theirs)
    gain(peer, our_call(kind, parameters), calls = calls)
  })
}

series <- function(name, ...) list(beta = 1.5, lambda = 0.7, series = name, system = "max", ...)
members <- list(
  lindley = list(beta = 1.5),
  akash = list(beta = 1.5, baseline = "akash"),
  `degree 10` = list(beta = 1.5, baseline = ~ (1 + x)^10),
  `weighted (nu)` = list(beta = 1.5, nu = 2.5),
  `power (alpha)` = list(beta = 1.5, alpha = 1.3),
  `exponentiated (gamma)` = list(beta = 1.5, gamma = 2.5),
  poisson = series("poisson"),
  geometric = series("geometric"),
  logarithmic = series("logarithmic"),
  binomial = series("binomial", m = 5),
  negbinomial = series("negbinomial", m = 2.5),
  pascal = series("pascal", m = 3),
  `rb (kappa)` = list(beta = 1.5, kappa = 2.5),
  `zb (kappa)` = list(beta = 1.5, kappa = 0.4, generator = "zb"),
  lognormal = list(beta = 1.5, alpha = 1.3, baseline = "lognormal"),
  loglogistic = list(beta = 1.5, alpha = 1.3, baseline = "loglogistic"),
  `Gompertz clock` = list(beta = 1.5, alpha = 0.1, clock = "gompertz"),
  `inverse clock` = list(beta = 0.01, alpha = 0.7, clock = "inverse"),
  `all four stages` = series("poisson", alpha = 1.3, gamma = 2.5, kappa = 2.5)
)

# Every parameter but m differs from value to value.
varied <- function(parameters) {
  moving <- vapply(parameters, is.numeric, TRUE) & names(parameters) != "m"
  parameters[moving] <- lapply(parameters[moving], function(value) value * runif(n, 0.9, 1.1))
  parameters
}

cat(sprintf(
  "Instruction set %s. The floor, x + 1: %.2f ns. runif: %.2f ns.\n", lps_simd(),
  nanoseconds(function() x + 1), nanoseconds(function() runif(n))
))
report("Scalar parameters, ns per value", t(sapply(members, ours)))
report("The same on the log scale", t(sapply(members, ours, log = TRUE))[, 1:4])
report("Vector parameters", t(sapply(members, function(member) ours(varied(member), runs = 3))))
report("The same on the log scale", t(sapply(members, function(member) {
  ours(varied(member), log = TRUE, runs = 3)
}))[, 1:4])

betas <- runif(n, 1.4, 1.6)
plain <- members[c("lindley", "poisson", "geometric", "logarithmic")]
report("The cost of a vector beta over a scalar one", t(sapply(plain, function(member) {
  sapply(kinds, function(kind) {
    varying <- our_call(kind, replace(member, "beta", list(betas)))
    gain(varying, our_call(kind, member), calls = calls)
  })
})))

ratios <- t(sapply(c("logarithmic", "geometric", "poisson"), function(name) {
  gains_over("LindleyPowerSeries", paste0("lindley", name), list(1.5, 0.7), members[[name]])
}))
report("Times faster than LindleyPowerSeries", rbind(ratios, overall = exp(colMeans(log(ratios)))))

report("The lognormal: times faster than base R", gains_over(
  "stats", "lnorm", list(-log(1.5) / 1.3, 1 / 1.3), members$lognormal, kinds[c("d", "p", "q")]
))

if (requireNamespace("LindleyR", quietly = TRUE)) {
  report("Times faster than LindleyR", rbind(
    lindley = gains_over("LindleyR", "lindley", list(1.5), members$lindley),
    power = gains_over("LindleyR", "plindley", list(1.5, 1.3), members$`power (alpha)`)
  ))
} else {
  cat("\nLindleyR is not installed, so its rows are left out.\n")
}

kappas <- c(`kappa = 0.4` = 0.4, `kappa = 2.5` = 2.5, `kappa = 30` = 30)
report("RB-LP: times faster than pgamma and qgamma", t(sapply(kappas, function(kappa) {
  c(
    p = gain(function() pgamma(x, kappa), function() prblp(x, 1.5, 0.7, kappa), calls = calls),
    q = gain(function() qgamma(u, kappa), function() qrblp(u, 1.5, 0.7, kappa), runs = 2)
  )
})))

# Nanoseconds under each value of a setting. They take turns.
under <- function(setting, values, member) {
  before <- setting()
  on.exit(setting(before))
  sapply(kinds, function(kind) {
    f <- our_call(kind, member)
    entrant <- function(value) function() list(setting(value), f())
    entrants <- sapply(values, entrant, simplify = FALSE)
    1e9 * do.call(race, c(entrants, calls = calls)) / n
  })
}
report("Gain from two threads", t(sapply(members[c("logarithmic", "all four stages")], function(m) {
  times <- under(lps_threads, 1:2, m)
  times[1, ] / times[2, ]
})))

report(
  "Lindley-logarithmic by instruction set, ns per value",
  under(lps_simd, lindleyps:::cpp_instruction_sets(), members$logarithmic)
)
