#include "estimate/custom_verdict.h"

#include <cmath>
#include <utility>

#include "estimate/curvature.h"
#include "estimate/custom_law.h"
#include "estimate/custom_refine.h"
#include "estimate/profile.h"
#include "math/target.h"

namespace lps {
namespace {

// A fall that no rounding noise explains.
constexpr double kClearFall = 1e-3;

// So far from its start, a parameter may have cost the user's formulas half their digits.
constexpr double kFar = 8.0;

// A cure is measured from where it vanishes, since the data so often have none.
double from_start(const Coordinates& box, const Vector& at, Axis axis) {
  const std::vector<CustomAxis>& axes = box.model().custom->axes;
  const auto index = static_cast<std::size_t>(axis);
  return at[axis] - (index < axes.size() ? axes[index].start : box.chart().origin()[axis]);
}

// The side on which impossible values begin at once, if any.
Place wall_beside(const Objective& objective, const Vector& at, Axis axis) {
  const Objective trusting = objective.with_accuracy(Accuracy::unchecked);
  for (const double by : {-1e-7, 1e-7}) {
    if (std::isinf(trusting(at + by * Vector::Unit(at.size(), axis), {}).value))
      return by < 0.0 ? Place::low : Place::high;
  }
  return Place::inside;
}

// A profile in one direction, as far as its first clear fall. A wall is an infinite one.
struct HalfProfile {
  double first_fall = kInfinity;
  double last_fall = kInfinity;
  Vector end;
  bool better = false;   // the end is higher, or has `arrived`
  bool arrived = false;  // as high, and on the region's edge

