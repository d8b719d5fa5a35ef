#include "measure/integrals.h"

#include <algorithm>

#include "measure/moments.h"
#include "measure/rules.h"
#include "measure/variable.h"

namespace lps::measure {

Estimate restricted_mean(const Distribution& law, double t) {
  if (t == 0.0) return {0.0};
  if (t == infinity) return raw_moment(law, 1.0, 0.0);
  const auto fill = [&](const Values& points, Term* out) {
    const std::vector<LogLaw> values = law.at(points);
    for (std::size_t i = 0; i < points.size(); ++i) out[i] = {values[i].survival + points[i], 1.0};
  };
  const Integral area = integrate({1, fill}, {bulk_knots(law), std::log(t)})[0];
  return {std::min(area.value(), t), area.error};
}

// The integral of F S over that of S: no subtraction, so a narrow law keeps its digits.
Estimate gini(const Distribution& law) {
  if (too_heavy(law.tails(), 1.0)) return {1.0};
  const auto fill = [&](const Values& points, Term* out) {
    const std::vector<LogLaw> values = law.at(points);
    for (std::size_t i = 0; i < points.size(); ++i) {
      out[2 * i] = {values[i].survival + points[i], 1.0};
      out[2 * i + 1] = {values[i].survival + values[i].cdf + points[i], 1.0};
    }
  };
  const Integral ratio = over_first(integrate({2, fill}, {bulk_knots(law)}))[0];
  return {std::min(ratio.value(), 1.0), ratio.error};
}

Estimate stress_strength(const Distribution& strength, const Distribution& stress) {
  const Variable load = variable_of(stress);
  const auto fill = [&](const Values& points, Term* out) {
    const Values log_mass = load.log_mass(points);
    const std::vector<LogLaw> values = strength.at(points);
    for (std::size_t i = 0; i < points.size(); ++i) {
      out[2 * i] = {log_mass[i], 1.0};
      out[2 * i + 1] = {log_mass[i] + values[i].survival, 1.0};
    }
  };
  Values knots = variable_of(strength).domain.knots;
  knots.insert(knots.end(), load.domain.knots.begin(), load.domain.knots.end());
  Integral ratio = over_first(integrate({2, fill}, {tidy_knots(knots)}))[0];
  ratio.log_size += load.log_share;
  return {std::min(ratio.value(), 1.0), ratio.error};
}

Nodes expectation_nodes(const Distribution& law, int level) {
  const Variable variable = variable_of(law);
  // The fourth root of the mass reaches four times as far into each tail.
  const auto fill = [&](const Values& points, Term* out) {
    for (const double log_mass : variable.log_mass(points)) {
      *out++ = {log_mass, 1.0};
      *out++ = {0.25 * log_mass, 1.0};
    }
  };
  const Values knots = adapted_knots({2, fill}, variable.domain);
  const int pieces = 1 << level;
  Nodes nodes;
  for (std::size_t i = 1; i < knots.size(); ++i) {
    const double half = 0.5 * (knots[i] - knots[i - 1]) / pieces;
    for (int piece = 0; piece < pieces; ++piece) {
      for (std::size_t j = 0; j < kronrod_size; ++j) {
        nodes.log_x.push_back(knots[i - 1] + half * (2 * piece + 1 + rules().nodes[j]));
        nodes.weights.push_back(half * rules().kronrod[j]);
      }
    }
  }
  const Values log_mass = variable.log_mass(nodes.log_x);
  for (std::size_t i = 0; i < log_mass.size(); ++i) nodes.weights[i] *= std::exp(log_mass[i]);
  return nodes;
}

}  // namespace lps::measure
