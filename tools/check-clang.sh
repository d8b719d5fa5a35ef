#!/usr/bin/env bash
# Builds the package with clang and libc++, as macOS does, in a scratch library, and runs the tests.
# Needs Debian, and installs its tools from apt. From the root: bash tools/check-clang.sh
set -euo pipefail
source tools/platforms/common.sh

install_tools clang libc++-dev libc++abi-dev
Rscript -e 'source("tools/setup.R"); install_packages(dependencies(suggests = TRUE))'
# Like Apple's compiler, it gets no OpenMP. Rcpp passes strings to the package, so it must have the
# same C++ library.
install_in_scratch Rcpp <<EOF
CXX = clang++ -stdlib=libc++ -std=gnu++17
CXX17 = clang++ -stdlib=libc++
CXX17FLAGS = -O2
SHLIB_OPENMP_CXXFLAGS =
EOF
run_tests
