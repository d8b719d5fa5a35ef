#include "measure/distribution.h"

#include <algorithm>

namespace lps::measure {

Values Distribution::log_pdf(const Values& log_x) const {
  const std::vector<LogLaw> points = at(log_x);
  Values out(points.size());
  std::transform(points.begin(), points.end(), out.begin(), [](const LogLaw& p) { return p.pdf; });
  return out;
}

Values Distribution::tilted_survival(const Values& log_x) const {
  const std::vector<LogLaw> points = at(log_x);
  const double pole = tails().pole;
  Values out(points.size());
  for (std::size_t i = 0; i < out.size(); ++i) {
    out[i] = points[i].survival + pole * std::exp(log_x[i]);
  }
  return out;
}

Values Distribution::log_quantile_at(const std::vector<LogLaw>& targets) const {
  Values out(targets.size());
  for (const bool lower : {true, false}) {
    Values log_p;
    for (const LogLaw& one : targets) {
      if ((one.cdf < one.survival) == lower) log_p.push_back(lower ? one.cdf : one.survival);
    }
    const Values found = log_quantile(log_p, lower);
    for (std::size_t i = 0, next = 0; i < out.size(); ++i) {
      if ((targets[i].cdf < targets[i].survival) == lower) out[i] = found[next++];
    }
  }
  return out;
}

LogLaw Distribution::at_zero(double deep_log_x) const {
  // Deep enough for x^alpha to vanish when alpha is 0.01.
  constexpr double shallowest = -5000.0;
  const Tails orders = tails();
  double pdf = -infinity;
  if (unbounded_at_zero(orders)) {
    pdf = infinity;
  } else if (orders.power <= 1.0 + orders.slack() && orders.log_power == 0.0) {
    pdf = log_pdf({std::isfinite(deep_log_x) ? std::min(deep_log_x, shallowest) : shallowest})[0];
  }
  return {pdf, -infinity, 0.0, pdf};
}

bool unbounded_at_zero(const Tails& tails) {
  if (std::abs(tails.power - 1.0) <= tails.slack()) return tails.log_power > 0.0;
  return tails.power < 1.0;
}

Values tidy_knots(Values knots) {
  const auto unusable = [](double knot) { return !std::isfinite(knot); };
  knots.erase(std::remove_if(knots.begin(), knots.end(), unusable), knots.end());
  std::sort(knots.begin(), knots.end());
  knots.erase(std::unique(knots.begin(), knots.end()), knots.end());
  return knots;
}

Values bulk_knots(const Distribution& law) {
  Values log_p = knot_levels();
  for (double& level : log_p) level = -level;
  if (!law.tails().cured) return tidy_knots(law.log_quantile(log_p, false));
  const double log_share = law.log_finite_share();
  for (double& level : log_p) level = log_share + log_complement(level);
  return tidy_knots(law.log_quantile(log_p, true));
}

}  // namespace lps::measure
