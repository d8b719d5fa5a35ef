#' Plots of a posterior
#'
#' `"trace"` has a panel for each coefficient and a line for each chain; chains that have mixed
#' cannot be told apart. `"pairs"` has each coefficient's histogram on the diagonal, and the draws
#' of each pair beside it, which shows ridges and separate modes.
#'
#' @param x A result of [lps_bayes()].
#' @param type `"trace"` or `"pairs"`.
#' @param parm Names or positions of coefficients; by default the first nine, or six for `"pairs"`.
#' @param scale `"natural"` for the coefficients themselves. `"working"` is the scale of their
#'   effects in [lps_fit()], mostly the logarithm, which spreads out a long tail.
#' @param ... Graphical arguments for each panel.
#' @return `x`, invisibly.
#' @examples
#' post <- lps_bayes(lps_fit(bank_waiting, "lindleypois"), seed = 1)
#' plot(post)
#' plot(post, "pairs", scale = "working")
#' @export
plot.lps_bayes <- function(x, type = c("trace", "pairs"), parm = NULL,
                           scale = c("natural", "working"), ...) {
  check_format(x, "x")
  type <- check_choice(type, c("trace", "pairs"), "type")
  is_natural <- check_choice(scale, c("natural", "working"), "scale") == "natural"
  shown <- check_parm(parm, colnames(x$draws))
  if (!length(shown)) fail("`parm` must name at least one coefficient.")
  most <- if (type == "trace") 9 else 6
  if (is.null(parm) && length(shown) > most) {
    message("The first ", most, " of ", length(shown), " coefficients are shown; see `parm`.")
    shown <- shown[seq_len(most)]
  }
  draws <- (if (is_natural) x$draws else x$workings)[, shown, drop = FALSE]
  labels <- ifelse(!is_natural & shown %in% x$fit$model$free, paste("working", shown), shown)
  if (type == "trace") plot_traces(draws, labels, x$chains, ...) else plot_pairs(draws, labels, ...)
  invisible(x)
}

# More than this many would only blacken the page.
evenly_within <- function(count, most) unique(round(seq(1, count, length.out = min(count, most))))

plot_traces <- function(draws, labels, chains, ...) {
  kept <- evenly_within(nrow(draws) / chains, 1000)
  colours <- grDevices::adjustcolor(plot_colours(chains), 0.6)
  with_panels(ncol(draws), for (j in seq_len(ncol(draws))) {
    draw_with(graphics::matplot, list(
      x = kept, y = matrix(draws[, j], ncol = chains)[kept, ], type = "l", lty = 1, col = colours,
      xlab = "Draw", ylab = labels[j]
    ), ...)
  })
}

plot_pairs <- function(draws, labels, ...) {
  if (ncol(draws) == 1) {
    return(draw_with(graphics::hist, list(
      x = draws[, 1], breaks = 40, freq = FALSE, main = "", xlab = labels, col = plot_colours(1),
      border = "white"
    ), ...))
  }
  histogram <- function(x, ...) {
    bars <- graphics::hist(x, 30, plot = FALSE)
    box <- graphics::par("usr")
    tops <- box[3] + 0.75 * (box[4] - box[3]) * bars$counts / max(bars$counts)
    ends <- bars$breaks
    graphics::rect(ends[-length(ends)], box[3], ends[-1], tops, col = plot_grey, border = "white")
  }
  draw_with(graphics::pairs, list(
    x = draws[evenly_within(nrow(draws), 4000), ], labels = labels, diag.panel = histogram,
    pch = 16, cex = 0.4, col = grDevices::adjustcolor(plot_colours(1), 0.3)
  ), ...)
}
