# The covariates as one matrix: the main formula's columns, its offset, then those of `anc`. Their
# design has, with one entry for each column,
#   centre, scale  its mean and half-range, which the search works in
#   target         "main", or the parameter that it acts on; in a saved fit, NULL means all "main"
#   labels         the term that it belongs to; NULL in some saved fits
#   origin         the centre of the model; NULL with `centre = FALSE`, and before format 3
# The matrix holds the covariates less that origin if the design is `centred`. With covariates on
# alpha it may name what is `shared` by the rows in the place of beta. It also has
# the main formula's recipe, with a list `anc` of the others'. A recipe rebuilds its columns:
#   terms, levels, contrasts  as in lm()
#   constants                 the values and functions that it takes from outside the data
#   columns                   the data that it reads: whole if a call uses them, else with no rows

# The offset is a column whose coefficient is held at 1.
offset_name <- "(offset)"

has_offset <- function(lifetimes) any(names(lifetimes$design$scale) == offset_name)

effect_names <- function(lifetimes) {
  names <- names(lifetimes$design$scale)
  names[names != offset_name]
}

column_targets <- function(lifetimes) {
  target <- lifetimes$design$target
  if (is.null(target)) rep("main", length(dimnames(lifetimes$covariates)[[2]])) else target
}

with_design <- function(lifetimes, parts, frame, given, parameters) {
  if (is.null(parts$main)) parts <- c(list(main = read_formula(~1, NULL, "x")), parts)
  built <- parts
  target <- labels <- covariates <- NULL
  for (name in names(parts)) {
    one <- built[[name]] <- build_part(parts[[name]], frame, given, is.null(lifetimes$weights))
    target <- c(target, rep(name, length(one$labels)))
    labels <- c(labels, one$labels)
    covariates <- if (is.null(covariates)) one$matrix else cbind(covariates, one$matrix)
  }
  if (length(parts$main$formula) == 3) lifetimes$formula <- parts$main$formula
  attr(frame, "terms") <- built$main$recipe$terms
  lifetimes$frame <- frame
  if (!length(target)) return(lifetimes)
  own <- dimnames(covariates)[[2]]
  names <- column_names(own, labels, target, parameters)
  if (!identical(names, own)) colnames(covariates) <- names
  lifetimes$covariates <- covariates
  lifetimes$design <- c(built$main$recipe, list(target = target, labels = labels))
  if (length(built) > 1) lifetimes$design$anc <- lapply(built[-1], `[[`, "recipe")
  lifetimes
}

build_part <- function(part, frame, given, unweighted) {
  terms <- part$terms
  environment(terms) <- globalenv()
  frame <- part_frame(frame, terms, names(part$values))
  grouping <- match(attr(terms, "dataClasses"), c("factor", "ordered", "character"), 0) > 0
  grouping[attr(terms, "response")] <- FALSE
  levels <- .subset(frame, grouping)
  if (length(levels)) {
    levels <- lapply(levels, function(x) levels(as.factor(x)))
    check_levels(levels, frame, part$name, unweighted)
  }
  block <- part_matrix(frame, NULL, part$name)
  recipe <- list(terms = terms, levels = levels, contrasts = block$contrasts)
  c(block, list(recipe = c(recipe, recipe_inputs(part, terms, given))))
}

# Runs before the matrix exists: that of an id would be square, and its rank would take cubic work.
check_levels <- function(levels, frame, name, unweighted) {
  rows <- nrow(frame)
  counts <- lengths(levels)
  for (label in names(levels)[counts < 2]) {
    fail("The covariate `", label, "` in `", name, "` has only one level.")
  }
  for (label in names(levels)[counts > max(50, 0.75 * rows) | (unweighted & counts == rows)]) {
    fail(
      "The covariate `", label, "` in `", name, "` has ", counts[[label]], " levels in ", rows,
      " rows, like an id. Remove it, or convert it if it holds numbers."
    )
  }
  factors <- attr(attr(frame, "terms"), "factors")
  if (!length(factors)) return()
  sizes <- vapply(frame, NCOL, 0) + names(frame) %in% names(levels)
  sizes[names(levels)] <- counts
  by_contrasts <- factors == 1 & names(frame) %in% names(levels)
  widths <- apply(ifelse(factors > 0, sizes - by_contrasts, 1), 2, prod)
  if (sum(widths) >= rows) {
    fail(
      "`", name, "` has too few rows (", rows, ") for its ", sum(widths), " columns, of which `",
      names(which.max(widths)), "` makes ", max(widths), "."
    )
  }
}

