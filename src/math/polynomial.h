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

// Horner's rule on every Stride-th coefficient from the First on.
template <std::size_t Stride, std::size_t First, std::size_t N, class V>
LPS_INLINE V horner(const Polynomial<N>& p, V x) {
  if constexpr (First + Stride >= N) {
    return constant<V>(p.coefficient[First]);
  } else {
    return horner<Stride, First + Stride>(p, x) * x + p.coefficient[First];
  }
}

// The even and the odd terms apart: half the chain of Horner's rule, and fewer registers than
// Estrin's. Stride 2 takes x^2 for an even polynomial.
template <std::size_t Stride = 1, std::size_t N, class V>
LPS_INLINE V value_at(const Polynomial<N>& p, V x) {
  return horner<2 * Stride, 0>(p, x * x) + x * horner<2 * Stride, Stride>(p, x * x);
}

}  // namespace LPS_TARGET
}  // namespace lps
