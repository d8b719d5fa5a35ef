// Follows the profile of a quantity outwards, to where the objective has fallen by a given drop.
//
// The top of (objective - stiffness * (quantity - anchor)^2 / 2) lies on that profile exactly, and
// the spring's pull there is the profile's slope. So the quantity needs no inverse, and the profile
// need not be concave.
#pragma once

#include "estimate/quantity.h"

namespace lps {

struct Spring {
  double anchor, stiffness;
};

// A point of the profile. Quantities are signed so that the walk raises them.
struct Foothold {
  Vector at;
  double quantity;
  double height;       // of the objective
  double slope = 0.0;  // how fast that falls; 0 if not known
};

class Walk {
 public:
  // `sign` is 1 for the upper limit and -1 for the lower.
  Walk(const Joint& joint, double sign, double top, double drop)
      : joint_(joint), sign_(sign), top_(top), drop_(drop) {}

  struct End {
    double quantity;  // signed; infinite if the profile never falls so far
    Foothold last;
    Spring spring;  // which holds `last`
  };

  // `origin` is the signed quantity at the top.
  End from(const Vector& start, double origin);

  // Where the spring leads from a start.
  Foothold pulled(const Vector& start, const Spring& spring);

 private:
  class Pulled;

  struct Visit {
    Point objective;
    Joint::Shape quantity;
  };
  const Visit& visit(const Vector& at);
  [[nodiscard]] double depth_of(const Foothold& foothold) const;

  const Joint& joint_;
  double sign_, top_, drop_;
  Visit last_;  // a climb mostly starts where the one before has ended
  bool unbounded_ = false;
};

// The quantity's standard error among these axes, as if no direction were looser than 2.
double rough_error(const Point& objective, const Vector& gradient, const Axes& axes);

}  // namespace lps
