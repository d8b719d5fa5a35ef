#' Use the family in flexsurv and fitdistrplus
#'
#' `lps_flexsurv()` describes a model for the `dist` argument of `flexsurv::flexsurvreg()`, which
#' adds covariates on any parameter, relative survival and multi-state models. No starting values
#' are needed: they come from [lps_fit()]'s search, and covariates act on log(beta), as they do
#' there.
#'
#' flexsurv finds the distribution's functions by name, so lindleyps must be attached with
#' `library()`. A binomial model needs its `m` as `aux = list(m = 5)`. For a `lambda` bounded
#' by 1, flexsurv reports an interval but no standard error. It knows nothing of boundaries and
#' ridges, so check the `status` of [lps_fit()] before you trust its intervals. On a ridge, flexsurv
#' starts a little short of the ridge's end, so that it can compute a Hessian, and you get a
#' warning.
#'
#' In fitdistrplus the [named-members] work by name, in `fitdist()`, `fitdistcens()` and
#' `bootdist()`. That package needs `start`, and its search is local.
#'
#' @param name One of the [named-members], or `"logl"`, `"twoparlindley"`, `"powerlindley"`,
#'   `"extpowerlindley"`, `"exponentiatedlindley"` or `"rbl"`.
#' @return A list in the form of flexsurv's custom distributions.
#' @seealso [flexsurv-means]
#' @examples
#' if (requireNamespace("flexsurv", quietly = TRUE)) {
#'   flexsurv::flexsurvreg(survival::Surv(time, status) ~ smoke,
#'     data = weaning, dist = lps_flexsurv("lindleylog")
#'   )
#' }
#' if (requireNamespace("fitdistrplus", quietly = TRUE)) {
#'   fitdistrplus::fitdist(repair46, "lindleylog", start = list(beta = 0.3, lambda = 0.9))
#' }
#' @export
lps_flexsurv <- function(name) {
  model <- as_model(check_string(if (!missing(name)) name, "name"), "name")
  stem <- flexsurv_stem(model)
  if (is.null(stem)) {
    known <- names(Filter(length, lapply(model_table, flexsurv_stem)))
    fail("`name` \"", name, "\" has no functions for flexsurv; these have: ", quoted(known), ".")
  }
  for (f in paste0(c("d", "p", "q", "r", "h", "H", "mean_", "rmst_"), stem)) {
    if (!identical(get0(f, globalenv()), get(f, topenv()))) {
      fail(
        "flexsurv looks for `", f, "` on the search path, where lindleyps's is missing or masked. ",
        "Call library(lindleyps) last, and remove any other `", f, "`."
      )
    }
  }
  parameters <- setdiff(model$free, "m")
  links <- lapply(parameters, flexsurv_link, model)
  list(
    name = stem, pars = parameters, location = "beta",
    transforms = lapply(links, `[[`, 1), inv.transforms = lapply(links, `[[`, 2),
    inits = function(t, mf, mml, aux) flexsurv_start(model, mf, mml$beta, aux[["m"]])
  )
}

# What follows the d, p or q in the names of the model's functions; NULL if it has none. flexsurv
# passes only the parameters, so dlpsfamily() serves where its defaults are the model's choices.
flexsurv_stem <- function(model) {
  if (exists(paste0("H", model$name), topenv(), inherits = FALSE)) return(model$name)
  by_default <- model$series == "logarithmic" && model$system != "max" && model$generator == "rb" &&
    !length(other_stages(model))
  if (by_default && !length(held_values(model))) "lpsfamily"
}

# A parameter's map to the whole line, and its inverse.
flexsurv_link <- function(parameter, model) {
  if (parameter != "lambda" || model$series %in% c("poisson", "binomial")) return(list(log, exp))
  if (model$system != "either") return(list(stats::qlogis, stats::plogis))
  list(function(lambda) -log1p(-lambda), function(eta) -expm1(-eta))
}

# The estimates of lps_fit(), from flexsurv's model frame and its model matrix for beta.
flexsurv_start <- function(model, frame, covariates, m) {
  if ("m" %in% model$free && is.null(m)) {
    fail("\"", model$name, "\" needs its `m`: give flexsurvreg() `aux = list(m = 5)`, say.")
  }
  data <- list(times = stats::model.response(frame), z = covariates[, -1, drop = FALSE])
  formula <- if (ncol(data$z)) times ~ z else times ~ 1
  lifetimes <- read_lifetimes(formula, data, stats::model.weights(frame))
  held <- if ("m" %in% model$free) list(m = m)
  fit <- fit_lifetimes(lifetimes, model, fixed = held)
  if (fit$status == "failed") fail(status_message(fit))
  start <- fit$coefficients
  if (fit$status == "limit") {
    warn(status_message(fit), " Do not trust flexsurv's intervals.")
    nearer <- short_of_edge(fit)
    if (length(nearer)) {
      found <- c(nearer, fit_lifetimes(lifetimes, model, fixed = c(held, nearer))$coefficients)
      start[] <- found[names(start)]
    }
  }
  # flexsurv works in logarithms, which cannot reach a boundary.
  start[fit$places == "boundary"] <- 1e-6 * min(1, start[["beta"]])
  unname(start)
}

# Values for the parameters that have run so far along a ridge that flexsurv's differences in them
# would be 0, and its Hessian singular.
short_of_edge <- function(fit) {
  estimates <- fit$coefficients
  most <- c(
    lambda = if (!fit$model$series %in% family_names$without_edge) 1 - 1e-8,
    delta = 1e4 * estimates[["beta"]]
  )
  most[which(estimates[names(most)] > most)]
}
