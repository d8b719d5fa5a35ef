#include "interval/coefficient.h"

#include <cmath>

#include "estimate/custom_law.h"
#include "math/target.h"

namespace lps {
namespace {

double softplus(double x) { return std::max(x, 0.0) + std::log1p(std::exp(-std::abs(x))); }

}  // namespace

double near_bound(const Chart& chart, Axis axis, bool above) {
  const Model& model = chart.model();
  const double usual = axis < model.parameters ? model.custom->axes[axis].start : 0.0;
  return std::clamp(usual + (above ? 4.0 : -4.0), chart.lower()[axis], chart.upper()[axis]);
}

CoefficientScale::CoefficientScale(const Coordinates& box, const Vector& top, Axis axis)
    : least_(-kInfinity), most_(kInfinity) {
  const Model& model = box.model();
  const bool closed = box.chart().is_closed(axis, false);
  if ((axis >= model.first_effect() && !closed) || !contains(model.free, axis)) return;
  const bool is_cure = axis == model.cure_axis();
  if (is_cure && model.regression.cure == Cure::nonmixture) {
    stretched_ = true;
  } else if (box.is(axis, kLambda)) {
    stretched_ = model.choices.series_row().edge == 0.0;
    if (closed) least_ = 0.0;
  } else if (closed && (box.is_exact() || axis >= model.parameters)) {
    side_ = 1.0;
    if (is_cure) {
      link_ = model.regression.cure_link;
    } else {
      // Where the search's own coordinate, log(1 + z), has z = 1.
      Vector at = box.from_working(top);
      at[axis] = kLog2;
      knee_ = box.to_working(at)[axis];
    }
  } else if (!box.is_exact() && std::isinf(top[axis])) {
    side_ = top[axis] < 0.0 ? 1.0 : -1.0;
    knee_ = near_bound(box.chart(), axis, side_ < 0.0);
  }
  if (side_ != 0.0) (side_ > 0.0 ? least_ : most_) = 0.0;
}

double CoefficientScale::position(double working) const {
  if (side_ == 0.0) return stretched_ ? std::asinh(working) : working;
  const double x = side_ * (cure_logit(link_, working) - knee_);
  return side_ * softplus(x);
}

double CoefficientScale::working(double position) const {
  if (side_ == 0.0) return stretched_ ? std::sinh(position) : position;
  const double x = std::max(side_ * position, 0.0);
  const double logit = knee_ + side_ * (x + std::log(-std::expm1(-x)));
  return link_ == CureLink::logit ? logit : std::log(softplus(-logit));
}

Quantity coefficient_quantity(const CoefficientScale& scale, const Model& model, Axis axis) {
  // A parameter is the one at zero covariates.
  const Axis effects = model.held.size() - model.first_effect();
  const Dependence dependence =
      axis < model.first_effect() ? Dependence{Vector::Zero(effects), {}} : Dependence{{}, {axis}};
  const auto value = [scale, axis](const std::vector<Setting>& settings) {
    return scale.position(settings[0].working[axis]);
  };
  return {value, {dependence}, axis};
}

}  // namespace lps
