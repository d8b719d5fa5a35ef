#include <algorithm>

#include "measure/integrals.h"
#include "measure/moments.h"
#include "measure/shape.h"
#include "measure/variable.h"

namespace lps::measure {
namespace {

// The log of the support's length.
double hartley_entropy(const Distribution& law) {
  const Values ends = law.log_quantile({-infinity, 0.0}, true);
  return ends[1] + log_complement(ends[0] - ends[1]);
}

}  // namespace

// With g the log density less its value at the median, the entropy needs log E[exp(s g)] / s for
// s = order - 1. Taken as log1p(E[expm1(s g)]) / s, it passes smoothly through s = 0.
Estimate entropy(const Distribution& law, double order) {
  if (order == 0.0) return {hartley_entropy(law)};
  const Tails tails = law.tails();
  // From this order on, a bounded density's entropy is its limit to within rounding.
  if (order == infinity || (order > 1e14 && !unbounded_at_zero(tails))) {
    return {unbounded_at_zero(tails) ? -infinity
                                     : -law.log_pdf({log_mode(law, bulk_knots(law))})[0]};
  }
  const double s = order - 1.0;
  const bool unbounded = tails.power < 1.0 - tails.slack();
  if (s > 0.0 && unbounded &&
      diverges_at_zero(order * tails.power - s, order * tails.log_power, order * tails.slack())) {
    return {-infinity};
  }
  if (s < 0.0 && too_heavy(tails, -s / order)) return {infinity};

  const Variable variable = variable_of(law);
  const double level = law.log_pdf({variable.centre})[0];
  const bool near_one = std::abs(s) < 0.5;
  const auto weigh = [=](double u, double log_mass, Term* out) {
    const double g = log_mass - u - level;
    out[0] = {order * g + level + u, 1.0};
    if (!near_one) return;
    out[1] = s == 0.0 ? Term{0.0, g} : relative_gap(s * g);
    out[1].log_size += log_mass;
  };
  const std::vector<Integral> means = expect(variable, near_one ? 2 : 1, weigh);
  if (s == 0.0) return {-level - means[1].value(), means[1].error};
  if (near_one && means[1].log_size < log_half) {
    return {-level - std::log1p(means[1].value()) / s, means[1].error};
  }
  const double value = -level - means[0].log_size / s;
  return {value, std::log1p(means[0].error) / (std::abs(s) * std::max(1.0, std::abs(value)))};
}

}  // namespace lps::measure
