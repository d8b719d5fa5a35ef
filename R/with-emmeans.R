# Methods for emmeans, which hands all its own arguments on to them.

# The formula that emmeans is to take: the main one, or that of a `parameter` in `anc`.
emmeans_recipe <- function(fit, parameter) {
  design <- check_usable(fit)$data$design
  if (!is.null(design) && is.null(design$columns)) refuse_old_fit("emmeans")
  if (!is.null(parameter)) {
    if (is.null(design$anc)) fail("`parameter` is for a fit with `anc`, which this one lacks.")
    parameter <- check_choice(parameter, names(design$anc), "parameter")
    return(c(design$anc[[parameter]], acts_on = parameter))
  }
  if (!has_main_columns(fit$data)) {
    fail("The fit's main formula has no covariates. For those of `anc`, give `parameter`.")
  }
  c(design, acts_on = "main")
}

# The data come from the fit itself.
emmeans_data <- function(object, data = NULL, parameter = NULL, ...) {
  recipe <- tryCatch(emmeans_recipe(object, parameter), error = conditionMessage)
  # Text is how emmeans wants a refusal.
  if (is.character(recipe)) return(recipe)
  terms <- stats::delete.response(recipe$terms)
  environment(terms) <- constants_env(recipe)
  # emmeans would read a call on the formula's left, such as Surv(), as a transformation.
  found <- emmeans::recover_data(quote(lps_fit(time ~ 1)), terms, NULL,
    data = if (is.null(data)) fitted_inputs(object) else data,
    params = setdiff(all.vars(terms), names(recipe$columns))
  )
  if (is.null(data)) found[["(weights)"]] <- object$data$weights
  found
}

# emmeans adds the offset itself.
emmeans_basis <- function(object, trms, xlev, grid, parameter = NULL,
                          vcov. = NULL, ...) { # nolint: object_name_linter.
  recipe <- emmeans_recipe(object, parameter)
  object <- with_vcov(object, vcov.)
  design <- object$data$design
  target <- recipe$acts_on
  effects <- setdiff(names(design$scale)[column_targets(object$data) == target], offset_name)
  scale <- emmeans_scale(object, target)
  # The intercept at zero covariates, so that the columns are the formula's own.
  origin <- if (is_centred(design)) design$origin[effects] else 0
  predictor <- function(working) {
    c(scale$intercept(working) - sum(origin * working[effects]), working[effects])
  }
  slopes <- axis_slopes(object, predictor)
  size <- length(effects) + 1
  covariance <- matrix(NA_real_, size, size)
  if (!is.null(slopes)) covariance <- tcrossprod(matrix(as.double(unlist(slopes)), size))
  block <- part_matrix(newdata_frame(recipe, grid), recipe$contrasts, "at")
  shown <- block$labels != offset_name
  aliases <- emmeans_aliases(design$aliases, target, shown)
  list(
    X = unname(cbind(1, block$matrix[, shown, drop = FALSE])),
    bhat = replace(rep(NA_real_, sum(shown) + 1), aliases$kept, predictor(object$working)),
    V = covariance, nbasis = aliases$relations,
    dffun = function(k, dfargs) Inf, dfargs = list(),
    misc = list(tran = scale$link, inv.lbl = scale$label)
  )
}

# Which of the basis's columns are `kept`, and the `relations` that an estimable row obeys.
emmeans_aliases <- function(aliases, target, shown) {
  own <- which(aliases$target == target)[shown]
  if (is.null(aliases) || all(aliases$kept[own])) return(list(kept = TRUE, relations = matrix(NA)))
  relations <- aliases$relations[c(1, own + 1), aliases$target[!aliases$kept] == target]
  list(kept = c(TRUE, aliases$kept[own]), relations = qr.Q(qr(relations)))
}

# A predictor's `intercept` as a function of the working parameters, its `link`, and the `label` of
# what that leads to.
emmeans_scale <- function(fit, target) {
  model <- fit$model
  effect <- choice_of(model, "effect")
  if (target == "main" && effect == "beta") target <- "beta"
  if (target != "main") {
    is_cure <- target == "cure" && has_cure(model)
    is_logged <- inherits(model, "lps_model") && target != "lambda"
    link <- if (is_cure) cure_link_functions(model) else if (is_logged) "log"
    return(list(intercept = function(working) working[[target]], link = link, label = target))
  }
  if (effect != "time" || length(setdiff(names(fit$data$design$anc), "cure"))) {
    return(list(intercept = function(working) 0, link = "log", label = paste0(effect, ".ratio")))
  }
  log_median <- function(working) cpp_law_log_quantile(uncured_dist(model, working), log(0.5), TRUE)
  list(intercept = log_median, link = "log", label = "median")
}

cure_link_functions <- function(model) {
  if (!is_loglog(model)) return("logit")
  list(
    linkfun = function(p) log(-log(p)), linkinv = function(w) exp(-exp(w)),
    mu.eta = function(w) -exp(w - exp(w)), name = "loglog"
  )
}
