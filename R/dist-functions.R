#' The density, cdf, quantiles and hazard of a distribution object
#'
#' These are the functions of [dlpsfamily()] for a distribution object, a fit, an order statistic
#' or a transformed law.
#'
#' @param d A distribution from [lps_dist()], [lps_order()] or [lps_transform()], or a fit without
#'   covariates.
#' @param x,q Times. For `quantile()`, `x` is the distribution or the fit.
#' @param log,log.p Whether densities or probabilities are logarithms.
#' @param lower.tail If `FALSE`, probabilities are those of the upper tail.
#' @param type The hazard f/S, the cumulative hazard -log S, or the reverse hazard f/F.
#' @param probs Probabilities.
#' @param ... Not used.
#' @return A numeric vector like `x`, `q` or `probs`.
#' @seealso [lps_moment()], [lps_hazard_shape()], [simulate.lps_dist()], [plot.lps_dist()]
#' @examples
#' d <- lps_dist("lindleylog", beta = 2.5, lambda = 0.7)
#' lps_pdf(d, c(0.5, 1))
#' lps_cdf(d, 400, lower.tail = FALSE, log.p = TRUE)
#' lps_hazard(d, c(0, 1, Inf))
#' quantile(d, c(0.1, 0.5, 0.9))
#' @export
lps_pdf <- function(d, x, log = FALSE) {
  values <- .Call(`_lindleyps_cpp_dist_function`, d, format_version, "d", x, TRUE, log)
  if (!is.null(values)) return(values)
  d <- as_dist(d)
  if (is_member(d)) return(member_function(d$member, "d", x, log = log))
  law_function(d, "pdf", check_numeric(x, "x"), check_flag(log, "log"))
}

#' @rdname lps_pdf
#' @export
lps_cdf <- function(d, q, lower.tail = TRUE, log.p = FALSE) {
  values <- .Call(`_lindleyps_cpp_dist_function`, d, format_version, "p", q, lower.tail, log.p)
  if (!is.null(values)) return(values)
  d <- as_dist(d)
  if (is_member(d)) return(member_function(d$member, "p", q, lower.tail, log.p))
  tail <- if (check_flag(lower.tail, "lower.tail")) "cdf" else "survival"
  law_function(d, tail, check_numeric(q, "q"), check_flag(log.p, "log.p"))
}

#' @rdname lps_pdf
#' @export
lps_hazard <- function(d, x, type = c("hazard", "cumulative", "reverse")) {
  values <- if (missing(type)) {
    .Call(`_lindleyps_cpp_dist_function`, d, format_version, "h", x, TRUE, FALSE)
  }
  if (!is.null(values)) return(values)
  d <- as_dist(d)
  type <- check_choice(type, c("hazard", "cumulative", "reverse"), "type")
  if (is_member(d) && type != "reverse") {
    return(member_function(d$member, if (type == "hazard") "h" else "H", x))
  }
  check_numeric(x, "x")
  if (type == "cumulative") 0 - law_function(d, "survival", x, TRUE) else law_function(d, type, x)
}

#' @rdname lps_pdf
#' @importFrom stats quantile
#' @export
quantile.lps_dist <- function(x, probs = seq(0, 1, 0.25), lower.tail = TRUE, log.p = FALSE, ...,
                              names = FALSE) {
  warn_unused(...)
  d <- as_dist(x, "x")
  log.p <- check_flag(log.p, "log.p")
  if (log.p) check_within(probs, "probs", -Inf, 0) else check_within(probs, "probs", 0, 1)
  values <- if (is_member(d)) {
    member_function(d$member, "q", probs, lower.tail, log.p)
  } else {
    log_p <- if (log.p) probs else log(probs)
    exp(cpp_law_log_quantile(d, log_p, check_flag(lower.tail, "lower.tail")))
  }
  if (!check_flag(names, "names")) return(values)
  stats::setNames(values, sprintf("%.7g%%", 100 * if (log.p) exp(probs) else probs))
}

#' @rdname lps_pdf
#' @export
quantile.lps_fit <- quantile.lps_dist

#' @rdname lps_pdf
#' @param names Whether to name the quantiles by their percentages.
#' @param na.rm Has no effect: a distribution has no missing values.
#' @importFrom stats median
#' @export
median.lps_dist <- function(x, na.rm = FALSE, ...) {
  warn_unused(...)
  quantile(as_dist(x, "x"), 0.5)
}

#' @rdname lps_pdf
#' @export
median.lps_fit <- median.lps_dist

law_function <- function(d, what, x, log = FALSE) {
  values <- cpp_law_function(d, what, x)
  if (log) values else exp(values)
}

# Missing values pass.
check_within <- function(value, name, least, most) {
  if (any(check_numeric(value, name) < least | value > most, na.rm = TRUE)) {
    if (most == Inf) fail("`", name, "` must be at least ", least, ".")
    fail("`", name, "` must lie between ", least, " and ", most, ".")
  }
  value
}
