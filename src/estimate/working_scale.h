// From a coefficient's working form to its value, for any coefficient of any model.
#pragma once

#include <algorithm>
#include <cmath>

namespace lps {

// A coefficient x, as coef() shows it, and the logarithm of its absolute slope in the working form.
struct Natural {
  double x, log_slope;
};

// The working form is a logit between two bounds, or the logarithm of the distance from one. With
// none it is x itself, or asinh(x / unit). A cure may instead have log(-log x).
struct WorkingScale {
  double lower, upper, unit;
  bool loglog;

  [[nodiscard]] Natural operator()(double w) const {
    if (loglog) return {std::exp(-std::exp(w)), w - std::exp(w)};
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

  // log(x) and log(1 - x). Both keep their digits where x has rounded to a bound.
  [[nodiscard]] double log_of(double w, double x) const {
    if (loglog) return -std::exp(w);
    if (lower != 0.0) return std::log(x);
    return std::isfinite(upper) ? std::log(upper) - softplus(-w) : w;
  }
  [[nodiscard]] double log_of_rest(double w, double x) const {
    if (loglog) return w < -40.0 ? w : std::log(-std::expm1(-std::exp(w)));
    if (upper != 1.0) return std::log1p(-x);
    return std::isfinite(lower) ? std::log1p(-lower) - softplus(w) : -w;
  }

 private:
  static double softplus(double x) { return std::max(x, 0.0) + std::log1p(std::exp(-std::abs(x))); }
};

}  // namespace lps
