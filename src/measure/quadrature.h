// Adaptive Gauss-Kronrod quadrature over the real line. Unlike Boost's, it takes its points in
// batches, shares them among several integrals, and works in logs, where nothing overflows.
#pragma once

#include <functional>

#include "measure/distribution.h"

namespace lps::measure {

// factor * exp(log_size)
struct Term {
  double log_size = -infinity;
  double factor = 1.0;
};

inline constexpr std::size_t most_parts = 5;

struct Integrand {
  std::size_t parts;
  // Fills out[i * parts + k] for part k at point i. The terms start as zeros.
  std::function<void(const Values& points, Term* out)> fill;
};

struct Domain {
  Values knots;  // increasing; the search for the integrand's mass starts from these
  double upper = infinity;
};

struct Integral {
  double log_size;
  double sign;
  double error;  // relative to the integral of the absolute value

  double value() const { return sign * std::exp(log_size); }
};

// A result with an estimate of its relative error.
struct Estimate {
  double value;
  double error = 0.0;
};

std::vector<Integral> integrate(const Integrand& integrand, const Domain& domain);

// The ends of the panels on which integrate() settles.
Values adapted_knots(const Integrand& integrand, const Domain& domain);

// The knots, extended both ways until every part is negligible. Empty if one never is.
Values cover_mass(const Integrand& integrand, const Domain& domain);

// exp(d) - 1, for any d.
inline Term relative_gap(double d) { return d > 40.0 ? Term{d, 1.0} : Term{0.0, std::expm1(d)}; }

}  // namespace lps::measure
