// Stage 1, the lognormal law: F = Phi(log t).
#pragma once

#include "family/law.h"
#include "math/normal.h"

namespace lps {
inline namespace LPS_TARGET {

struct Lognormal {
  static constexpr BaselineRow kRow{"lognormal", Decay::lognormal, Decay::lognormal};

  template <class T>
  LPS_INLINE static Law<T> at(const Instant<T>& now, const T& /*share*/) {
    const T& z = now.log_t;
    const auto early = value(z) < 0.0;
    const T bell = exp(-0.5 * (z * z));
    const T smaller = bell * scaled_normal_tail(select(early, -z, z));
    const T larger = 1.0 - smaller;
    return {select(early, smaller, larger), select(early, larger, smaller),
            now.pace * (kNormalPeak * bell)};
  }

  template <class T>
  LPS_INLINE static T log_t(const T& cdf, const T& survival, const T& /*share*/) {
    const auto early = below(cdf, survival);
    const T z = normal_deviate(-log(select(early, cdf, survival)));
    return select(early, -z, z);
  }
};

}  // namespace LPS_TARGET
}  // namespace lps
