# The cut-offs of calibrated intervals, from likelihood ratios in samples of the fit.

default_replicates <- 999

# The checked arguments of a calibration, or NULL for any other `method`.
read_calibration <- function(method, replicates, plan) {
  if (method == "calibrated") {
    if (is.null(replicates)) replicates <- default_replicates
    return(list(replicates = check_count(replicates, "replicates", most = most_reps), plan = plan))
  }
  for (name in c(if (!is.null(replicates)) "replicates", if (!is.null(plan)) "plan")) {
    warn("`", name, "` is used only for \"calibrated\" intervals.")
  }
  NULL
}

# For each quantity, the drop in log likelihood that covers the truth in the share `level` of the
# samples. That drop depends on the shapes, and is least far along a ridge, where a small sample's
# fit often lands. So half of the samples come from the plainest law that the data allow.
calibrated_drops <- function(fits, quantities, level, calibration) {
  replicates <- calibration$replicates
  if (rank_among(replicates, level) > replicates) {
    fail("`replicates` must be at least ", ceiling(level / (1 - level) - 1e-8), " at this `level`.")
  }
  for (fit in fits) check_simulable(fit, calibration$plan)
  laws <- unique(list(fits, lapply(fits, plainest_fit, nominal_drop(level))))
  share <- replicates %/% length(laws)
  if (rank_among(share, level) < share) calibration$replicates <- share
  do.call(pmax, lapply(laws, simulated_drops, quantities, level, calibration))
}

rank_among <- function(count, level) pmax(1, ceiling((count + 1) * level - 1e-8))

# The fit at the point within `drop` of its top whose shapes are nearest to being off. A custom law
# has no such point.
plainest_fit <- function(fit, drop) {
  if (!inherits(fit$model, "lps_model")) return(fit)
  point <- with_region(list(fit), drop, function(region) cpp_plainest_point(region, drop))
  if (!length(point$working)) return(fit)
  fit$working <- named_working(point, fit_settings(fit))
  fit$model <- as_found(fit$model, fit$working)
  fit
}

# The same from samples of one law. It is never below the usual drop: near a boundary, samples of
# the fit understate how far the truth can lie.
simulated_drops <- function(fits, quantities, level, calibration) {
  replicates <- calibration$replicates
  samplers <- lapply(fits, terms_sampler, calibration$plan)
  least <- nominal_drop(level)
  parts <- lapply(fits, region_part)
  rows <- max(vapply(fits, function(fit) observation_count(fit$data), 0))
  sizes <- batch_sizes(replicates, max(1, min(100, 1e5 %/% rows)))
  # The region gives only the fitted values here, so it needs no search.
  local <- lapply(fits, replace, "search", "local")
  drops <- with_private_stream(with_region(local, least, function(region) {
    with_progress_over(length(sizes), length(quantities) * sizes[1], function(k) {
      drawn <- Map(function(part, draw) c(part, list(samples = draw(sizes[k]))), parts, samplers)
      cpp_simulated_drops(region, drawn, quantities, least)[seq_len(length(quantities) * sizes[1])]
    })
  }))
  drops <- matrix(drops, length(quantities))
  usable <- rowSums(!is.na(drops))
  if (any(rank_among(usable, level) > usable)) {
    fail(
      "Only ", round(100 * min(usable) / replicates), "% of the simulated samples could be ",
      "fitted, which is too few to calibrate. Raise `replicates`."
    )
  }
  vapply(seq_along(quantities), function(j) sort(drops[j, ])[rank_among(usable[j], level)], 0)
}

check_simulable <- function(fit, plan) {
  count <- tryCatch(resample_size(fit$data, "parametric", fit$model), error = function(error) {
    cause <- sub("[.] Use .*", ".", conditionMessage(error))
    fail("A calibrated interval simulates the data, but ", gsub("`fit`", "the fit", cause))
  })
  if (!is.null(plan)) check_boot_plan(plan, in_standard_form(list(fit))[[1]], "parametric", count)
}

# A function that draws the terms of so many samples of a fit, censored as its data were. A sample
# that lps_fit() would refuse, such as one with no failure, is NULL.
terms_sampler <- function(fit, plan) {
  fit <- in_standard_form(list(fit))[[1]]
  if (is.null(plan)) plan <- apparent_plan(fit)
  function(size) {
    lapply(resample_model(fit, size, plan), function(sample) {
      tryCatch(
        {
          sample <- check_lifetimes(sample)
          check_estimable(sample, fit$model, fit$method)
          estimator_terms(sample, fit$method)
        },
        error = function(error) NULL
      )
    })
  }
}
