// Stage 0, Gompertz's clock: H(x) = (exp(alpha x) - 1) / alpha, which is x at alpha = 0.
#pragma once

#include "family/law.h"

namespace lps {
inline namespace LPS_TARGET {

struct GompertzClock {
  static constexpr ClockRow kRow{"gompertz", false, true};

  // H = x exp(z) (1 - exp(-z)) / z for z = alpha x, whose logarithm never overflows.
  template <class X, class T>
  LPS_INLINE static Reading<T> at(const X& log_x, const T& alpha) {
    const T z = exp(log_x) * alpha;
    const T damping = exprel(-z);
    return {log_x + (z + log(damping)), 1.0 / damping};
  }

  // x = log(1 + alpha H) / alpha. For a large H, its factor would cancel against H itself.
  template <class T>
  LPS_INLINE static T log_time(const T& log_h, const T& alpha) {
    const T z = alpha * exp(log_h);
    return select(value(z) < 1e17, log_h + log(log1prel(z)), log((log_h + log(alpha)) / alpha));
  }
};

}  // namespace LPS_TARGET
}  // namespace lps
