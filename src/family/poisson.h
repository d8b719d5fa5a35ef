// The Poisson series, C(z) = e^z - 1: u <- (e^(eta u) - 1) / (e^eta - 1), for eta >= 0.
#pragma once

#include "family/law.h"
#include "math/rate.h"

namespace lps {
inline namespace LPS_TARGET {

template <class T>
struct PoissonStep {
  static constexpr SeriesRow kRow{"poisson", 0, CountRule::unused, {}, "logarithmic"};

  Rate<T> rate;
  T norm;  // eta / (1 - e^-eta)

  LPS_INLINE explicit PoissonStep(const T& eta) : rate(eta), norm(1.0 / exprel(-eta)) {}

  LPS_INLINE Sided<T> operator()(const Sided<T>& in) const {
    const T slope = norm * rate.decay(in.v);
    return {rate.decayed(in.u) * slope, rate.decayed(in.v) * norm, in.density * slope};
  }
};

}  // namespace LPS_TARGET
}  // namespace lps
