// The generic numeric code is compiled once per instruction set. Each copy lives in its own
// inline namespace, LPS_TARGET, so that the linker never swaps one for another.
//
// Every system header that this code uses is included here: a source file includes this one
// before LPS_BEGIN_TARGET, which keeps the standard library's functions portable.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <limits>
#include <type_traits>
#include <utility>

// R for x86 Windows is built with GCC, so the wide kernels are untried there with clang.
#if defined(__x86_64__) && !(defined(_WIN32) && defined(__clang__))
#define LPS_HAS_X86_TARGETS 1
#else
#define LPS_HAS_X86_TARGETS 0
#endif

#ifndef LPS_TARGET
#define LPS_TARGET portable
#define LPS_LANES 2
#endif

#if defined(__x86_64__) && LPS_LANES > 2
#include <immintrin.h>
#elif defined(__x86_64__)
#include <emmintrin.h>
#elif defined(__aarch64__)
#include <arm_neon.h>
#endif

// GCC on Windows aligns the stack to 16 bytes, yet spills wider registers to it with moves that
// fault unless aligned to their width. These assembler macros turn each into its unaligned twin,
// with any version of binutils. tools/check-windows.sh shows that none is left.
#if defined(_WIN32) && LPS_HAS_X86_TARGETS && LPS_LANES > 2
#define LPS_ASSEMBLE_AS(aligned, unaligned) \
  __asm__(".macro " #aligned " operands:vararg\n" #unaligned " \\operands\n.endm")
LPS_ASSEMBLE_AS(vmovaps, vmovups);
LPS_ASSEMBLE_AS(vmovapd, vmovupd);
LPS_ASSEMBLE_AS(vmovdqa, vmovdqu);
LPS_ASSEMBLE_AS(vmovdqa32, vmovdqu32);
LPS_ASSEMBLE_AS(vmovdqa64, vmovdqu64);
#undef LPS_ASSEMBLE_AS
#endif

#define LPS_PRAGMA(text) _Pragma(#text)
#define LPS_INLINE inline __attribute__((always_inline))
#define LPS_NOINLINE __attribute__((noinline))

// Not every compiler gives a lambda the instruction set of the code around it.
#ifdef LPS_FEATURES
#define LPS_LAMBDA __attribute__((always_inline, target(LPS_FEATURES)))
#else
#define LPS_LAMBDA __attribute__((always_inline))
#endif

#if defined(__clang__)
#define LPS_BEGIN_TARGET(features) \
  LPS_PRAGMA(clang attribute push(__attribute__((target(features))), apply_to = function))
#define LPS_END_TARGET LPS_PRAGMA(clang attribute pop)
#define LPS_UNROLL LPS_PRAGMA(unroll)
#else
#define LPS_BEGIN_TARGET(features) LPS_PRAGMA(GCC push_options) LPS_PRAGMA(GCC target(features))
#define LPS_END_TARGET LPS_PRAGMA(GCC pop_options)
#define LPS_UNROLL LPS_PRAGMA(GCC unroll 16)
#endif

namespace lps {
constexpr double kInfinity = std::numeric_limits<double>::infinity();
constexpr double kNaN = std::numeric_limits<double>::quiet_NaN();
constexpr double kLog2 = 0.693147180559945309417;
}  // namespace lps
