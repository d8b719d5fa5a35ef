#include "interval/path.h"

#include <cmath>
#include <utility>

#include "estimate/curvature.h"
#include "math/target.h"

namespace lps {
namespace {

constexpr int kMostRounds = 60;

}  // namespace

class ProfilePath::Penalised : public Surface {
 public:
  Penalised(ProfilePath& path, const QuadraticPenalty& penalty) : path_(path), penalty_(penalty) {}

  Point operator()(Vector at, const Axes& /*moving*/) const override {
    const Evaluation& here = path_.evaluate(at);
    const Point& quantity = here.quantity.point;
    const double gap = penalty_.target - path_.sign_ * quantity.value;
    const double multiplier = path_.sign_ * penalty_.weight * gap;
    Point point = here.objective;
    point.value -= penalty_.at(path_.sign_ * quantity.value);
    point.gradient += multiplier * quantity.gradient;
    point.hessian += multiplier * quantity.hessian -
                     penalty_.weight * quantity.gradient.lazyProduct(quantity.gradient.transpose());
    for (const Axis axis : here.quantity.pinned) point.gradient[axis] = -1.0;
    if (!std::isfinite(point.value + point.gradient.sum() + point.hessian.sum()))
      point.value = -kInfinity;
    return point;
  }

  [[nodiscard]] const Vector& lower() const override { return path_.joint_.lower(); }
  [[nodiscard]] const Vector& upper() const override { return path_.joint_.upper(); }
  [[nodiscard]] double noise() const override { return path_.joint_.noise(); }

