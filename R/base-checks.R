# Argument checks. Each failure is one message that names the argument and the cause.

fail <- function(...) stop(..., call. = FALSE)

warn <- function(...) warning(..., call. = FALSE)

quoted <- function(words) paste0("\"", words, "\"", collapse = ", ")

ticked <- function(words) paste0("`", words, "`", collapse = ", ")

kind_of <- function(value) {
  if (is.null(value)) return("NULL")
  if (is.factor(value)) return("a factor")
  if (is.character(value)) return("text")
  paste0("of class \"", class(value)[1], "\"")
}

# Logical passes, as in base R: a bare NA is logical.
check_numeric <- function(value, name) {
  if (!is.numeric(value) && !is.logical(value)) {
    fail("`", name, "` must be numeric, but it is ", kind_of(value), ".")
  }
  if (is.object(value) && inherits(value, "integer64")) {
    fail("`", name, "` is of class \"integer64\"; convert it with as.numeric().")
  }
  value
}

# An integer64 keeps its bits in a double, where only its own package can read them.
plain_numbers <- function(value, name) {
  if (!is.object(value) || !inherits(value, "integer64")) return(value)
  if (!requireNamespace("bit64", quietly = TRUE)) {
    fail("`", name, "` is of class \"integer64\", which needs the package bit64.")
  }
  structure(as.double(value), dim = dim(value), dimnames = dimnames(value))
}

check_number <- function(value, name) {
  value <- check_numeric(plain_numbers(value, name), name)
  if (length(value) != 1 || !is.finite(value)) fail("`", name, "` must be one finite number.")
  as.double(value)
}

check_count <- function(value, name, least = 1, most = .Machine$integer.max) {
  value <- check_number(value, name)
  if (value != floor(value) || value < least || value > most) {
    bounds <- format(c(least, most), big.mark = ",", scientific = FALSE, trim = TRUE)
    fail("`", name, "` must be a whole number from ", bounds[1], " to ", bounds[2], ".")
  }
  value
}

check_level <- function(value, name = "level") {
  value <- check_number(value, name)
  if (value <= 0 || value >= 1) fail("`", name, "` must lie strictly between 0 and 1.")
  value
}

check_flag <- function(value, name) {
  if (!(is.logical(value) || is.numeric(value)) || length(value) != 1 || is.na(value)) {
    fail("`", name, "` must be TRUE or FALSE.")
  }
  as.logical(value)
}

check_string <- function(value, name) {
  if (!is.character(value) || length(value) != 1 || is.na(value)) {
    fail("`", name, "` must be one string.")
  }
  value
}

# Like match.arg(): the whole default vector means its first element, and a unique prefix serves.
check_choice <- function(value, choices, name) {
  if (identical(value, choices)) return(choices[1])
  found <- pmatch(check_string(value, name), choices)
  if (is.na(found)) fail("`", name, "` must be one of ", quoted(choices), ", not \"", value, "\".")
  choices[found]
}

# What R's and other packages' own code passes to a generic, and which changes nothing here.
harmless_arguments <- list(
  coef = "complete", vcov = "complete", nobs = "use.fallback", mean = "na.rm", median = "na.rm",
  quantile = "na.rm", formula = "env", extractAIC = c("test", "sorted"), print = "useS4",
  tidy = c("effects", "parametric")
)

# For a method's `...`, which are left unevaluated. No error, since released scripts must still run.
warn_unused <- function(...) {
  if (!...length()) return(invisible())
  generic <- get0(".Generic", parent.frame(), inherits = FALSE, ifnotfound = "")
  # Printing a list hands its own settings to every element.
  callers <- lapply(seq_len(sys.nframe()), sys.function)
  if (generic == "print" && any(vapply(callers, identical, NA, print.default))) return(invisible())
  given <- as.list(substitute(list(...)))[-1]
  labels <- if (is.null(names(given))) character(length(given)) else names(given)
  unnamed <- !nzchar(labels)
  labels[unnamed] <- vapply(given[unnamed], function(code) deparse(code, 40, nlines = 1), "")
  labels <- setdiff(labels, c("", harmless_arguments[[generic]]))
  if (length(labels)) {
    warn(
      ticked(labels), if (length(labels) > 1) " are" else " is", " not used",
      if (nzchar(generic)) paste0(" by ", generic, "() here"), "."
    )
  }
  invisible()
}

# For a method that hands its `...` to the printing of a table, which takes any name in silence.
warn_unprinted <- function(...) {
  known <- union(names(formals(print.data.frame)), names(formals(print.default)))
  given <- as.list(substitute(list(...)))[-1]
  unknown <- nzchar(names(given)) & is.na(pmatch(names(given), known, duplicates.ok = TRUE))
  do.call(warn_unused, given[unknown])
}

is_installed <- function(package) requireNamespace(package, quietly = TRUE)

check_named <- function(values, what) {
  labels <- names(values)
  if (is.null(labels) || anyNA(labels) || !all(nzchar(labels)) || anyDuplicated(labels)) {
    fail("Each of ", what, " needs a name of its own, as in `beta = 2`.")
  }
}

# A named list or vector, as a list.
named_values <- function(values, name) {
  if (!length(values)) return(list())
  if (!is.list(values) && !is.numeric(values)) {
    fail("`", name, "` must be a named list of numbers, but it is ", kind_of(values), ".")
  }
  check_named(values, paste0("the values in `", name, "`"))
  as.list(values)
}
