// Moments and the measures made of them.
#pragma once

#include <array>

#include "measure/quadrature.h"

namespace lps::measure {

// E[X^order | X > given]
Estimate raw_moment(const Distribution& law, double order, double given);

// The same about the conditional mean, for a whole order.
Estimate central_moment(const Distribution& law, double order, double given);

// Mean, sd, cv, skewness, kurtosis, median and mode.
std::array<Estimate, 7> describe(const Distribution& law);

Estimate mean_residual_life(const Distribution& law, double t);
Estimate mean_deviation(const Distribution& law, bool about_median);
Estimate bonferroni(const Distribution& law, double p);

// Whether the integral of x^(slope - 1) * (-log x)^log_power diverges at 0. Slopes within `slack`
// of 0 count as 0.
inline bool diverges_at_zero(double slope, double log_power, double slack) {
  return std::abs(slope) <= slack ? log_power >= -1.0 : slope < 0.0;
}

// Whether the upper tail makes this moment infinite.
inline bool too_heavy(const Tails& tails, double order) {
  if (tails.cured) return order > 0.0;
  return tails.index < infinity &&
         diverges_at_zero(tails.index - order, tails.log_index, tails.slack() * tails.index);
}

}  // namespace lps::measure
