# Reading formulas. Each of the main one and those of `anc` gives a part:
#   name     the argument that it came from
#   terms    as model.frame() leaves them, without cluster() and variables that no term uses
#   values   each variable of those terms, at all rows of the input
#   columns  what those were computed from, in the data or outside
#   formula  with its `.` written out
#   cluster  ids, or NULL

read_formula <- function(formula, data, name, parameters = NULL) {
  env <- attr(formula, ".Environment")
  if (is.null(env)) env <- globalenv()
  written <- `attributes<-`(formula, NULL)
  side <- length(written)
  symbols <- all.names(written[[side]])
  special <- any(symbols %in% special_terms)
  if (special) formula[[side]] <- check_specials(formula[[side]], name)
  terms <- reading(name, stats::terms(formula, data = if (any(symbols == ".")) data))
  if (attr(terms, "intercept") == 0) {
    message("`", name, "` removes the intercept, which is ignored: the model's parameter is one.")
    attr(terms, "intercept") <- 1L
  }
  written[[side]] <- .subset2(terms, side)
  cluster <- if (special) cluster_variable(terms, name)
  # Only these can leave a variable without a term, or with the response for one.
  odd <- c("-", ".", if (side == 3) all.names(written[[2]]))
  if (special || any(symbols %in% odd)) terms <- used_terms(terms, cluster)
  attributes(written) <- list(class = "formula", .Environment = globalenv())
  environment(terms) <- env
  code <- attr(terms, "variables")
  columns <- formula_columns(all.vars(code), data, env)
  if (side == 3) check_time_units(code[[2]], columns)
  frame <- formula_frame(terms, formula_scope(columns, data), name, parameters)
  terms <- tied_terms(frame, columns)
  values <- plain_columns(c(unclass(frame)))
  if (!is.null(cluster)) cluster <- reading(name, eval(cluster[[2]], data, env))
  list(
    name = name, terms = terms, values = values, columns = columns, formula = written,
    cluster = cluster
  )
}

# R's own frame of the variables, at all rows of the input.
formula_frame <- function(terms, scope, name, parameters) {
  variables <- as.list(attr(terms, "variables"))[-1]
  read <- function() stats::model.frame.default(terms, scope, na.action = NULL)
  frame <- tryCatch(read(), error = identity)
  is_failure <- inherits(frame, "error")
  check_parameter_calls(variables, name, parameters, is_failure)
  if (!is_failure) return(frame)
  # Times may come as a data frame of one column, which is no variable to R.
  env <- environment(terms)
  times <- if (attr(terms, "response")) reading(name, eval(variables[[1]], scope, env))
  if (is.data.frame(times)) {
    label <- variable_name(variables[[1]])
    scope[[label]] <- only_column(times)
    attr(terms, "variables")[[2]] <- as.name(label)
  }
  reading(name, if (is.data.frame(times)) read() else stop(frame))
}

# What flexsurv calls the parameters of its standard laws.
flexsurv_parameters <- c("shape", "rate", "sigma", "mu", "Q", "sdlog", "meanlog", "gamma")

# flexsurv puts covariates on a parameter by a term such as shape(z). R finds no such function, but
# for gamma(z), it finds the wrong one.
check_parameter_calls <- function(variables, name, parameters, is_failure) {
  for (code in variables) {
    if (!is.call(code) || length(code) != 2 || !is.name(code[[1]])) next
    called <- as.character(code[[1]])
    suspects <- if (is_failure) setdiff(c(parameters, flexsurv_parameters), "scale") else "gamma"
    if (!called %in% suspects) next
    advice <- paste0(
      "For covariates on a parameter, use `anc`, as in `anc = list(",
      if (called %in% parameters) called else "alpha", " = ~ ", variable_name(code[[2]]), ")`."
    )
    if (is_failure) fail("`", name, "` has ", called, "(), which cannot be a term. ", advice)
    warn("In `", name, "`, gamma() is R's gamma function; base::gamma() says so quietly. ", advice)
  }
}

# A part for each formula of `anc`, named after its parameter.
with_anc <- function(parts, anc, data, parameters) {
  is_one_sided <- function(formula) inherits(formula, "formula") && length(formula) == 2
  if (!is.list(anc) || !all(vapply(anc, is_one_sided, NA))) {
    fail("`anc` must be a list of one-sided formulas, as in `list(alpha = ~ group)`.")
  }
  if (is.null(names(anc)) || !all(nzchar(names(anc))) || anyDuplicated(names(anc))) {
    fail("Each formula in `anc` needs the name of its own parameter, as in `alpha = ~ group`.")
  }
  unknown <- names(anc)[names(anc) == "main" | (length(parameters) & !names(anc) %in% parameters)]
  if (length(unknown)) fail("`anc` has ", ticked(unknown), ", which is no parameter of the model.")
  for (target in names(anc)) {
    formula <- anc[[target]]
    if ("." %in% all.vars(formula) && !is.null(parts$main)) {
      others <- data[setdiff(names(data), all.vars(parts$main$formula[[2]]))]
      formula[[2]] <- reading("anc", stats::terms(formula, data = others))[[2]]
    }
    parts[[target]] <- read_formula(formula, data, paste0("anc$", target), parameters)
  }
  parts
}

