# The distribution of a likelihood-ratio statistic under the null. ?anova.lps_fit gives the reasons.

# The parameters under test that the `null` holds at an end of their range in the `larger` fit.
on_boundary <- function(null, larger) {
  model <- larger$model
  held <- fixed_values(null)
  held <- held[names(held) %in% model$free]
  is_end <- if (inherits(model, "lps_custom")) {
    held == model$lower[names(held)] | held == model$upper[names(held)]
  } else {
    held == 0 & !(names(held) == "lambda" & has_signed_lambda(larger))
  }
  names(held)[is_end %in% TRUE | (names(held) %in% outer_parameters(model) & held == 0)]
}

# Those of the stages that follow the covariates.
outer_parameters <- function(model) setdiff(model$free, member_model(model)$free)

# Whether the statistic follows a chi-squared law, or an equal mixture of two.
is_regular <- function(null, smaller, larger) {
  tested <- setdiff(larger$model$free, null$free)
  places <- smaller$places[smaller$model$free]
  at_edge <- names(places)[places %in% c("boundary", "low", "high")]
  ends <- c(on_boundary(null, larger), names(which(fixed_values(null) == Inf)))
  # Covariates move no parameter that is at an end of its range.
  targets <- column_targets(larger$data)
  if (any(targets %in% c(ends, setdiff(at_edge, column_targets(smaller$data))))) return(FALSE)
  if (!length(tested)) return(TRUE)
  # An individual frailty is one more shape, which others can imitate.
  if (identical(larger$data$frailty, "individual") && length(larger$model$free) > 3) return(FALSE)
  !length(at_edge) && length(on_boundary(null, larger)) < 2 &&
    !has_rival_shapes(larger$model, tested) && !is_singular(null, larger$model)
}

# Whether the model has a second way to come close to the null.
has_rival_shapes <- function(model, tested) {
  model <- member_model(model)
  shapes <- setdiff(model$free, "beta")
  if (inherits(model, "lps_custom")) {
    # All but one of a user's parameters are taken for shapes.
    labels <- model[["stages"]]$labels
    shapes <- c(names(labels)[labels %in% model$free], rep("", length(baseline_of(model)$free))[-1])
    tested <- names(labels)[labels %in% tested]
    model <- stages_model(model)
  }
  comes_back <- model$series %in% c(family_names$without_edge, family_names$with_m)
  (comes_back && any(c("lambda", "m") %in% shapes)) ||
    (length(shapes) > 1 && ("lambda" %in% tested || "delta" %in% shapes))
}

# Whether, under the null, some mix of the scores of the model's parameters is zero at every time.
is_singular <- function(null, model) {
  model <- member_model(model)
  if (has_branches(model)) model <- on_branch(model, choice_of(null, "clock") == "inverse")
  is_custom <- inherits(model, "lps_custom")
  typical <- ifelse(model$free == "lambda", 0.4, typical_value)
  if (is_custom) typical <- model$start[model$free]
  names(typical) <- model$free
  values <- c(fixed_values(null), typical)[model$free]
  if (!length(values) || any(values == Inf)) return(FALSE)
  laws <- row_laws(list(model = model), NULL, search_settings(model)$held)
  laws_at <- function(values) {
    replace(laws, "working", list(replace(laws$working, model$free, to_working(model, values))))
  }
  times <- row_quantile(laws_at(values), stats::plogis(seq(-4, 4, length.out = 60), log.p = TRUE))
  scores <- vapply(model$free, function(name) {
    log_pdf <- function(by) row_logs(laws_at(values + by * (model$free == name)), times)["pdf", ]
    step <- 2e-5 * if (typical[[name]] == 0) 1 else abs(typical[[name]])
    side <- if (is_custom && values[[name]] == model$upper[[name]]) -1 else 1
    # The slope as a share of the whole change, so that a score that vanishes stays small.
    finite_slope(log_pdf, step, 2, side) / sqrt(sum(finite_slope(log_pdf, step, 1, side)^2))
  }, times)
  !all(is.finite(scores)) || min(svd(scores, 0, 0)$d) < 1e-5
}

# Why no samples like the fits' data can be drawn, in words; NULL if they can.
simulation_obstacle <- function(smaller, larger) {
  weights <- smaller$data$weights
  if (needs_later_covariates(smaller) || needs_later_covariates(larger)) {
    "some rows continue others"
  } else if (!is.null(weights) && !can_expand(weights)) {
    "the `weights` are not whole numbers with a sum of at most 5e7"
  }
}

simulated_test <- function(smaller, larger, statistic, replicates) {
  test <- list(statistic = statistic, p_value = 1, reference = "simulated: none needed")
  if (statistic == 0) return(test)
  draw <- null_sampler(smaller, larger)
  replace(test, c("p_value", "reference"), with_private_stream(
    sequential_p_value(function(size) draw(size) >= statistic, replicates)
  ))
}

# A function that draws the statistics of so many samples of the smaller fit; NA where a fit fails.
null_sampler <- function(smaller, larger) {
  fits <- in_standard_form(list(smaller, larger))
  plan <- apparent_plan(fits[[1]])
  function(size) {
    samples <- resample_model(fits[[1]], size, plan)
    logliks <- lapply(fits, function(fit) {
      parts <- c("covariates", "design")
      own <- lapply(samples, replace, parts, fit$data[parts])
      refit_columns(own, list(model = fit$model, method = "mle", held = fit$held))$value
    })
    ratio_statistics(logliks[[1]], logliks[[2]])
  }
}

# Besag and Clifford's test, which stops once the p-value cannot end below 0.05. It also stops if
# nothing reaches the statistic in the first fifth. draw(size) says which of so many samples do.
sequential_p_value <- function(draw, replicates) {
  enough <- ceiling((replicates + 1) / 20)
  fifth <- max(min(replicates, 199), ceiling((replicates + 1) / 5) - 1)
  sizes <- c(batch_sizes(fifth, min(enough, 25)), batch_sizes(replicates - fifth, min(enough, 25)))
  reached <- logical()
  with_progress_over(length(sizes), 0, function(i) {
    is_plain <- sum(reached) >= enough || (!any(reached) && length(reached) >= fifth)
    if (!is_plain) reached <<- c(reached, stats::na.omit(draw(sizes[i])))
    numeric()
  })
  count <- min(sum(reached), enough)
  drawn <- if (count == enough) which(reached)[enough] else length(reached)
  if (!drawn) warn("There is no p-value, since no simulated sample could be fitted.")
  p_value <- if (count == enough) count / drawn else (count + 1) / (drawn + 1)
  list(
    p_value = if (drawn) p_value else NA_real_,
    reference = sprintf("simulated: %d of %d", count, drawn)
  )
}
