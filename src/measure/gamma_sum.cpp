#include "measure/gamma_sum.h"

#include <cmath>
#include <utility>

#include "math/gamma_shape.h"

namespace lps::measure {

double GammaSum::moment(double order) const {
  const double of_t = order / power;
  double sum = 0.0;
  for (const GammaPart& part : parts) {
    sum += std::exp(part.log_weight + log_gamma_ratio(part.shape, of_t) - of_t * log_beta);
  }
  return sum;
}

// About any c, a gamma law of shape s has M[n + 1] = (n + s - c) M[n] + n c M[n - 1].
double GammaSum::central_moment(int order) const {
  const double first = parts.front().shape;
  double excess = 0.0;  // of the mean over the first shape
  for (const GammaPart& part : parts) excess += std::exp(part.log_weight) * (part.shape - first);
  double sum = 0.0;
  for (const GammaPart& part : parts) {
    const double gap = (part.shape - first) - excess;
    double previous = 0.0;
    double moment = std::exp(part.log_weight);
    for (int n = 0; n < order; ++n) {
      previous = std::exchange(moment, (n + gap) * moment + n * (first + excess) * previous);
    }
    sum += moment;
  }
  return sum;
}

double GammaSum::mgf(double t) const {
  // log(1 - t / beta); near the pole the difference is exact.
  const double log_rest = t > 0.5 * beta ? std::log((beta - t) / beta) : std::log1p(-t / beta);
  double sum = 0.0;
  for (const GammaPart& part : parts) sum += std::exp(part.log_weight - part.shape * log_rest);
  return sum;
}

}  // namespace lps::measure
