#include <algorithm>

#include "measure/integrals.h"
#include "measure/variable.h"

namespace lps::measure {
namespace {

// At the pole the integrand is a power of x far out, and converges if that is below -1.
bool converges_at_pole(const Distribution& law, double pole) {
  const double far = 300.0 - std::log(pole);
  const Values tilted = law.tilted_survival({far, far + 1.0});
  return tilted[1] - tilted[0] < -1.0 - 1e-9;
}

// Close to the pole, t x and the log density cancel, so the law removes pole * x from both.
Integral near_pole(const Distribution& law, double distance) {
  const auto fill = [&](const Values& points, Term* out) {
    const std::vector<LogLaw> values = law.at(points);
    const Values tilted = law.tilted_survival(points);
    for (std::size_t i = 0; i < points.size(); ++i) {
      if (values[i].pdf == -infinity) continue;
      const double decay = std::exp(points[i] + std::log(distance));
      out[i] = {values[i].hazard + tilted[i] - decay + points[i], 1.0};
    }
  };
  return integrate({1, fill}, variable_of(law).domain)[0];
}

Integral away_from_pole(const Distribution& law, double t) {
  const double log_t = std::log(std::abs(t));
  return expect(variable_of(law), 1, [=](double u, double log_mass, Term* out) {
    *out = {log_mass + std::copysign(std::exp(log_t + u), t), 1.0};
  })[0];
}

}  // namespace

Estimate mgf(const Distribution& law, double t) {
  if (t == 0.0) return {1.0};
  if (std::isinf(t)) return {std::exp(t)};
  const Tails tails = law.tails();
  double distance = (tails.pole - t) + tails.pole_rest;
  if (t >= tails.pole || (!tails.exact && t >= tails.pole * (1.0 - tails.slack()))) {
    if (t > tails.pole || !tails.exact || !converges_at_pole(law, t)) return {infinity};
    distance = 0.0;
  }
  const auto sum = law.as_gamma_sum();
  if (sum && sum->power == 1.0 && std::isnormal(t / sum->beta)) return {sum->mgf(t)};
  if (t <= 0.9 * tails.pole) {
    const Integral result = away_from_pole(law, t);
    return {result.value(), result.error};
  }
  const Integral result = near_pole(law, distance);
  const double rounding = epsilon * tails.pole * std::min(1.0 / distance, law.settled());
  return {result.value(), result.error + rounding};
}

}  // namespace lps::measure
