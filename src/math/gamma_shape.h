// What the incomplete gamma functions need of their shape k alone.
#pragma once

#include <cstddef>

namespace lps {

enum GammaShapeRow : std::size_t {  // NOLINT(performance-enum-size): an array index
  kPeak,                            // k^k e^-k / Gamma(k)
  kPeakSlope,
  kPeakCurvature,
  kLogFactorial,  // log Gamma(1 + k)
  kLogFactorialSlope,
  kLogFactorialCurvature,
  kGammaShapeRows
};

// Fills rows[row * n + i] for shapes[i]. The derivatives are left alone unless asked for.
void gamma_shape_rows(const double* shapes, std::size_t n, bool derivatives, double* rows);

// log(Gamma(shape + by) / Gamma(shape)), which keeps its digits for a large shape.
double log_gamma_ratio(double shape, double by);

}  // namespace lps
