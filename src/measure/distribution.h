// What a measure needs of a distribution. Members, and the laws derived from them, meet it.
#pragma once

#include <cmath>
#include <limits>
#include <memory>
#include <optional>
#include <vector>

#include "kernel/log_law.h"
#include "measure/gamma_sum.h"

namespace lps::measure {

using Values = std::vector<double>;

inline constexpr double infinity = std::numeric_limits<double>::infinity();
inline constexpr double undefined = std::numeric_limits<double>::quiet_NaN();
inline constexpr double epsilon = std::numeric_limits<double>::epsilon();
inline constexpr double log_half = -0.6931471805599453;

// The orders of the two tails, which decide what diverges.
struct Tails {
  double power = 1.0;  // near 0, F(x) goes as x^power * (-log x)^log_power
  double log_power = 0.0;
  double index = infinity;  // far out, S(x) goes as x^-index * (log x)^log_index
  double log_index = 0.0;
  double pole = infinity;  // the hazard's limit, beyond which the mgf diverges
  double pole_rest = 0.0;  // what rounding took from `pole`
  bool cured = false;      // whether a share of the law lies at infinity; its index is then 0
  bool exact = true;       // false if the orders were read off a user's function

  // Orders this close, relatively, count as equal.
  double slack() const { return exact ? 4.0 * epsilon : 1e-9; }
};

// Points with weights on log F and log S, in a sum whose derivatives are wanted.
struct WeightedTails {
  Values log_x;
  Values cdf;
  Values survival;
};

class Distribution {
 public:
  virtual ~Distribution() = default;

  virtual std::vector<LogLaw> at(const Values& log_x) const = 0;
  virtual Values log_pdf(const Values& log_x) const;
  virtual Values log_quantile(const Values& log_p, bool lower_tail) const = 0;
  virtual Tails tails() const = 0;

  // Values of log x past a plateau in the upper tail, where an integrand may rise again.
  virtual Values landmarks() const = 0;

  // The log of the leading term of x * hazard(x) far out.
  virtual double far_slope(double log_x) const = 0;

  // log S(x) + pole * x, for a finite pole. The two terms cancel far out.
  virtual Values tilted_survival(const Values& log_x) const;

  // The x beyond which that loses no more digits.
  virtual double settled() const { return infinity; }

  // The law, if it is one whose moments have closed forms.
  virtual std::optional<GammaSum> as_gamma_sum() const { return std::nullopt; }

  // Restates sum(weights * log f) + `sum` for the member underneath, which keeps `weights`, so
  // that the first two derivatives in its parameters stay the same.
  virtual WeightedTails on_member(const Values& weights, WeightedTails sum) const = 0;

  // The log of the share that lies at finite times.
  double log_finite_share() const { return tails().cured ? at({infinity})[0].cdf : 0.0; }

  // The quantiles with these two tails, each from the smaller.
  Values log_quantile_at(const std::vector<LogLaw>& targets) const;

  double log_median() const { return log_quantile({log_half}, true)[0]; }

 protected:
  // The limit at 0, given a point deep in the lower tail.
  LogLaw at_zero(double deep_log_x) const;
};

using LawPointer = std::unique_ptr<const Distribution>;

// -log S at the knots, which span the bulk of a law's finite times. The third is the median.
inline const Values& knot_levels() {
  static const Values levels{0.001, 0.1, -log_half, 2.3, 7.0, 18.0};
  return levels;
}

// The knots as increasing values of log x.
Values bulk_knots(const Distribution& law);

// Sorted, without repeats or values that are not finite.
Values tidy_knots(Values knots);

// Whether the density grows without bound towards 0.
bool unbounded_at_zero(const Tails& tails);

// log(1 + exp(a))
inline double log1p_exp(double a) {
  return a > 0.0 ? a + std::log1p(std::exp(-a)) : std::log1p(std::exp(a));
}

// log(exp(a) + exp(b))
inline double log_sum(double a, double b) {
  return a > b ? a + log1p_exp(b - a) : b + log1p_exp(a - b);
}

// log(1 - exp(a))
inline double log_complement(double a) {
  return a > log_half ? std::log(-std::expm1(a)) : std::log1p(-std::exp(a));
}

}  // namespace lps::measure
