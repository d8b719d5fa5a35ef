// Between two segments, a law's two tails move with one number: the logarithm of the smaller. That
// keeps the derivatives in range, however small the tail is. A `growth` is a change in such a
// logarithm, so its value is 0.
#pragma once

#include "family/law.h"

namespace lps {
inline namespace LPS_TARGET {

// The derivatives of log x, with any value.
template <class V>
LPS_INLINE Jet<V, 2> log_slopes(const Jet<V, 2>& x) {
  return log_with_value(x, V{});
}
template <class M>
M log_slopes(const Wide<M>& x) {
  return log_slopes(x.mantissa) + x.exponent;
}

// The value of x, times exp(growth).
template <class V>
LPS_INLINE Jet<V, 2> grown(const Jet<V, 2>& x, const Jet<V, 2>& growth) {
  return chain(growth, x.value, x.value, x.value);
}

// A huge exponent takes the growth, so that it cancels from a ratio as the exponent does.
template <class M>
Wide<M> grown(const Wide<M>& x, const M& growth) {
  if (value(x.exponent) == 0.0) return {grown(x.mantissa, growth), x.twos, M{}};
  return {constant<M>(value(x.mantissa)), x.twos, growth + value(x.exponent)};
}

// So does a part that is held back. It then leaves none for the tail that is shown.
LPS_INLINE void grow_hidden(Jet<Pack, 2>& hidden, Jet<Pack, 2>& growth) {
  const auto holds = hidden.value > 0.0;
  hidden = hidden.value - select(holds, growth, Jet<Pack, 2>{});
  growth = select(holds, Jet<Pack, 2>{}, growth);
}

template <class T>
LPS_INLINE T smaller_tail(const Law<T>& law) {
  return select(below(law.cdf, law.survival), law.cdf, law.survival);
}

// 1 where that is the cdf, and else -1.
template <class T, class V = Lanes<T>>
LPS_INLINE V side_of(const Law<T>& law) {
  return select(below(law.cdf, law.survival), constant<V>(1.0), constant<V>(-1.0));
}

// The tails keep their values, and get their derivatives from the growth alone.
template <class T, class V>
LPS_INLINE void grow_tails(Law<T>& law, const Jet<V, 2>& growth) {
  const auto in_cdf = below(law.cdf, law.survival);
  const T smaller = grown(smaller_tail(law), growth);
  const V rest = select(in_cdf, value(law.survival), value(law.cdf));
  const T larger = from_plain<T>(JetParts<V, 2>::with_value(-plain(smaller), rest));
  law.cdf = select(in_cdf, smaller, larger);
  law.survival = select(in_cdf, larger, smaller);
}

}  // namespace LPS_TARGET
}  // namespace lps
