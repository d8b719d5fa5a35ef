#' Censored, truncated and weighted data
#'
#' This page says how to give [lps_fit()] each kind of lifetime data. The same forms serve in
#' [lps_compare()]. For record values, ranked sets and rounded counts, see [lps_records].
#'
#' @section Censoring:
#' | What is known of a life | Response |
#' |---|---|
#' | Its exact time | A numeric vector, or `time ~ 1` |
#' | That some outlasted their time | `Surv(time, status)` |
#' | That some ended before their time | `Surv(time, status, type = "left")` |
#' | That each ended between two times | `Surv(from, to, type = "interval2")` |
#' | Which of several causes ended it | `Surv(time, cause)`; see [lps_causes] |
#'
#' With `type = "interval2"`, an `NA` in `to` means right-censored, and an `NA` in `from` means
#' left-censored. Equal ends mean an exact time.
#'
#' A time of exactly 0 is accepted only by models whose density at 0 is always finite and positive.
#' If a 0 means "less than one day", give it as the interval from 0 to 1.
#'
#' @section Delayed entry:
#' Some units are observed only from an entry time on, and only if they live that long. Write this
#' as `Surv(entry, time, status)`. Each row's likelihood is then divided by its survival to entry.
#'
#' `Surv()` cannot combine an entry with left or interval censoring. In that case give the entry
#' times in the argument `entry`. A left-censored row then failed between its entry and its time.
#'
#' If one unit has several rows in this form, see [lps_units].
#'
#' @section Right truncation:
#' Some rows are in the data only because they failed before a cut-off. Give those cut-offs in
#' `rtrunc`. Each row's likelihood is then divided by the probability of failing between its entry
#' and its cut-off.
#'
#' **A right-censored row with a finite `rtrunc` is known to fail before that cut-off.** It counts
#' as the interval from its time to `rtrunc`.
#'
#' If every row is right-truncated, the data can hold no cured unit. A mixture cure then cancels
#' from the likelihood, and is refused.
#'
#' @section Background hazards:
#' In relative survival, each patient also faces a known hazard, such as that of the general
#' population. Give its value at each row's time in `bhazard`. The model then describes the excess
#' hazard h, and a failure contributes log(h + `bhazard`) + log S.
#'
#' The survival from the background hazard is a constant, which `logLik()` leaves out. `bhazard` may
#' be `NA` on censored rows. It cannot be combined with `rtrunc`, or with left or interval
#' censoring.
#'
#' @section Weights and missing values:
#' `weights` count how often each row occurs. With robust errors they are sampling weights; see
#' [lps_regression].
#'
#' Rows with an `NA` are dropped, and the printed fit says how many. With `na.action = na.exclude`,
#' residuals, fitted values and predictions have an `NA` for each dropped row.
#'
#' @section The unit of time:
#' Lindley's law has no scale parameter. So **a fit of a Lindley-type law depends on the unit of
#' time**: hours and days give different models. The exceptions are models in which `delta` is free
#' or 0, and the standard laws such as Weibull's. The data are never rescaled. A `difftime` is taken
#' in its own unit.
#'
#' @examples
#' if (requireNamespace("survival", quietly = TRUE)) {
#'   library(survival)
#'   # Right-censored weeks of breast feeding.
#'   print(lps_fit(Surv(time, status) ~ 1, "lindleylog", weaning))
#'
#'   # Repair times that are known only to the hour.
#'   print(lps_fit(Surv(floor(repair46), floor(repair46) + 1, type = "interval2"), "lognormal"))
#'
#'   # Ages at death of patients who entered a study at their diagnosis.
#'   lps_fit(Surv(age, age + futime / 12, death) ~ sex, "gompertz", mgus2, effect = "hazard")
#' }
#' @name lps_censoring
NULL

