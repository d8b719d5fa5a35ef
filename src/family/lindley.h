// Stage 1, the generalized Lindley law: S = (1 + w t) exp(-t), with w = delta / (beta + delta). In
// t it mixes a gamma law of shape 2, with weight w, and an exponential one, with `share` = 1 - w.
#pragma once

#include "family/law.h"

namespace lps {
inline namespace LPS_TARGET {

struct Lindley {
  static constexpr BaselineRow kRow{"lindley", Decay::power, Decay::exponential};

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

  template <class T>
  LPS_INLINE static Law<T> at(const Instant<T>& now, const T& share, const T& decay) {
    return at(now.t, now.pace * now.t, share, decay);
  }

  // The same at delta = 0, for a third of the work.
  template <class T>
  LPS_INLINE static Law<T> exponential(const Instant<T>& now) {
    const T decay = exp(-now.t);
    return {-expm1(-now.t), decay, now.pace * now.t * decay};
  }

  // The quantile solves share * t + (w t - log(1 + w t)) = -log S, which keeps its digits where
  // Lambert's W does not. The start replaces s - log(1 + s) by s^2 / (2 + c s): a quadratic. With
  // c from tools/reference/lindley-quantile.R, it is good to 0.4%.
  template <class T>
  LPS_INLINE static T quantile_start(const T& cumulative_hazard, const T& share) {
    const T w = 1.0 - share;
    const T z = w * cumulative_hazard;
    const T over = rough_quotient(0.2913 + 0.08985 * z, 1.0 + z * (0.7058 + 0.03177 * z));  // c - 1
    const T a = w + (w * share) * over;
    const T half_b = share - z * (0.5 + 0.5 * over);
    const T twice_hazard = 2.0 * cumulative_hazard;
    const T root = rough_root(half_b * half_b + a * twice_hazard);
    const auto b_positive = below(T{}, half_b);
    return rough_quotient(select(b_positive, twice_hazard, root - half_b),
                          select(b_positive, root + half_b, a));
  }

  // One sixth-order step, by reversion of the Taylor series, takes that start to the last digit.
  template <class T>
  LPS_INLINE static T refined(const T& t, const T& cumulative_hazard, const T& share) {
    const T w = 1.0 - share;
    const T wt = w * t;
    const T inverse = 1.0 / (share + wt);
    const T newton = (cumulative_hazard - share * t - log1p_excess(wt)) * inverse;
    const T n = w * newton;  // the relative change in 1 + w t
    const T u = n * (w * inverse);
    const T first = -0.5 + n * (1.0 / 3.0 + n * (-0.25 + 0.2 * n));
    const T second = 0.5 + n * (-5.0 / 6.0 + (13.0 / 12.0) * n);
    const T higher = (-0.625 + 1.75 * n) + 0.875 * u;
    return t + ((1.0 + wt) * newton) * (1.0 + u * (first + u * (second + u * higher)));
  }

  template <class T>
  LPS_INLINE static T t(const T& cdf, const T& survival, const T& share) {
    const T hazard = -log_tail(survival, cdf);
    return refined(quantile_start(hazard, share), hazard, share);
  }

  template <class T>
  LPS_INLINE static T log_t(const T& cdf, const T& survival, const T& share) {
    return log(t(cdf, survival, share));
  }
};

}  // namespace LPS_TARGET
}  // namespace lps
