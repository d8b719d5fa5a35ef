#' Predictions under competing causes
#'
#' `type = "incidence"` gives the cumulative incidence of each cause: the probability of failing of
#' that cause by the time `at`, while the other causes also act. The other types are those of
#' [predict.lps_fit()], for the first failure of any cause.
#'
#' `causes` names the causes that still act. So an engineer can predict the life of a design from
#' which one failure mode has been removed. **This assumes that the modes are independent**, so that
#' removing one leaves the hazards of the others as they were. The data cannot test that assumption.
#' Predictions with all the causes do not need it.
#'
#' The limits are Wald limits, on the logit scale for an incidence. They are `NA` if the fit of a
#' cause has no standard errors. For profile limits of one cause acting alone, predict from
#' `object$causes`.
#'
#' @inheritParams predict.lps_fit
#' @param object A result of [lps_fit()] with competing causes; see [lps_causes].
#' @param type `"incidence"`, or a type of [predict.lps_fit()].
#' @param interval `"wald"` or `"none"`.
#' @param causes The names of the causes that act; by default, all.
#' @return A data frame as from [predict.lps_fit()]. For `"incidence"` it also has the column
#'   `cause`, and a row for each `row`, `cause` and `at`.
#' @examples
#' if (requireNamespace("survival", quietly = TRUE)) {
#'   waiting <- subset(survival::transplant, futime > 0)
#'   fit <- lps_fit(survival::Surv(futime, event) ~ 1, "loglogistic", waiting)
#'   print(predict(fit, type = "incidence", at = 365))
#'   predict(fit, at = 365, causes = c("death", "withdraw"))
#' }
#' @export
predict.lps_causes <- function(object, newdata = NULL, type = "survival", at = NULL, level = 0.95,
                               ..., p = NULL, times = NULL, conf.int = TRUE, conf.level = NULL,
                               given = 0, interval = "wald", causes = NULL) {
  if ("path" %in% ...names()) fail("`path` is for one cause at a time; predict from `$causes`.")
  warn_unused(...)
  fits <- acting_causes(object, causes)
  is_incidence <- is.character(type) && isTRUE(pmatch(type, c("incidence", "cif", "cuminc")) > 0)
  type <- if (is_incidence) "incidence" else check_prediction_type(type)
  at <- prediction_points(fits[[1]], type, list(at = at, p = p, times = times))
  level <- if (is.null(conf.level)) check_level(level) else check_level(conf.level, "conf.level")
  if (check_choice(interval, interval_kinds, "interval") %in% c("profile", "calibrated")) {
    fail("`interval` must be \"wald\" or \"none\": competing causes have no joint profile.")
  }
  requests <- lapply(fits, prediction_request, newdata, type, at, given)
  given <- requests[[1]]$given
  sets <- equal_rows(c(asplit(requests[[1]]$covariates, 2), list(given)), length(given))
  distinct <- vapply(sets, `[`, 0L, 1)
  covariates <- lapply(requests, function(one) one$covariates[distinct, , drop = FALSE])
  joint <- joint_fit(fits)
  laws_at <- function(working) Map(row_laws, fits, covariates, joint$split(working))
  linked <- first_failure_predictor(laws_at(joint$working), type, at, given[distinct])
  predictor <- function(working) linked(laws_at(working))

  cells <- expand.grid(
    at = seq_along(at), cause = seq_along(if (is_incidence) fits else 1), row = seq_along(given)
  )
  place <- cells$at + length(at) *
    (set_of_rows(sets, length(given))[cells$row] - 1 + length(sets) * (cells$cause - 1))
  table <- list2DF(list(row = cells$row, at = at[cells$at]))
  if (is_incidence) table$cause <- factor(names(fits), names(fits))[cells$cause]
  back <- function(values) prediction_scales[[if (is_incidence) "cure" else type]](values, table$at)
  if (!length(sets) || !length(at)) predictor <- function(working) numeric()
  estimate <- predictor(joint$working)[place]
  table$estimate <- back(estimate)
  if (!check_flag(conf.int, "conf.int") || interval == "none") return(table)
  error <- rep_len(delta_method_error(joint, predictor), max(0, place, na.rm = TRUE))[place]
  is_certain <- table$at == 0 | (type != "quantile" & table$at <= given[table$row])
  if (type == "cure") is_certain[] <- !all(vapply(fits, function(fit) has_cure(fit$model), NA))
  error[is.infinite(estimate)] <- ifelse(is_certain, 0, NA)[is.infinite(estimate)]
  limits <- wald_limits(estimate, error, level, back)
  if (type %in% c("quantile", "mean")) limits <- pmax(limits, given[table$row])
  table[c("lower", "upper")] <- list(limits[, 1], limits[, 2])
  table
}

