#include "family/polynomial_table.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace lps {

// In t = beta y, a monomial's weight goes as beta^(of_beta - of_x) delta^of_delta.
PolynomialTable::PolynomialTable(std::vector<Monomial> given) : monomials(std::move(given)) {
  const Monomial& first = *std::min_element(
      monomials.begin(), monomials.end(),
      [](const Monomial& a, const Monomial& b) { return a.of_delta < b.of_delta; });
  const auto excess = [&first](const Monomial& one) {
    return (one.of_x - one.of_beta) - (first.of_x - first.of_beta);
  };
  double products = 0.0;
  double squares = 0.0;
  for (const Monomial& one : monomials) {
    degree = std::max(degree, one.of_x);
    products += excess(one) * one.of_delta;
    squares += one.of_delta * one.of_delta;
  }
  has_delta = squares > 0.0;
  if (has_delta) delta_power = products / squares;
  for (const Monomial& one : monomials) {
    const bool scales = std::abs(excess(one) - delta_power * one.of_delta) < 1e-9;
    scales_with_delta &= scales;
    scales_without_delta &= scales || one.of_delta > 0;
  }
}

const PolynomialTable& PolynomialTable::lindley() {
  static const PolynomialTable table({{0, 0, 0, 0.0}, {1, 0, 1, 0.0}});
  return table;
}

int PolynomialTable::lowest_degree(bool delta_is_zero) const {
  int lowest = degree;
  for (const Monomial& one : monomials) {
    if (one.of_delta == 0 || !delta_is_zero) lowest = std::min(lowest, one.of_x);
  }
  return lowest;
}

}  // namespace lps