special_terms <- c(
  "offset", "cluster", "strata", "pspline", "ridge", "tt", "frailty", "frailty.gamma",
  "frailty.gaussian", "frailty.t"
)

# Returns the right-hand side with offset() and cluster() as terms() knows them: without a package.
# They must be `added` to the other terms, since R would otherwise drop or misread them.
check_specials <- function(code, name, added = TRUE) {
  if (!is.call(code)) return(code)
  called <- function_name(code)
  if (called %in% special_terms) {
    if (called == "strata") {
      fail(
        "`", name, "` has strata(), which is not supported. For a shape that differs by group, ",
        "use `anc`, as in `anc = list(alpha = ~ group)`."
      )
    }
    if (startsWith(called, "frailty")) {
      fail(
        "`", name, "` has ", called, "(). For a frailty, write cluster() in its place, and give ",
        "`frailty = \"gamma\"`."
      )
    }
    if (name != "x" || !called %in% c("offset", "cluster")) {
      fail("`", name, "` has ", called, "(), which is not supported.")
    }
    if (!added || length(code) != 2) {
      fail("In `x`, ", called, "() must be a term of its own, added with `+`, with one argument.")
    }
    code[[1]] <- as.name(called)
  }
  for (j in seq_along(code)[-1]) {
    still_added <- added && (called %in% c("+", "(") || (called == "-" && j < length(code)))
    if (is.call(code[[j]])) code[[j]] <- check_specials(code[[j]], name, still_added)
  }
  code
}

cluster_variable <- function(terms, name) {
  found <- Filter(function(code) function_name(code) == "cluster", attr(terms, "variables"))
  if (length(found) > 1) fail("`", name, "` has more than one cluster().")
  if (length(found)) found[[1]]
}

# From the ids of either the argument or the formula's term.
read_cluster <- function(argument, term, rows) {
  if (!is.null(argument) && !is.null(term)) fail("`cluster` is given, but `x` has cluster() too.")
  if (is.null(term)) return(read_ids(argument, "`cluster`", rows))
  read_ids(term, "cluster() in `x`", rows)
}

# A variable that `-` took out, as in `. - id`, must not drop rows or be asked of new data.
used_terms <- function(terms, cluster) {
  variables <- as.list(attr(terms, "variables"))[-1]
  factors <- attr(terms, "factors")
  if (!length(factors)) factors <- matrix(0L, length(variables), 0)
  response <- attr(terms, "response")
  kept <- if (response > 0) factors[response, ] == 0 else rep(TRUE, ncol(factors))
  if (!all(kept)) {
    warn(ticked(colnames(factors)[!kept]), " is left out of `x`: the times cannot be a covariate.")
  }
  if (!is.null(cluster)) kept <- kept & factors[vapply(variables, identical, NA, cluster), ] == 0
  used <- drop(factors %*% kept) > 0
  used[c(response, attr(terms, "offset"))] <- TRUE
  if (all(used, kept)) return(terms)
  factors <- factors[used, kept, drop = FALSE]
  offsets <- match(attr(terms, "offset"), which(used))
  variables <- variables[used]
  joined <- function(sign, pieces) Reduce(function(left, right) call(sign, left, right), pieces)
  pieces <- lapply(seq_len(ncol(factors)), function(j) joined(":", variables[factors[, j] > 0]))
  pieces <- c(pieces, variables[offsets])
  terms[[length(terms)]] <- if (length(pieces)) joined("+", pieces) else 1
  structure(terms,
    variables = as.call(c(quote(list), variables)), offset = if (length(offsets)) offsets,
    factors = if (any(kept)) factors else integer(), order = attr(terms, "order")[kept],
    term.labels = attr(terms, "term.labels")[kept]
  )
}

# The vectors and matrices that `symbols` stand for, in the data or else outside.
formula_columns <- function(symbols, data, env) {
  inside <- symbols %in% names(data)
  columns <- c(list(), .subset(data, symbols[inside]))
  for (symbol in symbols[!inside]) {
    value <- found_value(symbol, env)
    if (is.atomic(value) || inherits(value, "POSIXlt")) columns[[symbol]] <- value
  }
  plain_columns(columns)
}

# The rest of the data stay in reach of get() and the like.
formula_scope <- function(columns, data) {
  c(columns, .subset(data, !names(data) %in% names(columns)))
}
