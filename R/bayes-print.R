#' @rdname coef.lps_bayes
#' @export
summary.lps_bayes <- function(object, ..., level = 0.95, type = c("equal", "hpd")) {
  warn_unused(...)
  draws <- check_format(object, "object")$draws
  table <- cbind(
    Mean = colMeans(draws), SD = apply(draws, 2, deviation_of), Median = coef(object, "absolute"),
    confint(object, level = level, type = type), diagnose(object)
  )
  structure(list(posterior = object, coefficients = table), class = "summary.lps_bayes")
}

#' @rdname coef.lps_bayes
#' @export
print.lps_bayes <- function(x, digits = 4, ...) {
  warn_unused(...)
  print(summary(x), digits = digits)
  invisible(x)
}

#' @export
print.summary.lps_bayes <- function(x, digits = 4, ...) {
  warn_unused(...)
  digits <- check_count(digits, "digits", most = 22)
  post <- x$posterior
  fit <- post$fit
  say(c(
    paste0(
      "Posterior of \"", fit$model$name, "\": ", counted(nrow(post$draws), "draw"), " in ",
      counted(post$chains, "chain")
    ),
    describe_lifetimes(fit$data), describe_regression(fit), describe_grouping(fit)
  ))
  figures <- x$coefficients[, 6:8, drop = FALSE]
  print_posterior_table(x$coefficients[, 1:5, drop = FALSE], figures, digits)
  priors <- post$priors
  # Posteriors saved before `conflicts` were sought had another anchor.
  anchor <- if (is.null(post$conflicts)) "median covariates" else "failures' mean covariates"
  anchored <- any(priors$default & priors$term %in% fit$model$free) && length(fit$data$covariates)
  cat("\nPriors", if (anchored) paste0(" (the defaults hold at the ", anchor, ")"), ":\n", sep = "")
  cat(paste0("  ", priors$prior, ifelse(priors$default, ", by default", "")), sep = "\n")
  cat(sprintf(
    "\nlog evidence %.2f (Monte Carlo error %.3f)\n", post$log_evidence, post$evidence_error
  ))
  say(c(side_note(post), ridge_note(post), post$conflicts, mixing_note(post, figures)))
  say(rough_summary_notes(post$draws))
  if (!is_installed("posterior")) say("R-hat and effective sizes need the posterior package.")
  invisible(x)
}

print_posterior_table <- function(table, figures, digits) {
  text <- table
  text[] <- vapply(table, format, "", digits = digits)
  if ("lambda" %in% rownames(table)) {
    # A lambda of 0.99998 must not read as 1.
    for (j in which(text["lambda", ] == "1")) {
      gap <- abs(1 - table["lambda", j])
      text["lambda", j] <- format(table["lambda", j], digits = min(16, 2 - floor(log10(gap))))
    }
  }
  if (is_installed("posterior")) {
    text <- cbind(text,
      `R-hat` = sprintf("%.3f", figures[, 1]), `Bulk ESS` = sprintf("%.0f", figures[, 2]),
      `Tail ESS` = sprintf("%.0f", figures[, 3])
    )
  }
  cat("\n")
  print(text, quote = FALSE, right = TRUE)
}

side_note <- function(post) {
  if (is.null(post$sides)) return(NULL)
  side <- if (has_branches(post$fit$model)) "inverse branch" else "maximum system"
  paste0(
    "The ", side, " has the posterior probability ", format(mean(post$sides), digits = 3),
    ". The table pools the draws of both; `$sides` is 1 for those of that one."
  )
}

ridge_note <- function(post) {
  if (post$fit$status != "limit") return(NULL)
  paste(
    "The likelihood rises along a ridge, so the prior decides the parameters and the evidence.",
    "It does not decide the predictions within the range of the data."
  )
}
