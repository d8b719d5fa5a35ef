// The geometric series, C(z) = z / (1 - z): u <- (1 - lambda) u / (1 - lambda u), for eta >= 0.
#pragma once

#include "family/law.h"

namespace lps {
inline namespace LPS_TARGET {

template <class T>
struct GeometricStep {
  static constexpr SeriesRow kRow{"geometric", 1, CountRule::unused, {}, "geometric"};

  T rest;  // 1 - lambda
  T lambda;

  LPS_INLINE explicit GeometricStep(const T& eta) : rest(exp(-eta)), lambda(-expm1(-eta)) {}

  LPS_INLINE Sided<T> operator()(const Sided<T>& in) const {
    const T inverse = 1.0 / (rest + lambda * in.v);  // 1 / (1 - lambda u)
    const T shrink = rest * inverse;
    return {in.u * shrink, in.v * inverse, in.density * (shrink * inverse)};
  }
};

}  // namespace LPS_TARGET
}  // namespace lps
