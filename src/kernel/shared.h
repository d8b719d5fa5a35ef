// Every header of the vector kernels that is not inside the LPS_TARGET namespace. Their inline
// functions must be compiled for the baseline, or the linker could pick an AVX copy for all.
#pragma once

// For x86, GCC leaves operations in their order unless asked; math/abreast.h needs them
// interleaved.
#if defined(__GNUC__) && !defined(__clang__) && defined(__x86_64__)
#pragma GCC optimize("schedule-insns", "sched-pressure")
#endif

// Following each variable through so much inlined code is slow, and most of its debug information.
#if defined(__GNUC__) && !defined(__clang__) && __GNUC__ >= 12
#pragma GCC optimize("no-var-tracking")
#endif

#include "family/plan.h"
#include "kernel/dispatch.h"
#include "kernel/exact.h"
#include "math/gamma_shape.h"
#include "math/jet_type.h"
#include "math/target.h"
