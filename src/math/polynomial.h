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

// Estrin's scheme: pairs of terms first, then pairs of those in x^2. Its chain of dependent
// operations is a third as long as Horner's. Stride 2 takes x^2 for an even polynomial.
template <std::size_t Count, class V>
LPS_INLINE V fold_pairs(const V* terms, V x) {
  if constexpr (Count == 1) {
    return terms[0];
  } else {
    V folded[(Count + 1) / 2];
    LPS_UNROLL
    for (std::size_t i = 0; i < Count / 2; ++i) folded[i] = terms[2 * i] + terms[2 * i + 1] * x;
    if constexpr (Count % 2 == 1) folded[Count / 2] = terms[Count - 1];
    return fold_pairs<(Count + 1) / 2>(folded, x * x);
  }
}

template <std::size_t Stride = 1, std::size_t N, class V>
LPS_INLINE V value_at(const Polynomial<N>& p, V x) {
  constexpr std::size_t count = (N - 1) / Stride + 1;
  V terms[count];
  LPS_UNROLL
  for (std::size_t i = 0; i < count; ++i) terms[i] = constant<V>(p.coefficient[i * Stride]);
  return fold_pairs<count>(terms, x);
}

}  // namespace LPS_TARGET
}  // namespace lps
