# The checks of a study's design. What no sample could pass is refused before any is drawn.

most_study_fits <- 1e7

# The model to fit: that of `d`, with a range of lambda that holds the truth.
study_model <- function(d, fixed) {
  layers <- later_layers(d)
  if (length(layers) > is_cured(d) || !inherits(d$model, "lps_model")) {
    fail(
      "`d` must be a member of the family or a custom law, with or without one cure: not an order ",
      "statistic, a transform or a law with a frailty."
    )
  }
  model <- if (is.null(d$custom)) d$model else custom_model_of(d)
  if (is_cured(d)) model <- with_cure(model, layers[[1]]$cure)
  if (is.character(fixed)) {
    check_known(fixed, model$free, "fixed", model)
    fixed <- coef(d)[unique(fixed)]
  }
  if (length(fixed)) model <- with_fixed(model, check_values(model, fixed, "fixed", NULL))
  if (!length(model$free)) fail("`fixed` leaves no parameter to estimate.")
  if (!is.null(d$custom) || !"lambda" %in% model$free || d$member$lambda >= 0) return(model)
  if (model$series == "pascal") {
    fail("`d` has a negative `lambda`, which is never estimated for the pascal series.")
  }
  if (model$system == "max") {
    fail(
      "`d` has a negative `lambda` in the maximum system, where it is never estimated. The same ",
      "distribution is the minimum system with `lambda = ",
      format(cpp_lambda(model$series, -d$member$eta)$value), "`."
    )
  }
  with_system(model, "either")
}

cured_share <- function(d) if (is_cured(d)) coef(d)[["cure"]] else 0

check_sizes <- function(n, model) {
  if (!length(check_numeric(n, "n"))) fail("`n` must hold at least one sample size.")
  least <- max(1, length(model$free) - searches_m(model))
  if (anyNA(n) || any(n != floor(n) | n < least | n > 1e7)) {
    fail("`n` must hold whole numbers from ", least, " (the parameters to estimate) to 1e7.")
  }
  unique(as.double(n))
}

check_methods <- function(method) {
  known <- names(study_methods())
  if (!is.character(method) || !length(method)) {
    fail("`method` must hold one or more of ", quoted(known), ".")
  }
  unique(vapply(method, check_choice, "", known, "method", USE.NAMES = FALSE))
}

check_study_bounds <- function(bounds, model) {
  if (!length(bounds)) return(NULL)
  if (!is.list(bounds)) fail("`bounds` must be a named list, such as `list(beta = c(2.5, 3.5))`.")
  check_named(bounds, "the pairs in `bounds`")
  check_known(names(bounds), model$free, "bounds", model)
  is_pair <- function(pair) is.numeric(pair) && length(pair) == 2 && isTRUE(pair[1] < pair[2])
  for (name in names(Filter(Negate(is_pair), bounds))) {
    fail("`bounds` needs two numbers for `", name, "`: a lower bound, then a higher one.")
  }
  lapply(bounds, as.double)
}

check_study_plan <- function(design, has_scheme) {
  if (design$censoring != 0 || has_scheme) {
    fail("`plan` says how the samples are censored, so leave out `censoring` and `scheme`.")
  }
  check_plan_size(design$plan, design$n)
  if (plan_censors(design$plan, design$n)) check_censored_methods(design$method, "`plan`")
  check_plan_ends(design$plan, design$d)
}

check_design <- function(design) {
  if (design$censoring < 0 || design$censoring >= 1) {
    fail("`censoring` is a share, so it must be at least 0 and below 1.")
  }
  if (is_cured(design$d) && is.null(design$plan) && design$censoring <= cured_share(design$d)) {
    fail(
      "The cured units of `d` are always censored, so `censoring` must be above their share, ",
      format(cured_share(design$d), digits = 4), ". Or give a `plan` with a `time`."
    )
  }
  if (design$censoring > 0) check_censored_methods(design$method, "`censoring`")
  if ("mom" %in% design$method && searches_m(design$model)) {
    fail("`method = \"mom\"` cannot estimate a whole-number `m`; add `fixed = \"m\"`.")
  }
  fits <- design$reps * length(design$n) * length(design$method)
  if (fits > most_study_fits) {
    fail("`n`, `reps` and `method` ask for ", counted(fits, "fit"), "; the limit is 1e7.")
  }
  check_workload(design$reps * sum(design$n), "`n` and `reps`")
}
