#' Trace plots and pairs plots of a posterior
#'
#' Plots the draws of [lps_bayes()], so that you can check the chains and see the shape of the
#' posterior.
#'
#' A trace plot has one panel for each coefficient and one line for each chain. If the chains have
#' mixed well, their lines overlap and show no trend.
#'
#' A pairs plot shows a histogram of each coefficient on the diagonal. Its other panels are scatter
#' plots of the draws of two coefficients. A narrow band of points means that the data determine
#' only a combination of the two. Separate clouds of points mean separate modes.
#'
#' @param x A result of [lps_bayes()].
#' @param type `"trace"` for a trace plot, or `"pairs"` for a pairs plot.
#' @param parm The names or positions of the coefficients to show. The default is the first nine in
#'   a trace plot, and the first six in a pairs plot.
#' @param scale `"natural"` shows the coefficients as `coef()` gives them. `"working"` shows each
#'   parameter on the scale on which covariates act on it, which is usually its logarithm. A skewed
#'   posterior is easier to read on that scale.
#' @param ... Graphical arguments, which are passed to each panel.
#' @return `x`, invisibly.
#' @examples
#' post <- lps_bayes(lps_fit(bank_waiting, "lindleypois"), seed = 1)
#' plot(post)
#'
#' # This posterior has two modes.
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
