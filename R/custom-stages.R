# A custom law under an exponent, a series or the gamma generator. Those stages see a law only
# through its two tails, so the result is the family's member on a unit exponential baseline, at the
# time -log S(x). Such a model is a custom one with more parameters. Its `stages` hold their
# choices, the `baseline`'s name, and in `labels` what the model calls each of their parameters.

stage_parameters <- c("lambda", "gamma", "kappa", "m")

has_stages <- function(model) !is.null(.subset2(model, "stages"))

#' @export
with_later_stages.lps_custom <- function(baseline, free, series, # nolint: object_name_linter.
                                         system, generator, fixed, name, clock) {
  choices <- check_choices(list(series = series, generator = generator, clock = clock))
  check_stage_baseline(baseline, choices$clock)
  own <- names(baseline$start)
  labels <- make.unique(c(own, stage_parameters), sep = "_")[-seq_along(own)]
  names(labels) <- stage_parameters
  fixed <- named_numbers(fixed, "fixed")
  free <- read_stage_parameters(free, names(fixed), labels, baseline, choices$series)
  held <- stats::setNames(fixed[labels], stage_parameters)[labels %in% names(fixed)]
  check_parameter_values(held, choices[c("series", "generator")])
  start <- c(c(lambda = 0.5, gamma = 1, kappa = 1, m = 1)[free], held)
  start <- start[intersect(stage_parameters, names(start))]
  labels <- labels[names(start)]

  model <- with_fixed(baseline, check_values(baseline, fixed[names(fixed) %in% own], "fixed", NULL))
  model$free <- c(model$free, unname(labels))
  model$start[labels] <- start
  model$lower[labels] <- 0
  model$upper[labels] <- Inf
  model$stages <- c(choices[c("series", "generator")], list(baseline = model$name, labels = labels))
  model <- with_side(with_fixed(model, fixed[names(fixed) %in% labels]), system)
  model$name <- if (is.null(name)) staged_name(model) else check_string(name, "name")
  model
}

check_stage_baseline <- function(baseline, clock) {
  if (has_stages(baseline) || has_cure(baseline)) {
    fail("`baseline` must be a result of lps_custom() itself; ask for all its stages in one call.")
  }
  if (clock != "power") {
    fail("`clock` does not apply to a custom `baseline`; write it into that law's functions.")
  }
}

# The stages' free parameters, under the family's names.
read_stage_parameters <- function(free, fixed, labels, baseline, series) {
  if (is.null(free)) free <- if (labels[["lambda"]] %in% fixed) character() else "lambda"
  if (!series %in% family_names$with_m) labels <- labels[names(labels) != "m"]
  own <- names(baseline$start)
  if (!is.character(free)) fail("`free` must name parameters among ", quoted(names(labels)), ".")
  is_stage <- free %in% names(labels)
  free[is_stage] <- labels[free[is_stage]]
  for (extra in setdiff(c(free, fixed), c(labels, own))) {
    fail(
      "`", extra, "` in `free` or `fixed` is no parameter of \"", baseline$name, "\" (",
      ticked(own), ") or of the stages over it (", ticked(labels), ")."
    )
  }
  for (both in intersect(free, fixed)) fail("`", both, "` is in both `free` and `fixed`.")
  if (!any(labels %in% c(free, fixed))) {
    fail("`free` or `fixed` must name a stage's parameter: one of ", ticked(labels), ".")
  }
  if ("m" %in% names(labels) && !labels[["m"]] %in% fixed) {
    if (series %in% family_names$with_whole_m) {
      fail(
        "Over a custom `baseline`, the ", series, " series needs `", labels[["m"]], "` in `fixed`."
      )
    }
    free <- c(free, labels[["m"]])
  }
  names(labels)[labels %in% free]
}

# The system decides the range of lambda.
with_side <- function(model, system) {
  stages <- model$stages
  model$stages$system <- system <- check_choice(system, c("min", "max", "either"), "system")
  if (system == "either" && stages$series == "pascal") {
    fail("`system` must be \"min\" or \"max\" for the pascal series over a custom `baseline`.")
  }
  lambda <- stages$labels["lambda"]
  if (is.na(lambda)) return(model)
  ends <- vapply(c(-Inf, Inf), function(eta) cpp_lambda(stages$series, eta)$value, 0)
  model$lower[lambda] <- if (system == "either" || !lambda %in% model$free) ends[1] else 0
  model$upper[lambda] <- ends[2]
  model
}

has_custom_series <- function(model) any(c("lambda", "m") %in% names(model[["stages"]]$labels))

#' @export
with_system.lps_custom <- function(model, system) { # nolint: object_name_linter.
  if (!has_custom_series(model)) {
    fail("`system` is for the family's models and for a series, but \"", model$name, "\" has none.")
  }
  renamed <- model$name == staged_name(model)
  model <- with_side(model, system)
  if (renamed) model$name <- staged_name(model)
  model
}

staged_name <- function(model) {
  stages <- model$stages
  used <- names(stages$labels)
  paste(collapse = " ", c(
    if ("kappa" %in% used) stages$generator, if ("gamma" %in% used) "exponentiated",
    paste0(stages$baseline, if (has_custom_series(model)) paste0("-", stages$series)),
    if (has_custom_series(model) && stages$system != "min") paste0("(", stages$system, ")")
  ))
}

