# What a formula takes from outside its data. A fit keeps those values, and nothing else of the
# places where they were found.

# NULL for a name that has no value, such as a missing argument.
found_value <- function(symbol, env, mode = "any") {
  tryCatch(get0(symbol, env, mode), error = function(e) NULL)
}

# The `columns` and `constants` of a recipe.
recipe_inputs <- function(part, terms, given) {
  code <- as.vector(attr(terms, "predvars"), "list")[-c(1, 1 + attr(terms, "response"))]
  is_call <- logical(length(code))
  for (j in seq_along(code)) is_call[j] <- is.call(code[[j]])
  columns <- part$columns[names(part$columns) %in% vapply(code[!is_call], variable_name, "")]
  for (j in seq_along(columns)) columns[[j]] <- take_values(columns[[j]], 0)
  if (!any(is_call)) return(list(constants = list(), columns = columns))
  calls <- as.call(c(quote(list), code[is_call]))
  symbols <- free_symbols(calls)
  read <- part$columns[names(part$columns) %in% intersect(symbols, all.vars(calls))]
  by_row <- vapply(read, NROW, 0) == given
  columns[names(read)[by_row]] <- read[by_row]
  env <- environment(part$terms)
  constants <- outside_values(setdiff(symbols, names(read)), env)
  # A column may share its name with a function.
  functions <- outside_values(names(read), env, mode = "function")
  functions <- functions[names(functions) %in% setdiff(called_names(calls), names(read)[!by_row])]
  list(constants = c(constants, functions, read[!by_row]), columns = columns)
}

called_names <- function(code) {
  if (is.call(code)) c(function_name(code), unlist(lapply(as.list(code), called_names)))
}

# The names that code looks up: not those after `$`, nor its own arguments and variables.
free_symbols <- function(code) {
  if (is.name(code)) return(setdiff(as.character(code), ""))
  if (!is.call(code) && !is.pairlist(code)) return(character())
  within <- function(pieces) unique(as.character(unlist(lapply(pieces, free_symbols))))
  pieces <- as.list(code)
  switch(if (is.call(code) && is.name(code[[1]])) as.character(code[[1]]) else "",
    `::` = ,
    `:::` = character(),
    `$` = ,
    `@` = within(pieces[2]),
    `function` = setdiff(within(pieces[2:3]), names(code[[2]])),
    `for` = union(within(pieces[3]), setdiff(within(pieces[4]), within(pieces[2]))),
    `=` = ,
    `<-` = within(if (is.name(code[[2]])) pieces[3] else pieces[2:3]),
    `{` = Reduce(function(line, later) {
      assigned <- function_name(line) %in% c("<-", "=") && is.name(line[[2]])
      union(free_symbols(line), setdiff(later, if (assigned) as.character(line[[2]])))
    }, pieces[-1], character(), right = TRUE),
    within(pieces)
  )
}

# The values of `symbols` as seen from `env`, but for base R's own.
outside_values <- function(symbols, env, copies = new.env(), mode = "any") {
  values <- list()
  for (symbol in symbols) {
    value <- found_value(symbol, env, mode)
    if (identical(value, get0(symbol, baseenv()))) next
    # A package's handles to its compiled code cannot be saved, and its namespace has them.
    if (!inherits(value, "NativeSymbolInfo")) values[symbol] <- list(portable_value(value, copies))
  }
  values
}

# A user's function gets an environment of just what it uses. `copies` has those made so far, since
# functions may call each other.
portable_value <- function(value, copies = new.env()) {
  if (is.list(value) && !is.object(value)) value[] <- lapply(value, portable_value, copies)
  if (typeof(value) != "closure" || isS4(value) || isNamespace(environment(value))) return(value)
  for (known in copies$made) if (identical(known$original, value)) return(known$copy)
  symbols <- free_symbols(call("function", formals(value), body(value)))
  if ("..." %in% symbols) return(value)
  top <- topenv(environment(value))
  copy <- utils::removeSource(value)
  environment(copy) <- new.env(parent = if (isNamespace(top)) top else globalenv())
  copies$made <- c(copies$made, list(list(original = value, copy = copy)))
  list2env(outside_values(symbols, environment(value), copies), environment(copy))
  copy
}

# Writes the value of each `settings$cut` into a variable's code, so that the rest of that list is
# not kept. One with a value per row, like the whole `variable`, becomes a column's name instead.
with_elements <- function(code, columns, env, variable) {
  picks <- c("$", "@", "[[")
  if (!any(all.names(code) %in% picks) || function_name(code) == "function") return(code)
  if (!any(free_symbols(code) %in% names(columns)) || function_name(code) %in% picks) {
    outside <- !any(free_symbols(code[[min(2, length(code))]]) %in% names(columns))
    value <- if (outside) tryCatch(eval(code, env), error = function(e) NULL)
    by_row <- !is.function(value) && NROW(value) == NROW(variable)
    if (by_row && function_name(code) %in% picks) return(as.name(variable_name(code)))
    if (!by_row && !is.null(value) && !is.language(value)) return(portable_value(value))
  }
  for (j in seq_along(code)) {
    if (is.call(code[[j]])) code[[j]] <- with_elements(code[[j]], columns, env, variable)
  }
  code
}
