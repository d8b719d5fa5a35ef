#' @rdname plot.lps_dist
#' @export
print.lps_dist <- function(x, ...) {
  warn_unused(...)
  model <- describe_model(replace(x$model, "branches", FALSE))
  choices <- c(
    if (!is.na(model$series)) paste(model$series, "series"),
    if (!is.na(model$system)) paste(if (model$system == "max") "maximum" else "minimum", "system"),
    if (!is.na(model$generator)) paste0("\"", model$generator, "\" generator"),
    paste(other_stages(x$model), names(other_stages(x$model)))
  )
  cat("Distribution: ", c(x$custom$name, model$model)[1], sep = "")
  if (length(choices) && is.null(x$custom)) cat(" (", toString(choices), ")", sep = "")
  values <- if (is.null(x$custom)) c(unlist(x$member[x$model$free]), held_values(x$model))
  cat("\n  ", in_words(c(values, x$custom$values)), "\n", sep = "")
  if (is.null(x$custom)) cat(sprintf("  %s\n", describe_customary(x$member)), sep = "")
  for (layer in later_layers(x)) cat("  then ", describe_layer(layer), "\n", sep = "")
  invisible(x)
}

# A custom law's first layer is the law itself.
later_layers <- function(d) if (is.null(d$custom)) d[["layers"]] else d$layers[-1]

describe_layer <- function(layer) {
  if (is_stage_layer(layer)) return(describe_stage(layer))
  if (is_order_layer(layer)) {
    counts <- format(c(layer$k, layer$n), big.mark = ",", scientific = FALSE, trim = TRUE)
    return(paste("order statistic", counts[1], "of", counts[2]))
  }
  text <- gsub("\\s+", " ", paste(deparse(layer$H), collapse = " "))
  text <- sub("^\\.Primitive\\(\"(.*)\"\\)$", "\\1", text)
  paste("transformed by H =", if (nchar(text) > 50) paste(substr(text, 1, 46), "...") else text)
}
