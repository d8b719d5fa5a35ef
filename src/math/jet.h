// Forward differentiation to second order.
#pragma once

#include "math/elementary.h"
#include "math/jet_parts.h"

namespace lps {
inline namespace LPS_TARGET {

template <class V, int N>
LPS_INLINE V value(const Jet<V, N>& x) {
  return x.value;
}

template <class V, int N>
LPS_INLINE auto below(const Jet<V, N>& a, const Jet<V, N>& b) {
  return a.value < b.value;
}

template <class V, int N>
LPS_INLINE V magnitude(const Jet<V, N>& x) {
  return JetParts<V, N>::magnitude(x);
}

template <int N>
LPS_INLINE Jet<Pack, N> select(PackMask condition, const Jet<Pack, N>& yes,
                               const Jet<Pack, N>& no) {
  return JetParts<Pack, N>::blend(condition, yes, no);
}

template <class V, int N>
LPS_INLINE Jet<V, N> chain(const Jet<V, N>& x, V f, V slope, V curvature) {
  return JetParts<V, N>::chain(x, f, slope, curvature);
}

// A long loop in two numbers needs only two directions, however many those numbers carry. So it
// runs on `Paired` numbers from as_argument(), and chain_pair() restores the rest.
template <class V>
LPS_INLINE V as_argument(const V& x, int /*which*/) {
  return x;
}
template <class V, int N>
LPS_INLINE Jet<V, 2> as_argument(const Jet<V, N>& x, int which) {
  return {x.value, {constant<V>(which == 0 ? 1.0 : 0.0), constant<V>(which == 0 ? 0.0 : 1.0)}, {}};
}
template <class M>
using Paired = decltype(as_argument(M{}, 0));

LPS_INLINE double chain_pair(double f, double /*a*/, double /*b*/) { return f; }
LPS_INLINE Pack chain_pair(Pack f, Pack /*a*/, Pack /*b*/) { return f; }
template <class V, int N>
LPS_INLINE Jet<V, N> chain_pair(const Jet<V, 2>& f, const Jet<V, N>& a, const Jet<V, N>& b) {
  return chain(a, f.value, f.first[0], f.second[0]) + chain(b, V{}, f.first[1], f.second[2]) +
         (a - a.value) * ((b - b.value) * f.second[1]);
}

// With a constant c, which is a double or a V.
template <class V, int N, class C>
LPS_INLINE Jet<V, N> operator*(const Jet<V, N>& x, const C& c) {
  return JetParts<V, N>::multiple(x, c);
}
template <class V, int N, class C>
LPS_INLINE Jet<V, N> operator*(const C& c, const Jet<V, N>& x) {
  return x * c;
}
template <class V, int N, class C>
LPS_INLINE Jet<V, N> operator+(const Jet<V, N>& x, const C& c) {
  return JetParts<V, N>::with_value(x, x.value + c);
}
template <class V, int N, class C>
LPS_INLINE Jet<V, N> operator+(const C& c, const Jet<V, N>& x) {
  return x + c;
}
template <class V, int N>
LPS_INLINE Jet<V, N> operator-(const Jet<V, N>& x) {
  return x * -1.0;
}
template <class V, int N, class C>
LPS_INLINE Jet<V, N> operator-(const Jet<V, N>& x, const C& c) {
  return x + -c;
}
template <class V, int N, class C>
LPS_INLINE Jet<V, N> operator-(const C& c, const Jet<V, N>& x) {
  return -x + c;
}

template <class V, int N>
LPS_INLINE Jet<V, N> operator+(const Jet<V, N>& a, const Jet<V, N>& b) {
  return JetParts<V, N>::sum(a, b);
}

template <class V, int N>
LPS_INLINE Jet<V, N> operator-(const Jet<V, N>& a, const Jet<V, N>& b) {
  return a + -b;
}

template <class V, int N>
LPS_INLINE Jet<V, N> operator*(const Jet<V, N>& a, const Jet<V, N>& b) {
  return JetParts<V, N>::product(a, b);
}

template <class V, int N>
LPS_INLINE Jet<V, N> operator/(const Jet<V, N>& a, const Jet<V, N>& b) {
  return JetParts<V, N>::quotient(a, b);
}

template <class V, int N>
LPS_INLINE Jet<V, N> operator/(double c, const Jet<V, N>& x) {
  return constant<Jet<V, N>>(c) / x;
}

// Like division, it never forms a power of 1 / x.
template <class V, int N>
LPS_INLINE Jet<V, N> log_with_value(const Jet<V, N>& x, V logarithm) {
  return chain(x * (1.0 / x.value), logarithm, constant<V>(1.0), constant<V>(-1.0));
}

template <class V, int N>
LPS_INLINE Jet<V, N> log(const Jet<V, N>& x) {
  return log_with_value(x, log(x.value));
}

template <class V, int N>
LPS_INLINE Jet<V, N> log1p(const Jet<V, N>& z) {
  return log_with_value(1.0 + z, log1p(z.value));
}

// The derivatives too keep their digits only in the smaller tail.
template <class V, int N>
LPS_INLINE Jet<V, N> log_tail(const Jet<V, N>& u, const Jet<V, N>& v) {
  return log_with_value(select(below(u, v), u, 1.0 - v), log_tail(u.value, v.value));
}

template <class V, int N>
LPS_INLINE Jet<V, N> exp(const Jet<V, N>& z) {
  const V e = exp(z.value);
  return chain(z, e, e, e);
}

template <class V, int N>
LPS_INLINE Jet<V, N> expm1(const Jet<V, N>& z) {
  const V e = exp(z.value);
  return chain(z, expm1(z.value), e, e);
}

template <class V, int N>
LPS_INLINE Jet<V, N> sqrt(const Jet<V, N>& x) {
  const V root = sqrt(x.value);
  const V slope = 0.5 / root;
  return chain(x, root, slope, -0.5 * slope / x.value);
}

template <class V, int N>
LPS_INLINE Jet<V, N> erlang2_cdf(const Jet<V, N>& t) {
  const V e = exp(-t.value);
  return chain(t, erlang2_cdf(t.value), t.value * e, (1.0 - t.value) * e);
}

// f(z) = g(z) / z. Its derivatives follow from g = z f, upwards; near 0 that cancels, so the
// second comes from its Taylor series and the first follows downwards.
template <class V, int N, std::size_t Terms>
LPS_INLINE Jet<V, N> chain_ratio(const Jet<V, N>& z, V f, V g_slope, V g_curvature,
                                 const Polynomial<Terms>& curvature_series) {
  const auto near_zero = abs(z.value) < 0.03;
  const V inverse = 1.0 / z.value;
  const V near_curvature = value_at(curvature_series, z.value);
  const V slope =
      select(near_zero, 0.5 * (g_curvature - z.value * near_curvature), (g_slope - f) * inverse);
  return chain(z, f, slope,
               select(near_zero, near_curvature, (g_curvature - 2.0 * slope) * inverse));
}

template <class V, int N>
LPS_INLINE Jet<V, N> exprel(const Jet<V, N>& z) {
  constexpr Polynomial<6> series{{1. / 3, 1. / 4, 1. / 10, 1. / 36, 1. / 168, 1. / 960}};
  const V e = exp(z.value);
  return chain_ratio(z, exprel(z.value), e, e, series);
}

template <class V, int N>
LPS_INLINE Jet<V, N> log1prel(const Jet<V, N>& z) {
  constexpr Polynomial<9> series{
      {2. / 3, -6. / 4, 12. / 5, -20. / 6, 30. / 7, -42. / 8, 56. / 9, -72. / 10, 90. / 11}};
  const V slope = 1.0 / (1.0 + z.value);
  return chain_ratio(z, log1prel(z.value), slope, -slope * slope, series);
}

}  // namespace LPS_TARGET
}  // namespace lps
