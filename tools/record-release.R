# Records the installed release for tests/testthat/test-released.R. Run it once for each release,
# from the package's root: Rscript tools/record-release.R
library(lindleyps)
source("tests/testthat/helper-released.R")

file <- sprintf("tests/testthat/fixtures/released/%s.rds", packageVersion("lindleyps"))
if (file.exists(file)) stop(file, " exists, and a release's record never changes.")
dir.create(dirname(file), showWarnings = FALSE)
objects <- script_objects()
record <- list(arguments = public_arguments(), objects = objects, answers = script_answers(objects))
saveRDS(record, file, compress = "xz")
