# Fails if a file in R/ uses a name from a higher layer. From the root:
#   Rscript tools/layers.R
# A file's layer is the first word of its name. CONTRIBUTING.md says what each is for.

layers <- c(
  "RcppExports", "base", "catalogue", "dpqr", "data", "dist", "custom", "rows", "search", "fit",
  "plan", "refit", "profile", "predict", "infer", "bayes", "study", "measure", "compare", "plot",
  "with", "causes", "package"
)

definitions_in <- function(file) {
  is_definition <- function(code) {
    is.call(code) && identical(code[[1]], quote(`<-`)) && !is.call(code[[2]])
  }
  lapply(Filter(is_definition, as.list(parse(file, keep.source = FALSE))), function(code) {
    list(
      name = as.character(code[[2]]), file = file,
      uses = codetools::findGlobals(eval(call("function", NULL, code[[3]])))
    )
  })
}

layer_of <- function(files) match(sub("(-.*|[.]R)$", "", basename(files)), layers)

files <- list.files("R", "[.]R$", full.names = TRUE)
faults <- sprintf("%s belongs to no layer", files[is.na(layer_of(files))])
definitions <- do.call(c, lapply(files, definitions_in))
homes <- vapply(definitions, `[[`, "", "file")
names(homes) <- vapply(definitions, `[[`, "", "name")
faults <- c(faults, sprintf("%s is defined twice", names(homes)[duplicated(names(homes))]))
for (one in definitions) {
  used <- homes[intersect(one$uses, names(homes))]
  above <- used[which(layer_of(used) > layer_of(one$file))]
  faults <- c(faults, sprintf("%s: %s uses %s, of %s", one$file, one$name, names(above), above))
}
writeLines(c(faults, sprintf("%d faults in the layers of R/", length(faults))))
quit(status = as.integer(length(faults) > 0))
