// A user's increasing H(x), in logs. Where doubles cannot hold x or H(x), or H loses its digits,
// it is continued as a power of x, or far out as a power of log x.
#pragma once

#include <functional>

#include "measure/distribution.h"

namespace lps::measure {

struct UserTransform {
  using Function = std::function<Values(const Values&)>;
  Function value;
  Function derivative;
  Function inverse;  // may be empty
};

class TimeMap {
 public:
  // Throws std::domain_error unless H rises from 0 without bound.
  explicit TimeMap(UserTransform user);

  struct Point {
    double log_x;
    double log_value;
    double elasticity;  // d log H / d log x
  };

  std::vector<Point> at(const Values& log_x) const;
  Values inverse(const Values& log_value) const;

  // H goes as this power of x near 0. Infinite if it vanishes faster than any power.
  double power_at_zero() const {
    if (continued_below_) return low_.elasticity;
    return infinity;
  }

  // Whether H outgrows every power of x, or reaches infinity at a finite x.
  bool explodes() const { return above_ == Growth::explosive; }

  // Two values of log x, as far out as H can be trusted.
  Values far_points() const { return {halfway_, top_.log_x}; }

 private:
  enum class Growth { power, logarithmic, explosive };

  std::vector<Point> call_user(const Values& log_x) const;
  void choose_continuations(const std::vector<Point>& probes, std::size_t low, std::size_t top);
  Values solve(const Values& log_value) const;
  bool is_true_end(double log_x, bool last) const;

  UserTransform user_;
  Point low_{};
  Point top_{};
  double halfway_ = 0.0;
  bool continued_below_ = false;
  Growth above_ = Growth::explosive;
  Values probed_;  // log H at the probes, never decreasing
};

}  // namespace lps::measure
