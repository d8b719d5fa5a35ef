# Installs the package and what it needs. The other scripts source this file, from the root.
# Built system packages come first; the rest is built from the repository that R is set to use.

dependencies <- function(suggests) {
  read.dcf("DESCRIPTION", c("Depends", "Imports", "LinkingTo", if (suggests) "Suggests"))
}

# "a (>= 1.2), b" becomes c(a = "1.2", b = "0").
parse_needs <- function(text) {
  entries <- trimws(unlist(strsplit(as.character(text[!is.na(text)]), ",")))
  entries <- entries[nzchar(entries)]
  least <- ifelse(grepl(">", entries), gsub(".*>=?|[[:space:])]", "", entries), "0")
  names(least) <- sub("[[:space:](].*", "", entries)
  least[names(least) != "R"]
}

# Reads versions without loading anything: a loaded package cannot be replaced.
unmet <- function(needs) {
  met <- vapply(seq_along(needs), function(i) {
    name <- names(needs)[i]
    length(find.package(name, quiet = TRUE)) > 0 && utils::packageVersion(name) >= needs[[i]]
  }, TRUE)
  needs[!met]
}

# Puts a writable library first, for this process and those it starts.
use_writable_library <- function() {
  if (file.access(.libPaths()[1], 2) != 0) {
    own <- path.expand(strsplit(Sys.getenv("R_LIBS_USER"), .Platform$path.sep)[[1]][1])
    dir.create(own, recursive = TRUE, showWarnings = FALSE)
    if (file.access(own, 2) != 0) {
      stop("No library can be written. Set R_LIBS_USER to a folder of your own.", call. = FALSE)
    }
    .libPaths(c(own, .libPaths()))
  }
  Sys.setenv(R_LIBS = paste(.libPaths(), collapse = .Platform$path.sep))
}

cores <- function() max(1, min(8, parallel::detectCores()), na.rm = TRUE)

# What must precede a command that needs root; NULL if that would ask for a password.
root_prefix <- function() {
  if (Sys.info()[["effective_user"]] == "root") return(character())
  if (!nzchar(Sys.which("sudo"))) return(NULL)
  if (system2("sudo", c("-n", "true"), stdout = FALSE, stderr = FALSE) == 0) c("sudo", "-n")
}

apt_get <- function(...) {
  words <- c(root_prefix(), "env", "DEBIAN_FRONTEND=noninteractive", "apt-get", "-qq", ...)
  system2(words[1], words[-1], stdout = FALSE) == 0
}

can_use_apt <- function() nzchar(Sys.which("apt-get")) && !is.null(root_prefix())

# Not an error where it fails: R packages can be built instead, and a tool may be there already.
install_system_packages <- function(debs) {
  message("Installing system packages: ", toString(debs))
  installed <- can_use_apt() && apt_get("update") &&
    apt_get("install", "-y", "--no-install-recommends", debs)
  if (!installed) message("apt could not install them; going on without.")
}

# Those of the R packages that apt offers, as a vector of apt's names named by R's.
offered_by_apt <- function(packages) {
  offered <- system2("apt-cache", c("pkgnames", "r-cran-"), stdout = TRUE)
  debs <- stats::setNames(paste0("r-cran-", tolower(packages)), packages)
  debs[debs %in% offered]
}

repository_index <- function() {
  if ("@CRAN@" %in% getOption("repos")) utils::chooseCRANmirror(ind = 1, local.only = TRUE)
  utils::available.packages()
}

# A package that apt lacks may still depend on some that it has, so the walk goes on below those.
install_built <- function(packages) {
  apt_get("update") # a new machine's index is empty
  debs <- character()
  seen <- character()
  while (length(packages) > 0) {
    seen <- c(seen, packages)
    offered <- offered_by_apt(packages)
    debs <- c(debs, offered)
    lacking <- setdiff(packages, names(offered))
    if (length(lacking) == 0) break
    below <- unlist(tools::package_dependencies(lacking, repository_index()))
    packages <- names(unmet(parse_needs(setdiff(below, seen))))
  }
  if (length(debs) > 0) install_system_packages(debs)
}

# `wanted` is written as in DESCRIPTION: c("a (>= 1.2)", "b").
install_packages <- function(wanted) {
  use_writable_library()
  needs <- parse_needs(wanted)
  # apt's packages serve only the R that looks in their folder.
  if (length(unmet(needs)) > 0 && "/usr/lib/R/site-library" %in% .libPaths() && can_use_apt()) {
    install_built(names(unmet(needs)))
  }
  missing <- unique(names(unmet(needs)))
  if (length(missing) == 0) return(invisible())
  message("Installing from the R repository into ", .libPaths()[1], ": ", toString(missing))
  repository_index()
  # fs, which testthat and rmarkdown need, otherwise wants a system library that only root can add.
  if (!nzchar(Sys.getenv("USE_BUNDLED_LIBUV"))) Sys.setenv(USE_BUNDLED_LIBUV = "1")
  old <- options(timeout = max(600, getOption("timeout")))
  on.exit(options(old))
  utils::install.packages(missing, lib = .libPaths()[1], Ncpus = cores())
  missing <- unique(names(unmet(needs)))
  if (length(missing) > 0) {
    stop("Could not install ", toString(missing), ". The cause is printed above.", call. = FALSE)
  }
}

# Shows the output only on failure, since some versions of Eigen print pages of warnings.
r_cmd <- function(...) {
  log <- tempfile()
  if (system2(file.path(R.home("bin"), "R"), c("CMD", ...), stdout = log, stderr = log) != 0) {
    writeLines(readLines(log), stderr())
    stop("R CMD ", ..1, " failed. The cause is printed above.", call. = FALSE)
  }
}

# Goes through a tarball, so no stale object file is linked and the checkout stays as it is.
install_lindleyps <- function(suggests = FALSE) {
  install_packages(dependencies(suggests))
  scratch <- tempfile("build")
  dir.create(scratch)
  root <- setwd(scratch)
  on.exit(setwd(root))
  message("Compiling lindleyps into ", .libPaths()[1], ". This takes some minutes.")
  r_cmd("build", "--no-build-vignettes", "--no-manual", shQuote(root))
  tarball <- list.files(pattern = "[.]tar[.]gz$")
  if (!nzchar(Sys.getenv("MAKEFLAGS"))) Sys.setenv(MAKEFLAGS = paste0("-j", cores()))
  r_cmd("INSTALL", "-l", shQuote(.libPaths()[1]), tarball)
}
