// Stage 1, the log-logistic law: F = t / (1 + t).
#pragma once

#include "family/law.h"

namespace lps {
inline namespace LPS_TARGET {

struct Loglogistic {
  static constexpr BaselineRow kRow{"loglogistic", Decay::power, Decay::power};

  // In the smaller of t and 1 / t, so that the derivatives of the larger tail do not cancel.
  template <class T>
  LPS_INLINE static Law<T> at(const Instant<T>& now, const T& /*share*/) {
    const auto early = value(now.log_t) < 0.0;
    const T odds = exp(select(early, now.log_t, -now.log_t));
    const T larger = 1.0 / (1.0 + odds);
    const T smaller = odds * larger;
    return {select(early, smaller, larger), select(early, larger, smaller),
            now.pace * (smaller * larger)};
  }

  template <class T>
  LPS_INLINE static T log_t(const T& cdf, const T& survival, const T& /*share*/) {
    return log(cdf / survival);
  }
};

}  // namespace LPS_TARGET
}  // namespace lps
