test_that("a draw is the quantile of one of R's uniforms", {
  for_each_function(prefixes = "r", function(f, label, distribution) {
    beta <- c(0.5, 1, 2)
    got <- withr::with_seed(7, c(f(20), f(20, beta = beta), runif(1)))
    u <- withr::with_seed(7, runif(41))
    q <- dpqr_function(distribution, "q")
    expect_each_close(got, c(q(u[1:20]), q(u[21:40], beta = beta), u[41]), label)
  })
})

test_that("draws follow the chosen generator", {
  withr::local_preserve_seed()
  kinds <- RNGkind("L'Ecuyer-CMRG")
  withr::defer(RNGkind(kinds[1]))
  set.seed(3)
  got <- rlpsfamily(5, 2, delta = 0)
  set.seed(3)
  expect_each_close(got, qexp(runif(5), 2), "rlpsfamily")
})

test_that("long runs of draws are runif()'s too, and leave the stream where it does", {
  withr::local_preserve_seed()
  kinds <- RNGkind()
  withr::defer(RNGkind(kinds[1], kinds[2]))
  draws <- function(f) c(runif(3), rnorm(1), f(1000), rnorm(2), f(1869), f(7e4), runif(2))
  for (kind in c("Mersenne-Twister", "L'Ecuyer-CMRG", "Knuth-TAOCP-2002")) {
    for (normal in c("Inversion", "Box-Muller")) {
      set.seed(11, kind, normal)
      got <- draws(function(n) rlpsfamily(n, 2, delta = 0))
      state <- .Random.seed
      set.seed(11, kind, normal)
      expect_each_close(got, draws(function(n) qexp(runif(n), 2)), paste(kind, normal), 1e-14)
      expect_identical(state, .Random.seed)
    }
  }
})

test_that("the twister's least and greatest words give runif()'s values, on a copy", {
  withr::local_seed(1, .rng_kind = "Mersenne-Twister")
  # The second of these is tempered to 2^32 - 1.
  saved <- replace(.Random.seed, 2:5, c(1L, 1L, 0L, 316513203L))
  copy <- saved + 0L
  from_saved <- function(code) {
    assign(".Random.seed", saved, globalenv()) # nolint: object_name_linter.
    code
  }
  u <- from_saved(runif(1000))
  expect_equal(u[1:2], c(2^-33, 1 - 2^-32), tolerance = 1e-9)
  expect_each_close(from_saved(rlpsfamily(1000, 1, delta = 0)), qexp(u), "draws", 1e-14)
  expect_identical(saved, copy)
})

test_that("L'Ecuyer's generator gives runif()'s value where its two halves are equal", {
  withr::local_preserve_seed()
  kinds <- RNGkind()
  withr::defer(RNGkind(kinds[1], kinds[2]))
  from_tie <- function(code) {
    use_stream(c(10407L, 0L, 0L, 1L, 0L, 1L, 0L))
    code
  }
  u <- from_tie(runif(1000))
  expect_equal(1 - u[1], 2^-32, tolerance = 1e-6)
  expect_each_close(from_tie(rlpsfamily(1000, 1, delta = 0)), qexp(u), "draws", 1e-14)
})

test_that("n is read as base R reads it", {
  withr::local_seed(1)
  for_each_function(prefixes = "r", function(f, label, ...) {
    counts <- list(0, 3L, 2.9, c(5, 5), numeric())
    expect_identical(lengths(lapply(counts, f)), lengths(lapply(counts, rexp)), label = label)
    expect_null(attributes(f(2, beta = c(a = 1, b = 2, c = 3))))
    expect_length(f(2, beta = 1:3), 2)
  })
  for (method in c("inversion", "compound")) {
    for (n in list(-1, NA, Inf, 1e15)) expect_error(rlpsfamily(n, 1, method = method), "`n` must")
  }
})

test_that("both methods treat missing, invalid and empty parameters alike", {
  withr::local_seed(1)
  for (method in c("inversion", "compound")) {
    draw <- function(...) value_and_warnings(rlpsfamily(..., lambda = 0.5, method = method))
    missing <- draw(2, beta = c(1, NA))
    expect_identical(is.na(missing$value), c(FALSE, TRUE))
    expect_length(missing$warnings, 0)
    invalid <- draw(3, beta = c(1, -1, 0))
    expect_identical(is.nan(invalid$value), c(FALSE, TRUE, TRUE))
    expect_length(invalid$warnings, 1)
    empty <- draw(2, beta = numeric())
    expect_identical(is.na(empty$value), c(TRUE, TRUE), label = method)
    expect_length(empty$warnings, 1)
    expect_identical(draw(0, beta = 1), list(value = numeric(), warnings = character()))
    # Parameters beyond the n-th are not used.
    expect_length(draw(1, beta = c(1, -1))$warnings, 0)
  }
})

test_that("the functions that do not draw leave the random stream alone", {
  withr::local_seed(1)
  before <- .Random.seed
  for_each_function(function(f, ...) f(0.5))
  expect_identical(.Random.seed, before)
})

test_that("drawing N and then the extreme of N gives the same law as inversion", {
  withr::local_seed(2015)
  counts <- list(
    poisson = c(1e-9, 2.5, 400), geometric = c(0, 0.6, 1 - 1e-9),
    logarithmic = c(1e-9, 0.9, 1 - 1e-12), binomial = c(0, 0.8, 50),
    negbinomial = c(1e-9, 0.5, 0.999), pascal = c(0, 0.5, 0.999)
  )
  for (series in names(counts)) {
    for (system in c("min", "max")) {
      for (lambda in counts[[series]]) {
        member <- list(
          beta = 0.7, lambda = lambda, series = series, system = system,
          m = if (series == "negbinomial") 1.5 else 4, alpha = 1.4, delta = 2, gamma = 0.8
        )
        compound <- family_at(member, "r", 4000, method = "compound")
        inversion <- family_at(member, "r", 4000)
        # Ties are too rare to matter. With 36 cases, a right method fails 1 seed in 280.
        test <- suppressWarnings(ks.test(compound, inversion))
        expect_gt(test$p.value, 1e-4, label = paste(series, system, lambda))
      }
    }
  }
})

test_that("the compound method recycles its parameters", {
  withr::local_seed(5)
  beta <- c(0.1, 10)
  lambda <- c(0, 0.5, 0.99)
  x <- rlpsfamily(6000, beta, lambda, "geometric", method = "compound")
  expect_gt(ks.test(plindleygeom(x, beta, lambda), "punif")$p.value, 1e-3)
})

test_that("the compound method refuses members that are no extreme of N", {
  expect_error(rlpsfamily(2, 1, lambda = c(0.5, -0.5), method = "compound"), "`lambda` >= 0")
  expect_error(rlpsfamily(2, 1, kappa = 2, method = "compound"), "`kappa` = 1")
  expect_error(rlpsfamily(2, 1, method = "rejection"), "`method` must be one of")
})
