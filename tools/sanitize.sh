#!/usr/bin/env bash
# Builds the package with AddressSanitizer and UndefinedBehaviorSanitizer in a scratch library, and
# runs the tests and tools/fuzz.R on it. Needs Linux and GCC. From the root: bash tools/sanitize.sh
set -euo pipefail
source tools/platforms/common.sh
Rscript -e 'source("tools/setup.R"); install_packages(dependencies(suggests = TRUE))'

sanitizers="-fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all"
install_in_scratch <<EOF
CXX17 = g++ $sanitizers
CXX17FLAGS = -O1 -g1 -fno-omit-frame-pointer -D_GLIBCXX_ASSERTIONS
EOF

# R itself is not instrumented, so the runtime is preloaded, with the C++ library whose exceptions
# it intercepts. R keeps memory until exit, which is no leak.
LD_PRELOAD="$(g++ -print-file-name=libasan.so) $(g++ -print-file-name=libstdc++.so)"
export LD_PRELOAD ASAN_OPTIONS=detect_leaks=0 UBSAN_OPTIONS=print_stacktrace=1
run_tests
FUZZ_SECONDS=120 timeout 3600 Rscript tools/fuzz.R
