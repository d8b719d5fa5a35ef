// A coefficient as a quantity.
#pragma once

#include "interval/quantity.h"

namespace lps {

// A scale on which a coefficient's profile is smooth, and any boundary is at a finite position.
class CoefficientScale {
 public:
  // `top` has the working parameters of the fit.
  CoefficientScale(const Coordinates& box, const Vector& top, Axis axis);

  [[nodiscard]] double position(double working) const;
  [[nodiscard]] double working(double position) const;
  // The end of the coefficient's range, as a position.
  [[nodiscard]] double end(double sign) const { return sign < 0.0 ? least_ : most_; }

 private:
  bool stretched_ = false;  // by asinh
  double side_ = 0.0;       // 1 beside a boundary at -Inf, and -1 beside one at Inf
  double knee_ = 0.0;       // the scale is linear in the parameter from that boundary to about here
  CureLink link_ = CureLink::logit;  // of a cured share
  double least_, most_;
};

// Its value is the position on that scale.
Quantity coefficient_quantity(const CoefficientScale& scale, const Model& model, Axis axis);

// The coordinate of a custom law's parameter that is a little inside its bound.
double near_bound(const Chart& chart, Axis axis, bool above);

}  // namespace lps