acting_causes <- function(object, causes) {
  fits <- by_cause(object, check_usable)
  if (is.null(causes)) return(fits)
  if (is.factor(causes)) causes <- as.character(causes)
  if (!is.character(causes) || !length(causes) || !all(causes %in% names(fits))) {
    fail("`causes` must be one or more of ", quoted(names(fits)), ".")
  }
  removed <- setdiff(names(fits), causes)
  if (length(removed)) {
    message("This is the life with ", quoted(removed), " removed. It assumes independent causes.")
  }
  fits[names(fits) %in% causes]
}

# The causes' fits as one, for the delta method. split(working) gives each cause its own part.
joint_fit <- function(fits) {
  each <- function(f) joined(lapply(fits, f))[, 1]
  named <- function(f) names(each(function(fit) fit$working[f(fit)]))
  working <- each(function(fit) fit$working)
  of <- rep(seq_along(fits), vapply(fits, function(fit) length(fit$working), 0L))
  list(
    working = working, covariance = joint_covariance(fits, "covariance"),
    places = each(function(fit) fit$places),
    model = list(free = named(function(fit) setdiff(fit$model$free, "beta"))),
    data = list(design = list(scale = working[named(function(fit) effect_names(fit$data))])),
    split = function(working) {
      Map(function(fit, part) replace(fit$working, TRUE, part), fits, split(unname(working), of))
    }
  )
}

# A function from the causes' laws to the predictions on the scale of their Wald interval, as
# linked_predictions(); incidences come cause by cause. Its panels are those of the `fitted` laws,
# so that it is smooth in the parameters.
first_failure_predictor <- function(fitted, type, at, given) {
  if (!length(given) || !length(at)) return(NULL)
  rows <- rep(seq_along(given), each = length(at))
  times <- rep(at, length(given))
  if (type %in% c("mean", "mrl")) {
    from <- if (type == "mean") given else pmax(given[rows], times)
    lived <- lived_predictor(lapply(fitted, take_laws, rows), from, Inf)
    return(function(causes) {
      log(from - (if (type == "mrl") times else 0) + lived(lapply(causes, take_laws, rows)))
    })
  }
  if (type == "rmst") {
    lived <- lived_predictor(fitted, given, at)
    return(function(causes) share_logit(log(pmin(given[rows], times) + lived(causes)), times))
  }
  if (type == "incidence") {
    panels <- life_panels(fitted, given, at)
    return(function(causes) {
      stats::qlogis(pmin(c(life_integrals(causes, panels, given, at)[, seq_along(causes)]), 1))
    })
  }
  function(causes) {
    alive <- first_failure_logs(causes, rows, given[rows])$survival
    if (type == "quantile") return(log(first_failure_quantile(causes, rows, alive + log1p(-times))))
    logs <- first_failure_logs(causes, rows, if (type == "cure") rows + Inf else times)
    if (type == "cure") return(stats::qlogis(logs$survival - alive, log.p = TRUE))
    hazard <- Reduce(log_sum, asplit(logs$hazard, 2))
    logs <- rbind(pdf = c(hazard + logs$survival), survival = logs$survival, hazard = c(hazard))
    linked_logs(logs, type, alive, times < given[rows])
  }
}

lived_predictor <- function(fitted, from, at) {
  panels <- life_panels(fitted, from, at)
  function(causes) life_integrals(causes, panels, from, at)[, length(causes) + 1]
}
