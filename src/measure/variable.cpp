#include "measure/variable.h"

#include <utility>

#include "measure/rules.h"

namespace lps::measure {
namespace {

// Beyond this cumulative hazard, a difference of two log survivals starts to lose digits.
constexpr double far_out = 100.0;

// The integral of the hazard from x = exp(start) to x + exp(log_y), by Gauss's rule in log x.
Values integrated_hazard(const Distribution& law, double start, const Values& log_y) {
  const Rules& rule = rules();
  Values points;
  for (const double v : log_y) {
    const double width = log1p_exp(v - start);
    for (std::size_t j = 1; j < kronrod_size; j += 2) {
      points.push_back(start + 0.5 * width * (1.0 + rule.nodes[j]));
    }
  }
  const std::vector<LogLaw> values = law.at(points);
  Values out(log_y.size(), 0.0);
  for (std::size_t i = 0, next = 0; i < out.size(); ++i) {
    const double ratio = log_y[i] - start;
    const double log_span = ratio < -40.0 ? log_y[i] : start + std::log(log1p_exp(ratio));
    for (std::size_t j = 1; j < kronrod_size; j += 2, ++next) {
      const double log_term = values[next].hazard + log_span + (points[next] - start);
      out[i] += 0.5 * rule.gauss[j] * std::exp(log_term);
    }
  }
  return out;
}

// Far out, the log survival's fall comes from integrating the hazard. That fixed rule is trusted
// wherever the plain difference, with its known rounding error, does not contradict it.
Values excess_log_mass(const Distribution& law, double start, double log_survival,
                       const Values& log_y) {
  Values log_x(log_y.size());
  for (std::size_t i = 0; i < log_x.size(); ++i) {
    log_x[i] = log_sum(start, log_y[i]);
  }
  if (log_survival > -far_out) {
    Values out = law.log_pdf(log_x);
    for (std::size_t i = 0; i < out.size(); ++i) out[i] += log_y[i] - log_survival;
    return out;
  }
  const std::vector<LogLaw> values = law.at(log_x);
  Values out = integrated_hazard(law, start, log_y);
  for (std::size_t i = 0; i < out.size(); ++i) {
    const double cumulative = -values[i].survival;
    const double difference = cumulative + log_survival;
    const double steepness = std::exp(values[i].hazard + log_x[i]);
    const double noise =
        8.0 * epsilon * (cumulative * std::log(cumulative) + (1 + std::abs(log_x[i])) * steepness);
    const double fall = std::abs(out[i] - difference) > noise ? difference : out[i];
    out[i] = fall < infinity ? values[i].hazard - fall + log_y[i] : -infinity;
  }
  return out;
}

Values excess_knots(const Distribution& law, double start, const LogLaw& there) {
  const Values& falls = knot_levels();
  Values knots;
  if (there.survival > -far_out) {
    for (const double fall : falls) knots.push_back(there.survival - fall);
    knots = law.log_quantile(knots, false);
    for (double& knot : knots) knot += log_complement(start - knot);
  } else {
    for (const double fall : falls) knots.push_back(std::log(fall) - there.hazard);
  }
  return tidy_knots(std::move(knots));
}

Variable make_variable(std::function<Values(const Values&)> log_mass, Values knots,
                       const Values& landmarks) {
  if (knots.empty()) return {std::move(log_mass), {}, undefined};
  const double centre = knots[(knots.size() - 1) / 2];
  for (const double landmark : landmarks) {
    if (landmark > knots.back() && landmark < infinity) knots.push_back(landmark);
  }
  return {std::move(log_mass), {std::move(knots)}, centre};
}

}  // namespace

Variable variable_of(const Distribution& law) {
  const auto log_mass = [&law](const Values& log_x) {
    Values out = law.log_pdf(log_x);
    for (std::size_t i = 0; i < out.size(); ++i) out[i] += log_x[i];
    return out;
  };
  Variable variable = make_variable(log_mass, bulk_knots(law), law.landmarks());
  variable.log_share = law.log_finite_share();
  return variable;
}

Variable excess_over(const Distribution& law, double given) {
  const double start = std::log(given);
  const LogLaw there = law.at({start})[0];
  const auto log_mass = [&law, start, there](const Values& log_y) {
    return excess_log_mass(law, start, there.survival, log_y);
  };
  Values landmarks = law.landmarks();
  for (double& landmark : landmarks) landmark += log_complement(start - landmark);
  if (!law.tails().cured)
    return make_variable(log_mass, excess_knots(law, start, there), landmarks);
  Variable variable = make_variable(log_mass, bulk_knots(law), landmarks);
  variable.log_share = log_complement(law.at({infinity})[0].survival - there.survival);
  return variable;
}

std::vector<Integral> over_first(std::vector<Integral> integrals) {
  const Integral first = integrals.front();
  integrals.erase(integrals.begin());
  for (Integral& integral : integrals) {
    integral.log_size -= first.log_size;
    integral.error += first.error;
  }
  return integrals;
}

}  // namespace lps::measure
