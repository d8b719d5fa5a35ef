// Stage 4, the gamma generator: u <- Q(kappa, -log u). On the cdf this is Ristic and
// Balakrishnan's; on the survival function, Zografos and Balakrishnan's.
#pragma once

#include "family/law.h"
#include "math/incomplete_gamma.h"

namespace lps {
inline namespace LPS_TARGET {

// The density alone needs no incomplete gamma function.
template <class T, bool WithTails>
struct GeneratorStep {
  IncompleteGamma<T> gamma;

  LPS_INLINE explicit GeneratorStep(const T& kappa) : gamma(kappa, WithTails) {}

  LPS_INLINE Sided<T> operator()(const Sided<T>& in) const {
    const T y = -log_tail(in.u, in.v);
    const T kernel = gamma.kernel(y);
    const T density = in.density / (y * in.u) * kernel;
    if constexpr (!WithTails) return {in.u, in.v, density};
    const GammaTails<T> tails = gamma.tails(y, log(y), kernel);
    return {tails.upper, tails.lower, density};
  }
};

template <class T>
struct InverseGeneratorStep {
  IncompleteGamma<T> gamma;

  LPS_INLINE explicit InverseGeneratorStep(const T& kappa) : gamma(kappa) {}

  LPS_INLINE Sided<T> operator()(const Sided<T>& in) const {
    const T y = gamma_quantile(gamma, in.v, in.u);
    return {exp(-y), -expm1(-y), in.density};
  }
};

}  // namespace LPS_TARGET
}  // namespace lps
