# The vignettes' set-up and tables. They source it after printed.R.

knitr::opts_chunk$set(
  collapse = TRUE, comment = "#>", fig.width = 7.2, fig.height = 2.8, dpi = 96, fig.retina = 1,
  dev.args = list(pointsize = 10), fig.align = "center", small_margins = TRUE
)
knitr::knit_hooks$set(small_margins = function(before) {
  if (before) graphics::par(mar = c(3.6, 3.6, 1.6, 0.8), mgp = c(2.3, 0.7, 0))
  NULL
})

page_style <- knitr::asis_output("<style>
table { font-size: 85%; border: none; margin: 1.5em auto; }
table th, table td { padding: 3px 7px; line-height: 1.2; border: none; white-space: nowrap; }
tbody tr { border-top: 1px solid #eee; }
caption { white-space: nowrap; font-weight: bold; }
img { border: none; }
.printed { color: #666; }
.wrong { color: #b34700; font-weight: bold; }
</style>")

table_key <- knitr::asis_output(gsub("\n ", "\n", paste(
  "In the tables, each cell has the [printed value]{.printed} above the computed one. A printed",
  "value is [marked]{.wrong} when it cannot be what its label says:\n\n",
  "- A calculated value, when rounding and numerical error do not explain its gap from the",
  "computed one.\n",
  "- A simulated value, when it breaks arithmetic; or when, at n of 200 or more, it implies a",
  "standard error below two thirds of the Cram&eacute;r-Rao bound or above twice that bound.",
  "A gap from our simulation is not enough, since it depends on how hard samples are treated."
)))

headings <- c(
  label = "Model", parameter = "Parameter", data = "Data", quantity = "", estimate = "Estimate",
  se = "Std. error", lower = "Lower", upper = "Upper", minus_logLik = "&minus;log L",
  minus_2_logLik = "&minus;2 log L", KS = "K-S", KS_p = "p-value", W_star = "W\\*",
  A_star = "A\\*", one_minus_lambda = "1 &minus; lambda", inverse_scale = "1 / scale", sd = "SD",
  cv = "CV", skewness = "Skewness", kurtosis = "Kurtosis", statistic = "Statistic",
  p_value = "p-value", mean = "Mean", bias = "Bias", rmse = "RMSE", mse = "MSE",
  coverage = "Coverage", width = "Width", covariance = "Covariance", centre = "Centre",
  half_width = "Half width", smaller = "Null model",
  stats::setNames(paste0("E[X^", 1:6, "^]"), paste0("moment", 1:6))
)

heading <- function(name) ifelse(name %in% names(headings), headings[name], name)

# A computed number in the form of its printed partner, unless their sizes are far apart.
like_printed <- function(value, printed) {
  decimals <- decimals_of(sub("e.*", "", printed))
  text <- sprintf(ifelse(grepl("e", printed), "%.*e", "%.*f"), decimals, value)
  size <- abs(value / as.numeric(printed))
  far <- which(is.finite(size) & (size > 100 | size < 0.01 | !grepl("[1-9]", text)))
  text[far] <- sprintf("%.5g", value[far])
  replace(text, is.na(value), "none")
}

# A Monte Carlo result, to the second digit of its standard error.
with_error <- function(value, error) {
  decimals <- pmin(pmax(1 - floor(log10(error)), 0), 5)
  decimals[!is.finite(error) | error == 0] <- 2
  text <- sprintf("%.*f (%.*f)", decimals, value, decimals, error)
  large <- which(abs(value) >= 1e4)
  text[large] <- sprintf("%.1e (%.0e)", value, error)[large]
  text
}

# A table with a row for each combination of the columns `down`, and a column for each `across`.
beside_printed <- function(rows, down, across = "quantity", caption = NULL) {
  rows <- rows[order(match(rows[[down[1]]], rows[[down[1]]])), ]
  computed <- if (is.null(rows$error)) {
    like_printed(rows$computed, rows$printed)
  } else {
    with_error(rows$computed, rows$error)
  }
  rows$printed[rows$verdict == "unprinted"] <- "not printed"
  style <- ifelse(rows$verdict == "wrong", "wrong", "printed")
  key <- do.call(paste, rows[down])
  column <- do.call(paste, rows[across])
  labels <- list(unique(key), unique(column))
  cells <- array("", lengths(labels), labels)
  cells[cbind(key, column)] <- sprintf("[%s]{.%s}<br>%s", rows$printed, style, computed)
  stub <- lapply(rows[!duplicated(key), down, drop = FALSE], function(x) heading(as.character(x)))
  if (length(down) > 1) stub[[1]][duplicated(stub[[1]])] <- ""
  # An HTML table, since pandoc would stretch the columns of one with such long lines.
  knitr::kable(cbind(do.call(cbind, stub), cells), "html",
    row.names = FALSE, col.names = heading(c(down, colnames(cells))), caption = caption,
    align = rep(c("l", if (is.null(rows$error)) "r" else "l"), c(length(down), ncol(cells))),
    escape = FALSE
  )
}

estimates_table <- function(rows, caption) {
  beside_printed(rows[nzchar(rows$parameter) & rows$table != "text", ], c("label", "parameter"),
    caption = caption
  )
}

# Rows in the form of `rows`, for a fit that the paper does not tabulate.
unprinted_row <- function(rows, label, fit) {
  rows <- rows[rows$label == rows$label[1] & !nzchar(rows$parameter), ]
  rows[c("label", "verdict")] <- list(label, "unprinted")
  with_fits(rows, stats::setNames(list(fit), label))
}

statistics_table <- function(rows, caption) {
  beside_printed(rows[!nzchar(rows$parameter), ], "label", caption = caption)
}

study_table <- function(study, ..., caption) {
  beside_printed(with_study(printed_values("studies", ...), study), c("parameter", "n"),
    caption = caption
  )
}

# A column for each setting of the parameters.
measures_table <- function(rows, down, caption) {
  rows$setting <- vapply(seq_len(nrow(rows)), function(i) {
    values <- stats::coef(labelled_dist(rows[i, ]))
    paste(names(values), values, collapse = "<br>")
  }, "")
  beside_printed(with_measures(rows), down, "setting", caption)
}
