# A fit's call, and the places that its code came from.

caller_of <- function(frame) do.call(parent.frame, list(), envir = frame)

# The nearest caller outside R's own model-selection code, such as step().
user_frame <- function(frame) {
  is_tool <- function(frame) {
    environmentName(topenv(frame)) %in% c("base", "stats", "MASS", "sandwich") &&
      any(vapply(sys.frames(), identical, NA, frame))
  }
  while (is_tool(frame) && !identical(caller_of(frame), frame)) frame <- caller_of(frame)
  frame
}

# Where an argument of the function running in `frame` was written. Wrappers may have passed it
# down through their `...`.
written_in <- function(code, frame) {
  repeat {
    arguments <- as.list(do.call(sys.call, list(), envir = frame))[-1]
    caller <- caller_of(frame)
    has <- function(code) any(vapply(arguments, identical, NA, code))
    if (has(code) || !has(quote(...))) return(caller)
    frame <- caller
    while (!exists("...", frame, inherits = FALSE)) frame <- parent.env(frame)
    if (!any(vapply(sys.frames(), identical, NA, frame))) return(caller)
  }
}

# match.call() writes `..1` for what came through a wrapper's `...`, which means nothing later.
written_call <- function(call, frame = parent.frame()) {
  if (!any(startsWith(all.vars(call), ".."))) return(call)
  for (name in names(call)[-1]) {
    if (is.name(call[[name]]) && startsWith(as.character(call[[name]]), "..")) {
      call[name] <- list(eval(call("substitute", as.name(name)), frame))
    }
  }
  call
}

# A call that do.call() built holds the function itself, and a formula's whole environment. One
# from lapply() names the function `FUN`.
portable_call <- function(call) {
  if (is.function(call[[1]]) || identical(call[[1]], quote(FUN))) {
    call[[1]] <- quote(lindleyps::lps_fit)
  }
  if (inherits(call$x, "formula")) attributes(call$x) <- NULL
  if (is.list(call$anc)) call$anc <- as.call(c(quote(list), lapply(call$anc, `attributes<-`, NULL)))
  call
}

# The name of the function that `code` calls, without its package; "" if it has none.
function_name <- function(code) {
  if (!is.call(code)) return("")
  head <- code[[1]]
  if (is.call(head) && function_name(head) %in% c("::", ":::")) head <- head[[3]]
  if (is.name(head)) as.character(head) else ""
}

# What model.frame() calls a variable.
variable_name <- function(code) {
  if (is.name(code)) return(as.character(code))
  lines <- deparse(code, 500, backtick = TRUE)
  if (length(lines) == 1) lines else paste(lines, collapse = " ")
}
