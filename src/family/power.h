// u <- u^p. On the cdf this is stage 2, exponentiation; the Pascal series and a hazard ratio use
// it too.
#pragma once

#include "family/law.h"

namespace lps {
inline namespace LPS_TARGET {

template <class T>
struct PowerStep {
  T p;

  LPS_INLINE explicit PowerStep(const T& power) : p(power) {}

  LPS_INLINE Sided<T> operator()(const Sided<T>& in) const {
    return with_log(p * log_tail(in.u, in.v), in);
  }

  // Given the logarithm of the new u.
  [[nodiscard]] LPS_INLINE Sided<T> with_log(const T& log_u, const Sided<T>& in) const {
    const T u = exp(log_u);
    return {u, -expm1(log_u), p * (in.density / in.u) * u};
  }
};

}  // namespace LPS_TARGET
}  // namespace lps
