# From the public distribution functions to the kernels. Each function is one call of the core,
# which turns to the checks here only for an argument that is out of the ordinary.

most_draws <- 2^33

# As in base R, a vector stands for its length.
draw_count <- function(n) {
  check_numeric(n, "n")
  if (length(n) != 1) return(length(n))
  check_count(floor(n), "n", least = 0, most = most_draws)
}

warn_invalid <- function() warn("NaNs produced: a parameter or a probability is outside its range.")

m_for_series <- function(m, series) {
  if (!series %in% family_names$with_m) return(1)
  if (is.null(m)) fail("`m` is needed for the ", series, " series.")
  m
}

member_function <- function(member, what, at, lower.tail = TRUE, log = FALSE) {
  .Call(`_lindleyps_cpp_member_function`, member, what, at, lower.tail, log)
}

# The formals of the whole family's functions, in their order.
family_parameters <- function() {
  c(
    required("beta"), as.list(neutral_values["lambda"]), default_choices[c("series", "system")],
    list(m = NULL), as.list(neutral_values[-1]),
    default_choices[c("generator", "baseline", "clock")], as.list(usual_values[later_parameters])
  )
}

# Builds a public function with base R's signature: its argument, the `parameters` (formals), its
# flags, and then any `later` formals. `what` is its prefix. A named member gives its `choices`, the
# series and the system.
distribution_function <- function(what, parameters, choices = NULL, later = list()) {
  at <- switch(what, p = "q", q = "p", r = "n", "x")
  flags <- switch(what,
    p = ,
    q = list(lower.tail = TRUE, log.p = FALSE),
    r = list(),
    list(log = FALSE)
  )
  passed <- c(if (is.null(choices)) family_parameters(), list(lower.tail = TRUE, log = FALSE))
  own <- names(c(parameters, flags, later))
  passed[sub("log.p", "log", own, fixed = TRUE)] <- lapply(own, as.name)
  core <- if (is.null(choices)) {
    values <- as.call(c(quote(list), unname(passed[names(usual_values)])))
    others <- passed[!names(passed) %in% names(usual_values)]
    c(list(quote(`_lindleyps_cpp_family_function`), what, as.name(at), values), others)
  } else {
    label <- c(what, choices, names(parameters))
    arguments <- c(list(label, as.name(at)), passed)
    length(arguments) <- length(formals(cpp_named_function))
    c(quote(`_lindleyps_cpp_named_function`), arguments)
  }
  body <- as.call(c(quote(.Call), unname(core)))
  formals <- c(required(at), parameters, flags, later)
  as.function(c(formals, body), envir = topenv(environment(required)))
}

required <- function(names) {
  stats::setNames(rep(as.list(formals(function(x) NULL)), length(names)), names)
}
