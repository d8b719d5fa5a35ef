#' @rdname plot.lps_dist
#' @export
print.lps_dist <- function(x, ...) {
  warn_unused(...)
  model <- describe_model(x$model)
  choices <- c(
    if (!is.na(model$series)) paste(model$series, "series"),
    if (!is.na(model$system)) paste(if (model$system == "max") "maximum" else "minimum", "system"),
    if (!is.na(model$generator)) paste0("\"", model$generator, "\" generator")
  )
  cat("Distribution: ", c(x$custom$name, model$model)[1], sep = "")
  if (length(choices)) cat(" (", paste(choices, collapse = ", "), ")", sep = "")
  cat("\n  ", in_words(c(coef(x), if (is.null(x$custom)) held_values(x$model))), "\n", sep = "")
  # A custom model's first layer is the model itself.
  layers <- if (is.null(x$custom)) x[["layers"]] else x$layers[-1]
  for (layer in layers) cat("  then ", describe_layer(layer), "\n", sep = "")
  invisible(x)
}

describe_layer <- function(layer) {
  if (is_order_layer(layer)) {
    counts <- format(c(layer$k, layer$n), big.mark = ",", scientific = FALSE, trim = TRUE)
    return(paste("order statistic", counts[1], "of", counts[2]))
  }
  text <- gsub("\\s+", " ", paste(deparse(layer$H), collapse = " "))
  text <- sub("^\\.Primitive\\(\"(.*)\"\\)$", "\\1", text)
  paste("transformed by H =", if (nchar(text) > 50) paste(substr(text, 1, 46), "...") else text)
}
