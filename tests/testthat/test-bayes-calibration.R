# Simulation-based calibration (Talts et al., 2018): where the truth is drawn from the prior, its
# rank among the posterior's draws is uniform. The log likelihood is ranked too, since the prior
# itself would pass on the coefficients alone.

# The smallest p-value over the quantities. `simulate` gives a `fit` and its `loglik` function.
calibration <- function(prior, simulate, reps = 150) {
  ranks <- replicate(reps, {
    truth <- vapply(prior, function(one) {
      do.call(paste0("r", one$name), c(list(1), one$parameters))
    }, 0)
    case <- simulate(as.list(truth))
    post <- suppressWarnings(lps_bayes(case$fit, prior, draws = 1000, chains = 1))
    points <- rbind(truth, as.matrix(post)[1:99 * 10, names(truth)])
    points <- cbind(points, apply(points, 1, function(point) case$loglik(as.list(point))))
    (colSums(t(t(points[-1, ]) < points[1, ])) + runif(ncol(points))) / 100
  })
  # The second test sees a posterior that is too wide or too narrow.
  both <- rbind(ranks, abs(2 * ranks - 1))
  min(apply(both, 1, function(shares) ks.test(shares, "punif")$p.value))
}

test_that("a censored regression is calibrated", {
  skip_on_cran()
  skip_if_not_installed("survival")
  withr::local_seed(1)
  data <- data.frame(dose = rnorm(40, 1), treated = 0:1)
  prior <- list(
    beta = lps_prior("gamma", 4, 4), lambda = lps_prior("beta", 2, 2),
    dose = lps_prior("norm", 0, 0.5), treated = lps_prior("unif", -1, 1)
  )
  simulate <- function(truth) {
    beta_of <- function(p) p$beta * exp(p$dose * data$dose + p$treated * data$treated)
    life <- rlindleylog(40, beta_of(truth), truth$lambda)
    time <- pmin(life, 4)
    seen <- life < 4
    list(
      fit = quiet_fit(survival::Surv(time, seen) ~ dose + treated, "lindleylog", data),
      loglik = function(p) {
        density <- textbook_pdf(time, beta_of(p), p$lambda)
        sum(log(ifelse(seen, density, textbook_survival(time, beta_of(p), p$lambda))))
      }
    )
  }
  expect_gt(calibration(prior, simulate), 0.001)
})

test_that("a cure model is calibrated", {
  skip_on_cran()
  skip_if_not_installed("survival")
  withr::local_seed(2)
  data <- data.frame(treated = rep(0:1, 25))
  prior <- list(
    beta = lps_prior("lnorm", 0, 0.5), alpha = lps_prior("gamma", 9, 6),
    cure = lps_prior("beta", 2, 5), `cure(treated)` = lps_prior("norm", 0, 0.7)
  )
  simulate <- function(truth) {
    cure_of <- function(p) plogis(qlogis(p$cure) + p$`cure(treated)` * data$treated)
    life <- (rexp(50) / truth$beta)^(1 / truth$alpha)
    end <- runif(50, 1, 4)
    seen <- runif(50) > cure_of(truth) & life < end
    time <- ifelse(seen, life, end)
    list(
      fit = quiet_fit(survival::Surv(time, seen) ~ 1, "weibull", data,
        cure = "mixture", anc = list(cure = ~treated)
      ),
      loglik = function(p) {
        uncured <- (1 - cure_of(p)) * exp(-p$beta * time^p$alpha)
        hazard <- p$beta * p$alpha * time^(p$alpha - 1)
        sum(log(ifelse(seen, hazard * uncured, cure_of(p) + uncured)))
      }
    )
  }
  expect_gt(calibration(prior, simulate), 0.001)
})

test_that("a regression with fourteen coefficients mixes, and has its exact posterior", {
  skip_if_not_installed("posterior")
  # With a rate for each group and flat priors on the logs, the rates are independent gamma laws.
  withr::local_seed(3)
  data <- data.frame(group = factor(rep(1:14, 3)), time = rexp(42))
  fit <- lps_fit(time ~ group, "exp", data)
  prior <- lapply(coef(fit), function(b) lps_prior("norm", 0, 1000))
  prior$beta <- lps_prior("lnorm", 0, 1000)
  post <- expect_no_warning(lps_bayes(fit, prior, seed = 1))
  expect_gt(min(tidy(post)$ess_bulk), 1000)
  logs <- log(as.matrix(post)[, 1]) + cbind(0, as.matrix(post)[, -1])
  totals <- tapply(data$time, data$group, sum)
  expect_lt(max(abs(colMeans(logs) - digamma(3) + log(totals))), 0.07)
  expect_lt(max(abs(apply(logs, 2, sd) / sqrt(trigamma(3)) - 1)), 0.09)
  exact <- sum(lgamma(3) - 3 * log(totals)) + 14 * dnorm(0, 0, 1000, log = TRUE)
  expect_lt(abs(post$log_evidence - exact), 0.06)
})

test_that("Hamiltonian steps by themselves find a skewed posterior in sixty dimensions", {
  skip_if_not_installed("posterior")
  skip_on_cran()
  # Each group's rate has a gamma posterior of shape 2, whose logarithm is far from normal.
  withr::local_seed(4)
  data <- data.frame(group = factor(rep(1:60, 2)), time = rexp(120))
  fit <- lps_fit(time ~ group, "exp", data)
  prior <- lapply(coef(fit), function(b) lps_prior("norm", 0, 1000))
  prior$beta <- lps_prior("lnorm", 0, 1000)
  post <- expect_no_warning(lps_bayes(fit, prior, seed = 1))
  expect_true(post$hamiltonian)
  expect_gt(min(diagnose(post)[, "ess_bulk"]), 800)
  rates <- as.matrix(post)[, 1] * exp(cbind(0, as.matrix(post)[, -1]))
  totals <- tapply(data$time, data$group, sum)
  shares <- pgamma(t(rates) * c(totals), 2)
  probs <- c(0.01, 0.1, 0.5, 0.9, 0.99)
  expect_lt(max(abs(ecdf(shares)(probs) - probs) / sqrt(probs * (1 - probs) / 5e4)), 4)
  exact <- -2 * sum(log(totals)) + 60 * dnorm(0, 0, 1000, log = TRUE)
  expect_lt(abs(post$log_evidence - exact), min(4 * post$evidence_error, 0.3))
})
