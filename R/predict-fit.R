#' Predictions from a fit
#'
#' | `type` | For a unit known to have survived to `given` | Scale of the Wald interval |
#' |---|---|---|
#' | `"survival"`, `"cumhaz"` | The survival or cumulative hazard at `at` | Log cumulative hazard |
#' | `"hazard"`, `"density"` | Their values at `at` | Logarithm |
#' | `"quantile"` | The time by which the share `at` has failed | Logarithm |
#' | `"mean"` | The mean time of failure | Logarithm |
#' | `"rmst"` | The mean of that time or `at`, whichever is earlier | Logit of its share of `at` |
#' | `"mrl"` | The mean remaining life at `at` | Logarithm |
#' | `"cure"` | The probability of never failing | Logit |
#'
#' All times, in `at` and in the results, are on the original clock: subtract `given` to count from
#' there. With a cured share the predictions are for the whole population, so the mean and the late
#' quantiles are `Inf`. With `bhazard` they leave out the background hazard.
#'
#' @section Intervals:
#' A profile interval holds every value of the prediction at which the likelihood, maximised over
#' all else, is within `qchisq(level, 1) / 2` of its top. It exists on boundaries and ridges, spans
#' every peak that is so high, and ends at 0 or `Inf` where the data set no bound. Each takes as
#' long as a few fits, and shows its progress in an interactive session.
#'
#' A Wald interval comes from the delta method, on the scale in the table. It is `NA` on a ridge,
#' is the sub-model's on a boundary, and takes a whole-number `m` as known. It is the only kind for
#' a fit with robust errors.
#'
#' In simulations from six laws, 95% intervals held the true quantile as often as this, with a
#' missing interval counted as a miss:
#'
#' | Interval | On average | At worst |
#' |---|--:|--:|
#' | Profile | 95.0% | 89.6% |
#' | Wald | 88.5% | 61.2% |
#'
#' Those are over 24 cells of 250 samples: the 10% and 99% quantiles, from 25 and 100 values.
#'
#' By default an interior fit gets Wald limits. Any other gets profile limits for up to 100
#' predictions (10 for a custom model), and beyond that Wald limits with a message.
#'
#' @section New data:
#' `newdata` is coded as the fitted data were: a `difftime` is converted to their unit, and a
#' summary in a term, as in `I(age - mean(age))`, keeps the fit's value. A term that has no value
#' outside the fitted sample, such as `rank(age)`, is refused.
#'
#' @param object A result of [lps_fit()].
#' @param newdata A data frame of covariates. By default, the fitted rows if the model has
#'   covariates, else one row.
#' @param type What to predict; see below.
#' @param at Times, or probabilities for `"quantile"`; not used for `"mean"` and `"cure"`. By
#'   default the quartiles of the observed times, or 0.5. With the rows, at most 1e8 predictions.
#' @param level,conf.level Confidence level, in either spelling.
#' @param ... Unused.
#' @param p,times `at` as survreg and flexsurv spell it: `p` for quantiles, `times` for the rest.
#' @param conf.int If `FALSE`, the limits are left out.
#' @param given The time survived so far: one number, or one for each row.
#' @param interval `"wald"`, `"profile"` or `"none"`; see below for the default.
#' @return A data frame with the columns `row` (of `newdata`), `at`, `estimate`, `lower` and
#'   `upper`, and one row for each `row` and `at`. A row of `newdata` with an `NA` gives `NA`.
#' @examples
#' fit <- lps_fit(aircon, "lindleylog")
#' predict(fit, type = "quantile", at = 0.1, interval = "profile") # the B10 life
#'
#' by_group <- lps_fit(time ~ smoke, "weibull", weaning)
#' predict(by_group, data.frame(smoke = 0:1), type = "survival", at = c(10, 20))
#' predict(by_group, data.frame(smoke = 0:1), type = "mrl", at = 10)
#' @importFrom stats predict
#' @export
predict.lps_fit <- function(object, newdata = NULL,
                            type = c("survival", "hazard", "cumhaz", "quantile", "mean", "rmst",
                                     "density", "mrl", "cure"),
                            at = NULL, level = 0.95, ..., p = NULL, times = NULL,
                            conf.int = TRUE, conf.level = NULL, given = 0, interval = NULL) {
  warn_unused(...)
  check_usable(object)
  type <- check_prediction_type(type)
  at <- prediction_points(object, type, list(at = at, p = p, times = times))
  if (!missing(level) && !is.null(conf.level)) warn("`level` is not used beside `conf.level`.")
  level <- if (is.null(conf.level)) check_level(level) else check_level(conf.level, "conf.level")
  covariates <- prediction_rows(object, newdata)
  check_prediction_count(nrow(covariates), at, "rows")
  given <- check_given(given, nrow(covariates))
  laws <- row_laws(object, covariates)
  predictor <- function(laws) linked_predictions(laws, type, at, given)
  estimate <- predictor(laws)
  table <- list2DF(list(
    row = rep(seq_len(laws$count), each = length(at)), at = rep(at, laws$count)
  ))
  back <- function(values) prediction_scales[[type]](values, table$at)
  table$estimate <- back(estimate)
  interval <- choose_interval(object, interval, check_flag(conf.int, "conf.int"), nrow(table))
  if (interval == "none") return(table)
  if (interval == "profile") {
    limits <- profile_band(object, covariates, type, at, given, level)
    table[c("lower", "upper")] <- list(limits[, 1], limits[, 2])
    return(table)
  }
  error <- row_errors(object, covariates, predictor, length(at))
  error[is.infinite(estimate)] <- error_at_end(object, type, table)[is.infinite(estimate)]
  margin <- stats::qnorm((1 + level) / 2) * error
  ends <- lapply(c(-1, 1), function(side) back(estimate + side * margin))
  table[c("lower", "upper")] <- list(do.call(pmin, ends), do.call(pmax, ends))
  table
}

