// The P of a polynomial baseline, whose density goes as P(y) y^(nu - 1) exp(-beta y), as plain
// data.
#pragma once

#include <vector>

namespace lps {

constexpr int kLargestDegree = 10;

// coefficient * y^of_x * beta^of_beta * delta^of_delta, with a positive coefficient.
struct Monomial {
  int of_x, of_beta, of_delta;
  double log_coefficient;
};

// At least one monomial has no delta, so that P is not 0 where delta is.
struct PolynomialTable {
  explicit PolynomialTable(std::vector<Monomial> given);

  // 1 + delta y
  static const PolynomialTable& lindley();

  // The power of y that rules near 0.
  [[nodiscard]] int lowest_degree(bool delta_is_zero) const;

  std::vector<Monomial> monomials;
  int degree = 0;
  bool has_delta = false;
  // The r for which delta / beta^r depends least on the unit of time.
  double delta_power = 1.0;
  // Whether beta only sets the scale: at delta = 0, and where delta / beta^r is held.
  bool scales_without_delta = true;
  bool scales_with_delta = true;
};

}  // namespace lps
