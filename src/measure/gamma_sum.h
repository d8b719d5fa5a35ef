// Closed forms for a polynomial baseline with no later stage.
#pragma once

#include <vector>

#include "kernel/log_law.h"

namespace lps::measure {

// The law of X, where T = beta X^power mixes gamma laws of rate 1. The caller has made sure that
// what it asks for is finite.
struct GammaSum {
  std::vector<GammaPart> parts;
  double beta, log_beta;
  double power;

  [[nodiscard]] double moment(double order) const;

  // These two are for a power of 1. The moment is that of T, of a whole order.
  [[nodiscard]] double central_moment(int order) const;
  [[nodiscard]] double mgf(double t) const;
};

}  // namespace lps::measure
