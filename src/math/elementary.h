// Branch-free exponentials and logarithms for a double or a Pack, good to about one unit in the
// last place. Calls on one argument share their work once inlined. exp() flushes to zero below
// 1e-308, and log() needs a normal positive argument: Wide covers the rest of the range.
#pragma once

#include "math/polynomial.h"

namespace lps {
inline namespace LPS_TARGET {

// log(2) in two parts; a whole multiple of the first is exact.
constexpr double kLog2High = 0x1.62e42feep-1;
constexpr double kLog2Low = 0x1.a39ef35793c76p-33;
constexpr double kRootHalf = 0.707106781186547524401;
// Adding this rounds to a whole number, which then stands in the low bits.
constexpr double kRounder = 0x1.8p52;

// (e^r - 1 - r) / r^2
constexpr Polynomial<16> exp_remainder_series() {
  Polynomial<16> series{};
  double factorial = 1.0;
  for (std::size_t n = 0; n < 16; ++n) {
    factorial *= static_cast<double>(n + 2);
    series.coefficient[n] = 1.0 / factorial;
  }
  return series;
}

// (2 atanh(f) - 2 f) / f^3
constexpr Polynomial<25> atanh_remainder_series() {
  Polynomial<25> series{};
  for (std::size_t n = 0; n < 25; n += 2) series.coefficient[n] = 2.0 / static_cast<double>(n + 3);
  return series;
}

constexpr auto kExpRemainder = economise<10>(exp_remainder_series(), 0.3466);
constexpr auto kAtanhRemainder = economise<13>(atanh_remainder_series(), 0.1716);

// e^z = scale * (1 + grown), where grown = r + r^2 * remainder and |r| <= log(2) / 2.
template <class V>
struct ExpParts {
  V scale, remainder, grown;
};

template <class V>
LPS_INLINE ExpParts<V> exp_parts(V z) {
  z = min(constant<V>(709.5), max(constant<V>(-709.0), z));
  const V shifted = z * (1.0 / kLog2) + (kRounder + 1023.0);
  const V k = shifted - (kRounder + 1023.0);
  const V r = (z - k * kLog2High) - k * kLog2Low;
  const V remainder = value_at(kExpRemainder, r);
  return {bit_cast<V>(bits(shifted) << 52U), remainder, r + r * r * remainder};
}

template <class V, IfLanes<V> = 0>
LPS_INLINE V exp(V z) {
  const auto e = exp_parts(z);
  return e.scale + e.scale * e.grown;
}

template <class V, IfLanes<V> = 0>
LPS_INLINE V expm1(V z) {
  const auto e = exp_parts(z);
  return (e.scale - 1.0) + e.scale * e.grown;
}

// (e^z - 1) / z
template <class V, IfLanes<V> = 0>
LPS_INLINE V exprel(V z) {
  return select(z == 0.0, constant<V>(1.0), expm1(z) / z);
}

// 1 - (1 + t) e^-t, the cdf of a gamma law of shape 2.
template <class V, IfLanes<V> = 0>
LPS_INLINE V erlang2_cdf(V t) {
  const auto e = exp_parts(-t);
  return select(e.scale == 1.0, t * t * (1.0 - e.remainder * (1.0 + t)), -expm1(-t) - t * exp(-t));
}

// log(y) = k log(2) + r - excess, where 1 + r lies between sqrt(1/2) and sqrt(2).
template <class V>
struct LogParts {
  V k, r, excess;
  [[nodiscard]] LPS_INLINE V sum() const { return k * kLog2High + (r - (excess - k * kLog2Low)); }
};

// The caller's y - 1 may have more digits than y, and is used when y is near 1.
template <class V>
LPS_INLINE LogParts<V> log_parts(V y, V y_less_one) {
  constexpr std::uint64_t fraction = (std::uint64_t{1} << 52U) - 1U;
  const auto moved = bits(y) + (bits(1.0) - bits(kRootHalf));
  const V k = bit_cast<V>((moved >> 52U) | bits(0x1p52)) - (0x1p52 + 1023.0);
  const V reduced = bit_cast<V>((moved & fraction) + bits(kRootHalf)) - 1.0;
  const V r = select(k == 0.0, y_less_one, reduced);
  const V f = r / (2.0 + r);
  const V square = f * f;
  const V remainder = value_at<2>(kAtanhRemainder, square);
  // Adding 0 * y carries an infinite or NaN argument through the bit work, as NaN.
  return {k + 0.0 * y, r, f * (r - square * remainder)};
}

template <class V, IfLanes<V> = 0>
LPS_INLINE V log(V y) {
  return log_parts(y, y - 1.0).sum();
}

template <class V, IfLanes<V> = 0>
LPS_INLINE V log1p(V z) {
  return log_parts(1.0 + z, z).sum();
}

// log(u), for a probability u that comes with its complement v.
template <class V, IfLanes<V> = 0>
LPS_INLINE V log_tail(V u, V v) {
  return log_parts(u, -v).sum();
}

// log(1 + z) / z
template <class V, IfLanes<V> = 0>
LPS_INLINE V log1prel(V z) {
  return select(z == 0.0, constant<V>(1.0), log1p(z) / z);
}

// z - log(1 + z)
template <class V, IfLanes<V> = 0>
LPS_INLINE V log1p_excess(V z) {
  const auto parts = log_parts(1.0 + z, z);
  return select(parts.k == 0.0, parts.excess, z - parts.sum());
}

}  // namespace LPS_TARGET
}  // namespace lps
