# Climbing by stats::optim(), on the core's objective and gradient.

optimizers <- c("newton", "BFGS", "L-BFGS-B", "Nelder-Mead")

optim_controls <- c(
  "trace", "fnscale", "parscale", "ndeps", "maxit", "abstol", "reltol", "alpha", "beta", "gamma",
  "REPORT", "warn.1d.NelderMead", "type", "lmm", "factr", "pgtol", "temp", "tmax"
)

# The `method` and `control` for optim(); NULL for Newton's method.
read_optimizer <- function(optimizer, control, method) {
  if (identical(optimizer, "newton") && identical(control, list())) return(NULL)
  spelt <- optimizers[match(tolower(check_string(optimizer, "optimizer")), tolower(optimizers))]
  optimizer <- check_choice(if (is.na(spelt)) optimizer else spelt, optimizers, "optimizer")
  if (!is.null(control) && !is.list(control)) fail("`control` must be a list, as for optim().")
  if (optimizer == "newton") {
    if (length(control)) warn("`control` is not used: it is for an `optimizer` of optim().")
    return(NULL)
  }
  if (method == "mom") {
    fail("`optimizer` cannot go with `method = \"mom\"`, which solves equations.")
  }
  list(method = optimizer, control = check_control(as.list(control), optimizer))
}

check_control <- function(control, method) {
  if (length(control)) check_named(control, "the settings in `control`")
  for (name in setdiff(names(control), optim_controls)) {
    fail("`control` has `", name, "`, which is no setting of optim().")
  }
  for (name in setdiff(names(control), c("parscale", "ndeps"))) {
    check_number(control[[name]], paste0("control$", name))
  }
  if (isTRUE(control$fnscale <= 0)) {
    fail("`control$fnscale` must be positive: optim() is given minus the objective.")
  }
  simplex <- c("alpha", "beta", "gamma", "warn.1d.NelderMead")
  foreign <- switch(method,
    `L-BFGS-B` = c("abstol", "reltol", simplex),
    BFGS = c("lmm", "factr", "pgtol", simplex),
    c("lmm", "factr", "pgtol")
  )
  unused <- intersect(names(control), c(foreign, "ndeps", "type", "temp", "tmax"))
  if (length(unused)) warn("In `control`, ", ticked(unused), " is not used by ", method, " here.")
  # The status says whether a maximum was reached, in one dimension as in more.
  utils::modifyList(list(warn.1d.NelderMead = FALSE), control[!names(control) %in% unused])
}

# optim() has reached a maximum that lies less than this above its last point.
optim_tolerance <- 0.01

# As cpp_search() returns them, each with the `optimizer`'s report.
optim_optima <- function(terms, settings, starts, optimizer) {
  problem <- cpp_problem(terms, settings)
  on.exit(cpp_release(problem))
  runs <- lapply(cpp_starting_points(problem, starts), run_optim, problem, settings, optimizer)
  runs <- runs[lengths(runs) > 0]
  runs <- runs[order(-vapply(runs, `[[`, 0, "value"))]
  # Several runs may end on one hill.
  tops <- vapply(runs, `[[`, 0, "top")
  is_new <- vapply(seq_along(tops), function(i) all(abs(tops[seq_len(i - 1)] - tops[i]) > 1e-6), NA)
  utils::head(runs[is_new], 8)
}

run_optim <- function(start, problem, settings, optimizer) {
  free <- settings$free + 1L
  box <- cpp_objective(problem, start$at, start$variant)
  if (!is.finite(box$value)) return(NULL)
  lower <- box$lower[free]
  upper <- box$upper[free]
  last <- NULL
  # Two of the methods know no bounds, so beyond the region they meet a bowl that leads back.
  point_at <- function(moved) {
    if (identical(last$moved, moved)) return(last)
    at <- replace(start$at, free, pmin(pmax(moved, lower), upper))
    beyond <- moved - at[free]
    point <- cpp_objective(problem, at, start$variant)
    point$loss <- sum(beyond^2) - point$value
    point$slope <- ifelse(beyond == 0, -point$gradient[free], 2 * beyond)
    # L-BFGS-B stops with an error at a value that is not finite.
    most <- 1e10 * (1 + abs(box$value))
    if (!isTRUE(point$loss < most)) point[c("loss", "slope")] <- list(most, 0 * lower)
    last <<- c(point, list(at = at, moved = moved))
  }
  control <- optimizer$control
  if (length(control$parscale) && length(control$parscale) != length(free)) {
    fail("`control$parscale` needs one value for each of ", counted(length(free), "coefficient"))
  }
  bounded <- optimizer$method == "L-BFGS-B"
  run <- stats::optim(
    start$at[free], function(moved) point_at(moved)$loss, function(moved) point_at(moved)$slope,
    method = optimizer$method, lower = if (bounded) lower else -Inf,
    upper = if (bounded) upper else Inf, control = control
  )
  # With `maxit = 0`, the simplex does not report its start.
  end <- point_at(if (isTRUE(control$maxit == 0)) start$at[free] else run$par)
  report <- c(optimizer["method"], run[c("convergence", "counts", "message")])
  c(judged(end, cpp_settle(problem, end$at, start$variant)), list(optimizer = report))
}

# The `end` of a run, with the status of the maximum above it. optim() can only come near a boundary
# or the end of a ridge, so there the fit is that maximum itself.
judged <- function(end, top) {
  top$top <- top$value
  shortfall <- top$value - end$value
  is_reached <- shortfall < optim_tolerance
  if (is_reached && statuses[top$status] != "interior") return(top)
  top[c("working", "value")] <- end[c("working", "value")]
  if (is_reached) return(top)
  top$places[] <- match("inside", places)
  top[c("covariance", "ridge_covariance")] <- list(NULL)
  replace(top, c("status", "shortfall"), list(match("limit", statuses), shortfall))
}

# What a fit says of its optimiser. Newton's method keeps no counts.
optimizer_report <- function(optimum, optimizer) {
  if (!is.null(optimum$optimizer)) {
    return(c(optimum$optimizer, if (!is.null(optimum$shortfall)) optimum["shortfall"]))
  }
  list(
    method = if (is.null(optimizer)) "newton" else optimizer$method,
    convergence = as.integer(optimum$status == "failed"),
    counts = c(`function` = NA_integer_, gradient = NA_integer_), message = NULL
  )
}

# NULL unless optim() stopped early, or says that it did.
optimizer_note <- function(report) {
  if (is.null(report) || report$method == "newton") return(NULL)
  is_done <- report$convergence == 0 || is.na(report$counts[1])
  if (is.null(report$shortfall) && is_done) return(NULL)
  why <- if (report$convergence == 1) "it reached `maxit`" else report$message
  paste0(
    "optim()'s ", report$method, " did not converge", if (report$convergence != 0) paste(":", why),
    ". ",
    if (is.null(report$shortfall)) "It is at a maximum all the same." else paste0(
      "The objective can still rise by ", format(report$shortfall, digits = 3),
      ", so there are no standard errors. Change `control`, or leave out `optimizer`."
    )
  )
}