describe_stages <- function(model) {
  if (!has_stages(model)) return(NULL)
  stages <- model$stages
  of <- function(names) paste0(" (", toString(stats::na.omit(stages$labels[names])), ")")
  sides <- c(min = "minimum system", max = "maximum system", either = "either system")
  parts <- c(
    if ("gamma" %in% names(stages$labels)) paste0("an exponent", of("gamma")),
    if (has_custom_series(model)) {
      paste0("the ", stages$series, " series in ", if (stages$system != "either") "the ",
             sides[[stages$system]], of(c("lambda", "m")))
    },
    if ("kappa" %in% names(stages$labels)) {
      paste0("the \"", stages$generator, "\" generator", of("kappa"))
    }
  )
  paste0("\"", stages$baseline, "\" under ", paste(parts, collapse = ", then "))
}

# The user's law alone.
baseline_of <- function(model) {
  if (!has_stages(model)) return(model)
  labels <- model$stages$labels
  for (part in c("start", "lower", "upper", "fixed")) {
    model[[part]] <- model[[part]][!names(model[[part]]) %in% labels]
  }
  model$free <- setdiff(model$free, labels)
  model$name <- model$stages$baseline
  model$stages <- NULL
  model
}

# The stages alone, as a model of the family on an exponential baseline.
stages_model <- function(model) {
  if (!has_stages(model)) return(model_table$exp)
  stages <- model$stages
  new_model("", c("beta", names(stages$labels)),
    series = stages$series, system = stages$system, generator = stages$generator,
    fixed = c(delta = 0)
  )
}

stage_values <- function(model, values) {
  labels <- model[["stages"]]$labels
  c(beta = 1, stats::setNames(values[labels], names(labels)))
}

# The values at which the free parameters' stages are off. Pascal's also needs m = 1.
off_values <- function(model) {
  labels <- model[["stages"]]$labels
  labels <- labels[labels %in% model$free & names(labels) != "m"]
  stats::setNames(neutral_values[names(labels)], labels)
}

# As custom_law(), with `log_tails` for both tails at once.
staged_custom_law <- function(model) {
  baseline <- custom_law(baseline_of(model))
  labels <- model$stages$labels
  own <- setdiff(names(model$start), labels)
  family <- stages_model(model)
  member <- new_dist(family, stage_values(model, model$start))$member
  # The logs of the density, cdf and survival, with a column for each time.
  logs <- function(x, values, with_density = FALSE) {
    tails <- log_tails(baseline, x, values[own])
    log_time <- log(-tails[[2]])
    early <- which(tails[[1]] < -40)
    log_time[early] <- tails[[1]][early]
    working <- stage_working(family, stats::setNames(values[labels], names(labels)))
    if (is.null(working)) return(matrix(NaN, 3, length(x)))
    logs <- cpp_row_logs(member, working, log_time)
    if (!with_density) return(logs)
    density <- baseline$log_density(x, values[own])
    logs[1, ] <- logs[1, ] + density - tails[[2]]
    # A stage can raise a tail so far out that the user's density has no digits there: it cancels
    # against the survival, or has passed through a subnormal number.
    is_noise <- -tails[[2]] > 1e6 * (1 - logs[3, ]) | abs(tails[[1]] + 750) < 50 & logs[2, ] > -700
    logs[1, which(is_noise)] <- NaN
    logs[1, which(tails[[2]] == -Inf | (density == -Inf & x > 0))] <- -Inf
    logs
  }
  list(
    log_density = function(x, values) logs(x, values, TRUE)[1, ],
    log_cdf = function(x, values) logs(x, values)[2, ],
    log_survival = function(x, values) logs(x, values)[3, ],
    log_tails = function(x, values) {
      both <- logs(x, values)
      list(both[2, ], both[3, ])
    },
    has_tails = baseline$has_tails
  )
}

# NULL unless the family takes all the values.
stage_working <- function(family, values) {
  for (name in names(values)) {
    own <- values[[name]]
    for (end in if (length(own) > 1) range(own) else own) {
      if (nzchar(cpp_broken_rule(family, name, end))) return(NULL)
    }
    values[[name]] <- cpp_to_working(family, `names<-`(own, rep(name, length(own))))
  }
  values
}

# The `smaller` custom model with the `larger` one's further stages held off; NULL if it is no such
# special case.
on_custom_stages <- function(smaller, larger) {
  if (!identical(smaller$density, larger$density, ignore.environment = TRUE)) return(NULL)
  own <- smaller[["stages"]]
  other <- larger[["stages"]]
  if (is.null(other)) return(if (is.null(own)) smaller)
  if ("kappa" %in% names(own$labels) && own$generator != other$generator) return(NULL)
  if (has_custom_series(smaller)) {
    if (own$series != other$series || !other$system %in% c(own$system, "either")) return(NULL)
  } else if (has_custom_series(larger) && "m" %in% names(other$labels)) {
    m <- other$labels[["m"]]
    smaller$fixed[m] <- if (other$series == "pascal") 1 else larger$start[[m]]
  }
  if (!all(own$labels %in% other$labels)) return(NULL)
  added <- other$labels[!other$labels %in% own$labels & names(other$labels) != "m"]
  with_fixed(smaller, stats::setNames(neutral_values[names(added)], added))
}
