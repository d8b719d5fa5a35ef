# Terms whose value at one row depends on the others, such as `age - mean(age)` or `rank(age)`.

# A variable at the `new` rows. It is computed with the `fitted` rows after them: if those keep the
# values that they have alone, then the new ones are on the fit's scale.
value_beside_fit <- function(code, label, new, fitted, env, rows) {
  read <- intersect(free_symbols(code), names(fitted))
  if (!length(read) || is_rowwise(code, env) || identical(new[read], fitted[read])) {
    return(reading("newdata", eval(code, new, env)))
  }
  both <- Map(stack_values, new[read], fitted[read])
  at <- function(code, columns) suppressWarnings(eval(code, columns, env))
  alone <- reading("newdata", at(code, fitted))
  for (version in unique(list(with_summaries(code, fitted, env), code))) {
    value <- tryCatch(at(version, both), error = identity)
    if (inherits(value, "error") || NROW(value) != rows + NROW(alone)) next
    if (same_values(take_values(value, rows + seq_len(NROW(alone))), alone)) {
      return(take_values(value, seq_len(rows)))
    }
  }
  if (inherits(value, "error")) reading("newdata", stop(value))
  fail(
    "The term `", label, "` depends on the whole sample, so it has no value for `newdata`. ",
    "Make it a column of the data, and fit again."
  )
}

rowwise_functions <- c(
  "+", "-", "*", "/", "^", "(", "I", "offset", "log", "log2", "log10", "log1p", "exp", "sqrt", "abs"
)

is_rowwise <- function(code, env) {
  called <- called_names(code)
  own <- vapply(as.list(env), function(f) is.function(f) && !isNamespace(environment(f)), NA)
  all(called %in% setdiff(rowwise_functions, names(own)[own]))
}

stack_values <- function(new, fitted) {
  if (is.matrix(fitted) || is.data.frame(fitted)) return(rbind(new, fitted))
  if (is.character(fitted)) return(c(as.character(new), fitted))
  if (!is.factor(fitted)) return(c(new, fitted))
  new <- as.character(new)
  levels <- union(levels(fitted), new[!is.na(new)])
  factor(c(new, as.character(fitted)), levels, exclude = NULL, ordered = is.ordered(fitted))
}

same_values <- function(a, b) {
  if (is.factor(a) || is.factor(b)) return(identical(as.character(a), as.character(b)))
  a <- as.vector(unclass(a))
  b <- as.vector(unclass(b))
  if (!is.numeric(a) || !is.numeric(b) || length(a) != length(b)) return(identical(a, b))
  # poly() takes another route to the same numbers once its coefficients are known.
  tolerance <- 1e-10 * max(0, abs(b[is.finite(b)]))
  identical(is.na(a), is.na(b)) && all(a == b | abs(a - b) <= tolerance, na.rm = TRUE)
}

# The code with each summary of the `fitted` columns, such as mean(age), replaced by its value, and
# each inner scale() or spline tied to them. Counts and positions of rows must follow the new data.
with_summaries <- function(code, fitted, env) {
  read <- intersect(free_symbols(code), names(fitted))
  for (j in seq_along(code)[-1]) {
    if (!is.call(code[[j]]) || function_name(code[[j]]) %in% c("function", "~")) next
    inner <- code[[j]]
    if (!any(free_symbols(inner) %in% read)) next
    value <- tryCatch(suppressWarnings(eval(inner, fitted, env)), error = function(e) NULL)
    if (is.null(value) || is.language(value)) next
    by_row <- NROW(value) == NROW(fitted[[read[1]]])
    follows_rows <- function_name(inner) %in% c("which", "[", "length", "NROW", "nrow")
    if (by_row) inner <- stats::makepredictcall(value, inner)
    code[[j]] <- if (by_row || follows_rows) with_summaries(inner, fitted, env) else value
  }
  code
}
