#include "estimate/walk.h"

#include <cmath>

#include "estimate/curvature.h"
#include "math/target.h"

namespace lps {

class Walk::Pulled : public Surface {
 public:
  Pulled(Walk& walk, const Spring& spring) : walk_(walk), spring_(spring) {}

  Point operator()(Vector at, const Axes& /*moving*/) const override {
    const Visit& here = walk_.visit(at);
    const Point& quantity = here.quantity.point;
    const double stretch = spring_.anchor - walk_.sign_ * quantity.value;
    const double pull = walk_.sign_ * spring_.stiffness * stretch;
    Point point = here.objective;
    point.value -= 0.5 * spring_.stiffness * stretch * stretch;
    point.gradient += pull * quantity.gradient;
    point.hessian +=
        pull * quantity.hessian -
        spring_.stiffness * quantity.gradient.lazyProduct(quantity.gradient.transpose());
    for (const Axis axis : here.quantity.walled) point.gradient[axis] = -1.0;
    if (!std::isfinite(point.value + point.gradient.sum() + point.hessian.sum()))
      point.value = -kInfinity;
    return point;
  }

  [[nodiscard]] const Vector& lower() const override { return walk_.joint_.lower(); }
  [[nodiscard]] const Vector& upper() const override { return walk_.joint_.upper(); }
  [[nodiscard]] double noise() const override { return walk_.joint_.noise(); }

 private:
  Walk& walk_;
  Spring spring_;
};

double rough_error(const Point& objective, const Vector& gradient, const Axes& axes) {
  Matrix hessian = objective.hessian;
  for (int attempt = 0; attempt < 26; ++attempt) {
    hessian.diagonal().array() -= std::ldexp(0.25, 4 * attempt);
    const Cholesky concave(hessian, axes);
    if (concave.holds()) return std::sqrt(gradient.dot(concave.solve(gradient)));
  }
  return 0.0;
}

const Walk::Visit& Walk::visit(const Vector& at) {
  if (at.size() == last_.objective.at.size() && at == last_.objective.at) return last_;
  last_ = {joint_.objective(at), joint_.shape(at)};
  unbounded_ |= sign_ * last_.quantity.beyond > 0.0 && last_.objective.value >= top_ - drop_;
  return last_;
}

// In standard errors, in which a profile is nearly straight.
double Walk::depth_of(const Foothold& foothold) const {
  return std::sqrt(2.0 * std::max(top_ - foothold.height, 0.0));
}

Foothold Walk::pulled(const Vector& start, const Spring& spring) {
  const Pulled surface(*this, spring);
  const Axes& axes = joint_.free();
  const Point top =
      climb(surface, surface(start, axes), axes, axes, {10.0 * surface.noise(), 100, 1e-4}).point;
  const Visit& there = visit(top.at);
  const double quantity = sign_ * there.quantity.point.value;
  return {top.at, quantity, there.objective.value, spring.stiffness * (spring.anchor - quantity)};
}

Walk::End Walk::from(const Vector& start, double origin) {
  const Visit& first = visit(start);
  Foothold here{start, sign_ * first.quantity.point.value, first.objective.value};
  double unit = rough_error(first.objective, first.quantity.point.gradient, joint_.free());
  // A quantity that is level here may still change further off.
  if (!(unit > 0.0)) unit = 1e-6 * (1.0 + std::abs(here.quantity));
  const double goal = std::sqrt(2.0 * drop_);
  Foothold inner{start, depth_of(here) <= goal ? here.quantity : -kInfinity, here.height};
  double outer = kInfinity;
  Spring spring{here.quantity, 1.0 / (unit * unit)};
  for (int round = 0, stalls = 0; round < 60 && stalls < 3 && !unbounded_; ++round) {
    const double depth = depth_of(here);
    const double reach = std::max(std::abs(here.quantity - origin), unit);
    if (std::abs(depth - goal) < 1e-4 && here.slope > 0.0) {
      return {here.quantity + (here.height - top_ + drop_) / here.slope, here, spring};
    }
    if (outer - inner.quantity < 1e-8 * reach) break;
    if (depth < goal && reach > 30.0 * unit &&
        (std::abs(here.slope) * reach < 1e-6 || reach > 1e15 * unit)) {
      unbounded_ = true;
      break;
    }

    // Newton's step in the depth, kept inside what is known.
    const bool sloping = here.slope > 0.0 && depth > 1e-3;
    double error = kInfinity;
    if (sloping || round == 0) error = sloping ? depth / here.slope : unit;
    double target = here.quantity + std::min((goal - depth) * error, 2.0 * reach);
    if (!(target < outer && target > inner.quantity)) {
      target = std::isfinite(outer + inner.quantity)
                   ? 0.5 * (outer + inner.quantity)
                   : here.quantity + std::copysign(reach, goal - depth);
    }
    const double scale = std::min({error, reach, outer - inner.quantity}) / (1 << (2 * stalls));
    const double stiffness = 16.0 / (scale * scale);
    const double expected =
        std::clamp(depth + (target - here.quantity) / error, 0.0, 2.0 * goal) / error;
    spring = {target + expected / stiffness, stiffness};
    here = pulled(depth > goal + 0.5 && std::isfinite(inner.quantity) ? inner.at : here.at, spring);
    if (!std::isfinite(here.quantity + here.height)) break;

    const bool inside = depth_of(here) <= goal;
    const bool advanced =
        inside ? here.quantity > inner.quantity + 1e-7 * reach : here.quantity < outer;
    stalls = advanced ? 0 : stalls + 1;
    if (inside && here.quantity > inner.quantity) inner = here;
    if (!inside && here.quantity > inner.quantity) outer = std::min(outer, here.quantity);
    // Another hill has been found, which reaches further.
    if (outer <= inner.quantity) outer = kInfinity;
  }
  if (unbounded_) return {kInfinity, inner, spring};
  return {inner.quantity, inner, spring};
}

}  // namespace lps
