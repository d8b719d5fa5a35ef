#include "interval/quasi_newton.h"

#include <cmath>

#include "estimate/curvature.h"

namespace lps {
namespace {

constexpr int kMostQuasiSteps = 12;

// The covariance after some BFGS updates, which are applied by two loops and never formed.
class UpdatedCovariance {
 public:
  explicit UpdatedCovariance(const Matrix& first) : first_(first) {}

  // `fall` is that of the gradient over the step. It is false where that is not concave.
  bool update(Vector step, Vector fall) {
    const double bend = step.dot(fall);
    updates_.push_back({std::move(step), std::move(fall), bend});
    return bend > 0.0;
  }

  [[nodiscard]] Vector times(Vector x) const {
    std::vector<double> shares(updates_.size());
    for (std::size_t k = updates_.size(); k-- > 0;) {
      shares[k] = updates_[k].step.dot(x) / updates_[k].bend;
      x -= shares[k] * updates_[k].fall;
    }
    Vector y(x.size());
    for (Axis j = 0; j < x.size(); ++j) y[j] = dot(&first_(0, j), x.data(), x.size());
    for (std::size_t k = 0; k < updates_.size(); ++k)
      y += (shares[k] - updates_[k].fall.dot(y) / updates_[k].bend) * updates_[k].step;
    return y;
  }

 private:
  struct Update {
    Vector step, fall;
    double bend;
  };
  const Matrix& first_;
  std::vector<Update> updates_;
};

}  // namespace

PathEnd quasi_newton_limit(const Joint& joint, const Point& top, const Matrix& covariance,
                           double sign, double drop) {
  UpdatedCovariance inverse(covariance);
  Point here{top.at, top.value, zeros(top.at.size()), {}};
  Point quantity = joint.expansion(top.at, false).point;
  for (int steps = 0; steps < kMostQuasiSteps; ++steps) {
    // The quadratic model's profile runs from its top, at `uphill`, along `outwards`.
    const Vector uphill = inverse.times(here.gradient);
    const Vector outwards = inverse.times(sign * quantity.gradient);
    const double variance = sign * quantity.gradient.dot(outwards);
    const double room = here.value + 0.5 * here.gradient.dot(uphill) - (top.value - drop);
    const double slope = std::sqrt(2.0 * room / variance);
    const Vector step = uphill + slope * outwards;
    const Vector next = here.at + step;
    const auto is_inside = [&](Axis axis) {
      return next[axis] > joint.lower()[axis] && next[axis] < joint.upper()[axis];
    };
    if (!std::all_of(joint.free().begin(), joint.free().end(), is_inside)) break;
    const Vector residual = here.gradient + sign * slope * quantity.gradient;
    // The limit's error is a small share of the squared length of the step that is not taken.
    if (residual.dot(step) < 1e-5 * drop) {
      const double limit = sign * (quantity.value + quantity.gradient.dot(step));
      const double weight = 16.0 / variance;
      return PathEnd{
          limit, {next, limit, top.value - drop, slope}, {limit + slope / weight, weight}};
    }
    here = joint.objective_slope(next);
    quantity = joint.expansion(next, false).point;
    if (!inverse.update(step, residual - here.gradient - sign * slope * quantity.gradient)) break;
  }
  return no_end();
}

}  // namespace lps
