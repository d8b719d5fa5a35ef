# Whether a user's two functions are the density and the cdf of one law.

# Probabilities that differ by less than this agree. A cdf that uses integrate() promises no more.
law_tolerance <- 1e-4

# Tries the two functions, each alone and against each other, at `start` and beside it.
check_custom_law <- function(model) {
  for (name in c("density", "cdf")) {
    values <- tryCatch(
      suppressWarnings(do.call(model[[name]], c(list(c(0.5, 1, 2)), model$start))),
      error = function(e) fail("`", name, "` failed on a vector of times: ", conditionMessage(e))
    )
    if (!is.numeric(values) || length(values) != 3) {
      fail("`", name, "` must return one number for each time; see Vectorize().")
    }
    if (all(is.na(values))) fail("`", name, "` gives NaN at `start`.")
  }
  check_law_at(model, model$start)
  for (name in names(model$start)) check_law_beside(model, name)
}

#' @export
check_dist_values.lps_custom <- function(model, values) { # nolint: object_name_linter.
  values <- vapply(names(values), function(name) check_number(values[[name]], name), 0)
  check_values(model, values, "...", NULL)
  all <- c(values, model$fixed)
  if (has_stages(model)) check_parameter_values(stage_values(model, all), stages_model(model))
  baseline <- baseline_of(model)
  check_law_at(baseline, all[names(baseline$start)])
  values
}

check_law_at <- function(model, values) {
  law <- custom_law(model)
  if (is_one_law(model, law, as.list(values))) return(invisible())
  fail(
    "At ", in_words(values), ", ", law_fault(model, law, as.list(values)), ". The cdf must rise ",
    "to 1, with the density as its derivative.",
    if (isTRUE(abs(call_custom(model$cdf, 1, as.list(values)) - 1) < 1e-12)) {
      " If the law ends at 1, let `cdf` give 1 and `density` 0 beyond that."
    }
  )
}

# A start of 1 or 0 hides a wrong power or a lost factor, so each parameter is moved both ways. A
# law may end at its start, or need a whole number there, so one sound neighbour acquits it.
check_law_beside <- function(model, name) {
  law <- custom_law(model)
  start <- model$start
  scale <- working_scale(model, name)
  near <- scale$back(custom_centre(model)[[name]] + c(0.2, -0.2))
  whole <- if (start[[name]] == round(start[[name]])) start[[name]] + 1
  suspects <- list()
  for (value in c(near, whole[whole < model$upper[[name]]])) {
    values <- replace(start, name, value)
    if (is_one_law(model, law, as.list(values))) return(invisible())
    times <- custom_quantiles(law, as.list(values))
    if (!anyNA(law$log_density(times, as.list(values)))) suspects <- c(suspects, list(values))
  }
  if (length(suspects)) check_law_at(model, suspects[[1]])
}

# The cdf's slope is the density, its two tails add up to 1, it ends at 1, and the density's
# integral between its quantiles is what it says.
is_one_law <- function(model, law, values) {
  times <- custom_quantiles(law, values, c(1e-5, 1e-3, 0.05, 1:3 / 4, 0.95, 0.999, 1 - 1e-5))
  quartiles <- times[4:6]
  if (!is_coherent(law, values, quartiles, least = 1e-9)) return(FALSE)
  cdf <- exp(law$log_cdf(times, values))
  total <- cdf[4:6] + exp(law$log_survival(quartiles, values))
  masses <- density_masses(model$density, values, times)
  gaps <- abs(masses - diff(cdf)) - attr(masses, "error")
  isTRUE(all(abs(total - 1) < 1e-6)) && !any(gaps > law_tolerance, na.rm = TRUE) &&
    !stops_short(law, values, times[9]) && !overshoots(model, values, times[9]) &&
    is.na(negative_at(model, values, times[c(1, 9)]))
}

# Whether the cdf is still below 1 at the `last` time that it reaches. A tail may hide the rest if
# it is so heavy that it still rises at the largest numbers, and so may a pole at the support's end.
stops_short <- function(law, values, last) {
  last <- last * (1 - 1e-12)
  rise <- exp(law$log_density(last, values)) * last
  isTRUE(law$log_survival(last, values) > log(2 * law_tolerance)) &&
    !isTRUE(rise > if (last > 1e100) 1e-9 else 1e3)
}

# Whether the cdf passes 1 and later levels off, as one with a wrong constant does. A bounded law's
# formula may do that too, but it reaches 1 at a round number or at one of its parameters.
overshoots <- function(model, values, last) {
  times <- last * 10^seq(0, 4, by = 0.02)
  cdf <- call_custom(model$cdf, times, values)
  passed <- times[which(cdf > 1 + law_tolerance)[1]]
  if (is.na(passed) || !isTRUE(abs(cdf[201] / cdf[151] - 1) < 0.01)) return(FALSE)
  ends <- c(1, signif(last, 2), unlist(values))
  ends <- ends[ends > 0.99 * last & ends <= passed]
  !any(abs(call_custom(model$cdf, ends * (1 - 1e-14), values) - 1) < 1e-9, na.rm = TRUE)
}

