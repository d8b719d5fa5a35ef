// One coefficient: its prior, and the way from a number without bounds to its value.
#pragma once

#include <cmath>
#include <vector>

#include "estimate/model.h"

namespace lps::sample {

inline double softplus(double x) { return std::max(x, 0.0) + std::log1p(std::exp(-std::abs(x))); }

// A coefficient x, as coef() shows it, and the logarithm of its slope in the working form.
struct Natural {
  double x, log_slope;
};

// The working form is a logit between two bounds, or the logarithm of the distance from one. With
// none it is x itself, or asinh(x / unit).
struct Scale {
  double lower, upper, unit;

  [[nodiscard]] Natural operator()(double w) const {
    const bool above = std::isfinite(lower);
    const bool below = std::isfinite(upper);
    if (above && below) {
      const double width = upper - lower;
      return {lower + width / (1.0 + std::exp(-w)), std::log(width) - softplus(w) - softplus(-w)};
    }
    // A lambda keeps its digits near 0.
    if (above) return {lower == -1.0 ? std::expm1(w) : lower + std::exp(w), w};
    if (below) return {upper == 1.0 ? -std::expm1(-w) : upper - std::exp(-w), -w};
    if (unit == 0.0) return {w, 0.0};
    return {unit * std::sinh(w), std::log(unit * std::cosh(w))};
  }

  // Both keep their digits where x has rounded to a bound.
  [[nodiscard]] double log_of(double w, double x) const {
    if (lower != 0.0) return std::log(x);
    return std::isfinite(upper) ? std::log(upper) - softplus(-w) : w;
  }
  [[nodiscard]] double log_of_rest(double w, double x) const {
    if (upper != 1.0) return std::log1p(-x);
    return std::isfinite(lower) ? std::log1p(-lower) - softplus(w) : -w;
  }
};

// Every prior's log density is
//   constant + power log x + rest_power log(1 - x) - rate x - ((s - mean) / sd)^2 / 2,
// where s is x, log x, or the working form plus its anchor. In the last case it is a density of s.
struct Prior {
  enum class Of : std::uint8_t { value, logarithm, anchored };
  double constant, power, rest_power, rate, mean, sd;
  Of of;
  std::vector<double> log_masses;  // in its place, for a whole number from 1 up
};

// Bends the line into (from, to), and leaves it nearly as it is far inside.
struct Walls {
  double from, to;

  double operator()(double u, double& log_slope) const {
    const double under = std::isfinite(from) ? std::log1p(std::exp(-std::abs(u - from))) : 0.0;
    const double over = std::isfinite(to) ? std::log1p(std::exp(-std::abs(u - to))) : 0.0;
    const double inside = std::clamp(u, from, to);
    log_slope -= under + over + std::abs(u - inside);
    if (std::isfinite(to - from)) log_slope += std::log(-std::expm1(from - to));
    return inside + (under - over);
  }

  // A point on or beyond a wall is first moved inside.
  [[nodiscard]] double inverse(double t) const {
    const double margin = std::min(0.02, (to - from) / 20.0);
    t = std::clamp(t, from + margin, to - margin);
    if (std::isinf(t)) return t;
    return t + std::log(-std::expm1(from - t)) - std::log(-std::expm1(t - to));
  }
};

// The working form is width * t, or sinh(t) if it is `stretched`, where t lies between the walls.
struct Unknown {
  Axis axis;
  Scale scale;
  Prior prior;
  Walls walls;
  double width;
  bool stretched;
  bool wall_at_zero;  // whether x is 0 on the lower wall
  bool long_tailed;   // whether the prior spreads over hundreds of powers of ten
  Vector leans;       // an effect's anchor is the sum of these times the effects before it

  [[nodiscard]] bool is_whole() const { return !prior.log_masses.empty(); }

  // Sets the working form and x, and returns the prior's log density in u.
  double place(double u, double anchor, double& w, double& x) const {
    double log_slope = 0.0;
    const double t = walls(u, log_slope);
    if (is_whole()) {
      // Each whole number owns the stretch of t that rounds to it.
      x = std::clamp(std::round(std::exp(t)), 1.0, static_cast<double>(prior.log_masses.size()));
      w = std::log(x);
      const double stretch = std::log((x + 0.5) / (x - 0.5));
      return log_slope + prior.log_masses[static_cast<std::size_t>(x) - 1] - std::log(stretch);
    }
    w = stretched ? std::sinh(t) : width * t;
    if (stretched || width != 1.0) log_slope += std::log(stretched ? std::cosh(t) : width);
    const Natural natural = scale(w);
    x = natural.x;
    if (prior.of == Prior::Of::anchored) return log_slope + normal_part(w + anchor);
    log_slope += natural.log_slope;
    double log_density = log_slope - (prior.rate == 0.0 ? 0.0 : prior.rate * x);
    if (prior.rest_power != 0.0) log_density += prior.rest_power * scale.log_of_rest(w, x);
    if (prior.power == 0.0) return log_density + normal_part(x);
    // So near the wall x equals its slope, and may have underflowed.
    const double log_x = wall_at_zero && u < walls.from - 30.0 ? log_slope : scale.log_of(w, x);
    return log_density + prior.power * log_x +
           normal_part(prior.of == Prior::Of::logarithm ? log_x : x);
  }

  [[nodiscard]] double unbounded(double w) const {
    return walls.inverse(stretched ? std::asinh(w) : w / width);
  }

 private:
  [[nodiscard]] double normal_part(double s) const {
    const double deviation = std::isinf(prior.sd) ? 0.0 : (s - prior.mean) / prior.sd;
    return prior.constant - 0.5 * deviation * deviation;
  }
};

}  // namespace lps::sample
