# The user's random stream.

check_seed <- function(seed) {
  if (!is.null(seed)) check_count(seed, "seed", least = -.Machine$integer.max)
}

# Runs `code` from `seed` and restores the user's stream, unless `seed` is NULL.
with_seed <- function(seed, code) {
  if (is.null(seed)) return(code)
  seed <- check_seed(seed)
  with_stream_restored({
    set.seed(seed)
    code
  })
}

with_stream_restored <- function(code) {
  home <- globalenv()
  old <- home[[".Random.seed"]]
  on.exit({
    if (!is.null(old)) home[[".Random.seed"]] <- old
    if (is.null(old) && !is.null(home[[".Random.seed"]])) rm(".Random.seed", envir = home)
  })
  code
}

random_state <- function() {
  if (is.null(globalenv()[[".Random.seed"]])) set.seed(NULL)
  globalenv()[[".Random.seed"]]
}

# For simulation inside a test or an interval, whose answer must depend on the data alone.
with_private_stream <- function(code) {
  kinds <- RNGkind()
  with_stream_restored(tryCatch(
    {
      set.seed(20081, "Mersenne-Twister", "Inversion", "Rejection")
      code
    },
    # Where the user has no stream yet, nothing else remembers its kind.
    finally = suppressWarnings(RNGkind(kinds[1], kinds[2], kinds[3]))
  ))
}
