// Stage 1, the generalized Lindley law: S = (1 + w t) exp(-t), with w = delta / (beta + delta). In
// t it mixes a gamma law of shape 2, with weight w, and an exponential one, with `share` = 1 - w.
#pragma once

#include "family/law.h"

namespace lps {
inline namespace LPS_TARGET {

struct Lindley {
  static constexpr BaselineRow kRow{"lindley", Decay::power, Decay::exponential, true};

  template <class T>
  LPS_INLINE static T share(const T& beta, const T& delta) {
    return beta / (beta + delta);
  }

  // `speed` is the derivative of t in the variable whose density is wanted.
  template <class T>
  LPS_INLINE static Law<T> at(const T& t, const T& speed, const T& share) {
    return at(t, speed, share, exp(-t));
  }

  template <class T>
  LPS_INLINE static Law<T> at(const T& t, const T& speed, const T& share, const T& decay) {
    const T wt = (1.0 - share) * t;
    return {erlang2_cdf(t) + share * t * decay, (1.0 + wt) * decay, speed * ((share + wt) * decay)};
  }

  template <class T>
  LPS_INLINE static Law<T> at(const Instant<T>& now, const T& share) {
    return at(now.t, now.pace * now.t, share);
  }

  // The same at delta = 0, for a third of the work.
  template <class T>
  LPS_INLINE static Law<T> exponential(const Instant<T>& now) {
    const T decay = exp(-now.t);
    return {-expm1(-now.t), decay, now.pace * now.t * decay};
  }

  // The quantile solves share * t + (w t - log(1 + w t)) = -log S, which keeps its digits where
  // Lambert's W does not. The start replaces s - log(1 + s) by s^2 / (2 + 1.25 s): a quadratic.
  template <class T>
  LPS_INLINE static T quantile_start(const T& cumulative_hazard, const T& share) {
    const T w = 1.0 - share;
    const T a = w * (1.0 + 0.25 * share);
    const T half_b = share - 0.625 * (w * cumulative_hazard);
    const T twice_hazard = 2.0 * cumulative_hazard;
    const T root = sqrt(half_b * half_b + a * twice_hazard);
    const auto b_positive = below(T{}, half_b);
    return select(b_positive, twice_hazard, root - half_b) / select(b_positive, root + half_b, a);
  }

  // One fourth-order step, by reversion of the Taylor series; two reach the last digit.
  template <class T>
  LPS_INLINE static T quantile_step(const T& t, const T& cumulative_hazard, const T& share) {
    const T w = 1.0 - share;
    const T wt = w * t;
    const T inverse = 1.0 / (share + wt);
    // Newton's step, relative to 1 + w t.
    const T newton = (cumulative_hazard - share * t - log1p_excess(wt)) * inverse;
    const T bend = w * w * newton * inverse;
    const T order_three = bend * (0.5 * bend + (1.0 / 3.0) * (w * newton));
    return t + (1.0 + wt) * newton * (1.0 - 0.5 * bend + order_three);
  }

  template <class T>
  LPS_INLINE static T t(const T& cdf, const T& survival, const T& share) {
    const T hazard = -log_tail(survival, cdf);
    return quantile_step(quantile_step(quantile_start(hazard, share), hazard, share), hazard,
                         share);
  }

  template <class T>
  LPS_INLINE static T log_t(const T& cdf, const T& survival, const T& share) {
    return log(t(cdf, survival, share));
  }
};

}  // namespace LPS_TARGET
}  // namespace lps
