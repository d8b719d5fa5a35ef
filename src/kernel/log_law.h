// The family's functions for one valid member, as the measures use them. They work on log x,
// because a law with a small alpha holds mass below the smallest double. None calls R or throws.
// Batches of 16 or more run at vector speed.
#pragma once

#include <cstddef>
#include <vector>

#include "family/member.h"

namespace lps {

// Logarithms of the density, cdf, survival and hazard of X at one point.
struct LogLaw {
  double pdf;
  double cdf;
  double survival;
  double hazard;
};

// log_x may be infinite; the limits are returned there.
void log_law(const Member& member, const double* log_x, std::size_t n, LogLaw* out);

// The log of the quantile whose lower (or upper) tail has logarithm log_p.
void log_quantile(const Member& member, const double* log_p, std::size_t n, bool lower_tail,
                  double* log_x);

struct GammaPart {
  double shape, log_weight;
};

// The gamma laws of t that a polynomial baseline mixes, by rising shape.
std::vector<GammaPart> gamma_parts(const Member& member);

// The log of the leading term of x * hazard(x), far out.
double far_log_slope(const Member& given, double log_x);

}  // namespace lps
