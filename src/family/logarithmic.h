// The logarithmic series, C(z) = -log(1 - z): u <- log(1 - lambda u) / log(1 - lambda), for
// eta >= 0.
#pragma once

#include "family/law.h"
#include "math/rate.h"

namespace lps {
inline namespace LPS_TARGET {

template <class T>
struct LogarithmicStep {
  static constexpr SeriesRow kRow{"logarithmic", 1, CountRule::unused, {}, "poisson"};

  T rest;       // 1 - lambda
  T root_rest;  // its square root
  Rate<T> lambda;
  T norm;  // lambda / eta

  LPS_INLINE explicit LogarithmicStep(const T& eta)
      : rest(exp(-eta)), root_rest(exp(-0.5 * eta)), lambda(-expm1(-eta)), norm(exprel(-eta)) {}

  // The new u is -log(gap) / eta, and the new v is log(1 + lambda v / rest) / eta. Only the smaller
  // is computed.
  LPS_INLINE Sided<T> operator()(const Sided<T>& in) const {
    const T gap = rest + lambda.a * in.v;  // 1 - lambda u
    const auto u_smaller = below(in.u * root_rest, in.v);
    T smaller;
    if constexpr (std::is_same_v<T, Pack>) {
      // Rate<Pack> keeps lambda from 0, so no value needs a ratio of its own.
      const T z = select(u_smaller, in.u * -lambda.a, in.v * (lambda.a / rest));
      smaller = abs(log_parts(select(u_smaller, gap, 1.0 + z), z).sum()) * (norm * lambda.inverse);
    } else {
      smaller = norm * lambda.logged(select(u_smaller, in.u, in.v) / select(u_smaller, gap, rest));
    }
    const T larger = 1.0 - smaller;
    return {select(u_smaller, smaller, larger), select(u_smaller, larger, smaller),
            in.density * norm / gap};
  }
};

}  // namespace LPS_TARGET
}  // namespace lps
