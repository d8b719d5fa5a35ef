# The model frame: every formula's variables, at the rows that are fitted. model.frame() reads each
# formula; levels are dropped here, once it is known which rows all the arguments leave.

# The variables of all parts, each once, at all rows of the input.
frame_variables <- function(parts, rows) {
  variables <- list()
  for (part in parts) {
    values <- part$values
    for (j in seq_along(values)) {
      is_response <- j == attr(part$terms, "response")
      if (!is_response) check_variable(values[[j]], names(values)[j], part$name, rows)
    }
    variables[names(values)] <- values
  }
  variables
}

check_variable <- function(value, label, name, rows) {
  refuse <- function(...) fail("The covariate `", label, "` in `", name, "` ", ...)
  if (inherits(value, "coxph.penalty")) refuse("is a penalised term, which is not supported.")
  if (!any(typeof(value) == c("double", "integer", "logical", "character"))) {
    refuse("must be numbers or a factor, but it is ", kind_of(unclass(value)), ".")
  }
  size <- if (is.null(attributes(value))) length(value) else NROW(value)
  if (size != rows) refuse("has ", size, " values, but there are ", rows, " times.")
}

# `rows` is NULL for all of those `given`.
new_frame <- function(variables, rows, given, data) {
  labels <- if (is.data.frame(data) && .row_names_info(data, 2L) == given) .row_names_info(data, 0L)
  if (is.null(labels)) labels <- .set_row_names(given)
  if (!is.null(rows)) {
    variables <- lapply(variables, take_values, rows)
    labels <- if (is.na(labels[1])) rows else labels[rows]
    if (anyDuplicated(labels)) labels <- make.unique(as.character(labels))
  }
  for (j in seq_along(variables)) {
    if (!is.object(variables[[j]]) || !is.factor(variables[[j]])) next
    variables[[j]] <- used_levels(variables[[j]], names(variables)[j])
  }
  as_frame(variables, labels)
}

as_frame <- function(variables, labels) {
  attributes(variables) <- list(names = names(variables), class = "data.frame", row.names = labels)
  variables
}

take_values <- function(value, rows) {
  if (length(dim(value)) != 2) return(value[rows])
  if (!inherits(value, "Surv")) return(value[rows, , drop = FALSE])
  # Its own method needs the survival package to be loaded.
  structure(unclass(value)[rows, , drop = FALSE], type = attr(value, "type"), class = "Surv")
}

# Contrasts that are given by name suit any number of levels.
used_levels <- function(value, label) {
  if (all(tabulate(value, nlevels(value)) > 0)) return(value)
  contrasts <- attr(value, "contrasts")
  value <- droplevels(value)
  if (is.character(contrasts)) {
    attr(value, "contrasts") <- contrasts
  } else if (!is.null(contrasts)) {
    warn("`", label, "` has levels without rows, so the default contrasts replace its own.")
  }
  value
}

# One part's variables as model.matrix() takes them.
part_frame <- function(frame, terms, labels) {
  frame <- as_frame(.subset(frame, labels), .row_names_info(frame, 0L))
  attr(frame, "terms") <- terms
  frame
}

# A frame's terms, as a fit keeps them. Their own environment would drag the user's whole workspace
# into a saved fit, so the elements that they pick from outside lists are written in.
tied_terms <- function(frame, columns) {
  terms <- attr(frame, "terms")
  code <- attr(terms, "predvars")
  for (j in seq_along(code)[-1]) {
    if (j - 1 == attr(terms, "response") || !is.call(code[[j]])) next
    code[[j]] <- with_elements(code[[j]], columns, environment(terms), .subset2(frame, j - 1))
  }
  attr(terms, "predvars") <- code
  terms
}
