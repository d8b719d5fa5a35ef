#' Frailty: lives that share an unseen risk
#'
#' Units from one batch, or infections of one patient, often fail alike for reasons that no
#' covariate records. A frailty model gives each cluster a random factor Z of mean 1, which
#' multiplies the hazards of its rows. Ask for one with `frailty` in [lps_fit()]. It works over any
#' model, effect and cure, and needs no starting values. `lps_frailties()` then predicts the Z of
#' each cluster.
#'
#' @section The model:
#' | `frailty` | Law of Z | Dependence is strongest |
#' |---|---|---|
#' | `"gamma"` | Gamma | Among late failures |
#' | `"invgauss"` | Inverse Gaussian | Among early failures |
#' | `"lindley"` | Weighted Lindley, a mixture of two gamma laws | Among late failures |
#'
#' The rows of a `cluster()` in the formula share their Z. Without `cluster()`, each unit has its
#' own. Such an individual frailty only changes the shape of the law, so the data often say little
#' about it.
#'
#' The coefficient `variance` is the variance of Z. It is searched from 0 to 100. A variance of 0
#' means no frailty, and gives the status `"boundary"`. To test it, compare the fits with and
#' without frailty by [anova.lps_fit()]. `confint()` gives its profile interval. `summary()` gives
#' Kendall's tau, the rank correlation between two lives of one cluster that have the same
#' covariates.
#'
#' The standard errors come from the model, unless you ask for `robust = TRUE`. A hazard ratio
#' compares two units with the same frailty. **Predictions are for the population**: they average
#' over Z. So do fitted values, residuals and plots.
#'
#' @section The data:
#' Times may be exact or right-censored, with or without delayed entry. Under delayed entry, a
#' cluster is taken to be seen only because all its units lived to their entries. Start-stop rows of
#' one unit are no delayed entries, so name their unit with `id`; see [lps_units]. If every late
#' start equals the stop of another row in its cluster, as with recurrent events, `id` is not
#' needed.
#'
#' With `cluster()`, `weights` count the copies of a row within its cluster. Without it, they count
#' whole units.
#'
#' @section Simulation:
#' `simulate()` draws one Z for each cluster, and [lps_boot()] does the same or resamples whole
#' clusters.
#'
#' @param fit A result of [lps_fit()] with a `frailty`.
#' @return A data frame with one row for each cluster, or for each unit if the frailty is
#'   individual. It has the `cluster`, its number of `events`, the number `expected` at a frailty of
#'   1 from time 0 on, and the mean of its `frailty` given its data.
#' @references Duchateau L, Janssen P (2008). *The Frailty Model*. Springer.
#' @examples
#' if (requireNamespace("survival", quietly = TRUE)) {
#'   infections <- survival::Surv(time, status) ~ sex + age + cluster(id)
#'   fit <- lps_fit(infections, "weibull", survival::kidney, effect = "hazard", frailty = "gamma")
#'   print(summary(fit))
#'   print(confint(fit, "variance"))
#'   head(lps_frailties(fit))
#' }
#' @aliases frailty
#' @export
lps_frailties <- function(fit) {
  if (!has_frailty(check_usable(fit, "fit")$model)) {
    fail("`fit` has no frailty. Give lps_fit() one, as in `frailty = \"gamma\"`.")
  }
  lifetimes <- fit$data
  sets <- frailty_sets(lifetimes)
  hazards <- cluster_hazards(fit, sets)
  ids <- cluster_of_rows(lifetimes)[match(seq_along(sets$copies), sets$of)]
  labels <- lifetimes$given_ids[[if (is.null(lifetimes$cluster)) "id" else "cluster"]]
  if (is.null(labels)) labels <- rownames(lifetimes$frame)
  variance <- exp(fit$working[["variance"]])
  data.frame(
    cluster = if (is.null(labels)) ids else labels[ids], events = sets$events,
    expected = hazards$all,
    frailty = cpp_mean_frailty(fit$model, variance, as.integer(sets$events), hazards$all)
  )
}

# Each cluster's cumulative hazard at a frailty of 1: over `all` of its lives, and `before` entry.
cluster_hazards <- function(fit, sets) {
  lifetimes <- fit$data
  laws <- conditional_laws(row_laws(fit, lifetimes$covariates))
  shifts <- exposure_shifts(fit)
  hazard <- function(times) -sets$weights * row_log_survival(laws, pmax(times + shifts, 0))
  at_entry <- hazard(entry_times(lifetimes)) * (entry_times(lifetimes) > 0)
  late <- enters_late(lifetimes)
  total <- function(values) sums_by(values, sets$of, length(sets$copies))
  list(all = total(hazard(lifetimes$time) - at_entry * !late), before = total(at_entry * late))
}

# The weighted Lindley law is a gamma law whose shape is greater by 1 in the share `raised`.
gamma_frailty <- function(frailty, variance) {
  if (frailty == "gamma") return(list(shape = 1 / variance, scale = variance, raised = 0))
  shape <- 4 / (variance * (variance + 4))
  list(shape = shape, scale = 2 / (variance + 2) / shape, raised = 2 / (variance + 4))
}

# It is the mean square of (Z1 - Z2) / (Z1 + Z2). For gamma laws that is a moment of a beta law.
kendall_tau <- function(frailty, variance) {
  if (is.na(variance) || variance == 0) return(variance)
  if (frailty == "invgauss") {
    part <- function(u) u^2 * exp(-u) / (2 + variance * u)
    return(variance / 2 * stats::integrate(part, 0, Inf, rel.tol = 1e-10)$value)
  }
  law <- gamma_frailty(frailty, variance)
  total <- 2 * law$shape + 0:2
  sum(stats::dbinom(0:2, 2, law$raised) * (total + c(0, 1, 0)) / (total * (total + 1)))
}

# One frailty for each cumulative hazard, given that it was survived.
draw_frailties <- function(frailty, variance, survived) {
  count <- length(survived)
  if (variance == 0) return(rep(1, count))
  if (frailty == "invgauss") {
    # The method of Michael, Schucany and Haas (1976).
    mean <- 1 / sqrt(1 + 2 * variance * survived)
    half <- mean * variance * stats::rnorm(count)^2 / 2
    ratio <- 1 + half + sqrt(half * (half + 2))
    return(mean * ifelse(stats::runif(count) * (1 + ratio) < 1, ratio, 1 / ratio))
  }
  law <- gamma_frailty(frailty, variance)
  shrink <- 1 + law$scale * survived
  is_raised <- stats::runif(count) * (law$raised + (1 - law$raised) * shrink) < law$raised
  stats::rgamma(count, law$shape + is_raised, scale = law$scale / shrink)
}