 private:
  ProfilePath& path_;
  QuadraticPenalty penalty_;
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

const ProfilePath::Evaluation& ProfilePath::evaluate(const Vector& at) {
  if (at.size() == last_.objective.at.size() && at == last_.objective.at) return last_;
  last_ = {joint_.objective(at), joint_.expansion(at)};
  unbounded_ |= sign_ * last_.quantity.infinity > 0.0 && last_.objective.value >= top_ - drop_;
  return last_;
}

// The root of the likelihood ratio statistic, in which a profile is nearly straight.
double ProfilePath::root_of(const ProfilePoint& point) const {
  return std::sqrt(2.0 * std::max(top_ - point.height, 0.0));
}

ProfilePoint ProfilePath::maximum(const Vector& start, const QuadraticPenalty& penalty) {
  const Penalised surface(*this, penalty);
  const Axes& axes = joint_.free();
  const Point top =
      climb(surface, surface(start, axes), axes, axes, {10.0 * surface.noise(), 100, 1e-4}).point;
  const Evaluation& there = evaluate(top.at);
  const double quantity = sign_ * there.quantity.point.value;
  return {top.at, quantity, there.objective.value, penalty.weight * (penalty.target - quantity)};
}

double ProfilePath::error_at(const Vector& at) {
  const Evaluation& here = evaluate(at);
  const double error = rough_error(here.objective, here.quantity.point.gradient, joint_.free());
  // A quantity that is level here may still change further off.
  return error > 0.0 ? error : 1e-6 * (1.0 + std::abs(here.quantity.point.value));
}

bool ProfilePath::is_held_back(const ProfilePoint& point, const Axes& axes) {
  // Roughly what the edge withholds: the slope there, times the distance from neutral.
  double withheld = 0.0;
  for (const Axis axis : axes) {
    if (!joint_.is_on_edge(point.at, axis)) continue;
    const Evaluation& here = evaluate(point.at);
    const double slope =
        here.objective.gradient[axis] + sign_ * point.slope * here.quantity.point.gradient[axis];
    withheld += std::abs(slope * point.at[axis]);
  }
  return withheld > 0.2;
}

// The method of multipliers: each round moves the penalty's target by the slope last found.
ProfilePoint ProfilePath::to_value(const Vector& start, double value, double enough) {
  const Evaluation& first = evaluate(start);
  ProfilePoint here{start, sign_ * first.quantity.point.value, first.objective.value};
  double gap = value - here.quantity;
  const double scale = std::max(0.1 * error_at(start), 0.1 * std::abs(gap));
  double weight = 1.0 / (scale * scale);
  for (int round = 0; round < 25 && std::isfinite(gap + here.height); ++round) {
    here = maximum(here.at, {value + here.slope / weight, weight});
    const double before = std::exchange(gap, value - here.quantity);
    // What a straight line to the value leaves in doubt.
    const double doubt = weight * gap * gap;
    const double height = here.height - here.slope * gap;
    const bool is_near = std::abs(gap) < 0.3 * scale;
    if (is_near && (doubt < 1e-6 || height - doubt > enough))
      return {here.at, value, height, here.slope};
    if (round > 0 && std::abs(gap) > 0.1 * std::abs(before)) weight *= 10.0;
  }
  return {start, value, -kInfinity};
}

PathEnd ProfilePath::to_cutoff(const Vector& start, double origin, double least_unit) {
  const Evaluation& first = evaluate(start);
  ProfilePoint here{start, sign_ * first.quantity.point.value, first.objective.value};
  const double unit = std::max(error_at(start), least_unit);
  const double goal = std::sqrt(2.0 * drop_);
  ProfilePoint inner{start, root_of(here) <= goal ? here.quantity : -kInfinity, here.height};
  double outer = kInfinity;
  double earlier_reach = kInfinity;
  double earlier_height = here.height;
  QuadraticPenalty penalty{here.quantity, 1.0 / (unit * unit)};
  for (int round = 0, stalls = 0; round < kMostRounds && stalls < 3 && !unbounded_; ++round) {
    const double root = root_of(here);
    const double reach = std::max(std::abs(here.quantity - origin), unit);
    if (std::abs(root - goal) < 1e-4 && here.slope > 0.0) {
      return {here.quantity + (here.height - top_ + drop_) / here.slope, here, penalty};
    }
    if (outer - inner.quantity < 1e-8 * reach) break;
    // A quantity that nears a finite end falls behind its targets. One that has run off far is
    // level on its way back to 0, too.
    const bool runs_away =
        reach > 30.0 * unit && reach > 2.0 * earlier_reach && here.quantity > 0.0;
    const double fall =
        std::min(std::abs(here.slope) * reach, std::abs(here.height - earlier_height));
    if (root < goal && runs_away && (fall < 1e-6 || reach > 1e15 * unit)) {
      unbounded_ = true;
      break;
    }
    earlier_reach = reach;
    earlier_height = here.height;

    // Newton's step in the root, kept inside what is known.
    const bool sloping = here.slope > 0.0 && root > 1e-3;
    double error = kInfinity;
    if (sloping || round == 0) error = sloping ? root / here.slope : unit;
    double target = here.quantity + std::min((goal - root) * error, 2.0 * reach);
    if (!(target < outer && target > inner.quantity)) {
      target = std::isfinite(outer + inner.quantity)
                   ? 0.5 * (outer + inner.quantity)
                   : here.quantity + std::copysign(reach, goal - root);
    }
    const double scale = std::min({error, reach, outer - inner.quantity}) / (1 << (2 * stalls));
    const double weight = 16.0 / (scale * scale);
    const double expected =
        std::clamp(root + (target - here.quantity) / error, 0.0, 2.0 * goal) / error;
    penalty = {target + expected / weight, weight};
    here =
        maximum(root > goal + 0.5 && std::isfinite(inner.quantity) ? inner.at : here.at, penalty);
    if (!std::isfinite(here.quantity + here.height)) break;

    const bool inside = root_of(here) <= goal;
    const bool advanced =
        inside ? here.quantity > inner.quantity + 1e-7 * reach : here.quantity < outer;
    stalls = advanced ? 0 : stalls + 1;
    if (inside && here.quantity > inner.quantity) inner = here;
    if (!inside && here.quantity > inner.quantity) outer = std::min(outer, here.quantity);
    // Another peak has been found, which reaches further.
    if (outer <= inner.quantity) outer = kInfinity;
  }
  if (unbounded_) return {kInfinity, inner, penalty, false};
  return {inner.quantity, inner, penalty, outer < kInfinity};
}

}  // namespace lps
