# Builds the web site into site/, and checks its links. Needs the installed package. From the root:
#   Rscript tools/site.R
source("tools/setup.R")
install_packages("pkgdown")
options(pkgdown.internet = FALSE)

# pkgdown renders only the pages at the top, so it gets a copy with those of docs/ there.
copy <- tempfile("site")
dir.create(copy)
sources <- c("DESCRIPTION", "NAMESPACE", "_pkgdown.yml", "man", "vignettes")
stopifnot(file.copy(c(sources, Sys.glob(c("*.md", "docs/*.md"))), copy, recursive = TRUE))
pkgdown::build_site(copy, install = FALSE, new_process = FALSE, preview = FALSE)
unlink("site", recursive = TRUE)
stopifnot(file.copy(file.path(copy, "site"), ".", recursive = TRUE))

# The links of the README and CONTRIBUTING.md are written for the repository.
moves <- c(
  'href="docs/' = 'href="', 'href="NEWS.html' = 'href="news/index.html',
  'href="vignettes/(\\w+)[.]Rmd' = 'href="articles/\\1.html'
)
for (page in Sys.glob("site/*.html")) {
  text <- readLines(page)
  for (from in names(moves)) text <- gsub(from, moves[[from]], text)
  writeLines(text, page)
}

broken_links <- function(page) {
  text <- readLines(page)
  links <- unlist(regmatches(text, gregexpr('(?<=href="|src=")[^"#]+', text, perl = TRUE)))
  links <- links[!grepl("^[a-z]+:", links)]
  sprintf("%s: %s", page, links[!file.exists(file.path(dirname(page), links))])
}
pages <- list.files("site", "[.]html$", full.names = TRUE, recursive = TRUE)
broken <- unlist(lapply(pages, broken_links))
writeLines(c(broken, sprintf("%d pages, %d broken links", length(pages), length(broken))))
quit(status = as.integer(length(broken) > 0))
