#include "estimate/ascent.h"

#include <algorithm>
#include <cmath>
#include <iterator>
#include <limits>
#include <utility>

#include "estimate/curvature.h"

namespace lps {
namespace {

// The best step of the quadratic model within the radius (More and Sorensen, 1983).
Vector step_within(const Point& point, const Axes& axes, double radius) {
  if (axes.empty()) return zeros(point.at.size());
  if (const Cholesky concave(point.hessian, axes); concave.holds()) {
    Vector newton = concave.solve(point.gradient);
    if (newton.norm() <= radius) return newton;
  }
  const Curvature curvature = curvature_among(point.hessian, axes);
  const Vector slope = curvature.directions.transpose().lazyProduct(point.gradient);
  Vector step(slope.size());
  double damping = 0.0;
  for (Axis i = 0; i < slope.size(); ++i) {
    damping = std::max(damping, std::abs(slope[i]) / radius - curvature.values[i]);
  }
  for (int iteration = 0; iteration < 20; ++iteration) {
    double shrinkage = 0.0;
    for (Axis i = 0; i < slope.size(); ++i) {
      const double stiffness =
          std::max({curvature.values[i] + damping, std::abs(slope[i]) / radius, 1e-300});
      step[i] = slope[i] / stiffness;
      shrinkage += step[i] * step[i] / stiffness;
    }
    const double length = step.norm();
    if (length <= 1.1 * radius) break;
    damping += (length / radius - 1.0) * length * length / shrinkage;
  }
  return curvature.directions.lazyProduct(step);
}

// An axis on a bound is held if the gradient, or else the step, would take it outside.
Vector feasible_step(const Surface& box, const Point& point, const Axes& axes, double radius) {
  const auto blocked_in = [&](const Vector& direction) {
    return [&](Axis axis) {
      return (point.at[axis] <= box.lower()[axis] && direction[axis] < 0.0) ||
             (point.at[axis] >= box.upper()[axis] && direction[axis] > 0.0);
    };
  };
  const auto is_blocked = [&](const Vector& direction) {
    return std::any_of(axes.begin(), axes.end(), blocked_in(direction));
  };
  const auto step_of_others = [&](const Vector& direction) {
    Axes others;
    std::remove_copy_if(axes.begin(), axes.end(), std::back_inserter(others),
                        blocked_in(direction));
    return feasible_step(box, point, others, radius);
  };
  if (is_blocked(point.gradient)) return step_of_others(point.gradient);
  Vector step = step_within(point, axes, radius);
  if (is_blocked(step)) return step_of_others(step);
  return step;
}

// Follows the step as far as the first bound, and lands on that exactly.
Vector advance(const Surface& box, const Vector& at, const Vector& step, const Axes& axes) {
  const auto bound = [&](Axis axis) {
    return (step[axis] < 0.0 ? box.lower() : box.upper())[axis];
  };
  double share = 1.0;
  Axis stopped_by = -1;
  for (const Axis axis : axes) {
    if (step[axis] == 0.0 || (bound(axis) - at[axis]) / step[axis] >= share) continue;
    share = (bound(axis) - at[axis]) / step[axis];
    stopped_by = axis;
  }
  Vector next = at + share * step;
  if (stopped_by >= 0) next[stopped_by] = bound(stopped_by);
  for (const Axis axis : axes)
    next[axis] = std::clamp(next[axis], box.lower()[axis], box.upper()[axis]);
  return next;
}

double promised_gain(const Point& point, const Vector& step) {
  double bend = 0.0;
  for (Axis axis = 0; axis < step.size(); ++axis) {
    if (step[axis] != 0.0) bend += step[axis] * point.hessian.col(axis).dot(step);
  }
  return point.gradient.dot(step) + 0.5 * bend;
}

}  // namespace

Point Objective::operator()(Vector at, const Axes& moving) const {
  rows_since_poll_ += terms_.rows() + 50;
  if (rows_since_poll_ > 50000) {
    rows_since_poll_ = 0;
    poll_();
  }
  const Axis size = at.size();
  Point point{std::move(at), 0.0, zeros(size), zeros(size, size)};
  point.value =
      coordinates_.evaluate(terms_, point.at, moving, point.gradient, point.hessian, care_);
  if (penalty_ && std::isfinite(point.value)) penalty_(coordinates_, moving, point);
  double total = point.value;
  for (const Axis axis : moving) total += point.gradient[axis] + point.hessian.col(axis).sum();
  if (!std::isfinite(total)) point.value = -std::numeric_limits<double>::infinity();
  return point;
}

Climb climb(const Surface& surface, Point start, const Axes& axes, const Axes& moving,
            const Effort& effort) {
  Climb state{std::move(start), {}, 0.0, false};
  if (!std::isfinite(state.point.value)) state.step = zeros(surface.lower().size());
  double radius = 1.0;
  double earlier = state.point.value;
  for (int used = 0; std::isfinite(state.point.value); ++used) {
    const Point& here = state.point;
    state.step = feasible_step(surface, here, axes, radius);
    state.gain = promised_gain(here, state.step);
    // A small gain proves nothing while the radius, and not the curvature, limits the step.
    const double length = state.step.norm();
    const bool enough =
        state.gain < effort.tolerance || (length < effort.short_step && state.gain < 1e-3);
    state.converged = state.gain < surface.noise() || (enough && length < 0.9 * radius);
    if (state.converged || used >= effort.evaluations) break;
    if (used % 25 == 24) {
      if (here.value - earlier < effort.least_progress) break;
      earlier = here.value;
    }
    Point next = surface(advance(surface, here.at, state.step, axes), moving);
    Vector& taken = state.step;  // 0 off the axes, where a coordinate may be infinite
    for (const Axis axis : axes) taken[axis] = next.at[axis] - here.at[axis];
    const double gained = next.value - here.value + surface.noise();
    const double agreement = gained / std::max(promised_gain(here, taken), 1e-300);
    if (agreement < 0.25) {
      radius = (gained > 0.0 ? 0.5 : 0.25) * taken.norm();
    } else if (agreement > 0.7) {
      radius = std::max(radius, 2.0 * taken.norm());
    }
    if (gained > 0.0) state.point = std::move(next);
  }
  return state;
}

Axes off_bounds(const Coordinates& coordinates, const Vector& at, const Axes& axes) {
  Axes inside;
  inside.reserve(axes.size());
  for (const Axis axis : axes) {
    if (at[axis] > coordinates.lower()[axis] && at[axis] < coordinates.upper()[axis]) {
      inside.push_back(axis);
    }
  }
  return inside;
}

}  // namespace lps
