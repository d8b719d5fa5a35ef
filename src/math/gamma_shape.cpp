#include "math/gamma_shape.h"

#include <boost/math/special_functions/digamma.hpp>
#include <boost/math/special_functions/gamma.hpp>
#include <boost/math/special_functions/trigamma.hpp>
#include <cmath>
#include <limits>

namespace lps {
namespace {

namespace policies = boost::math::policies;

// Runs on worker threads, which no exception may leave.
using Quiet = policies::policy<
    policies::domain_error<policies::ignore_error>, policies::pole_error<policies::ignore_error>,
    policies::overflow_error<policies::ignore_error>,
    policies::evaluation_error<policies::ignore_error>,
    policies::rounding_error<policies::ignore_error>, policies::promote_double<false>>;

void fill_column(double k, bool derivatives, double* column, std::size_t stride) {
  const Quiet quiet;
  const double log_factorial =
      k < 1.0 ? std::log1p(boost::math::tgamma1pm1(k, quiet)) : boost::math::lgamma(k + 1.0, quiet);
  // The direct form cancels for a large shape.
  const double peak = k * (k < 3.0 ? std::exp(k * std::log(k) - k - log_factorial)
                                   : boost::math::gamma_p_derivative(k, k, quiet));
  column[kPeak * stride] = peak;
  column[kLogFactorial * stride] = log_factorial;
  if (!derivatives) return;
  const double digamma = boost::math::digamma(k + 1.0, quiet);
  const double trigamma = boost::math::trigamma(k + 1.0, quiet);
  // The first two derivatives of log(peak). For a large shape, Stirling's series does not cancel.
  const double r = 1.0 / k;
  const double s = r * r;
  const double slope =
      k < 200.0 ? std::log(k) - digamma + r : 0.5 * r + s * (1.0 / 12 - s * (1.0 / 120 - s / 252));
  const double bend =
      k < 200.0 ? r - trigamma - s : -s * (0.5 + r * (1.0 / 6 - s * (1.0 / 30 - s / 42)));
  column[kPeakSlope * stride] = peak * slope;
  column[kPeakCurvature * stride] = peak * (slope * slope + bend);
  column[kLogFactorialSlope * stride] = digamma;
  column[kLogFactorialCurvature * stride] = trigamma;
}

}  // namespace

void gamma_shape_rows(const double* shapes, std::size_t n, bool derivatives, double* rows) {
  for (std::size_t i = 0; i < n; ++i) {
    const bool repeated = i > 0 && shapes[i] == shapes[i - 1];
    if (!repeated && shapes[i] > 0.0 && std::isfinite(shapes[i])) {
      fill_column(shapes[i], derivatives, rows + i, n);
      continue;
    }
    for (std::size_t row = 0; row < kGammaShapeRows; ++row) {
      rows[row * n + i] =
          repeated ? rows[row * n + i - 1] : std::numeric_limits<double>::quiet_NaN();
    }
  }
}

double log_gamma_ratio(double shape, double by) {
  const Quiet quiet;
  const double inverse = boost::math::tgamma_delta_ratio(shape, by, quiet);
  if (std::isnormal(inverse)) return -std::log(inverse);
  return boost::math::lgamma(shape + by, quiet) - boost::math::lgamma(shape, quiet);
}

}  // namespace lps