#' Record values, ranked set samples and rounded counts
#'
#' Papers on a new law often derive a likelihood for one of these designs. Each is the likelihood of
#' ordinary censored or truncated rows. So [lps_fit()] fits it for any model, with profile intervals
#' and posteriors. Below, f is the density, F the cdf and S the survival.
#'
#' @section Record values:
#' The upper records r1 < r2 < ... < rn have the likelihood f(r1) f(r2) / S(r1) ... f(rn) / S(rn-1).
#' So each record is a failure that entered at the record before it. The first entered at 0.
#'
#' Each lower record is a failure that is right-truncated at the record before it. Give those
#' cut-offs in `rtrunc`, with `Inf` for the first.
#'
#' @section Ranked set samples:
#' The i-th smallest of a set of k units contributes f(x) F(x)^(i - 1) S(x)^(k - i), times a
#' constant. Write it as three rows at x. The first is exact, with weight 1. The second is
#' left-censored, with weight i - 1. The third is right-censored, with weight k - i.
#'
#' @section Rounded counts:
#' The discrete version of a law gives the count y the probability S(y) - S(y + 1). So a count is a
#' time that is censored to the interval from y to y + 1.
#'
#' @section What does not carry over:
#' The rows of records and of ranked sets are not independent units. So `nobs()`, `BIC()`, the
#' tests of fit, robust errors, calibrated intervals and the bootstrap do not describe those two
#' designs.
#'
#' @examples
#' if (requireNamespace("survival", quietly = TRUE)) {
#'   library(survival)
#'   # The records among waiting times that come in a random order.
#'   set.seed(1)
#'   waits <- sample(bank_waiting)
#'   upper <- unique(cummax(waits))
#'   print(lps_fit(Surv(c(0, head(upper, -1)), upper, rep(1, length(upper))), "lindley"))
#'
#'   lower <- unique(cummin(waits))
#'   print(lps_fit(lower, "lindley", rtrunc = c(Inf, head(lower, -1))))
#'
#'   # From 18 sets of three fibres, measure the smallest, the middle and the largest in turn.
#'   rank <- rep(1:3, 6)
#'   x <- sapply(rank, function(i) sort(sample(carbon_fibre, 3))[i])
#'   rows <- Surv(c(x, 0 * x, x), c(x, x, Inf * x), type = "interval2")
#'   print(lps_fit(rows, "weibull", weights = c(rep(1, 18), rank - 1, 3 - rank)))
#'
#'   minutes <- floor(bank_waiting)
#'   lps_fit(Surv(minutes, minutes + 1, type = "interval2"), "lindley")
#' }
#' @name lps_records
NULL

#' Covariates that change within a unit
#'
#' In a step-stress test the stress on a unit rises at set times. In a trial a patient may change
#' treatment. Give such a unit one row for each span in which its covariates are constant, with the
#' response `Surv(start, stop, event)`. Name the unit in the argument `id` of [lps_fit()].
#'
#' @section Cumulative exposure:
#' Under `effect = "time"`, a unit ages at the pace exp(-u), where u is the linear predictor of its
#' present row. Its survival is that of the law at the age that it has reached. This is Nelson's
#' cumulative exposure model. If the first row starts after time 0, its covariates are taken to hold
#' from time 0.
#'
#' Without `id`, each row would forget the unit's earlier exposure, and the time ratios would be
#' biased. So start-stop rows under a time effect draw a warning if there is no `id`.
#'
#' Under the other effects, the hazard depends only on the present row. There `id` leaves the
#' estimates as they are.
#'
#' @section What `id` changes:
#' `nobs()` and `BIC()` count units. Robust errors, [lps_boot()] and `loo()` treat the rows of a
#' unit as one observation. [lps_standardize()] averages over units, each with the covariates of its
#' first row. `simulate()` needs `newdata`, because a unit's covariates are unknown after its last
#' row.
#'
#' The rows of a unit may come in any order, but they must not overlap in time. They must have the
#' same weight and the same cluster. A gap between two rows draws a warning, and the unit counts as
#' not at risk during it. Under cumulative exposure a gap is an error, because the unit ages during
#' it at an unknown pace.
#'
#' @section Prediction along a path:
#' In `predict(fit, newdata, path = c(0, 100))`, the rows of `newdata` are the states of one unit.
#' The first row holds from time 0, and the second from time 100 on. The result has one row for each
#' value of `at`. Without `path`, each row of `newdata` is a unit whose covariates never change.
#'
#' @references Nelson W (1980). Accelerated life testing: step-stress models and data analyses.
#'   *IEEE Transactions on Reliability* 29, 103-108.
#' @examples
#' if (requireNamespace("survival", quietly = TRUE)) {
#'   waiting <- survival::Surv(start, stop, event) ~ age + transplant
#'   fit <- lps_fit(waiting, "weibull", survival::heart, effect = "time", id = id)
#'   print(summary(fit))
#'
#'   # A patient who gets a new heart on day 60.
#'   states <- data.frame(age = 0, transplant = factor(0:1))
#'   predict(fit, states, at = c(30, 365), path = c(0, 60))
#' }
#' @name lps_units
NULL