# A time between the two `ends` at which the density is negative, or NA.
negative_at <- function(model, values, ends) {
  times <- exp(seq(log(ends[1]), log(ends[2]), length.out = 2000))
  masses <- call_custom(model$density, times, values) * times
  if (any(masses < -1e-9, na.rm = TRUE)) times[which.min(masses)] else NA
}

# The density's integral between each two of `times`, with a bound on each one's `error`.
density_masses <- function(density, values, times) {
  density <- guarded(density, names(values))
  integrand <- function(log_x) {
    heights <- density(exp(log_x), values) * exp(log_x)
    replace(heights, !is.finite(heights), 0)
  }
  panels <- vapply(seq_along(times)[-1], function(i) {
    found <- stats::integrate(integrand, log(times[i - 1]), log(times[i]),
      rel.tol = 1e-7, stop.on.error = FALSE
    )
    c(found$value, if (found$message == "OK") found$abs.error else Inf)
  }, c(0, 0))
  structure(panels[1, ], error = panels[2, ])
}

# In words, which function is wrong and by how much.
law_fault <- function(model, law, values) {
  bulk <- custom_quantiles(law, values, c(1e-7, 1e-3, 1:9 / 10, 0.999, 1 - 1e-7))
  times <- sort(unique(c(bulk[abs(log(bulk)) < 500], exp(c(-60:60, c(-1, 1) %o% (4:25 * 20))))))
  stated <- lapply(model[c("density", "cdf")], function(f) {
    by_halves(guarded(f, names(values)), times, values)
  })
  if (!any(is.finite(stated$density) & stated$density != 0)) return("`density` is 0 or NaN")
  if (!any(is.finite(stated$cdf))) return("`cdf` gives NaN")
  reached <- integrated_density(model, values, times, range(bulk))
  mass <- reached[length(reached)]
  if (!abs(mass) < 1e6) return("`density` has no finite integral")
  last <- which(abs(mass - reached) <= 1e-9 * abs(mass))[1]
  fault <- total_fault(mass, stated$cdf[last])
  if (!is.null(fault)) return(fault)
  gaps <- abs(stated$cdf - reached)[seq_len(last)]
  worst <- which.max(gaps)
  if (isTRUE(gaps[worst] > law_tolerance)) {
    return(paste0(
      "`cdf` disagrees with `density` by ", format(gaps[worst], digits = 2), ": at the time ",
      five_digits(times[worst]), " it is ", five_digits(stated$cdf[worst]),
      ", but the density's integral is ", five_digits(reached[worst])
    ))
  }
  negative <- negative_at(model, values, c(bulk[2], times[last]))
  if (!is.na(negative)) return(paste("`density` is negative at the time", five_digits(negative)))
  middle <- which.min(abs(reached - 0.4 - 0.6 * reached[1]))
  flag_fault(law, values, times[middle], stated$density[middle], stated$cdf[middle])
}

five_digits <- function(value) format(value, digits = 5)

# The density's integral up to each of `times`. A bounded law's formulas need not hold beyond its
# support, so if that diverges, it is taken over the `bulk` of the cdf alone.
integrated_density <- function(model, values, times, bulk) {
  masses <- density_masses(model$density, values, times)
  inside <- times[-1] > bulk[1] & times[-length(times)] < bulk[2]
  if (any(inside) && !abs(sum(masses)) < 1e6) masses[!inside] <- 0
  at_zero <- call_custom(model$cdf, 0, values)
  mirrored <- function(x, ...) model$density(-x, ...)
  below <- if (isTRUE(at_zero > 0 && at_zero < 1)) density_masses(mirrored, values, times)
  cumsum(c(if (abs(sum(below)) < 1e6) sum(below) else 0, masses))
}

# `top` is the cdf where the density's `mass` is spent.
total_fault <- function(mass, top) {
  agree <- function(a, b) !isTRUE(abs(a - b) > law_tolerance)
  ends <- paste0("`cdf` ends at ", five_digits(round(top, 7)), ", not 1")
  if (agree(mass, 1) && isTRUE(abs(top) < law_tolerance)) {
    return("`cdf` falls to 0, as a survival function does")
  }
  if (agree(mass, 1)) return(if (!agree(top, 1)) ends)
  paste0(
    "`density` integrates to ", five_digits(mass), ", not 1",
    if (!is.na(top) && agree(top, mass)) paste0(", and ", ends)
  )
}

# The plain values agree, so this tries the forms that the flags give at one `time`.
flag_fault <- function(law, values, time, density, cdf) {
  stated <- exp(c(
    law$log_density(time, values), law$log_cdf(time, values), law$log_survival(time, values)
  ))
  plain <- c(density, cdf, 1 - cdf)
  wrong <- which(!(abs(stated / plain - 1) < 1e-6) %in% TRUE)[1]
  if (is.na(wrong)) {
    if (!is_proper(law, values)) return("`cdf` leaves some probability at an infinite time")
    return("the slope of `cdf` differs from `density` by more than 1e-4 of it at the quartiles")
  }
  flags <- c("`density` with `log`", "`cdf` with `log.p`", "`cdf` with `lower.tail = FALSE`")
  paste0(
    flags[wrong], " stands for ", five_digits(stated[wrong]), " at the time ", five_digits(time),
    ", where it should be ", five_digits(plain[wrong])
  )
}
