# shellcheck shell=bash
# What sanitize.sh and the check-*.sh scripts share. They source it from the root.
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

# Installs those of the Debian packages that are missing, and the headers that the sources need.
install_tools() {
  local name missing=()
  for name in "$@"; do
    [[ $(dpkg-query -W -f '${db:Status-Status}' "$name" 2>/dev/null) == installed ]] ||
      missing+=("$name")
  done
  Rscript -e 'source("tools/setup.R"); missing <- commandArgs(TRUE)' \
    -e 'if (length(missing)) invisible(install_system_packages(missing))' \
    -e 'install_packages("BH")' "${missing[@]}"
}

# Compiles the sources that need no R, by way of assembly, and links $scratch/driver.exe.
# Takes the prefix of the cross tools, the compiler, and its flags.
build_driver() {
  local prefix=$1 compiler=$2 flags=("${@:3}" -std=gnu++17 -DNDEBUG -DBOOST_DISABLE_ASSERTS -Isrc)
  local boost=$scratch/include source stem
  # Debian's BH leaves Boost in /usr/include, whose other headers are not the target's.
  mkdir "$boost"
  ln -s "$(Rscript -e 'own <- system.file("include", "boost", package = "BH")' \
    -e 'cat(if (nzchar(own)) own else "/usr/include/boost")')" "$boost/boost"
  for source in src/{family,kernel,math}/*.cpp; do
    echo "Compiling $source"
    stem=$scratch/$(basename "$(dirname "$source")")-$(basename "$source" .cpp)
    nice "$compiler" "${flags[@]}" -isystem "$boost" -S "$source" -o "$stem.s"
    nice "$compiler" -c "$stem.s" -o "$stem.o"
  done
  # From an archive, the linker takes only what the driver uses.
  "$prefix-ar" rcs "$scratch/kernels.a" "$scratch"/*.o
  nice "$compiler" "${flags[@]}" -static tools/platforms/driver.cpp "$scratch/kernels.a" \
    -o "$scratch/driver.exe"
}

# Takes the emulator that runs the driver.
check_reference_values() {
  nice Rscript tools/platforms/reference.R "$scratch" "$@" "$scratch/driver.exe"
}

# Installs the package in a scratch library, which R then reads first. Its input is a Makevars file.
# Its arguments name other packages to build there first, in the same way.
install_in_scratch() {
  local root=$PWD
  cat >"$scratch/Makevars"
  mkdir "$scratch/library"
  export R_LIBS=$scratch/library${R_LIBS:+:$R_LIBS}
  (
    cd "$scratch" || exit 1
    R CMD build --no-build-vignettes --no-manual "$root"
    export MAKEFLAGS=-j2 R_MAKEVARS_USER=$scratch/Makevars
    if (($#)); then
      Rscript -e 'source(commandArgs(TRUE)[1]); invisible(repository_index())' \
        -e 'install.packages(commandArgs(TRUE)[-1], "library", quiet = TRUE)' \
        "$root/tools/setup.R" "$@"
    fi
    R CMD INSTALL --no-test-load --no-byte-compile -l library lindleyps_*.tar.gz >install.log 2>&1 ||
      { cat install.log; exit 1; }
  )
}

run_tests() {
  NOT_CRAN=true Rscript -e 'testthat::test_dir("tests/testthat", package = "lindleyps",
    load_package = "installed", reporter = "check")'
}
