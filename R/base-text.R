# Numbers and tables as text.

say <- function(text) if (length(text)) writeLines(strwrap(text, exdent = 2))

counted <- function(count, noun) {
  paste0(format(count, big.mark = ",", scientific = FALSE), " ", noun, if (count != 1) "s")
}

in_words <- function(values) {
  paste(names(values), vapply(values, format, "", digits = 4), sep = " = ", collapse = ", ")
}

print_estimates <- function(table, digits) {
  if (all(is.na(table[, 2]))) table <- table[, 1, drop = FALSE]
  text <- table
  text[] <- vapply(table, function(x) if (is.na(x)) "" else format(x, digits = digits), "")
  # A lambda of 0.99998 must not read as 1.
  if ("lambda" %in% rownames(table) && text["lambda", 1] == "1") {
    gap <- abs(1 - table["lambda", 1])
    text["lambda", 1] <- format(table["lambda", 1], digits = min(16, 2 - floor(log10(gap))))
  }
  cat("\n")
  print(text, quote = FALSE, right = TRUE)
}

interval_matrix <- function(limits, parm, level) {
  percent <- format(50 * (1 + c(-1, 1) * level), trim = TRUE, scientific = FALSE, digits = 3)
  matrix(limits, ncol = 2, dimnames = list(parm, paste(percent, "%")))
}
