#!/usr/bin/env bash
# Cross-compiles the kernels for x86 Windows, shows that they hold no aligned wide move (see
# src/math/target.h), and holds them to the reference values under Wine.
# Needs Debian, and installs its tools from apt. From the root: bash tools/check-windows.sh
set -euo pipefail
source tools/platforms/common.sh
target=x86_64-w64-mingw32

# The moves of 256- or 512-bit registers that fault at an unaligned address.
count_aligned() {
  "$target-objdump" -d --no-show-raw-insn "$1" |
    awk '$2 ~ /^vmov(ap[sd]|dqa|nt)/ && /%[yz]mm/ { count++ } END { print count + 0 }'
}

refuse() {
  echo "$1" >&2
  exit 1
}

install_tools g++-mingw-w64-x86-64-posix wine wine64
# The flags of R for Windows.
build_driver $target $target-g++-posix -O2 -mfpmath=sse -msse2 -mstackrealign

# Debian patches its compiler to avoid aligned moves, so its code would pass with no cure at all.
# Making every move aligned gives the worst that a compiler without that patch could write.
for set in avx2 avx512; do
  sed -E 's/^\tvmovu(p[sd])\t/\tvmova\1\t/; s/^\tvmovdqu(32|64)?\t/\tvmovdqa\1\t/' \
    "$scratch/kernel-$set.s" >"$scratch/worst.asm"
  nice "$target-as" "$scratch/worst.asm" -o "$scratch/cured.obj"
  sed '/^\s*\.macro vmov/,/^\s*\.endm/d' "$scratch/worst.asm" |
    nice "$target-as" -o "$scratch/uncured.obj"
  without=$(count_aligned "$scratch/uncured.obj")
  with=$(count_aligned "$scratch/cured.obj")
  echo "$set, at worst: $without aligned wide moves without the macros, and $with with them"
  ((without > 0)) || refuse "The count finds nothing without the macros, so it shows nothing."
  ((with == 0)) || refuse "The macros leave aligned wide moves."
done
left=$(count_aligned "$scratch/kernels.a")
((left == 0)) || refuse "$left aligned wide moves remain in the objects as compiled."
echo "No aligned wide move remains."

# A Windows of its own, which does not offer to download .NET or a browser.
export WINEPREFIX=$scratch/wine WINEDEBUG=-all WINEDLLOVERRIDES="mscoree,mshtml="
trap 'wineserver --wait; rm -rf "$scratch"' EXIT
check_reference_values wine
