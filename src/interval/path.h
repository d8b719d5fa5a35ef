// Follows the profile of a quantity, by the method of quadratic penalties.
//
// The maximum of (objective - weight * (quantity - target)^2 / 2) lies on that profile exactly, and
// the penalty's slope there is the profile's. So the quantity needs no inverse, and the profile
// need not be concave.
#pragma once

#include "interval/quantity.h"
#include "math/target.h"

namespace lps {

struct QuadraticPenalty {
  double target, weight;

  [[nodiscard]] double at(double quantity) const {
    return 0.5 * weight * (target - quantity) * (target - quantity);
  }
};

// Its quantity has the path's sign.
struct ProfilePoint {
  Vector at;
  double quantity;
  double height;       // of the objective
  double slope = 0.0;  // how fast that falls; 0 if not known
};

struct PathEnd {
  double quantity;  // infinite if the profile levels off above the cut-off
  ProfilePoint last;
  QuadraticPenalty penalty;  // whose maximum `last` is
  bool fell = true;          // if not, the quantity could go no further
};

inline PathEnd no_end() { return {-kInfinity, {{}, -kInfinity, -kInfinity}, {}}; }

class ProfilePath {
 public:
  // `sign` is 1 to raise the quantity and -1 to lower it. The cut-off is `drop` below `top`.
  ProfilePath(const Joint& joint, double sign, double top, double drop)
      : joint_(joint), sign_(sign), top_(top), drop_(drop) {}

  // `origin` is the signed quantity at the top. The first stride is the quantity's standard
  // error, or `least_unit` if that is more.
  PathEnd to_cutoff(const Vector& start, double origin, double least_unit = 0.0);

  // The profile at one value of the signed quantity; its height is -Inf if that is out of reach.
  // Any point there above the height `enough` will do.
  ProfilePoint to_value(const Vector& start, double value, double enough);

  ProfilePoint maximum(const Vector& start, const QuadraticPenalty& penalty);

  // Whether the region's edge along these axes, and not the data, holds the profile down there.
  bool is_held_back(const ProfilePoint& point, const Axes& axes);

 private:
  class Penalised;

  struct Evaluation {
    Point objective;
    Joint::Expansion quantity;
  };
  const Evaluation& evaluate(const Vector& at);
  [[nodiscard]] double root_of(const ProfilePoint& point) const;
  double error_at(const Vector& at);

  const Joint& joint_;
  double sign_, top_, drop_;
  Evaluation last_;  // a climb mostly starts where the one before has ended
  bool unbounded_ = false;
};

// The quantity's standard error among these axes, as if no direction were looser than 2.
double rough_error(const Point& objective, const Vector& gradient, const Axes& axes);

}  // namespace lps
