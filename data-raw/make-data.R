# Makes data/ from the CSV files in this folder. R/package-data.R gives each one's source.
# Run from the package's root: Rscript data-raw/make-data.R

for (file in list.files("data-raw", pattern = "[.]csv$", full.names = TRUE)) {
  name <- tools::file_path_sans_ext(basename(file))
  table <- utils::read.csv(file, colClasses = c(time = "numeric"), stringsAsFactors = TRUE)
  assign(name, if (ncol(table) == 1) table$time else table)
  save(list = name, file = file.path("data", paste0(name, ".rda")), compress = "bzip2", version = 2)
}
