# A study in words.

#' @rdname plot.lps_study
#' @export
print.lps_study <- function(x, digits = 3, ...) {
  design <- attr(x, "design")
  shown <- c("parameter", "n", "mean", "median", "bias", "rmse", "coverage", "width", statuses[-1])
  # A selection or an edit of the columns is the user's own table.
  if (is.null(design) || !nrow(x) || !all(c(shown, "method", "intervals") %in% names(x))) {
    print(as.data.frame(x), digits = if (!missing(digits)) digits, ...)
    return(invisible(x))
  }
  warn_unused(...)
  digits <- check_count(digits, "digits", most = 22)
  say(describe_design(design))
  for (method in unique(x$method)) {
    cat("\nBy ", study_methods()[[method]], ":\n", sep = "")
    columns <- c(shown, intersect("within", names(x)))
    has_intervals <- method %in% c(likelihood_methods, "bayes")
    if (!has_intervals) columns <- setdiff(columns, c("coverage", "width"))
    print(format_study(as.data.frame(x)[x$method == method, columns], digits), row.names = FALSE)
  }
  cat("\n")
  say(study_notes(x))
  say_causes(attr(x, "failures"))
  invisible(x)
}

# Number by number, so that one runaway estimate does not put a column into scientific notation.
format_study <- function(table, digits) {
  for (name in intersect(names(table), c("mean", "median", "bias", "rmse", "width"))) {
    table[[name]] <- vapply(table[[name]], format, "", digits = digits, scientific = 2)
  }
  for (name in intersect(names(table), c("coverage", statuses, "within"))) {
    share <- table[[name]]
    table[[name]] <- formatC(share, digits, format = "f")
    table[[name]][share %in% 0] <- "0"
    # A rare status must not read as none.
    rare <- which(share > 0 & share < 10^-digits)
    table[[name]][rare] <- formatC(share[rare], 1, format = "fg")
  }
  table$n <- format(table$n, scientific = FALSE)
  table
}

describe_design <- function(design) {
  bounds <- vapply(design$bounds, function(pair) paste(pair, collapse = " to "), "")
  c(
    paste0(
      "Simulation study of \"", design$model$name, "\" at ", in_words(coef(design$d))
    ),
    describe_choices(design["model"]), describe_regression(design["model"]),
    paste0(
      counted(design$reps, "sample"), " of each size; ",
      describe_search(design),
      if (any(design$method %in% likelihood_methods)) {
        paste0("; ", 100 * design$level, "% ", sub("wald", "Wald", design$interval), " intervals")
      }
    ),
    if (design$censoring > 0) {
      paste0(
        format(100 * design$censoring, digits = 4), "% right-censored on average, at ",
        if (design$scheme == "time") "one fixed time" else "random times"
      )
    },
    if (!is.null(design$plan)) describe_plan(design$plan),
    describe_study_prior(design),
    if (length(bounds)) paste("Bounds:", paste(names(bounds), bounds, collapse = ", "))
  )
}

describe_search <- function(design) {
  if (design$search == "local") return("local search from the truth")
  if (any(design[["climbs"]])) "screened search from the truth" else "global search"
}

study_notes <- function(x) {
  fewest <- min(1, x$intervals[x$intervals > 0])
  c(
    if (fewest < 1) {
      paste0(
        "Coverage and width are of the fits that have an interval: as few as ",
        floor(1000 * fewest) / 10, "% (see `$intervals`)."
      )
    },
    if (any(x$limit > 0)) {
      "Limit fits enter mean, bias and rmse, and can rule them. Prefer the median."
    },
    "as.data.frame() shows all the columns, with the Monte Carlo errors."
  )
}

# The design and the estimates belong to one study, so the table alone has neither.
# data.frame() passes `stringsAsFactors`, which leaves an existing frame as it is.
#' @export
as.data.frame.lps_study <- function(x, row.names = NULL, optional = FALSE, ...,
                                    stringsAsFactors = FALSE) { # nolint: object_name_linter.
  warn_unused(...)
  attributes(x) <- c(attributes(x)[c("names", "row.names")], class = "data.frame")
  as.data.frame(x, row.names, optional)
}

#' @export
rbind.lps_study <- function(...) {
  parts <- lapply(list(...), function(x) if (inherits(x, "lps_study")) as.data.frame(x) else x)
  do.call(rbind, parts)
}
