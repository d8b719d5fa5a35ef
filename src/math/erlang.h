// The lower tail of a gamma law with a small whole shape, for every number type.
#pragma once

#include "math/wide.h"

namespace lps {
inline namespace LPS_TARGET {

// The series serves while the tail is below this. Above it, 1 less the other tail loses four bits.
constexpr double kErlangSeriesMost = 1.0 / 16.0;

constexpr int kLargestErlangShape = 11;

constexpr int erlang_terms(int shape) { return 10 + 2 * shape; }

constexpr auto kInverseFactorials = [] {
  Polynomial<kLargestErlangShape + erlang_terms(kLargestErlangShape)> series{{1.0}};
  double factorial = 1.0;
  for (std::size_t n = 1; n < std::size(series.coefficient); ++n) {
    factorial *= static_cast<double>(n);
    series.coefficient[n] = 1.0 / factorial;
  }
  return series;
}();

// The sum of t^n / (shape + n)!, which is P(shape, t) exp(t) / t^shape. The even and the odd terms
// run apart, as in value_at().
template <class V, IfLanes<V> = 0>
LPS_INLINE V erlang_series(int shape, V t) {
  const double* coefficients = kInverseFactorials.coefficient + shape;
  const V square = t * t;
  V even{};
  V odd{};
  LPS_UNROLL
  for (int n = erlang_terms(shape) - 2; n >= 0; n -= 2) {
    even = even * square + coefficients[n];
    odd = odd * square + coefficients[n + 1];
  }
  return even + t * odd;
}

template <class V, int N>
LPS_INLINE Jet<V, N> erlang_series(int shape, const Jet<V, N>& t) {
  V sum{};
  V slope{};
  V half_curvature{};
  for (int n = erlang_terms(shape) - 1; n >= 0; --n) {
    half_curvature = half_curvature * t.value + slope;
    slope = slope * t.value + sum;
    sum = sum * t.value + kInverseFactorials.coefficient[shape + n];
  }
  return chain(t, sum, slope, 2.0 * half_curvature);
}

template <class M>
Wide<M> erlang_series(int shape, const Wide<M>& t) {
  return widen(erlang_series(shape, plain(t)));
}

}  // namespace LPS_TARGET
}  // namespace lps
