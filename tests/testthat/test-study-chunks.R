truth <- lps_dist("lindleylog", beta = 2.5, lambda = 0.7)

# Results, and the random stream that they leave.
seeded_runs <- function() {
  withr::with_seed(1, list(
    lps_study(truth, c(20, 50), 60, c("mle", "ls")), lps_study(truth, 30, 30, censoring = 0.3),
    lps_boot(lps_fit(aircon), 60), lps_boot(lps_fit(aircon), 60, "rows"), runif(1)
  ))
}

local_plan <- function(..., frame = parent.frame()) {
  skip_if_not_installed("future")
  old <- future::plan(...)
  withr::defer(future::plan(old), frame)
}

# The steps announced to progressr, and those then reported.
steps_of <- function(code) {
  steps <- c(initiate = 0, update = 0)
  withCallingHandlers(code, progression = function(p) {
    if (p$type == "initiate") steps[1] <<- p$steps
    if (p$type == "update") steps[2] <<- steps[2] + p$amount
  })
  unname(steps)
}

test_that("the user's generator keeps its kind, and its stream only advances", {
  for (kind in c("Mersenne-Twister", "L'Ecuyer-CMRG", "Wichmann-Hill")) {
    withr::local_seed(2, .rng_kind = kind)
    kinds <- RNGkind()
    set.seed(2)
    ahead <- runif(100)
    set.seed(2)
    first <- lps_study(truth, 20, 60)
    expect_identical(RNGkind(), kinds)
    expect_gt(match(runif(1), ahead), 1)
    expect_false(anyDuplicated(attr(first, "estimates")$beta) > 0)
    expect_false(identical(lps_study(truth, 20, 60)$mean, first$mean))
    stream <- .Random.seed
    expect_identical(lps_study(truth, 20, 60, seed = 2), first)
    expect_identical(.Random.seed, stream)
  }
})

test_that("an error, or a session with no stream yet, leaves the generator's kind alone", {
  withr::local_seed(3)
  kinds <- RNGkind()
  expect_error(run_chunks(plan_chunks(1, 1), function(...) stop("at ", runif(1))), "at 0")
  expect_identical(RNGkind(), kinds)
  rm(".Random.seed", envir = globalenv())
  lps_study(truth, 20, 2, seed = 1)
  expect_false(exists(".Random.seed", globalenv()))
  expect_identical(RNGkind(), kinds)
})

test_that("a study keeps estimates, not samples", {
  size <- function(n) length(serialize(lps_study(truth, n, 5, seed = 4), NULL))
  expect_lt(size(20000), size(20) + 100)
})

test_that("progress counts every replicate", {
  skip_if_not_installed("progressr")
  withr::local_options(progressr.enable = TRUE)
  expect_identical(steps_of(lps_study(truth, c(20, 30), 60, seed = 5)), c(120, 120))
})

test_that("worker processes change nothing", {
  skip_if_not_installed("future")
  # Workers load the installed package.
  skip_if_not(dir.exists(system.file("Meta", package = "lindleyps")))
  alone <- seeded_runs()
  portable <- function() {
    before <- lps_simd("portable")
    on.exit(lps_simd(before))
    lps_study(truth, 50, 60, seed = 6)
  }
  alone_portable <- portable()
  # A user's function that calls another in the workspace.
  assign("lps_test_rate", local(function(scale) 1 / scale, globalenv()), globalenv())
  withr::defer(rm("lps_test_rate", envir = globalenv()))
  own <- lps_fit(bank_waiting, local(envir = new.env(parent = globalenv()), lindleyps::lps_custom(
    "own", function(x, scale) dexp(x, lps_test_rate(scale)),
    function(q, scale) pexp(q, lps_test_rate(scale)), list(scale = 1),
    lower = 0
  )))
  alone_custom <- lps_boot(own, 26, "rows", seed = 7)$estimates

  local_plan(future::multisession, workers = 2)
  expect_identical(seeded_runs(), alone)
  expect_identical(portable(), alone_portable)
  expect_identical(lps_boot(own, 26, "rows", seed = 7)$estimates, alone_custom)
  where <- local(function(...) c(Sys.getpid(), lindleyps::lps_threads()), baseenv())
  seen <- do.call(rbind, withr::with_seed(8, run_chunks(plan_chunks(1, 100), where, NULL)))
  expect_length(setdiff(seen[, 1], Sys.getpid()), 2)
  expect_true(all(seen[, 2] == 1))
  if (requireNamespace("progressr", quietly = TRUE)) {
    withr::local_options(progressr.enable = TRUE)
    expect_identical(steps_of(lps_study(truth, 20, 60, seed = 5)), c(60, 60))
  }

  local_plan(future::cluster, workers = 1)
  expect_identical(seeded_runs(), alone)
})

test_that("a study loads future only if a plan has been asked for", {
  skip_on_cran()
  skip_if_not_installed("future")
  skip_if_not(dir.exists(system.file("Meta", package = "lindleyps")))
  script <- withr::local_tempfile(lines = c(
    "study <- lindleyps::lps_study(lindleyps::lps_dist('exp', beta = 1), 10, 50)",
    "cat(isNamespaceLoaded('future'))"
  ))
  loads <- function(plan) {
    libraries <- paste(.libPaths(), collapse = .Platform$path.sep)
    withr::local_envvar(R_FUTURE_PLAN = plan, R_LIBS = libraries, R_TESTS = "")
    system2(file.path(R.home("bin"), "Rscript"), shQuote(script), stdout = TRUE)
  }
  expect_identical(c(loads(NA), loads("sequential")), c("FALSE", "TRUE"))
})

test_that("a worker skips its remaining chunks once told to stop", {
  withr::local_seed(9)
  stop_file <- withr::local_tempfile()
  chunks <- lapply(plan_chunks(1, 75), c, list(streams = list(new_stream())))
  work <- function(...) file.create(stop_file)
  done <- keeping_stream(run_batch(chunks, work, NULL, NULL, lps_simd(), stop_file))
  expect_identical(done, list(TRUE, NULL, NULL))
})

test_that("joining chunks changes no replicate", {
  d <- lps_dist("exp", beta = 2)
  long <- attr(lps_study(d, 10, 1000, censoring = 0.2, seed = 3), "estimates")
  short <- attr(lps_study(d, 10, 100, censoring = 0.2, seed = 3), "estimates")
  expect_identical(long$beta[1:100], short$beta)
  # The estimate is 1 / mean, and the 26th sample is the first of the second stream.
  stream <- withr::with_seed(3, list(new_stream(), new_stream()))[[2]]
  withr::local_seed(1)
  times <- keeping_stream({
    use_stream(stream)
    qexp(runif(10), 2)
  })
  expect_equal(attr(lps_study(d, 10, 1000, seed = 3), "estimates")$beta[26], 1 / mean(times))
})
