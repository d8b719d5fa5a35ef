# Holds driver.cpp to the reference values, with the calls and the measure of error that the tests
# use. From the root: Rscript tools/platforms/reference.R FOLDER COMMAND...
# The command runs the driver, in the folder.
arguments <- commandArgs(trailingOnly = TRUE)
reference <- utils::read.csv("tests/testthat/fixtures/dpqr.csv")
helpers <- new.env()
for (name in c("dpqr", "reference")) {
  sys.source(paste0("tests/testthat/helper-", name, ".R"), helpers)
}
setwd(arguments[1])

# The errors with scalar and with vector parameters, where `answer` stands in for the package.
errors_of <- function(answer) {
  helpers$family_at <- answer
  groupings <- list(helpers$member_columns, helpers$choice_columns)
  unlist(lapply(groupings, helpers$all_reference_errors, reference = reference))
}

# The calls do not depend on their answers, so a first pass can write them all down.
calls <- file("calls.txt", "w")
invisible(errors_of(function(member, prefix, at, lower.tail = TRUE, log = FALSE, log.p = FALSE) {
  vectors <- c(list(at), member[c("beta", "lambda", "alpha", "delta", "gamma", "kappa", "m")])
  numbers <- lapply(vectors, function(values) sprintf("%.17g", c(length(values), values)))
  choices <- rbind(helpers$choice_columns, unlist(member[helpers$choice_columns]))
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
cat("All", nrow(reference), "reference rows are met to 1e-12.\n")
