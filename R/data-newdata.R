# The covariates of new data, coded as the fit's were. A row with an NA stays, as a row of NA.

new_covariates <- function(design, newdata) {
  blocks <- lapply(c(list(design), design$anc), function(recipe) {
    part_matrix(newdata_frame(recipe, newdata), recipe$contrasts, "newdata")$matrix
  })
  covariates <- estimable_rows(do.call(cbind, unname(blocks)), design$aliases)
  colnames(covariates) <- names(design$scale)
  if (is_centred(design)) less_origin(covariates, design$origin) else covariates
}

# Runs code that reads some other argument as if it were `newdata`.
blaming <- function(name, code) {
  tryCatch(code, error = function(error) {
    fail(gsub("`newdata`", ticked(name), conditionMessage(error), fixed = TRUE))
  })
}

newdata_frame <- function(recipe, newdata) {
  terms <- stats::delete.response(recipe$terms)
  code <- as.list(attr(terms, "predvars"))[-1]
  labels <- vapply(as.list(attr(terms, "variables"))[-1], variable_name, "")
  columns <- newdata_columns(recipe, code, newdata)
  env <- constants_env(recipe)
  values <- Map(function(code, label) {
    value <- if (is.call(code) && !is.null(recipe$columns)) {
      value_beside_fit(code, label, columns, recipe$columns, env, nrow(newdata))
    } else {
      reading("newdata", eval(code, columns, env))
    }
    as_fitted(value, label, attr(terms, "dataClasses")[[label]], recipe$levels[[label]])
  }, code, labels)
  for (label in labels[vapply(values, NROW, 0) != nrow(newdata)]) {
    fail("`", label, "` does not have one value for each row of `newdata`.")
  }
  structure(as_frame(stats::setNames(values, labels), .set_row_names(nrow(newdata))), terms = terms)
}

constants_env <- function(recipe) list2env(as.list(recipe$constants), parent = globalenv())

# Only the columns that the fit read, so that no other can hide a constant.
newdata_columns <- function(recipe, code, newdata) {
  symbols <- unique(unlist(lapply(code, free_symbols)))
  needed <- if (is.null(recipe$columns)) {
    variables <- intersect(symbols, unlist(lapply(code, all.vars)))
    is_function <- vapply(variables, exists, NA, baseenv(), mode = "function")
    setdiff(variables[!is_function | variables %in% names(newdata)], names(recipe$constants))
  } else {
    union(names(recipe$columns), grep("[$@[]", setdiff(symbols, c("[", "[[")), value = TRUE))
  }
  absent <- setdiff(needed, names(newdata))
  if (length(absent)) {
    fail(
      "`newdata` has no column ", ticked(absent), ".",
      if (any(grepl("[$@[]", absent))) " Fit with `data`, and plain names in the formula."
    )
  }
  columns <- plain_columns(.subset(newdata, needed))
  for (name in intersect(needed, names(recipe$columns))) {
    columns[[name]] <- like_column(columns[[name]], recipe$columns[[name]], name)
  }
  columns
}

# A column of nothing but NA is logical, whatever it stands for.
is_blank <- function(value) is.logical(value) && all(is.na(value))

clock_of <- function(value) {
  c(intersect(c("Date", "POSIXt", "difftime", "units"), class(value)), "")[1]
}

# A new column in the class and the unit of the `fitted` one.
like_column <- function(value, fitted, name) {
  if (is_blank(value)) return(take_values(fitted, rep(NA_integer_, NROW(value))))
  if (clock_of(value) != clock_of(fitted)) refuse_column(name, kind_of(value), kind_of(fitted))
  if (inherits(value, "POSIXt")) {
    return(.POSIXct(as.double(as.POSIXct(value)), attr(fitted, "tzone")[1]))
  }
  if (clock_of(value) %in% c("difftime", "units")) units(value) <- units(fitted)
  is_text <- function(x) is.character(x) || is.factor(x)
  # factor(sex) may be asked for "1", and `age > 65` must not compare text.
  if (NROW(fitted) > 0 && is_text(value) && !is_text(fitted)) {
    read <- if (is.logical(fitted)) as.logical else as.double
    numbers <- suppressWarnings(read(as.character(value)))
    if (any(is.na(numbers) & !is.na(value))) refuse_column(name, kind_of(value), kind_of(fitted))
    return(numbers)
  }
  value
}

refuse_column <- function(name, given, fitted) {
  fail("`newdata` does not fit: `", name, "` is ", given, ", but in the fit it was ", fitted, ".")
}

# A variable of the new frame, with the fit's class and levels.
as_fitted <- function(value, label, class, levels) {
  if (is_blank(value) && class != "logical") {
    if (!is.null(levels)) return(factor(rep(NA, length(value)), levels))
    storage.mode(value) <- "double"
    if (class == "other") return(value)
  }
  kind <- function(class) if (class %in% c("ordered", "character")) "factor" else class
  if (kind(stats::.MFclass(value)) != kind(class)) {
    refuse_column(label, paste("of type", quoted(stats::.MFclass(value))), quoted(class))
  }
  if (is.null(levels)) return(value)
  value <- as.character(value)
  unknown <- setdiff(value, c(levels, NA))
  if (length(unknown)) {
    fail("`newdata` does not fit: `", label, "` has the new level ", quoted(unknown[1]), ".")
  }
  factor(value, levels, exclude = NULL)
}
