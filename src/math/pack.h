// Pack, one register of doubles, and the few operations that differ between it and a double.
#pragma once

#include "math/target.h"

namespace lps {
inline namespace LPS_TARGET {

constexpr std::size_t kLanes = LPS_LANES;
using Pack = double __attribute__((vector_size(8 * LPS_LANES)));
using PackBits = std::uint64_t __attribute__((vector_size(8 * LPS_LANES)));
using PackMask = decltype(Pack{} < Pack{});

constexpr std::size_t packs_for(std::size_t values) { return (values + kLanes - 1) / kLanes; }

// "Lanes" are the plain numbers: a double or a Pack.
template <class V>
using IfLanes = std::enable_if_t<std::is_same_v<V, double> || std::is_same_v<V, Pack>, int>;

template <class To, class From>
LPS_INLINE To bit_cast(const From& from) {
  To to;
  std::memcpy(&to, &from, sizeof to);
  return to;
}

LPS_INLINE std::uint64_t bits(double x) { return bit_cast<std::uint64_t>(x); }
LPS_INLINE PackBits bits(Pack x) { return bit_cast<PackBits>(x); }

// Subtracting zero is exact for every x, so it compiles to a bare broadcast.
template <class T>
LPS_INLINE T constant(double x) {
  return x - T{};
}

LPS_INLINE Pack load(const double* from) {
  Pack x;
  std::memcpy(&x, from, sizeof x);
  return x;
}
LPS_INLINE void store(double* to, Pack x) { std::memcpy(to, &x, sizeof x); }

// Asks for the memory so many values on, which need not exist.
LPS_INLINE void prefetch(const double* from, std::size_t ahead = 0) {
  __builtin_prefetch(bit_cast<const void*>(bit_cast<std::uintptr_t>(from) + ahead * sizeof *from));
}

template <class T>
LPS_INLINE T select(bool condition, const T& yes, const T& no) {
  return condition ? yes : no;
}

LPS_INLINE Pack select(PackMask condition, Pack yes, Pack no) {
#if LPS_LANES == 2  // SSE2 has no blend, and GCC would branch lane by lane
  const auto mask = bit_cast<PackBits>(condition);
  return bit_cast<Pack>((bits(yes) & mask) | (bits(no) & ~mask));
#else
  return condition ? yes : no;
#endif
}

// Bit i is set where lane i of a exceeds that of b; a NaN never does.
LPS_INLINE unsigned lanes_above(double a, double b) { return a > b ? 1U : 0U; }
LPS_INLINE unsigned lanes_above(Pack a, Pack b) {
#if LPS_LANES == 8
  return _mm512_cmp_pd_mask(a, b, _CMP_GT_OQ);
#elif LPS_LANES == 4
  return static_cast<unsigned>(_mm256_movemask_pd(bit_cast<Pack>(a > b)));
#elif defined(__x86_64__)
  return static_cast<unsigned>(_mm_movemask_pd(bit_cast<Pack>(a > b)));
#else
  return lanes_above(a[0], b[0]) | (lanes_above(a[1], b[1]) << 1U);
#endif
}
constexpr unsigned kAllLanes = (1U << kLanes) - 1U;

// Both return b when either is NaN, as the x86 instructions do.
LPS_INLINE double min(double a, double b) { return a < b ? a : b; }
LPS_INLINE double max(double a, double b) { return a > b ? a : b; }
LPS_INLINE double sqrt(double x) { return std::sqrt(x); }

#if LPS_LANES == 8  // the masked forms spare GCC's false warning about the unmasked ones
LPS_INLINE Pack min(Pack a, Pack b) { return _mm512_maskz_min_pd(kAllLanes, a, b); }
LPS_INLINE Pack max(Pack a, Pack b) { return _mm512_maskz_max_pd(kAllLanes, a, b); }
LPS_INLINE Pack sqrt(Pack x) { return _mm512_maskz_sqrt_pd(kAllLanes, x); }
#elif LPS_LANES == 4
LPS_INLINE Pack min(Pack a, Pack b) { return _mm256_min_pd(a, b); }
LPS_INLINE Pack max(Pack a, Pack b) { return _mm256_max_pd(a, b); }
LPS_INLINE Pack sqrt(Pack x) { return _mm256_sqrt_pd(x); }
#elif defined(__x86_64__)
LPS_INLINE Pack min(Pack a, Pack b) { return _mm_min_pd(a, b); }
LPS_INLINE Pack max(Pack a, Pack b) { return _mm_max_pd(a, b); }
LPS_INLINE Pack sqrt(Pack x) { return _mm_sqrt_pd(x); }
#else
LPS_INLINE Pack min(Pack a, Pack b) { return select(a < b, a, b); }
LPS_INLINE Pack max(Pack a, Pack b) { return select(a > b, a, b); }
#if defined(__aarch64__)
LPS_INLINE Pack sqrt(Pack x) { return vsqrtq_f64(x); }
#else
LPS_INLINE Pack sqrt(Pack x) { return Pack{std::sqrt(x[0]), std::sqrt(x[1])}; }
#endif
#endif

// Good to 6e-5 at least, for a first guess. Only AVX-512 has them cheaper than the exact ones.
template <class T>
LPS_INLINE T rough_quotient(const T& a, const T& b) {
  return a / b;
}
template <class T>
LPS_INLINE T rough_root(const T& x) {
  return sqrt(x);
}
#if LPS_LANES == 8
LPS_INLINE Pack rough_quotient(Pack a, Pack b) { return a * _mm512_maskz_rcp14_pd(kAllLanes, b); }
LPS_INLINE Pack rough_root(Pack x) { return x * _mm512_maskz_rsqrt14_pd(kAllLanes, x); }
#endif

template <class V, IfLanes<V> = 0>
LPS_INLINE V abs(V x) {
  return bit_cast<V>(bits(x) & ~bits(-0.0));
}

// What Jet and Wide refine: the value, the number without its scale, the size of all its parts,
// a comparison, and a function of x given by its value and two derivatives.
template <class V, IfLanes<V> = 0>
LPS_INLINE V value(V x) {
  return x;
}
template <class T>
LPS_INLINE T plain(const T& x) {
  return x;
}
template <class V, IfLanes<V> = 0>
LPS_INLINE V magnitude(V x) {
  return abs(x);
}
template <class V, IfLanes<V> = 0>
LPS_INLINE auto below(V a, V b) {
  return a < b;
}
template <class V, IfLanes<V> = 0>
LPS_INLINE V chain(V /*x*/, V f, V /*slope*/, V /*curvature*/) {
  return f;
}

}  // namespace LPS_TARGET
}  // namespace lps
