#include "sample/unknown.h"

namespace lps::sample {
namespace {

// A long-tailed coordinate runs on an asinh scale, which is linear up to about here.
constexpr double kLinearReach = 6.0;

double normal_part(const Prior& prior, double s) {
  const double deviation = std::isinf(prior.sd) ? 0.0 : (s - prior.mean) / prior.sd;
  return prior.constant - 0.5 * deviation * deviation;
}

}  // namespace

double Walls::operator()(double u, double& log_slope) const {
  const double under = std::isfinite(from) ? std::log1p(std::exp(-std::abs(u - from))) : 0.0;
  const double over = std::isfinite(to) ? std::log1p(std::exp(-std::abs(u - to))) : 0.0;
  const double inside = std::clamp(u, from, to);
  log_slope -= under + over + std::abs(u - inside);
  if (std::isfinite(to - from)) log_slope += std::log(-std::expm1(from - to));
  return inside + (under - over);
}

double Walls::inverse(double t) const {
  const double margin = std::min(0.02, (to - from) / 20.0);
  t = std::clamp(t, from + margin, to - margin);
  if (std::isinf(t)) return t;
  return t + std::log(-std::expm1(from - t)) - std::log(-std::expm1(t - to));
}

Placed Unknown::place(double coordinate, double anchored_by) const {
  const double log_reach = long_tailed ? std::log(std::cosh(coordinate / kLinearReach)) : 0.0;
  if (long_tailed) coordinate = kLinearReach * std::sinh(coordinate / kLinearReach);
  const double u = coordinate - anchored_by / width;
  double log_slope = 0.0;
  const double t = walls(u, log_slope);
  if (is_whole()) {
    // Each whole number owns the stretch of t that rounds to it.
    const double most = static_cast<double>(prior.log_masses.size());
    const double x = std::isnan(t) ? 1.0 : std::clamp(std::round(std::exp(t)), 1.0, most);
    const double stretch = std::log((x + 0.5) / (x - 0.5));
    return {std::log(x), x,
            log_slope + prior.log_masses[static_cast<std::size_t>(x) - 1] - std::log(stretch)};
  }
  const double w = stretched ? std::sinh(t) : width * t;
  if (stretched || width != 1.0) log_slope += std::log(stretched ? std::cosh(t) : width);
  const Natural natural = scale(w);
  const double x = natural.x;
  if (prior.of == Prior::Of::anchored)
    return {w, x, log_reach + log_slope + normal_part(prior, w + anchored_by)};
  log_slope += natural.log_slope;
  double log_prior = log_reach + log_slope - (prior.rate == 0.0 ? 0.0 : prior.rate * x);
  if (prior.rest_power != 0.0) log_prior += prior.rest_power * scale.log_of_rest(w, x);
  if (prior.power == 0.0) return {w, x, log_prior + normal_part(prior, x)};
  // So near the wall x equals its slope, and may have underflowed.
  const double log_x = wall_at_zero && u < walls.from - 30.0 ? log_slope : scale.log_of(w, x);
  const double s = prior.of == Prior::Of::logarithm ? log_x : x;
  return {w, x, log_prior + prior.power * log_x + normal_part(prior, s)};
}

double Unknown::coordinate_of(double working, double anchored_by) const {
  double y = walls.inverse(stretched ? std::asinh(working) : working / width) + anchored_by / width;
  // A sub-model, such as no cure, lies at infinity.
  if (std::isinf(y)) y = std::copysign(5.0, y);
  return long_tailed ? kLinearReach * std::asinh(y / kLinearReach) : y;
}

Slopes Unknown::slopes(double coordinate, double anchored_by, double by_working) const {
  const bool is_anchored = prior.of == Prior::Of::anchored;
  const auto prior_slope = [&](double s) { return (prior.mean - s) / (prior.sd * prior.sd); };
  if (is_anchored && !stretched && std::isinf(walls.from) && std::isinf(walls.to))
    return {width * (by_working + prior_slope(width * coordinate)), -by_working};
  // Elsewhere a central difference serves, since it costs no pass over the data.
  constexpr double step = 1e-5;
  const Placed ahead = place(coordinate + step, anchored_by);
  const Placed behind = place(coordinate - step, anchored_by);
  const double slope =
      (ahead.log_prior - behind.log_prior + by_working * (ahead.working - behind.working)) /
      (2.0 * step);
  if (is_anchored)
    return {slope,
            prior_slope(0.5 * (ahead.working + behind.working) + anchored_by) - slope / width};
  if (!long_tailed) return {slope, -slope / width};
  const double y = coordinate / kLinearReach;
  return {slope, (std::tanh(y) / kLinearReach - slope) / (width * std::cosh(y))};
}

}  // namespace lps::sample
