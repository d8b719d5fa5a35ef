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

// The same point with more curvature: `damping`, or as much more as makes it concave.
Point damped(Point point, const Axes& axes, double damping) {
  for (int tries = 0; tries < 12; ++tries, damping *= 4.0) {
    for (const Axis axis : axes) point.hessian(axis, axis) -= 0.5 * damping;
    const bool is_concave = Cholesky(point.hessian, axes).holds();
    for (const Axis axis : axes) point.hessian(axis, axis) -= 0.5 * damping;
    if (is_concave) break;
  }
  return point;
}

// A straight step that has been taken: its length, its promise, and how far it fell short of that.
struct Stride {
  double length;
  double promised;
  double loss;
};

// A straight step leaves the crest of a ridge that bends. This returns to the crest by Newton steps
// that are damped along the ridge, where the curvature off the crest misleads. It evaluates nothing
// unless the slope shows that the loss is of that kind.
Point back_to_crest(const Surface& surface, Point point, const Axes& axes, const Axes& moving,
                    const Stride& stride, int& evaluations) {
  const double promised = stride.promised;
  double loss = stride.loss;
  double last_gain = std::numeric_limits<double>::infinity();
  for (int round = 0; round < 5; ++round) {
    const double damping =
        100.0 * std::sqrt(std::max(loss, promised) * stride.loss) / (stride.length * stride.length);
    const Vector step =
        feasible_step(surface, damped(point, axes, damping), axes, 0.5 * stride.length);
    const double gain = promised_gain(point, step);
    // Off the crest, the next step's promise would be wrong by about the root of this product.
    const bool is_close = gain * stride.loss < 0.1 * promised * promised;
    const bool slides_along = loss < 0.5 * promised && gain > 0.3 * last_gain;
    const bool is_futile = gain < std::max(surface.noise(), 0.5 * (loss - 0.75 * promised));
    if (is_close || slides_along || is_futile) break;
    last_gain = gain;
    Point next = surface(advance(surface, point.at, step, axes), moving);
    ++evaluations;
    if (!(next.value > point.value)) break;
    loss -= next.value - point.value;
    point = std::move(next);
  }
  return point;
}

// How a ridge bent away from the last straight step. It is expected to go on as a parabola.
class Bend {
 public:
  [[nodiscard]] bool is_known() const { return step_.size() > 0; }
  void forget() { step_.resize(0); }

  void learn(const Vector& step, const Vector& straight, const Vector& crest, const Axes& axes) {
    step_ = step;
    correction_ = zeros(step.size());
    for (const Axis axis : axes) correction_[axis] = crest[axis] - straight[axis];
  }

  // Where the crest should be, after a step that ends at `straight`.
  [[nodiscard]] Vector crest(const Surface& box, const Vector& step, Vector straight,
                             const Axes& axes) const {
    if (!is_known()) return straight;
    const double along = step.dot(step_) / step_.squaredNorm();
    for (const Axis axis : axes) {
      const double lower = box.lower()[axis];
      const double upper = box.upper()[axis];
      if (straight[axis] <= lower || straight[axis] >= upper) continue;
      straight[axis] = std::clamp(straight[axis] + along * along * correction_[axis], lower, upper);
    }
    return straight;
  }

 private:
  Vector step_;
  Vector correction_;
};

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
      coordinates_.evaluate(terms_, point.at, moving, point.gradient, point.hessian, accuracy_);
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
  Bend bend;
  for (int used = 0, review = 24; std::isfinite(state.point.value); ++used) {
    const Point& here = state.point;
    state.step = feasible_step(surface, here, axes, radius);
    state.gain = promised_gain(here, state.step);
    // A small gain proves nothing while the radius, and not the curvature, limits the step.
    const double length = state.step.norm();
    const bool enough =
        state.gain < effort.tolerance || (length < effort.short_step && state.gain < 1e-3);
    state.converged = state.gain < surface.noise() || (enough && length < 0.9 * radius);
    if (state.converged || used >= effort.evaluations) break;
    if (used >= review) {
      const double behind = effort.rival - here.value;
      if (here.value - earlier < std::max(effort.least_progress, 0.1 * behind)) break;
      earlier = here.value;
      review = used + 25;
    }
    const Vector straight = advance(surface, here.at, state.step, axes);
    Vector& taken = state.step;  // 0 off the axes, where a coordinate may be infinite
    for (const Axis axis : axes) taken[axis] = straight[axis] - here.at[axis];
    const double promised = std::max(promised_gain(here, taken), 1e-300);
    const double length_taken = taken.norm();
    Point next = surface(bend.crest(surface, taken, straight, axes), moving);
    const auto agreement = [&] { return (next.value - here.value + surface.noise()) / promised; };
    const int before = used;
    if (agreement() < 0.7 && std::isfinite(next.value) && axes.size() > 1 && used >= 2) {
      const double loss = here.value + promised - next.value;
      next = back_to_crest(surface, std::move(next), axes, moving, {length_taken, promised, loss},
                           used);
    }
    if (agreement() > 0.25 && (used > before || bend.is_known())) {
      bend.learn(taken, straight, next.at, axes);
    } else {
      bend.forget();
    }
    if (agreement() < 0.25) {
      radius = (agreement() > 0.0 ? 0.5 : 0.25) * length_taken;
    } else if (agreement() > 0.7) {
      radius = std::max(radius, 2.0 * length_taken);
    }
    if (agreement() > 0.0) state.point = std::move(next);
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
