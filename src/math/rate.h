// For one a >= 0 and many x: exp(-a x), (1 - exp(-a x)) / a and log(1 + a x) / a. The last two tend
// to x as a goes to 0.
#pragma once

#include "math/wide.h"

namespace lps {
inline namespace LPS_TARGET {

template <class T>
struct Rate {
  T a;

  LPS_INLINE explicit Rate(const T& rate) : a(rate) {}
  [[nodiscard]] LPS_INLINE T decay(const T& x) const { return exp(-a * x); }
  [[nodiscard]] LPS_INLINE T decayed(const T& x) const { return x * exprel(-a * x); }
  [[nodiscard]] LPS_INLINE T logged(const T& x) const { return x * log1prel(a * x); }
};

// Without derivatives, a tiny a can stand in for 0, which saves a division per value.
template <>
struct Rate<Pack> {
  Pack a, inverse;

  LPS_INLINE explicit Rate(Pack rate) : a(max(constant<Pack>(1e-30), rate)), inverse(1.0 / a) {}
  [[nodiscard]] LPS_INLINE Pack decay(Pack x) const { return exp(-a * x); }
  [[nodiscard]] LPS_INLINE Pack decayed(Pack x) const { return expm1(-a * x) * -inverse; }
};

}  // namespace LPS_TARGET
}  // namespace lps
