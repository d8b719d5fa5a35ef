// Stage 6: a share of the units never fails. Both steps act with u = F. Under the log-log link
// both take -log(cure).
#pragma once

#include "family/law.h"
#include "family/member.h"

namespace lps {
inline namespace LPS_TARGET {

// S <- cure + (1 - cure) S. It takes the odds of cure, so that no cure is an ordinary point.
template <class T>
struct MixtureStep {
  T uncured, cured;

  LPS_INLINE MixtureStep(const T& strength, CureLink link)
      : uncured(link == CureLink::logit ? 1.0 / (1.0 + strength) : -expm1(-strength)),
        cured(link == CureLink::logit ? strength * uncured : exp(-strength)) {}

  LPS_INLINE Sided<T> operator()(const Sided<T>& in) const {
    return {in.u * uncured, cured + in.v * uncured, in.density * uncured};
  }

  // The new v is negative where the cured share is out of reach.
  [[nodiscard]] LPS_INLINE Sided<T> undo(const Sided<T>& in) const {
    const T v = select(below(in.u, in.v), uncured - in.u, in.v - cured);
    return {in.u / uncured, v / uncured, in.density};
  }
};

// S <- cure^F. It takes the logit of cure, which may lie far below the doubles.
template <class T>
struct NonMixtureStep {
  T depth;  // -log(cure)

  LPS_INLINE NonMixtureStep(const T& strength, CureLink link)
      : depth(link == CureLink::logit ? log1p_exp(-strength) : strength) {}

  LPS_INLINE Sided<T> operator()(const Sided<T>& in) const {
    const T log_v = -(depth * in.u);
    const T v = exp(log_v);
    return {-expm1(log_v), v, in.density * depth * v};
  }

  [[nodiscard]] LPS_INLINE Sided<T> undo(const Sided<T>& in) const {
    const T u = -log_tail(in.v, in.u) / depth;
    return {u, 1.0 - u, in.density};
  }
};

}  // namespace LPS_TARGET
}  // namespace lps
