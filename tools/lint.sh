#!/usr/bin/env bash
# One static check, on the files given or else on all hand-written ones. From the root:
#   tools/lint.sh r|format|compiler|tidy [files]
# It needs lintr, clang-format and clang-tidy, which .ci/run installs.
set -euo pipefail

check=${1:-}
files=("${@:2}")

# Keeps the files given, or else finds those with the pattern in the folders.
default_files() {
  local pattern=$1 folder
  ((${#files[@]})) && return
  for folder in "${@:2}"; do
    [[ -d $folder ]] || continue
    while IFS= read -r file; do files+=("$file"); done < <(
      find "$folder" -type f ! -name 'RcppExports.*' | grep -E "$pattern" | sort
    )
  done
  ((${#files[@]})) || { echo "No file to check." >&2; exit 1; }
}

# The package's own flags, every warning, and other people's headers as system headers.
read_flags() {
  local own foreign
  # shellcheck disable=SC2016  # make and R expand these
  own=$(printf 'flags:\n\t@echo $(PKG_CPPFLAGS) $(PKG_CXXFLAGS)\n' |
    R CMD make -s -C src -f Makevars -f "$(R RHOME)/etc/Makeconf" -f - flags)
  read -ra flags <<<"-std=c++17 -DNDEBUG -Wall -Wextra -pedantic -Werror $own"
  foreign=$(Rscript -e 'source("tools/setup.R")' \
    -e 'linked <- names(parse_needs(read.dcf("DESCRIPTION", "LinkingTo")))' \
    -e 'writeLines(c(R.home("include"), file.path(find.package(linked), "include")))')
  while IFS= read -r folder; do flags+=(-isystem "$folder"); done <<<"$foreign"
}

# Runs the command in src/, as R's build does, once for each file, which takes the place of {}.
each_source() {
  printf '%s\n' "${files[@]#src/}" | (cd src && xargs -P "$(getconf _NPROCESSORS_ONLN)" -I {} "$@")
}

case $check in
  r)
    default_files '\.(R|Rmd)$' R inst tests tools data-raw vignettes
    Rscript tools/lint.R "${files[@]}"
    ;;
  format)
    default_files '\.(cpp|h|inc)$' src tools
    clang-format --dry-run --Werror "${files[@]}"
    ;;
  compiler)
    # A real compilation, of the units that the package builds: some warnings come only from the
    # optimiser.
    if ((${#files[@]} == 0)); then
      default_files '\.cpp$' src
      mapfile -t files < <(printf '%s\n' "${files[@]}" |
        grep -vFx -f <(sed -n 's|^#include "\(.*\)"|src/\1|p' src/units/*.cpp))
    fi
    read_flags
    read -ra compiler <<<"$(R CMD config CXX17)"
    each_source "${compiler[@]}" "${flags[@]}" -O2 -c {} -o /dev/null
    ;;
  tidy)
    # Headers are checked through the sources that include them, and so are clang's warnings.
    default_files '\.cpp$' src
    mapfile -t files < <(printf '%s\n' "${files[@]}" | grep -v '^src/units/')
    read_flags
    each_source clang-tidy --quiet {} -- "${flags[@]}" 2> >(grep -v 'warnings* generated' >&2)
    ;;
  *)
    echo "Usage: tools/lint.sh r|format|compiler|tidy [files]" >&2
    exit 2
    ;;
esac
