// What passes from stage to stage.
#pragma once

#include "family/rows.h"
#include "math/wide.h"

namespace lps {
inline namespace LPS_TARGET {

// What a clock shows: log H(x), and the size of its derivative in log x.
template <class T>
struct Reading {
  T log_h, pace;
};

// What a baseline is given. `t` is there only for one whose late tail is exponential, and `pace` is
// the size of the derivative of log t in the variable whose density is wanted.
template <class T>
struct Instant {
  T log_t, t, pace;
};

// Both tails are carried, each to full relative accuracy.
template <class T>
struct Law {
  T cdf, survival, density;
};

// Tails that change places for a whole block do so by address, not by blends.
template <class T>
LPS_INLINE T Law<T>::*tail_of(bool cdf) {
  return cdf ? &Law<T>::cdf : &Law<T>::survival;
}

// A law as a step sees it: the tail u that the step's formula acts on, and v = 1 - u.
template <class T>
struct Sided {
  T u, v, density;
};

// `on_cdf` is a bool or a mask of lanes; where it is false the step acts on the survival function.
template <class Step, class Side, class T>
LPS_INLINE Law<T> take_step(const Step& step, Side on_cdf, const Law<T>& in) {
  const Sided<T> out =
      step({select(on_cdf, in.cdf, in.survival), select(on_cdf, in.survival, in.cdf), in.density});
  return {select(on_cdf, out.u, out.v), select(on_cdf, out.v, out.u), out.density};
}

}  // namespace LPS_TARGET
}  // namespace lps
