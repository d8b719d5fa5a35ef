#!/usr/bin/env bash
# Cross-compiles the kernels for 64-bit ARM, and holds them to the reference values under qemu-user.
# Needs Debian, and installs its tools from apt. From the root: bash tools/check-arm.sh
set -euo pipefail
source tools/platforms/common.sh

install_tools g++-aarch64-linux-gnu qemu-user
# GCC fuses multiplications and additions only from -O2 on. That changes the rounding on ARM, so it
# is asked for by name here, where -O1 keeps the build short.
build_driver aarch64-linux-gnu aarch64-linux-gnu-g++ -O1 -fexpensive-optimizations -Wno-psabi
check_reference_values qemu-aarch64
