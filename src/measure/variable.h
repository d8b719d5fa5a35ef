// A positive random variable as quadrature sees it, and its expectations.
#pragma once

#include <utility>

#include "measure/quadrature.h"

namespace lps::measure {

// Refers to its law, which must outlive it.
struct Variable {
  std::function<Values(const Values&)> log_mass;  // the log density of the variable's log
  Domain domain;
  double centre;           // the log of the median, or of a value near it
  double log_share = 0.0;  // of the values that are finite
};

Variable variable_of(const Distribution& law);

// X - given, when X > given > 0.
Variable excess_over(const Distribution& law, double given);

// Divides each integral by the first, which it drops.
std::vector<Integral> over_first(std::vector<Integral> integrals);

// The expectations of `count` functions. weigh(log x, log mass, out) writes each function times
// the mass. Dividing by the integrated mass cancels the errors that the two have in common.
template <class Weigh>
std::vector<Integral> expect(const Variable& variable, std::size_t count, Weigh weigh) {
  const auto fill = [&](const Values& points, Term* out) {
    const Values log_mass = variable.log_mass(points);
    for (std::size_t i = 0; i < points.size(); ++i, out += count + 1) {
      if (log_mass[i] == -infinity) continue;
      out[0] = {log_mass[i], 1.0};
      weigh(points[i], log_mass[i], out + 1);
    }
  };
  std::vector<Integral> integrals = integrate({count + 1, fill}, variable.domain);
  // A total other than 1 shows mass that the quadrature could not reach.
  integrals[0].log_size -= variable.log_share;
  if (variable.domain.upper == infinity) integrals[0].error += std::abs(integrals[0].log_size);
  return over_first(std::move(integrals));
}

}  // namespace lps::measure