check_prediction_count <- function(rows, at, what) {
  if (as.double(rows) * length(at) > 1e8) {
    fail("`at` has ", length(at), " values for ", rows, " ", what, ", but the limit is 1e8 in all.")
  }
}

# How many predictions get a profile interval unasked. A custom model's take far longer.
most_profiled <- function(fit) if (inherits(fit$model, "lps_custom")) 10 else 100

choose_interval <- function(fit, interval, conf.int, count) {
  if (!is.null(interval)) {
    interval <- check_choice(interval, c("wald", "profile", "none"), "interval")
    if (!conf.int && interval != "none") warn("`interval` is not used beside `conf.int = FALSE`.")
  }
  if (!conf.int) return("none")
  if (identical(interval, "profile")) check_profilable(fit, "object")
  if (!is.null(interval)) return(interval)
  if (fit$status == "interior" || !can_profile(fit)) return("wald")
  if (count <= most_profiled(fit)) return("profile")
  message(
    "For more than ", most_profiled(fit), " predictions, a \"", fit$status, "\" fit gets Wald ",
    "limits, which can be too narrow or NA. `interval = \"profile\"` gives better ones."
  )
  "wald"
}

# "m" meant the mean before there was an "mrl", and "c" or "cu" the cumulative hazard.
check_prediction_type <- function(type) {
  types <- names(prediction_scales)
  if (identical(type, types[1:6])) return(types[1])
  first <- if (is.character(type) && length(type) == 1) pmatch(type, types[1:6])
  if (isTRUE(first > 0)) types[first] else check_choice(type, types, "type")
}

# At an end of its range, such as survival at time 0, a prediction is certain. That a heavy tail
# has no mean, or that a quantile lies among the cured, is only an estimate.
error_at_end <- function(fit, type, table) {
  cured <- has_cure(fit$model) && fit$working[["cure"]] > -Inf
  estimated <- switch(type,
    quantile = table$at > 0 & table$at < 1,
    cure = has_cure(fit$model),
    !cured & table$estimate == Inf & type %in% c("mean", "mrl", "rmst")
  )
  ifelse(rep_len(estimated | is.null(fit$covariance), nrow(table)), NA_real_, 0)
}

check_given <- function(given, rows) {
  given <- as.double(check_within(plain_numbers(given, "given"), "given", 0, Inf))
  if (any(given == Inf, na.rm = TRUE)) fail("`given` must be finite.")
  if (!length(given) %in% c(1, rows)) {
    fail("`given` must be one time, or one for each of the ", counted(rows, "row"), ".")
  }
  rep_len(given, rows)
}

# `given` holds the points under each of their spellings.
prediction_points <- function(fit, type, given) {
  given <- given[!vapply(given, is.null, NA)]
  suited <- if (!type %in% timeless_types) c("at", if (type == "quantile") "p" else "times")
  name <- utils::head(intersect(suited, names(given)), 1)
  for (unused in setdiff(names(given), name)) {
    reason <- if (unused %in% suited) "beside `at`" else paste0("for `type = ", quoted(type), "`")
    warn("`", unused, "` is not used ", reason, ".")
  }
  if (type %in% timeless_types) return(NA_real_)
  if (!length(name)) {
    if (type == "quantile") return(0.5)
    times <- c(fit$data$time, fit$data$upper[fit$data$upper > fit$data$time])
    return(unname(stats::quantile(times[times > 0 & times < Inf], 1:3 / 4)))
  }
  at <- as.double(check_numeric(plain_numbers(given[[name]], name), name))
  if (type == "quantile" && any(at < 0 | at > 1, na.rm = TRUE)) {
    fail("`", name, "` must be probabilities between 0 and 1 for `type = \"quantile\"`.")
  }
  if (any(at < 0, na.rm = TRUE)) fail("`", name, "` must be times, but it has negative values.")
  at
}

# A finite time caps the restricted mean; otherwise it is the mean.
is_cap <- function(at) at > 0 & at < Inf

# For each row in turn, the predictions at each of `at`, on the scale of their Wald interval.
linked_predictions <- function(laws, type, at, given) {
  if (!laws$count || !length(at)) return(numeric())
  if (type %in% c("mean", "mrl", "rmst")) {
    log_value <- c(row_integrals(laws, type, at, given))
    if (type != "rmst") return(log_value)
    rest <- log(pmax(at - exp(log_value), 1e-15 * at))
    return(log_value - replace(rest, !is_cap(at) %in% TRUE, 0))
  }
  rows <- rep(seq_len(laws$count), each = length(at))
  alive <- if (isTRUE(all(given == 0))) 0 else row_log_survival(laws, given)[rows]
  laws <- take_laws(laws, rows)
  at <- rep_len(at, length(rows))
  if (type == "quantile") return(log(row_quantile(laws, alive + log1p(-at))))
  if (type == "cure") return(stats::qlogis(row_log_cure(laws) - alive, log.p = TRUE))
  logs <- row_logs(laws, at)
  values <- switch(type,
    hazard = logs["hazard", ],
    density = logs["pdf", ] - alive,
    log(pmax(alive - logs["survival", ], 0))
  )
  unname(replace(values, which(at < given[rows]), -Inf))
}

# The way back from that scale.
prediction_scales <- local({
  logged <- function(value, at) exp(value)
  list(
    survival = function(value, at) exp(-exp(value)), hazard = logged, cumhaz = logged,
    quantile = logged, mean = logged,
    rmst = function(value, at) ifelse(is_cap(at), at * stats::plogis(value), exp(value)),
    density = logged, mrl = logged, cure = function(value, at) stats::plogis(value)
  )
})
