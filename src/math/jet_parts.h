// The rules of differentiation, part by part. They expand over the parts instead of looping, so
// that the compiler sees plain variables from the start: loops over them double its work.
#pragma once

#include "math/jet_type.h"
#include "math/pack.h"

namespace lps {
inline namespace LPS_TARGET {

template <class V, int N, class = std::make_integer_sequence<int, N>,
          class = std::make_integer_sequence<int, kPairs<N>>>
struct JetParts;

// I runs over the directions, and K over their pairs.
template <class V, int N, int... I, int... K>
struct JetParts<V, N, std::integer_sequence<int, I...>, std::integer_sequence<int, K...>> {
  using J = Jet<V, N>;

  LPS_INLINE static J broadcast(const Jet<double, N>& x) {
    return {constant<V>(x.value), {constant<V>(x.first[I])...}, {constant<V>(x.second[K])...}};
  }

  LPS_INLINE static V magnitude(const J& x) {
    return (abs(x.value) + ... + (abs(x.first[I]) + abs(x.second[kPairs<I> + I])));
  }

  LPS_INLINE static J blend(PackMask condition, const J& yes, const J& no) {
    return {select(condition, yes.value, no.value),
            {select(condition, yes.first[I], no.first[I])...},
            {select(condition, yes.second[K], no.second[K])...}};
  }

  LPS_INLINE static J chain(const J& x, V f, V slope, V curvature) {
    return {f,
            {slope * x.first[I]...},
            {slope * x.second[K] + curvature * x.first[kLater<K>] * x.first[kEarlier<K>]...}};
  }

  LPS_INLINE static J with_value(const J& x, V value) {
    return {value, {x.first[I]...}, {x.second[K]...}};
  }

  template <class C>
  LPS_INLINE static J multiple(const J& x, const C& c) {
    return {x.value * c, {x.first[I] * c...}, {x.second[K] * c...}};
  }

  LPS_INLINE static J sum(const J& a, const J& b) {
    return {a.value + b.value, {a.first[I] + b.first[I]...}, {a.second[K] + b.second[K]...}};
  }

  LPS_INLINE static J product(const J& a, const J& b) {
    return {
        a.value * b.value,
        {a.first[I] * b.value + a.value * b.first[I]...},
        {a.second[K] * b.value + a.value * b.second[K] + a.first[kLater<K>] * b.first[kEarlier<K>] +
         a.first[kEarlier<K>] * b.first[kLater<K>]...}};
  }

  // It never forms a power of 1 / b, which would overflow for a small tail.
  LPS_INLINE static J quotient(const J& a, const J& b) {
    const V inverse = 1.0 / b.value;
    const V value = a.value * inverse;
    const V first[N] = {(a.first[I] - value * b.first[I]) * inverse...};
    return {value,
            {first[I]...},
            {(a.second[K] - value * b.second[K] - first[kLater<K>] * b.first[kEarlier<K>] -
              first[kEarlier<K>] * b.first[kLater<K>]) *
             inverse...}};
  }
};

}  // namespace LPS_TARGET
}  // namespace lps
