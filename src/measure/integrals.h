// Measures that are integrals of something other than a power of x.
#pragma once

#include "measure/quadrature.h"

namespace lps::measure {

// Renyi's entropy, for an order from 0 to infinity. Order 1 is Shannon's.
Estimate entropy(const Distribution& law, double order);

Estimate mgf(const Distribution& law, double t);
Estimate restricted_mean(const Distribution& law, double t);
Estimate gini(const Distribution& law);

// P(strength > stress)
Estimate stress_strength(const Distribution& strength, const Distribution& stress);

// Points and weights for expectations of functions that may be large where the law is thin. Each
// level halves the panels of the one before.
struct Nodes {
  Values log_x;
  Values weights;
};
Nodes expectation_nodes(const Distribution& law, int level);

}  // namespace lps::measure
