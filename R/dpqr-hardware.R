#' Threads and vector instructions
#'
#' `lps_threads()` sets how many threads the distribution functions and likelihoods may use.
#' `lps_simd()` sets the instruction set of the vector code.
#'
#' The default is two threads, or one where the machine, `OMP_NUM_THREADS` or `OMP_THREAD_LIMIT`
#' allows no more. Threads start only for long vectors (from about 50,000 values, or 25,000 rows of
#' a fit), and rest for a moment when the machine is too busy to run them. Results never depend on
#' their number. A forked process, as in [parallel::mclapply()], and a build without OpenMP run on
#' one.
#'
#' The fastest instruction set of the processor is chosen when the package loads. Sets agree to
#' rounding. The last digits can differ between machines even under one set, since a few constants
#' come from the system's mathematical library. On some processors `"portable"` is the fastest for
#' calls on fewer than about 100 values.
#'
#' @param n Number of threads; more than the machine has are not used. `NULL` changes nothing.
#' @param set `"avx512"`, `"avx2"` or `"portable"`, if the processor has it. `NULL` changes nothing.
#' @return The setting before the call; invisibly if a new one was given.
#' @examples
#' before <- lps_threads(1)
#' lps_threads()
#' lps_threads(before)
#' lps_simd()
#' @export
lps_threads <- function(n = NULL) {
  before <- cpp_threads()
  if (is.null(n)) return(before)
  cpp_set_threads(check_count(n, "n"))
  invisible(before)
}

#' @rdname lps_threads
#' @export
lps_simd <- function(set = NULL) {
  before <- cpp_instruction_set()
  if (is.null(set)) return(before)
  cpp_use_instruction_set(check_choice(check_string(set, "set"), cpp_instruction_sets(), "set"))
  invisible(before)
}

# A fork after loading shows in the process id; one before loading is known only to parallel.
note_any_fork <- function() {
  if (!isNamespaceLoaded("parallel")) return(invisible())
  is_child <- get0("isChild", asNamespace("parallel"), inherits = FALSE)
  if (is.function(is_child) && isTRUE(is_child())) cpp_note_forked()
}
