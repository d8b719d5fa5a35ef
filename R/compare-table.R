# A comparison as a table: its rows, its subsets and its print-out.

# `fits` is a named list of fits, with the error in the place of each model that refused the data.
# Fits with equal `forms` are one model.
new_comparison <- function(fits, lifetimes, method, forms) {
  measured <- is.null(distance_obstacle(lifetimes))
  table <- do.call(rbind, unname(lapply(fits, comparison_row, measured)))
  table$model <- names(fits)
  excess <- table$AIC - min(table$AIC, Inf, na.rm = TRUE)
  weight <- exp(-excess / 2) / tabulate(forms)[forms]
  weight <- weight / sum(weight, na.rm = TRUE)
  words <- names(table) %in% c("estimates", "note")
  table <- cbind(table[!words], delta_AIC = excess, weight = weight, table[words])
  table <- table[order(table$AIC), ]
  rownames(table) <- NULL
  fits[vapply(fits, is_refusal, TRUE)] <- list(NULL)
  structure(table,
    fits = fits[table$model], notes = comparison_notes(fits, lifetimes, method, forms),
    class = c("lps_comparison", "data.frame")
  )
}

comparison_row <- function(fit, measured) {
  if (is_refusal(fit)) {
    nothing <- list(model = list(name = ""), status = "failed", loglik = NA_real_, nobs = 0)
    row <- gof_row(nothing, FALSE)
    row$df <- NA_integer_
    return(cbind(row, estimates = "", note = conditionMessage(fit)))
  }
  # A user's functions may serve the search and yet stop when asked for the whole distribution.
  row <- tryCatch(gof_row(fit, measured), error = conditionMessage)
  remarks <- if (is.character(row)) paste("No distances:", row) else gof_remarks(row, measured)
  if (is.character(row)) row <- gof_row(fit, FALSE)
  note <- c(
    if (fit$status != "interior") status_message(fit), follow_up_note(fit),
    if (fit$search == "local") "A local search from `start`.", remarks
  )
  cbind(row, estimates = estimates_in_words(fit), note = paste(note, collapse = " "))
}

estimates_in_words <- function(fit) {
  if (fit$status == "failed") return("")
  values <- fit$coefficients
  # A lambda of 0.99998 must not read as 1.
  gap <- abs(1 - values)
  digits <- ifelse(names(values) == "lambda" & gap > 0, pmax(4, 1 - floor(log10(gap))), 4)
  errors <- standard_errors(fit)
  errors <- ifelse(is.na(errors), "", paste0(" (", vapply(errors, format, "", digits = 3), ")"))
  held <- fit$call$fixed
  paste(c(
    sprintf("%s = %s%s", names(values), Map(format, values, digits = pmin(digits, 16)), errors),
    sprintf("%s = %s (fixed)", names(held), vapply(held, format, "", digits = 4))
  ), collapse = ", ")
}

#' @export
`[.lps_comparison` <- function(x, ...) {
  part <- NextMethod()
  if (!is.data.frame(part)) return(part)
  attr(part, "notes") <- attr(x, "notes")
  attr(part, "fits") <- attr(x, "fits")
  if ("model" %in% names(part)) attr(part, "fits") <- compared_fits(part)
  part
}

# A column of fits would spoil kable() and write.csv(), so they only look like one.
#' @export
`$.lps_comparison` <- function(x, name) if (name == "fits") compared_fits(x) else NextMethod()

# The fits of the rows that `x` has now.
compared_fits <- function(x) {
  fits <- attr(x, "fits")
  fits[intersect(x[["model"]], names(fits))]
}

usable_fits <- function(x) {
  fits <- Filter(function(fit) !is.null(fit) && fit$status != "failed", compared_fits(x))
  if (!length(fits)) fail("`x` has no fitted model, or has lost its column `model`.")
  fits
}

printed_decimals <- c(
  df = 0, logLik = 1, AIC = 1, AICc = 1, BIC = 1, HQIC = 1, weight = 3, KS = 4, KS_p = 3,
  W_star = 4, A_star = 4, SS = 4
)

printed_headings <- c(logLik = "-2logL", KS_p = "p(KS)", W_star = "W*", A_star = "A*")

status_marks <- c(interior = "", boundary = " [b]", limit = " [r]", failed = " [f]")

#' @export
print.lps_comparison <- function(x, ...) {
  shown <- c("model", "status", "estimates", "note", names(printed_decimals))
  if (!nrow(x) || anyNA(x[["model"]]) || !setequal(names(x), c(shown, "delta_AIC"))) {
    warn_unprinted(...)
    print(as.data.frame(x), ...)
    say(sprintf("Note: %s", ks_caveat(x)))
    return(invisible(x))
  }
  warn_unused(...)
  for (fit in utils::head(Filter(length, compared_fits(x)), 1)) {
    say(paste("Fitted by", method_labels[[fit$method]], "to", describe_lifetimes(fit$data)))
    say(describe_robust(fit$data))
    cat("\n")
  }
  labels <- paste0(x$model, status_marks[x$status])
  print_statistics(x, labels)
  fitted <- nzchar(x$estimates)
  if (any(fitted)) {
    cat("\nEstimates (standard errors)\n")
    print_beside(labels[fitted], strsplit(x$estimates[fitted], "(?<=,) ", perl = TRUE))
  }
  key <- c(boundary = "[b] on a boundary", limit = "[r] on a ridge", failed = "[f] failed")
  marked <- key[names(key) %in% x$status]
  notes <- c(
    if (length(marked)) paste(marked, collapse = "; "),
    paste0(labels, ": ", x$note)[nzchar(x$note)],
    sprintf("Note: %s", c(ks_caveat(x), attr(x, "notes")))
  )
  if (length(notes)) cat("\n")
  say(notes)
  invisible(x)
}

# The criteria and the distances side by side if the line has room, else one below the other.
print_statistics <- function(x, labels) {
  values <- as.matrix(as.data.frame(x)[names(printed_decimals)])
  values[, "logLik"] <- -2 * values[, "logLik"]
  text <- sprintf("%.*f", rep(printed_decimals, each = nrow(x)), values)
  huge <- which(abs(values) >= 1e12)
  text[huge] <- sprintf("%.4g", values[huge])
  text <- matrix(text, nrow(x), dimnames = list(labels, colnames(values)))
  colnames(text)[match(names(printed_headings), colnames(text))] <- printed_headings
  is_distance <- seq_len(ncol(text)) >= match("KS", names(printed_decimals))
  shown <- !is_distance | colSums(!is.na(values)) > 0
  text <- text[, shown, drop = FALSE]
  is_distance <- is_distance[shown]
  blocks <- list(!is_distance)
  if (!all(is.na(x$KS))) {
    width <- max(nchar(labels)) + sum(apply(nchar(rbind(colnames(text), text)), 2, max) + 1)
    blocks <- if (width < getOption("width")) list(TRUE) else list(!is_distance, is_distance)
  }
  for (k in seq_along(blocks)) {
    if (k > 1) cat("\n")
    print(text[, blocks[[k]], drop = FALSE], quote = FALSE, right = TRUE)
  }
}

# Each label with its pieces of text, wrapped between pieces.
print_beside <- function(labels, pieces) {
  labels <- format(labels)
  for (row in seq_along(labels)) {
    margins <- c(labels[row], rep(strrep(" ", nchar(labels[row])), length(pieces[[row]])))
    cat(pieces[[row]], fill = TRUE, labels = margins)
  }
}
