#include "measure/moments.h"

#include <algorithm>

#include "measure/shape.h"
#include "measure/variable.h"

namespace lps::measure {
namespace {

// Up to this order, no central moment of a gamma law overflows.
constexpr double kMostClosedOrder = 40.0;

// E[(X / c)^order] for c = exp(centre), where X is the variable plus exp(log_shift).
Integral scaled_moment(const Variable& variable, double order, double centre,
                       double log_shift = -infinity) {
  return expect(variable, 1, [=](double u, double log_mass, Term* out) {
    if (log_shift > -infinity) u = log_sum(u, log_shift);
    *out = {log_mass + order * (u - centre), 1.0};
  })[0];
}

Estimate mean_of(const Variable& variable) {
  const Integral scaled = scaled_moment(variable, 1.0, variable.centre);
  return {std::exp(variable.centre + scaled.log_size), scaled.error};
}

// log(1 + gap)
double log1p_of(const Integral& gap) {
  return gap.sign > 0.0 ? log1p_exp(gap.log_size) : log_complement(gap.log_size);
}

// log(mean) - centre, which keeps its digits when the law is narrow.
Estimate mean_offset(const Variable& variable) {
  const double centre = variable.centre;
  const Integral gap = expect(variable, 1, [=](double u, double log_mass, Term* out) {
    *out = relative_gap(u - centre);
    out->log_size += log_mass;
  })[0];
  return {log1p_of(gap), gap.error};
}

// E[(X - c)^order], or that of |X - c|, for log c = centre + offset.
Estimate moment_about(Variable variable, Estimate offset, double order, bool absolute) {
  const double centre = variable.centre;
  if (absolute) {
    variable.domain.knots.push_back(centre + offset.value);
    variable.domain.knots = tidy_knots(variable.domain.knots);
  }
  const bool signed_power = !absolute && std::fmod(order, 2.0) == 1.0;
  const Integral scaled = expect(variable, 1, [=](double u, double log_mass, Term* out) {
    const Term gap = relative_gap((u - centre) - offset.value);
    *out = {log_mass + order * (gap.log_size + std::log(std::abs(gap.factor))),
            signed_power && gap.factor < 0.0 ? -1.0 : 1.0};
  })[0];
  return {scaled.sign * std::exp(order * (centre + offset.value) + scaled.log_size),
          scaled.error + offset.error};
}

// The first `count` moments of X / median - 1.
std::vector<Integral> moments_about_median(const Variable& variable, double log_median,
                                           std::size_t count) {
  return expect(variable, count, [=](double u, double log_mass, Term* out) {
    const Term gap = relative_gap(u - log_median);
    Term power{log_mass, 1.0};
    for (std::size_t k = 0; k < count; ++k) {
      out[k] = power = {power.log_size + gap.log_size, power.factor * gap.factor};
    }
  });
}

}  // namespace

Estimate raw_moment(const Distribution& law, double order, double given) {
  if (order == 0.0) return {1.0};
  const Tails tails = law.tails();
  if (too_heavy(tails, order)) return {infinity};
  const bool conditional = given > 0.0;
  if (!conditional &&
      diverges_at_zero(tails.power + order, tails.log_power, tails.slack() * std::abs(order))) {
    return {infinity};
  }
  if (const auto sum = law.as_gamma_sum(); sum && !conditional) return {sum->moment(order)};
  const Variable variable = conditional ? excess_over(law, given) : variable_of(law);
  const double log_shift = conditional ? std::log(given) : -infinity;
  const double centre = std::max(variable.centre, log_shift);
  const Integral scaled = scaled_moment(variable, order, centre, log_shift);
  return {std::exp(order * centre + scaled.log_size), scaled.error};
}

Estimate central_moment(const Distribution& law, double order, double given) {
  if (order == 0.0) return {1.0};
  const Tails tails = law.tails();
  if (too_heavy(tails, 1.0) && std::fmod(order, 2.0) == 1.0) return {undefined};
  if (too_heavy(tails, order)) return {infinity};
  if (order == 1.0) return {0.0};
  const auto sum = law.as_gamma_sum();
  if (sum && sum->power == 1.0 && !(given > 0.0) && order <= kMostClosedOrder) {
    const double root = std::exp(-0.5 * order * sum->log_beta);
    return {sum->central_moment(static_cast<int>(order)) * root * root};
  }
  const Variable variable = given > 0.0 ? excess_over(law, given) : variable_of(law);
  return moment_about(variable, mean_offset(variable), order, false);
}

// The mean lies within one sd of the median, so moving the moments from one to the other costs
// at most a bit or two, however narrow the law.
std::array<Estimate, 7> describe(const Distribution& law) {
  const Variable variable = variable_of(law);
  const double log_median = law.log_median();
  const Tails tails = law.tails();
  std::size_t finite = 0;
  while (finite < 4 && !too_heavy(tails, static_cast<double>(finite + 1))) ++finite;
  std::array<Estimate, 7> out{{{infinity}, {infinity}, {undefined}, {undefined}, {undefined}}};
  out[5] = {std::exp(log_median)};
  out[6] = {std::exp(log_mode(law, variable.domain.knots))};
  if (finite == 0) return out;
  if (const auto sum = law.as_gamma_sum(); sum && sum->power == 1.0) {
    const double variance = sum->central_moment(2);
    out[0] = {sum->moment(1.0)};
    out[1] = {std::sqrt(variance) * std::exp(-sum->log_beta)};
    out[2] = {std::sqrt(variance) / GammaSum{sum->parts, 1.0, 0.0, 1.0}.moment(1.0)};
    out[3] = {sum->central_moment(3) / variance / std::sqrt(variance)};
    out[4] = {sum->central_moment(4) / variance / variance};
    return out;
  }
  const std::vector<Integral> m = moments_about_median(variable, log_median, finite);
  const double offset = log1p_of(m[0]);
  out[0] = {std::exp(log_median + offset), m[0].error};
  out[2] = {infinity};
  if (finite == 1) return out;
  const double log_unit = 0.5 * m[1].log_size;
  const auto in_units = [&](std::size_t k) {
    if (k > finite) return infinity;
    return m[k - 1].sign * std::exp(m[k - 1].log_size - static_cast<double>(k) * log_unit);
  };
  const double a = in_units(1);
  const double variance = 1.0 - a * a;
  const double log_spread = log_unit + 0.5 * std::log(variance);
  const double third = in_units(3) - 3.0 * a + 2.0 * a * a * a;
  double fourth = in_units(4);
  if (fourth < infinity) fourth += a * (3.0 * a * (2.0 - a * a) - 4.0 * in_units(3));
  double error = 0.0;
  for (const Integral& moment : m) error = std::max(error, moment.error);
  out[1] = {std::exp(log_median + log_spread), error};
  out[2] = {std::exp(log_spread - offset), error};
  out[3] = {third / (variance * std::sqrt(variance)), error};
  out[4] = {fourth / (variance * variance), error};
  return out;
}

Estimate mean_residual_life(const Distribution& law, double t) {
  const Tails tails = law.tails();
  if (too_heavy(tails, 1.0)) return {infinity};
  if (t == infinity) return {1.0 / tails.pole};
  if (t > 0.0) {
    const Variable excess = excess_over(law, t);
    // No knots means an infinite hazard.
    return excess.domain.knots.empty() ? Estimate{0.0} : mean_of(excess);
  }
  const Estimate mean = raw_moment(law, 1.0, 0.0);
  return {mean.value - t, mean.error};
}

Estimate mean_deviation(const Distribution& law, bool about_median) {
  if (too_heavy(law.tails(), 1.0)) return {infinity};
  const Variable variable = variable_of(law);
  const Estimate offset =
      about_median ? Estimate{law.log_median() - variable.centre} : mean_offset(variable);
  return moment_about(variable, offset, 1.0, true);
}

// E[X | X < quantile] / E[X]
Estimate bonferroni(const Distribution& law, double p) {
  if (p == 1.0) return {1.0};
  if (too_heavy(law.tails(), 1.0)) return {0.0};
  Variable variable = variable_of(law);
  const double centre = variable.centre;
  const Integral whole = scaled_moment(variable, 1.0, centre);
  const double end = law.log_quantile({std::log(p)}, true)[0];
  if (p == 0.0) return {std::exp(end - centre - whole.log_size), whole.error};
  variable.domain.upper = end;
  const Integral part = scaled_moment(variable, 1.0, centre);
  return {std::min(1.0, std::exp(part.log_size - whole.log_size)), part.error + whole.error};
}

}  // namespace lps::measure
