#' Print and plot a simulation study
#'
#' `print()` shows the design and the main columns. It shows the median beside the mean, because a
#' few fits on a ridge can dominate the mean.
#'
#' `plot()` draws a panel for each figure and parameter, against the sample size, with a line for
#' each estimator. Its bars reach two Monte Carlo standard errors each way, and a grey line marks
#' no bias or the nominal coverage.
#'
#' `as.data.frame()` and `rbind()` give plain data frames, without the design and the estimates.
#'
#' @param x A result of [lps_study()], or some of its rows.
#' @param which Columns to draw, among `"mean"`, `"median"`, `"bias"`, `"rmse"`, `"coverage"`,
#'   `"width"`, `"boundary"`, `"limit"`, `"failed"` and `"within"`. One that has no finite value is
#'   left out.
#' @param digits Significant digits to print.
#' @param ... For `plot()`, graphical arguments such as `main`, `log`, or `col`, `lty` and `pch`
#'   with one value per estimator. `print()` uses none.
#' @return `x`, invisibly.
#' @examples
#' d <- lps_dist("powerlindley", beta = 0.5, alpha = 2)
#' study <- lps_study(d, n = c(25, 50, 100), reps = 200, method = c("mle", "mps"), seed = 1)
#' study
#' plot(study)
#' plot(study[study$parameter == "alpha", ], "rmse")
#' @export
plot.lps_study <- function(x, which = c("bias", "rmse", "coverage"), ...) {
  if (!is.character(which)) fail("`which` must be among ", quoted(names(study_labels)), ".")
  which <- unique(vapply(which, check_choice, "", names(study_labels), "which", USE.NAMES = FALSE))
  absent <- setdiff(c("parameter", "n", "method", which), names(x))
  if (length(absent)) fail("`x` has no column ", ticked(absent), ".")
  which <- Filter(function(name) any(is.finite(x[[name]])), which)
  if (!length(which)) fail("`x` has no finite values in the columns that `which` names.")
  parameters <- unique(x$parameter)
  methods <- unique(x$method)
  style <- list(
    col = plot_colours(length(methods)), lty = plot_line_types(length(methods)),
    pch = c(16, 17, 15, 18, 1, 2, 0, 8), lwd = 1.5
  )
  given <- list(...)
  own <- intersect(names(given), names(style))
  style[own] <- given[own]
  style <- lapply(style, rep_len, length(methods))
  with_panels(length(which) * length(parameters), {
    # A row for each parameter, where that leaves the panels a fair shape.
    grid <- c(length(parameters), length(which))
    if (all(grid %in% 2:4)) graphics::par(mfrow = grid)
    for (parameter in parameters) {
      for (name in which) {
        draw_study_panel(x[x$parameter == parameter, ], name, methods, style, ...)
        if (length(methods) > 1 && parameter == parameters[1] && name == which[1]) {
          do.call(graphics::legend, c(list("topright", legend = methods, bty = "n"), style))
        }
      }
    }
  })
  invisible(x)
}

study_labels <- c(
  mean = "Mean", median = "Median", bias = "Bias", rmse = "RMSE", coverage = "Coverage",
  width = "Mean width", boundary = "Share on a boundary", limit = "Share at a limit",
  failed = "Share failed", within = "Share within bounds"
)

draw_study_panel <- function(.rows, .name, .methods, .style, ...) {
  rows <- .rows[order(.rows$n), ]
  y <- rows[[.name]]
  error <- rows[[paste0(if (.name == "mean") "bias" else .name, "_se")]]
  reach <- if (is.null(error)) 0 * y else 2 * error
  target <- switch(.name,
    bias = 0,
    coverage = attr(rows, "design")$level,
    mean = ,
    median = rows$true[1]
  )
  heights <- c(y, y - reach, y + reach, target)
  log_y <- grepl("y", paste(list(...)[["log"]], collapse = ""))
  heights <- heights[is.finite(heights) & (heights > 0 | !log_y)]
  draw_with(draw_curve, list(
    x = range(rows$n), y = range(if (length(heights)) heights else 1), type = "n", log = "x",
    xaxt = "n", xlab = "Sample size", ylab = study_labels[[.name]], main = rows$parameter[1]
  ), ...)
  sizes <- unique(rows$n)
  graphics::axis(1, sizes, format(sizes, scientific = FALSE, trim = TRUE))
  graphics::abline(h = target, col = plot_grey)
  for (i in seq_along(.methods)) {
    own <- rows$method == .methods[i]
    n <- rows$n[own]
    graphics::segments(n, (y - reach)[own], n, (y + reach)[own], col = .style$col[i])
    do.call(graphics::lines, c(list(n, y[own], type = "o"), lapply(.style, `[`, i)))
  }
}
