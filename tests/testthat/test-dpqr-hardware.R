# Long enough for threads, and no multiple of a block.
long <- seq(0.001, 0.999, length.out = 100003)

test_that("lps_threads() reads the count, and returns the previous one when it sets it", {
  on_threads(2, {
    available <- lps_threads()
    expect_true(available %in% 1:2)
    expect_identical(expect_invisible(lps_threads(1)), available)
    expect_equal(expect_visible(lps_threads()), 1)
    for (n in list(0, -1, 1.5, NA, Inf, "2", 1:2)) expect_error(lps_threads(n), "`n` must")
    expect_equal(lps_threads(), 1)
  })
})

test_that("lps_simd() starts on the fastest set, and takes any that the machine has", {
  sets <- cpp_instruction_sets()
  expect_true("portable" %in% sets)
  current <- lps_simd()
  withr::defer(lps_simd(current))
  expect_identical(current, intersect(c("avx512", "avx2", "portable"), sets)[1])
  previous <- current
  for (set in sets) {
    expect_identical(expect_invisible(lps_simd(set)), previous)
    expect_identical(lps_simd(), set)
    previous <- set
  }
  for (set in list("sse9", 1, NA, sets[0])) expect_error(lps_simd(set), "`set` must")
  expect_identical(lps_simd(), previous)
})

test_that("values, draws and the random stream do not depend on the number of threads", {
  for_each_function(prefixes = c("d", "p", "q", "r", "h", "H"), function(f, label, ...) {
    run <- function(threads) {
      withr::with_seed(11, on_threads(threads, list(f(long), runif(1))))
    }
    expect_true(identical(run(1), run(2)), label = label)
  })
  draw <- function(threads) withr::with_seed(11, on_threads(threads, relep(long, long, 1:3, 2)))
  expect_true(identical(draw(1), draw(2)))
})

test_that("a forked process computes the same values after its parent has used threads", {
  skip_on_os("windows")
  on_threads(2, {
    want <- qlindleylog(long, 0.5, 0.9)
    job <- parallel::mcparallel(qlindleylog(long, 0.5, 0.9))
    # The fault would be a deadlock, so the wait has an end.
    got <- parallel::mccollect(job, wait = FALSE, timeout = 120)
    if (is.null(got)) tools::pskill(job$pid, tools::SIGKILL)
    expect_true(identical(got[[1]], want))
    expect_true(identical(qlindleylog(long, 0.5, 0.9), want))
  })
})

test_that("R's memory grows by the result and a constant", {
  n <- 1e6
  at <- rep(0.5, n)
  for (prefix in c("d", "p", "q", "r", "h", "H")) {
    f <- getExportedValue("lindleyps", paste0(prefix, "lindleylog"))
    before <- gc(reset = TRUE)["Vcells", "used"]
    f(at, c(1, 2), at)
    expect_lt(gc()["Vcells", "max used"] - before, 1.2 * n, label = prefix)
  }
})

test_that("the last digits do not depend on where a slow call pauses for interrupts", {
  # A large kappa is slow enough for the pauses to fall inside the vector.
  p <- withr::with_seed(1, runif(15 * 2048))
  f <- function(p) qlpsfamily(p, 1, kappa = c(0.3, 2, 3e7, 7, 40), generator = "zb")
  pieces <- split(p, (seq_along(p) - 1) %/% 1280)
  expect_identical(f(p), unlist(lapply(pieces, f), use.names = FALSE))
})

test_that("a value does not depend on its place among the registers, nor on odd neighbours", {
  # Two blocks and a part, so that each kind of element visits every lane, group and remainder.
  at <- rep_len(c(0.3, 0, 0.9, NA, 1e-300, -1, 0.6, Inf, 0.01, 1, 0.999), 1101)
  beta <- rep_len(c(0.7, -1, 2, 1e300, 0.05, NaN, 900), 1101)
  distinct <- 1:77
  for_each_path(function(path) {
    for (series in c("poisson", "geometric", "logarithmic", "pascal")) {
      for (prefix in c("d", "p", "q", "h", "H")) {
        public <- getExportedValue("lindleyps", paste0(prefix, "lpsfamily"))
        f <- function(at, beta) suppressWarnings(public(at, beta, 0.6, series, "max", m = 2))
        label <- paste(path, series, prefix)
        alone <- vapply(at[distinct], f, 0, beta = 0.7)
        expect_identical(f(at, 0.7), rep_len(alone, 1101), label = label)
        alone <- mapply(f, at[distinct], beta[distinct])
        expect_equal(f(at, beta), rep_len(alone, 1101), tolerance = 1e-13, label = label)
      }
    }
  })
})
