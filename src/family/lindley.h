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
    const T root = rough_root(half_b * half_b + a * twice_hazard);
    const auto b_positive = below(T{}, half_b);
    return rough_quotient(select(b_positive, twice_hazard, root - half_b),
                          select(b_positive, root + half_b, a));
  }

  template <Digits digits, class T>
  LPS_INLINE static T quantile_miss(const T& t, const T& cumulative_hazard, const T& share) {
    return cumulative_hazard - share * t - log1p_excess<digits>((1.0 - share) * t);
  }

  // One fourth-order step, by reversion of the Taylor series. A rough one and then a full one reach
  // the last digit.
  template <Digits digits, class T>
  LPS_INLINE static T quantile_step(const T& t, const T& miss, const T& share) {
    const T w = 1.0 - share;
    const T wt = w * t;
    const T inverse = quotient<digits>(constant<T>(1.0), share + wt);
    const T newton = miss * inverse;  // relative to 1 + w t
    const T half_bend = 0.5 * (w * w) * inverse;
    const T third = (half_bend * newton) * (2.0 * half_bend + (2.0 / 3.0) * w);
    return t + ((1.0 + wt) * newton) * (1.0 + newton * (third - half_bend));
  }

  template <class T>
  LPS_INLINE static T t(const T& cdf, const T& survival, const T& share) {
    const T hazard = -log_tail(survival, cdf);
    T t = quantile_start(hazard, share);
    t = quantile_step<Digits::rough>(t, quantile_miss<Digits::rough>(t, hazard, share), share);
    return quantile_step<Digits::all>(t, quantile_miss<Digits::all>(t, hazard, share), share);
  }

  template <class T>
  LPS_INLINE static T log_t(const T& cdf, const T& survival, const T& share) {
    return log(t(cdf, survival, share));
  }
};

}  // namespace LPS_TARGET
}  // namespace lps