# The `matrix` of a part's frame, the `labels` of its columns' terms, and the `contrasts` used.
part_matrix <- function(frame, contrasts, name) {
  terms <- attr(frame, "terms")
  labels <- attr(terms, "term.labels")
  offsets <- attr(terms, "offset")
  is_plain <- all(attr(terms, "order") == 1)
  values <- if (is_plain) .subset(frame, match(labels, dimnames(attr(terms, "factors"))[[1]]))
  for (value in values) is_plain <- is_plain && is.numeric(value) && is.null(dim(value))
  if (is_plain) {
    # Spares a small fit the time of model.matrix(), and a large one its row names.
    matrix <- as.double(unlist(values, use.names = FALSE))
    size <- c(.row_names_info(frame, 2L), length(labels))
    attributes(matrix) <- list(dim = size, dimnames = list(NULL, labels))
  } else {
    matrix <- reading(name, stats::model.matrix(terms, frame, contrasts.arg = contrasts))
    contrasts <- attr(matrix, "contrasts")
    labels <- labels[attr(matrix, "assign")]
    matrix <- matrix[, -1, drop = FALSE]
    rownames(matrix) <- NULL
  }
  if (length(offsets)) {
    for (label in names(frame)[offsets][!vapply(unclass(frame)[offsets], is_offset, NA)]) {
      fail("`", label, "` in `", name, "` must be one number for each row.")
    }
    matrix <- cbind(matrix, as.double(Reduce(`+`, unclass(frame)[offsets], 0)))
    labels <- c(labels, offset_name)
    colnames(matrix)[length(labels)] <- offset_name
  }
  list(matrix = matrix, labels = labels, contrasts = contrasts)
}

is_offset <- function(value) (is.numeric(value) || is.logical(value)) && NCOL(value) == 1

# Coefficients are found by name, so no two may share one. Where a level's column is named like a
# variable (x1, from the factor x), the variable keeps its name.
column_names <- function(names, labels, target, parameters) {
  first <- names == labels
  other <- target != "main"
  if (any(other)) names[other] <- paste0(target[other], "(", names[other], ")")
  reserved <- c(parameter_names, parameters)
  clash <- names %in% reserved | (names == offset_name & !first)
  if (!any(clash) && !anyDuplicated.default(names)) return(names)
  names[clash] <- paste0(names[clash], "_effect")
  turn <- order(clash, !first)
  names[turn] <- utils::tail(make.unique(c(unique(reserved), names[turn])), length(names))
  names
}

has_main_columns <- function(lifetimes) any(column_targets(lifetimes) == "main")

is_centred <- function(design) isTRUE(design[["centred"]])

less_origin <- function(covariates, origin) covariates - rep(origin, each = nrow(covariates))

centred <- function(lifetimes) {
  design <- lifetimes$design
  if (is_centred(design)) return(lifetimes)
  lifetimes$covariates <- less_origin(lifetimes$covariates, design$origin)
  lifetimes$design[c("centre", "centred")] <- list(design$centre - design$origin, TRUE)
  lifetimes
}

# Covariates as the formulas give them, to within rounding.
uncentred <- function(covariates, design) {
  if (!is_centred(design)) return(covariates)
  values <- less_origin(covariates, -design$origin)
  whole <- round(values)
  near <- which(less_origin(whole, design$origin) == covariates)
  replace(values, near, whole[near])
}

keep_columns <- function(lifetimes, kept) {
  if (!any(kept)) return(replace(lifetimes, c("covariates", "design"), list(NULL)))
  lifetimes$covariates <- lifetimes$covariates[, kept, drop = FALSE]
  for (name in c("centre", "scale", "target", "labels", "origin")) {
    lifetimes$design[[name]] <- lifetimes$design[[name]][kept]
  }
  lifetimes
}

# The variables that only the offset reads.
offset_inputs <- function(design) {
  variables <- as.list(attr(design$terms, "variables"))[-1]
  offsets <- attr(design$terms, "offset")
  others <- c(variables[-c(1, offsets)], lapply(design$anc, `[[`, "terms"))
  setdiff(unlist(lapply(variables[offsets], all.vars)), unlist(lapply(others, all.vars)))
}

# What all of a design's formulas read from the data.
input_columns <- function(design) {
  columns <- do.call(c, unname(lapply(c(list(design), design$anc), `[[`, "columns")))
  columns[!duplicated(names(columns))]
}

# Those columns at the fitted rows. The frame holds the ones that are terms as they stand.
fitted_inputs <- function(fit) {
  lifetimes <- fit$data
  columns <- input_columns(lifetimes$design)
  for (name in names(columns)) {
    rows <- lifetimes$picked
    if (is.null(rows)) rows <- setdiff(seq_len(NROW(columns[[name]])), lifetimes$omitted)
    in_frame <- name %in% names(lifetimes$frame)
    columns[[name]] <- if (in_frame) lifetimes$frame[[name]] else take_values(columns[[name]], rows)
  }
  as_frame(as.list(columns), .set_row_names(length(lifetimes$time)))
}
