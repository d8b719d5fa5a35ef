# Holds driver.cpp to the reference values, with the calls and the measure of error that the tests
# use. From the root: Rscript tools/platforms/reference.R FOLDER COMMAND...
# The command runs the driver, in the folder.
arguments <- commandArgs(trailingOnly = TRUE)
reference <- utils::read.csv("tests/testthat/fixtures/dpqr.csv")
helpers <- new.env()
for (name in c("dpqr", "polynomial", "reference")) {
  sys.source(paste0("tests/testthat/helper-", name, ".R"), helpers)
}
setwd(arguments[1])

# Against mixtures of base R's gamma laws, in both tails.
polynomial_errors <- function(answer, a, nu) {
  member <- list(
    beta = 0.7, lambda = 0, alpha = 1, delta = 1, gamma = 1, kappa = 1, m = 1, nu = nu,
    polynomial = paste(a, collapse = ",")
  )
  mixture <- function(f, ...) helpers$gamma_mixture(f, x, a, member$beta, nu, ...)
  x <- c(1e-20, 1e-3, 0.2, 1, 3, 8, 20, 60, 500)
  density <- mixture(stats::dgamma, log = TRUE)
  errors <- (answer(member, "d", x, log = TRUE) - density) / (1 + abs(density))
  for (lower in c(TRUE, FALSE)) {
    tail <- mixture(stats::pgamma, lower.tail = lower, log.p = TRUE)
    small <- tail < -0.1
    errors <- c(
      errors, answer(member, "p", x[small], lower, log.p = TRUE) / tail[small] - 1,
      answer(member, "q", tail[small], lower, log.p = TRUE) / x[small] - 1
    )
  }
  stats::setNames(abs(errors), rep(paste("the polynomial", member$polynomial), length(errors)))
}

polynomials <- rep(list(c(1, 1), c(1, 0, 1), c(0, 2, 0, 0, 5), choose(10, 0:10)), 2)

# The errors with scalar and with vector parameters, where `answer` stands in for the package.
errors_of <- function(answer) {
  helpers$family_at <- answer
  groupings <- list(helpers$member_columns, helpers$choice_columns)
  c(
    unlist(lapply(groupings, helpers$all_reference_errors, reference = reference)),
    unlist(Map(polynomial_errors, list(answer), polynomials, rep(c(1, 2.5), each = 4)))
  )
}

# The calls do not depend on their answers, so a first pass can write them all down.
calls <- file("calls.txt", "w")
invisible(errors_of(function(member, prefix, at, lower.tail = TRUE, log = FALSE, log.p = FALSE) {
  member <- utils::modifyList(list(nu = 1), as.list(member))
  parameters <- c("beta", "lambda", "alpha", "delta", "gamma", "kappa", "m", "nu")
  vectors <- c(list(at), member[parameters])
  numbers <- lapply(vectors, function(values) sprintf("%.17g", c(length(values), values)))
  chosen <- intersect(c(helpers$choice_columns, "polynomial"), names(member))
  choices <- rbind(chosen, unlist(member[chosen]))
  words <- c(prefix, +lower.tail, +(log || log.p), unlist(numbers), choices)
  writeLines(paste(words, collapse = " "), calls)
  at
}))
close(calls)

if (system2(arguments[2], shQuote(arguments[-(1:2)])) != 0) stop("The driver failed.")

worst <- vapply(list.files(pattern = "[.]bin$"), function(path) {
  results <- file(path, "rb")
  on.exit(close(results))
  errors <- errors_of(function(member, prefix, at, ...) {
    readBin(results, "double", length(at))[seq_along(at)]
  })
  errors[is.na(errors)] <- Inf
  cat(sprintf(
    "%-8s %d values; worst error %.2g, in %s\n",
    sub("[.]bin$", "", path), length(errors), max(errors), names(which.max(errors))
  ))
  max(errors)
}, 0)
if (!length(worst) || max(worst) > 1e-12) stop("The reference values are not met to 1e-12.")
cat("All", nrow(reference), "reference rows, and the polynomial laws, are met to 1e-12.\n")
