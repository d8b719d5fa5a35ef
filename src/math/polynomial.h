// Short polynomials, derived at compile time from Taylor series.
#pragma once

#include "math/pack.h"

namespace lps {
inline namespace LPS_TARGET {

template <std::size_t N>
struct Polynomial {
  double coefficient[N];
};

// Chebyshev economisation: trades each dropped power for the lower powers that best imitate it on
// [-radius, radius]. The result is within a few percent of the minimax polynomial.
template <std::size_t Kept, std::size_t N>
constexpr Polynomial<Kept> economise(Polynomial<N> taylor, double radius) {
  for (std::size_t n = N - 1; n >= Kept; --n) {
    double term = taylor.coefficient[n];
    for (std::size_t k = 1; 2 * k <= n; ++k) {
      const std::size_t power = n - 2 * k;
      term *= -radius * radius * static_cast<double>((power + 2) * (power + 1)) /
              static_cast<double>(4 * k * (n - k));
      taylor.coefficient[power] -= term;
    }
  }
  Polynomial<Kept> kept{};
  for (std::size_t n = 0; n < Kept; ++n) kept.coefficient[n] = taylor.coefficient[n];
  return kept;
}

template <std::size_t N>
constexpr Polynomial<N - 1> derivative(const Polynomial<N>& p) {
  Polynomial<N - 1> slope{};
  for (std::size_t n = 1; n < N; ++n) {
    slope.coefficient[n - 1] = static_cast<double>(n) * p.coefficient[n];
  }
  return slope;
}

// x^Power, for a power of two. Repeated calls share their work once inlined.
template <std::size_t Power, class V>
LPS_INLINE V squared_up(V x) {
  if constexpr (Power == 1) {
    return x;
  } else {
    return squared_up<Power / 2>(x * x);
  }
}

// Estrin's scheme, on up to Span terms from the First on: the lower half plus a power of x times
// the upper. Its chain of dependent operations is a third as long as Horner's.
template <std::size_t Stride, std::size_t First, std::size_t Span, std::size_t N, class V>
LPS_INLINE V sum_of_span(const Polynomial<N>& p, V x) {
  constexpr std::size_t half = Span / 2;
  if constexpr (Span == 1) {
    return constant<V>(p.coefficient[First * Stride]);
  } else if constexpr ((First + half) * Stride >= N) {
    return sum_of_span<Stride, First, half>(p, x);
  } else {
    return sum_of_span<Stride, First, half>(p, x) +
           sum_of_span<Stride, First + half, half>(p, x) * squared_up<half>(x);
  }
}

// Stride 2 takes x^2 for an even polynomial.
template <std::size_t Stride = 1, std::size_t N, class V>
LPS_INLINE V value_at(const Polynomial<N>& p, V x) {
  static_assert(N <= 32);
  return sum_of_span<Stride, 0, 32>(p, x);
}

}  // namespace LPS_TARGET
}  // namespace lps