  [[nodiscard]] bool is_open() const { return last_fall < kClearFall || std::isinf(last_fall); }
};

// The scan's stops on that side, and then further ones, as far as an edge that is in reach.
std::vector<double> profile_grid(const Chart& chart, Axis axis, double from, bool upwards) {
  const double side = upwards ? 1.0 : -1.0;
  const double edge = (upwards ? chart.upper() : chart.lower())[axis];
  if (axis >= chart.model().first_effect()) return {from + 0.5 * side, from + 1.5 * side};
  std::vector<double> all = chart.grid(axis, from);
  for (const double step : {1.0, 26.0, 40.0})
    all.push_back(side * (edge - from) > step ? from + side * step : edge);
  std::sort(all.begin(), all.end());
  all.erase(std::unique(all.begin(), all.end()), all.end());
  if (!upwards) std::reverse(all.begin(), all.end());
  const auto ahead = [&](double stop) { return side * (stop - from) > 0.0; };
  return {std::find_if(all.begin(), all.end(), ahead), all.end()};
}

HalfProfile half_profile(const Objective& objective, const Climb& top, Axis axis, bool upwards,
                         const Axes& moving) {
  const Coordinates& box = objective.coordinates();
  const bool on_edge = off_bounds(box, top.point.at, {axis}).empty();
  HalfProfile found;
  Climb here = top;
  for (const double stop : profile_grid(box.chart(), axis, top.point.at[axis], upwards)) {
    here = follow_ridge(objective, here, axis, stop, moving, {10.0 * objective.noise(), 60});
    found.last_fall = top.point.value - here.point.value;
    if (std::isinf(found.first_fall)) found.first_fall = found.last_fall;
    const double tolerance = height_tolerance(objective);
    const bool higher = found.last_fall < (on_edge ? -tolerance : -0.1 * kClearFall);
    found.arrived =
        !on_edge && found.last_fall < tolerance && off_bounds(box, here.point.at, {axis}).empty();
    found.end = here.point.at;
    found.better = higher || found.arrived;
    if (found.better || found.last_fall > kClearFall) break;
  }
  return found;
}

Place place_on_profile(const Objective& objective, const HalfProfile& down, const HalfProfile& up,
                       double travelled) {
  // Far out, noise can raise a small peak on a ridge. An intercept may be both far and loose.
  const Model& model = objective.coordinates().model();
  const bool noisy = std::abs(travelled) > kFar && model.held.size() == model.first_effect();
  // A wall ends a ridge, but means nothing beside a clear maximum.
  const bool walled = std::isinf(std::max(down.first_fall, up.first_fall));
  if (std::min(down.first_fall, up.first_fall) >=
      (walled || noisy ? kClearFall : height_tolerance(objective)))
    return Place::inside;
  // So far out, noise can close the side on which the ridge goes on.
  if (std::abs(travelled) > kFar && std::max(down.last_fall, up.last_fall) > kClearFall)
    return travelled < 0.0 ? Place::low : Place::high;
  if (down.is_open() == up.is_open()) return Place::flat;
  return down.is_open() ? Place::low : Place::high;
}

// The axes that the Hessian does not vouch for, first those that may come to rest. Next to the
// region's edge, rounding can pass for curvature.
Axes doubtful_axes(const Coordinates& box, const Climb& top, const Axes& moving) {
  const Vector& at = top.point.at;
  const Vector variance =
      covariance_among(top.point.hessian, off_bounds(box, at, moving)).diagonal();
  Axes axes;
  for (const Axis axis : moving) {
    const double room = std::min(at[axis] - box.lower()[axis], box.upper()[axis] - at[axis]);
    const bool may_rest = axis >= box.model().first_effect() ||
                          box.chart().is_closed(axis, false) || box.chart().is_closed(axis, true);
    const bool is_far = std::abs(from_start(box, at, axis)) > kFar;
    if (!top.converged || variance[axis] > (is_far ? 0.1 : 9.0) || room < 6.0)
      axes.insert(may_rest || room < 6.0 ? axes.begin() : axes.end(), axis);
  }
  return axes;
}

// Returns a better point, or places the doubtful axes and returns an empty one. An axis that meets
// a wall or an edge, or an effect that runs off, stops moving.
Vector examine_axes(const Objective& objective, const Climb& top, Axes& moving,
                    std::vector<Place>& places) {
  const Coordinates& box = objective.coordinates();
  const Vector& at = top.point.at;
  for (const Axis axis : moving) places[axis] = Place::inside;
  for (const Axis axis : doubtful_axes(box, top, moving)) {
    const bool on_edge = off_bounds(box, at, {axis}).empty();
    const bool is_effect = axis >= box.model().first_effect();
    if (!on_edge && !is_effect) places[axis] = wall_beside(objective, at, axis);
    if (places[axis] == Place::inside) {
      const HalfProfile down = half_profile(objective, top, axis, false, moving);
      const HalfProfile up = half_profile(objective, top, axis, true, moving);
      if (down.better || up.better) {
        const bool upwards = !down.better || (up.better && up.last_fall < down.last_fall);
        const HalfProfile& best = upwards ? up : down;
        if (best.arrived) moving = without(moving, axis);
        return best.end;
      }
      if (is_effect) {
        if (std::min(down.last_fall, up.last_fall) > height_tolerance(objective)) continue;
        places[axis] = Place::flat;
      } else if (!on_edge) {
        places[axis] = place_on_profile(objective, down, up, from_start(box, at, axis));
        continue;
      }
    }
    moving = without(moving, axis);
    return at;
  }
  return {};
}

// The heights have shown the profile of these effects to be flat. The Hessian is made to say so,
// which leaves them, and whatever follows them, to the verdict.
void flatten_hessian(const Objective& objective, const Axes& diverging, const Axes& moving,
                     Climb& top, std::vector<Place>& places) {
  const Axes inside = off_bounds(objective.coordinates(), top.point.at, moving);
  Axes all = inside;
  all.insert(all.end(), diverging.begin(), diverging.end());
  std::sort(all.begin(), all.end());
  Matrix hessian = objective.with_accuracy(Accuracy::fine)(top.point.at, all).hessian;
  if (hessian.isZero(0.0)) return;
  const Matrix drift = covariance_among(hessian, inside).lazyProduct(hessian);
  for (const Axis one : diverging) {
    places[one] = Place::inside;
    for (const Axis other : diverging) {
      double explained = 0.0;
      for (const Axis axis : inside) explained += hessian(one, axis) * drift(axis, other);
      hessian(one, other) = -explained;
    }
  }
  top.point.hessian = std::move(hessian);
}

}  // namespace

Climb diagnose_by_profiles(const Objective& objective, Climb top, std::vector<Place>& places) {
  if (!std::isfinite(top.point.value)) return top;
  Axes moving = objective.coordinates().model().free;
  top = refine_maximum(objective, std::move(top), moving);
  for (std::size_t rounds = 10 + moving.size(); rounds > 0; --rounds) {
    const Vector next = examine_axes(objective, top, moving, places);
    if (next.size() == 0) break;
    top =
        refine_maximum(objective, climb_to_top(objective, objective(next, moving), moving), moving);
  }
  Axes diverging;
  for (Axis axis = objective.coordinates().model().first_effect(); axis < top.point.at.size();
       ++axis) {
    if (places[axis] == Place::flat) diverging.push_back(axis);
  }
  if (top.converged && !diverging.empty())
    flatten_hessian(objective, diverging, moving, top, places);
  if (std::any_of(places.begin(), places.end(), [](Place one) { return one != Place::inside; })) {
    top.converged = false;
  } else if (!top.converged) {
    // A peak with a corner, such as a median's: its curvature shows only over a standard error.
    top.point = objective.with_accuracy(Accuracy::smoothed)(top.point.at, moving);
    top.converged = Cholesky(top.point.hessian, moving).holds();
    top.step.setZero();
  }
  return top;
}

}  // namespace lps
