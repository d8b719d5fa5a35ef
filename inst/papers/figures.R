# The vignettes' figures of shapes.

line_colours <- unname(grDevices::palette.colors(8, "Okabe-Ito")[c(6, 7, 4, 8, 2, 3, 1)])
line_types <- c(1, 2, 4, 5, 6, 3, 1)

# The densities of one model for the four rows of `settings`, and beside them each row's hazard.
# A hazard has axes of its own, since a common scale hides the shallow turns.
draw_shapes <- function(model, settings, xmax, density_max, hazard_xmax = xmax) {
  old <- graphics::par(c("mfrow", "cex"))
  on.exit(graphics::par(old))
  graphics::layout(rbind(c(1, 2, 3), c(1, 4, 5)), widths = c(3, 2, 2))
  graphics::par(cex = 0.9)
  each <- seq_len(nrow(settings))
  laws <- lapply(each, function(i) do.call(lindleyps::lps_dist, c(list(model), settings[i, ])))
  for (i in each) {
    plot(laws[[i]], "density",
      xlim = c(0, xmax), ylim = c(0, density_max), add = i > 1, col = line_colours[i],
      lty = line_types[i]
    )
  }
  graphics::legend("topright", do.call(paste, c(settings, sep = ", ")),
    title = toString(names(settings)), col = line_colours[each], lty = line_types[each],
    lwd = 2, bty = "n", cex = 0.85
  )
  hazard_xmax <- rep_len(hazard_xmax, length(each))
  for (i in each) draw_hazard(laws[[i]], hazard_xmax[i], line_colours[i], line_types[i])
}

draw_hazard <- function(d, xmax, colour, type) {
  times <- xmax * seq(0.001, 1, length.out = 400)
  hazard <- lindleyps::lps_hazard(d, times)
  shape <- lindleyps::lps_hazard_shape(d)
  # A spike at 0 runs off the top.
  limits <- range(pmin(hazard, max(hazard[times > xmax / 30], 1.1 * shape$hazard)))
  plot(times, hazard,
    type = "l", col = colour, lty = type, lwd = 2, ylim = limits, xlab = "Time", ylab = "Hazard",
    main = sub("increasing-decreasing-increasing", "rises, falls, rises", shape$shape),
    cex.main = 1, font.main = 1
  )
}
