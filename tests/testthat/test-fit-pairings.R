skip_if_not_installed("survival")

# The same lives, seen in each way. Each is a list of arguments for lps_fit().
ways_of_seeing <- local({
  rows <- regression_rows(60)
  rows$low <- ifelse(rows$time < 4, NA, floor(rows$time))
  rows$high <- ifelse(rows$status, floor(rows$time) + 1, NA)
  rows$from <- pmin(rows$time / 4, 1)
  failed <- rows[rows$status, ]
  right <- survival::Surv(time, status) ~ group
  list(
    complete = list(time ~ group, data = failed), right = list(right, data = rows),
    interval = list(survival::Surv(low, high, type = "interval2") ~ group, data = rows),
    entry = list(survival::Surv(from, time, status) ~ group, data = rows),
    truncated = list(time ~ group, data = failed, rtrunc = ifelse(failed$slope < 7, 90, Inf)),
    background = list(right, data = rows, bhazard = 0.002)
  )
})

one_row <- data.frame(group = 1)

# Each gives numbers, of which none may be NaN, and not all NA.
every_method <- alist(
  print = nchar(capture.output(print(summary(fit)))), tidy = tidy(fit)$estimate,
  confint = confint(fit, "group"), glance = glance(fit)$AIC, augment = augment(fit)$.fitted,
  residuals = residuals(fit, "quantile"), fitted = fitted(fit), drop1 = drop1(fit)$AIC,
  simulate = simulate(fit, seed = 1)[[1]], gof = lps_gof(fit)$KS,
  predict = sapply(names(prediction_scales), function(type) {
    predict(fit, one_row, type, given = 1, interval = "wald")$estimate[1]
  }),
  profile = unlist(predict(fit, one_row, at = 8, interval = "profile")),
  interval = lps_interval(fit, function(d) lps_rmst(d, 9), method = "wald", newdata = one_row)[[2]],
  standardize = lps_standardize(fit, list(group = 0:1), "survival", 8, "ratio")$estimate,
  parametric = lps_boot(fit, 2, seed = 1)$estimates, rows = lps_boot(fit, 2, "rows", 1)$estimates,
  bayes = coef(lps_bayes(fit, draws = 100, chains = 1, seed = 1)),
  plot = length(plot(fit)), saved = logLik(unserialize(serialize(fit, NULL)))
)

test_that("every pairing of effect, cure, censoring and start works, or says why not", {
  withr::local_pdf(NULL)
  levels <- list(
    effect = family_names$effect, cure = family_names$cure, seen = names(ways_of_seeing),
    model = c("lindley", "lognormal", "loglogistic", "gompertz", "invweibull", "weibull")
  )
  # 36 fits, in which each value of one choice meets each value of every other.
  cells <- expand.grid(seen = 1:6, model = 1:6)
  cells$effect <- (cells$seen + cells$model) %% 4 + 1
  cells$cure <- (cells$seen + 2 * cells$model) %% 3 + 1
  for (pair in utils::combn(names(levels), 2, simplify = FALSE)) {
    expect_identical(nrow(unique(cells[pair])), as.integer(prod(lengths(levels[pair]))))
  }
  # All that may be refused, and the cause that its message must name.
  refusals <- list(
    background = c(residuals = "bhazard", parametric = "bhazard"),
    interval = c(parametric = "interval-censored")
  )
  for (i in seq_len(nrow(cells))) {
    cell <- Map(`[`, levels, cells[i, names(levels)])
    fit <- do.call(quiet_fit, c(ways_of_seeing[[cell$seen]], cell[c("model", "effect", "cure")]))
    for (name in names(every_method)) {
      label <- paste(name, "of", toString(cell))
      result <- tryCatch(suppressMessages(suppressWarnings(eval(every_method[[name]]))),
        error = identity
      )
      cause <- refusals[[cell$seen]][name]
      if (inherits(result, "error")) {
        message <- conditionMessage(result)
        expect(isTRUE(!is.na(cause) && grepl(cause, message)), paste0(label, ": ", message))
      } else {
        is_known <- !all(is.na(result)) || (name == "gof" && cell$seen %in% names(refusals))
        expect(is.numeric(result) && is_known && !any(is.nan(result)), label)
      }
    }
  }
})
