// The laws of a frailty Z, which has mean 1 and multiplies a hazard. All that is needed of one is
// log E[Z^d exp(-Z H)], for d events and a cumulative hazard H. The formulas hold at variance 0.
#pragma once

#include "family/frailty_kind.h"
#include "math/jet.h"

namespace lps {

// A gamma law with that mean and scale. The share `raised` has a shape that is greater by 1.
template <class T>
struct GammaFrailty {
  T mean, scale, raised;

  GammaFrailty(Frailty frailty, const T& variance) : mean(T{} + 1.0), scale(variance), raised(T{}) {
    if (frailty != Frailty::lindley) return;
    mean = 2.0 / (variance + 2.0);
    scale = variance * (variance + 4.0) * mean * 0.25;
    raised = 2.0 / (variance + 4.0);
  }
};

template <class T>
T log_frailty_moment(Frailty frailty, int events, const T& hazard, const T& variance) {
  if (frailty == Frailty::invgauss) {
    // The ratio of each moment to the last follows Bessel's recurrence, whose terms are positive.
    const T square = 1.0 + 2.0 * (variance * hazard);
    const T root = sqrt(square);
    T sum = -2.0 * (hazard / (1.0 + root));
    T ratio = 1.0 / root;
    for (int k = 1; k <= events; ++k) {
      sum = sum + log(ratio);
      ratio = (1.0 / ratio + variance * (2.0 * k - 1.0)) / square;
    }
    return sum;
  }
  const GammaFrailty<T> law(frailty, variance);
  const auto count = static_cast<double>(events);
  const T scaled = law.scale * hazard;
  T sum = -(log1prel(scaled) * hazard * law.mean) - log1p(scaled) * count;
  for (int k = 0; k < events; ++k) sum = sum + log(law.mean + law.scale * static_cast<double>(k));
  if (frailty == Frailty::gamma) return sum;
  return sum + log1p(law.raised * ((law.scale / law.mean * count - scaled) / (1.0 + scaled)));
}

}  // namespace lps
