# Replicates in chunks. Each chunk has random streams of its own, so it does not matter where, or
# in what order, the chunks run.

most_reps <- 1e6

most_simulated_values <- 1e11

# Bounds how long a worker goes on after an interrupt that it cannot see.
most_chunks_per_future <- 200

check_workload <- function(values, what) {
  if (values > most_simulated_values) {
    fail(what, " ask for ", format(values, digits = 2), " values in all; the limit is 1e11.")
  }
}

# Chunks of `reps` samples of `n` values: each a list of `n`, the number of samples in each of its
# `parts`, and their total `size`. Each part has a stream, so joining them changes no sample. That
# pays where the fits are `quick` and draw nothing; enough chunks remain to share among workers.
plan_chunks <- function(n, reps, quick = FALSE) {
  parts <- batch_sizes(reps, max(1, min(25, 2.5e5 %/% n)))
  each <- if (quick) max(1, min(10, length(parts) %/% 12, 1e4 %/% n)) else 1
  lapply(unname(split(parts, (seq_along(parts) - 1L) %/% as.integer(each))), function(parts) {
    list(n = n, size = sum(parts), parts = parts)
  })
}

# The joined lists of draw(size), for each part of a chunk.
draw_parts <- function(chunk, draw) {
  unlist(recursive = FALSE, lapply(seq_along(chunk$parts), function(k) {
    use_stream(chunk$streams[[k]])
    draw(chunk$parts[k])
  }))
}

# The list of work(chunk, job). `work` is a function of this package and `job` is plain data, but
# for the `user_functions`, whose global variables have to travel with it.
run_chunks <- function(chunks, work, job, user_functions = list()) {
  for (i in seq_along(chunks)) {
    chunks[[i]]$streams <- lapply(chunks[[i]]$parts, function(size) new_stream())
  }
  keeping_stream({
    progress <- NULL
    if (is_installed("progressr")) {
      progress <- progressr::progressor(sum(vapply(chunks, `[[`, 0, "size")))
    }
    if (length(chunks) > 1 && has_workers()) {
      run_on_workers(chunks, work, job, progress, user_functions)
    } else {
      lapply(chunks, run_chunk, work, job, progress)
    }
  })
}

# Loading future takes as long as a thousand fits. Until it is loaded, a plan can only have been
# asked for in the ways of ?future::future.options.
has_workers <- function() {
  asked <- isNamespaceLoaded("future") || !is.null(getOption("future.plan")) ||
    nzchar(Sys.getenv("R_FUTURE_PLAN")) || any(grepl("^(-p$|--parallel=)", commandArgs()))
  asked && is_installed("future") && !inherits(future::plan(), "uniprocess")
}

# A random state of L'Ecuyer's generator, in the form of ?.Random.seed. Its period is 2^191, so
# streams that start at random do not meet.
new_stream <- function() c(10407L, as.integer(ceiling(stats::runif(6) * .Machine$integer.max)))

keeping_stream <- function(code) {
  home <- globalenv()
  old <- home[[".Random.seed"]]
  on.exit({
    home[[".Random.seed"]] <- old
    # R notices the kind of generator only when it next reads the state.
    RNGkind()
  })
  code
}

use_stream <- function(stream) {
  home <- globalenv()
  home[[".Random.seed"]] <- stream
}

run_chunk <- function(chunk, work, job, progress) {
  use_stream(chunk$streams[[1]])
  result <- work(chunk, job)
  if (!is.null(progress)) progress(amount = chunk$size)
  result
}

# A future costs far more to start than a chunk, so each takes a batch. The chunks are dealt out in
# turn, which shares the large samples evenly.
run_on_workers <- function(chunks, work, job, progress, user_functions) {
  workers <- future::nbrOfWorkers()
  if (!is.finite(workers)) workers <- 100
  rounds <- ceiling(length(chunks) / (workers * most_chunks_per_future))
  batches <- split(seq_along(chunks), (seq_along(chunks) - 1) %% (workers * rounds))
  # A future cannot be interrupted, so after an interrupt or an error this file tells it to stop.
  stop_file <- tempfile("lindleyps-stop-")
  results <- NULL
  on.exit(if (is.null(results)) file.create(stop_file))
  needs <- needs_of(user_functions)
  futures <- lapply(batches, function(batch) {
    arguments <- list(chunks[batch], work, job, progress, lps_simd(), stop_file)
    future::future(quote(do.call(.lps_run, .lps_arguments)),
      substitute = FALSE, seed = chunks[[batch[1]]]$streams[[1]], packages = needs$packages,
      globals = c(list(.lps_run = run_batch, .lps_arguments = arguments), needs$globals)
    )
  })
  results <- unlist(future::value(futures), recursive = FALSE, use.names = FALSE)
  results[order(unlist(batches))]
}

needs_of <- function(functions) {
  if (!length(functions)) return(list())
  names(functions) <- paste0(".lps_user_", seq_along(functions))
  mention <- as.call(c(quote(list), lapply(names(functions), as.name)))
  found <- future::getGlobalsAndPackages(mention, list2env(functions, parent = globalenv()))
  list(packages = found$packages, globals = unclass(found$globals))
}

# On one thread, since the workers share the cores; and with the caller's vector instructions,
# since the sets differ in the last digits.
run_batch <- function(chunks, work, job, progress, simd, stop_file) {
  threads <- lps_threads(1)
  own_simd <- lps_simd(if (simd %in% cpp_instruction_sets()) simd)
  on.exit({
    lps_threads(threads)
    lps_simd(own_simd)
  })
  lapply(chunks, function(chunk) if (!file.exists(stop_file)) run_chunk(chunk, work, job, progress))
}
