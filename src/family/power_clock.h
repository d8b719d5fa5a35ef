// Stage 0, the power clock: H(x) = x^alpha.
#pragma once

#include "family/law.h"

namespace lps {
inline namespace LPS_TARGET {

struct PowerClock {
  static constexpr ClockRow kRow{"power", false, false};

  template <class X, class T>
  LPS_INLINE static Reading<T> at(const X& log_x, const T& alpha) {
    return {log_x * alpha, alpha};
  }

  template <class T>
  LPS_INLINE static T log_time(const T& log_h, const T& alpha) {
    return log_h / alpha;
  }
};

}  // namespace LPS_TARGET
}  // namespace lps
