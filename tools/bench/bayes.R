# Effective draws per second of lps_bayes(), for the coefficient that has fewest, on one thread. The
# first table sets it beside a random walk on the textbook density, which is given the posterior's
# own covariance for nothing. Needs the installed package, posterior and survival.
#   Rscript tools/bench/bayes.R [runs]
source("tools/bench/timing.R")
library(survival)
arguments <- commandArgs(trailingOnly = TRUE)
runs <- if (length(arguments)) as.numeric(arguments[1]) else 3

least_effective <- function(draws, chains = 4) {
  min(apply(draws, 2, function(x) posterior::ess_bulk(matrix(x, ncol = chains))))
}

# Processor time, so that other work on the machine does not count.
measured <- function(f, chains = 4) {
  each <- replicate(runs, {
    time <- system.time(draws <- f())[["user.self"]]
    c(seconds = time, effective = least_effective(draws, chains))
  })
  figures <- apply(each, 1, median)
  c(figures, `per second` = figures[["effective"]] / figures[["seconds"]])
}

random_walk <- function(log_density, start, covariance, count) {
  steps <- matrix(rnorm(2 * count), count) %*% chol(covariance) * 2.38 / sqrt(2)
  thresholds <- -rexp(count)
  height <- log_density(start)
  for (i in seq_len(count)) {
    tried <- log_density(start + steps[i, ])
    if (isTRUE(tried - height > thresholds[i])) {
      start <- start + steps[i, ]
      height <- tried
    }
    steps[i, ] <- start
  }
  steps
}

prior <- list(beta = lps_prior("exp", 0.1), lambda = lps_prior("unif"))
ours <- function() as.matrix(lps_bayes(lps_fit(aircon), prior, draws = 40000))
unbounded <- with(as.data.frame(ours()), cbind(log(beta), qlogis(lambda)))
log_density <- function(at) {
  beta <- exp(at[1])
  lambda <- plogis(at[2])
  sum(log(dtextbook(aircon, beta, lambda))) - 0.1 * beta + log(beta * lambda * (1 - lambda))
}
report("Lindley-logarithmic on aircon, 40,000 draws", rbind(
  `lps_bayes()` = measured(ours),
  `random walk` = measured(function() {
    random_walk(log_density, colMeans(unbounded), cov(unbounded), 40000)
  }, chains = 1)
))

deaths <- na.omit(colon[colon$etype == 2, ])
risks <- ~ rx + sex + age + obstruct + node4 + extent
wide <- data.frame(matrix(rnorm(500 * 40), 500), time = rweibull(500, 1.5))
own <- lps_custom("own", dlnorm, plnorm, c(meanlog = 0, sdlog = 1), c(sdlog = 0))
fits <- suppressWarnings(list(
  `two modes` = lps_fit(bank_waiting, "lindleypois"),
  `two branches` = lps_fit(aircon, "gengamma"),
  `whole m` = lps_fit(aircon, "lindleybinom"),
  custom = lps_fit(aircon, own),
  `lung, Weibull` = lps_fit(Surv(time, status) ~ age + sex + ph.ecog, "weibull", lung),
  `veteran, two shapes` = lps_fit(Surv(time, status) ~ trt + celltype + karno + age,
    "powerlindleygeom", veteran,
    anc = list(alpha = ~celltype, lambda = ~ karno + trt)
  ),
  `colon, cure` = lps_fit(update(risks, Surv(time, status) ~ .), "weibull", deaths,
    cure = "mixture", anc = list(cure = risks)
  ),
  `40 covariates` = lps_fit(time ~ ., "weibull", wide)
))
report("Default priors, 4,000 draws", t(vapply(fits, function(fit) {
  figures <- measured(function() as.matrix(lps_bayes(fit)))
  c(rows = nobs(fit), coefficients = length(coef(fit)), figures)
}, numeric(5))))
