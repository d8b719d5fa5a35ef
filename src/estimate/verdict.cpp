#include "estimate/verdict.h"

#include <algorithm>
#include <cmath>
#include <memory>
#include <utility>

#include "estimate/curvature.h"
#include "estimate/custom_verdict.h"
#include "estimate/profile.h"
#include "math/target.h"

namespace lps {
namespace {

// Without exact derivatives short steps along a ridge are dear, and profiles are faster.
Effort full_effort(const Objective& objective) {
  return {10.0 * objective.noise(), 400, objective.coordinates().is_exact() ? 1e-6 : 1e-4};
}

// Follows the profile towards a bound in growing strides, for as long as it does not fall. It has
// arrived when any further coordinate sits on a bound.
std::unique_ptr<Climb> march(const Objective& objective, const Climb& top, Axis axis, double bound,
                             const Axes& moving) {
  const Coordinates& box = objective.coordinates();
  const std::size_t inside = off_bounds(box, top.point.at, moving).size();
  Effort effort = full_effort(objective);
  effort.least_progress = 1e-4;
  effort.rival = top.point.value;
  Climb here = top;
  for (double stride = 0.5; here.point.at[axis] != bound; stride *= 2.0) {
    const double from = here.point.at[axis];
    const double target = std::clamp(bound, from - stride, from + stride);
    here = follow_ridge(objective, here, axis, target, moving, effort);
    if (!(here.point.value > top.point.value - 100.0 * objective.noise())) return nullptr;
    if (off_bounds(box, here.point.at, moving).size() < inside) break;
  }
  return std::make_unique<Climb>(std::move(here));
}

// Newton's method stalls on a ridge that levels off, and only approaches delta = 0. The
// quadratic model then says that a bound is about as high as the top; this tries those bounds.
std::unique_ptr<Climb> level_bound(const Objective& objective, const Climb& top,
                                   const Axes& moving) {
  const Coordinates& box = objective.coordinates();
  Axes inside = off_bounds(box, top.point.at, moving);
  const Matrix covariance = covariance_among(top.point.hessian, inside);
  // Beta last: on a ridge it follows a shape or an effect.
  if (contains(inside, kBeta)) std::rotate(inside.begin(), inside.begin() + 1, inside.end());
  for (const Axis axis : inside) {
    for (const double bound : {box.lower()[axis], box.upper()[axis]}) {
      if (std::isinf(bound)) continue;
      const double distance = bound - top.point.at[axis];
      const double drop = 0.5 * distance * distance / covariance(axis, axis);
      if (top.converged && drop > 1e-2 + 1e5 * objective.noise()) continue;
      if (auto reached = march(objective, top, axis, bound, moving)) return reached;
    }
  }
  return nullptr;
}

// Effects that suit some of the rows may overflow on others.
Point usable_start(const Objective& objective, const Vector& start, const Axes& moving) {
  Point point = objective(start, moving);
  const Axis first_effect = objective.coordinates().model().first_effect();
  const bool has_effects = !moving.empty() && moving.back() >= first_effect;
  for (int tries = 0; has_effects && !std::isfinite(point.value) && tries < 20; ++tries) {
    for (const Axis axis : moving) point.at[axis] *= axis >= first_effect ? 0.1 : 1.0;
    point = objective(point.at, moving);
  }
  return point;
}

Place place_of(const Coordinates& box, const Vector& at, Axis axis) {
  const bool above = at[axis] >= box.upper()[axis];
  if (!above && at[axis] > box.lower()[axis]) return Place::inside;
  if (box.chart().is_closed(axis, above)) return Place::boundary;
  return above ? Place::high : Place::low;
}

Matrix in_working(const Matrix& jacobian, const Matrix& covariance) {
  // (C J')' J', since C is symmetric. Most of the Jacobian is 0.
  const auto times_transpose = [&jacobian](const Matrix& left) {
    Matrix product = zeros(left.rows(), jacobian.rows());
    for (Axis k = 0; k < jacobian.cols(); ++k) {
      for (Axis j = 0; j < jacobian.rows(); ++j) {
        if (jacobian(j, k) != 0.0) product.col(j) += jacobian(j, k) * left.col(k);
      }
    }
    return product;
  };
  return times_transpose(times_transpose(covariance).transpose());
}

// The covariance where some directions are flat. Those get a variance that is vast, yet small
// enough to cancel in the rows that they do not touch.
class SplitCovariance {
 public:
  SplitCovariance(const Coordinates& box, const Point& point, const Axes& inside) {
    const Curvature curvature = curvature_among(point.hessian, inside);
    const Eigen::ArrayXd is_flat = (curvature.values.array() < 10.0 / kFlatVariance).cast<double>();
    const Matrix jacobian = box.working_jacobian(point.at);
    flat_ = covariance_along(curvature.directions, kFlatVariance * is_flat);
    loose_ = in_working(jacobian, flat_);
    firm_ = in_working(jacobian,
                       covariance_along(curvature.directions,
                                        (1.0 - is_flat) / curvature.values.array().max(1e-300)));
  }

  [[nodiscard]] bool coordinate_is_flat(Axis axis) const { return flat_(axis, axis) >= 1e-2; }
  [[nodiscard]] bool is_located(Axis axis) const {
    return loose_(axis, axis) <= 1e-2 * firm_(axis, axis);
  }
  [[nodiscard]] Matrix of_working() const { return firm_ + loose_; }

 private:
  Matrix flat_, loose_, firm_;
};

// An effect that runs off, as for a group without events, leaves the rest located. If all that is
// flat is of that kind, this marks what moves with it, and keeps the covariance.
bool excuse_runaways(const Coordinates& box, const Point& point, const Axes& inside,
                     Optimum& optimum) {
  const SplitCovariance covariance(box, point, inside);
  bool has_effect = false;
  for (const Axis axis : inside) {
    if (!covariance.coordinate_is_flat(axis)) continue;
    const bool is_effect = axis >= box.model().first_effect();
    has_effect |= is_effect;
    if (!is_effect && !box.chart().follows_effects(axis)) return false;
  }
  if (!has_effect) return false;
  for (const Axis axis : inside) {
    if (!covariance.is_located(axis)) optimum.places[static_cast<std::size_t>(axis)] = Place::flat;
  }
  optimum.covariance = covariance.of_working();
  return true;
}

// A ridge of shapes leads to a limiting law, in which the effects are often well determined.
void locate_effects(const Coordinates& box, const Point& point, const Axes& inside,
                    Optimum& optimum) {
  const Axis first_effect = box.model().first_effect();
  if (inside.empty() || inside.back() < first_effect || point.hessian.isZero(0.0)) return;
  const SplitCovariance covariance(box, point, inside);
  for (const Axis axis : inside) {
    if (axis >= first_effect && !covariance.is_located(axis))
      optimum.places[static_cast<std::size_t>(axis)] = Place::flat;
  }
  optimum.ridge_covariance = covariance.of_working();
}

// `places` are those that are known already, although they are not on the region's edge.
Optimum judge(const Coordinates& box, const Climb& top, const Axes& moving,
              std::vector<Place> places) {
  const Point& point = top.point;
  Optimum optimum{point.at, box.to_working(point.at), point.value, Status::failed, {}, {}};
  optimum.places = std::move(places);
  if (!std::isfinite(point.value)) return optimum;
  optimum.status = Status::interior;
  for (const Axis axis : moving) {
    Place& place = optimum.places[static_cast<std::size_t>(axis)];
    if (place == Place::inside) place = place_of(box, point.at, axis);
    if (place == Place::inside) continue;
    optimum.status =
        std::max(optimum.status, place == Place::boundary ? Status::boundary : Status::limit);
  }
  const Axes inside = off_bounds(box, point.at, moving);
  if (optimum.status == Status::limit) {
    locate_effects(box, point, inside, optimum);
    return optimum;
  }

  const Matrix covariance = covariance_among(point.hessian, inside);
  Axis loosest = 0;
  Vector variance = covariance.diagonal();
  if (box.is_exact()) variance[kBeta] *= 0.1;  // name what beta follows, rather than beta
  if (variance.maxCoeff(&loosest) > kFlatVariance || !top.converged) {
    optimum.status = Status::limit;
    if (top.converged && excuse_runaways(box, point, inside, optimum)) return optimum;
    optimum.places[static_cast<std::size_t>(loosest)] = Place::flat;
    locate_effects(box, point, inside, optimum);
    return optimum;
  }
  optimum.covariance = in_working(box.working_jacobian(point.at), covariance);
  return optimum;
}

// An axis that comes to have no effect is taken out of `moving`.
Climb onto_level_bounds(const Objective& objective, Climb top, Axes& moving) {
  const Coordinates& box = objective.coordinates();
  for (std::size_t round = 0; round <= moving.size() && std::isfinite(top.point.value); ++round) {
    // With the series off, a free m has no effect.
    if (top.point.at[kLambda] == 0.0 && contains(moving, kM) &&
        !box.chart().follows_effects(kLambda)) {
      top.point.at[kM] = 0.0;
      moving = without(moving, kM);
    }
    std::unique_ptr<Climb> reached = level_bound(objective, top, moving);
    if (!reached) break;
    // On a level ridge a fresh climb would only wander off the bound again.
    Climb higher = climb_to_top(objective, reached->point, moving);
    const bool rose = higher.point.value > reached->point.value + 100.0 * objective.noise();
    top = rose ? std::move(higher) : std::move(*reached);
  }
  return top;
}

}  // namespace

Climb climb_to_top(const Objective& objective, Point start, const Axes& moving) {
  return climb(objective, std::move(start), moving, moving, full_effort(objective));
}

Optimum settle(const Objective& objective, const Vector& start) {
  return settle_beside(objective, start, -kInfinity);
}

Optimum settle_beside(const Objective& objective, const Vector& start, double rival) {
  const Coordinates& box = objective.coordinates();
  Axes moving = box.model().free;
  std::vector<Place> places(static_cast<std::size_t>(start.size()), Place::inside);
  Effort effort = full_effort(objective);
  if (!box.is_exact()) effort.short_step = 2e-3;  // refine_maximum() takes the last step
  effort.rival = rival;
  Climb top = climb(objective, usable_start(objective, start, moving), moving, moving, effort);
  if (!box.is_exact()) {
    top = diagnose_by_profiles(objective, std::move(top), places);
  } else if (top.converged || top.point.value > rival - 0.3) {
    top = onto_level_bounds(objective, std::move(top), moving);
  }
  // The step not taken is worth no likelihood, but it doubles the estimates' correct digits.
  if (top.converged && top.step.norm() < 1e-4 && std::isfinite(top.point.value)) {
    for (const Axis axis : off_bounds(box, top.point.at, moving))
      top.point.at[axis] += top.step[axis];
    top.point.at = box.clamp(top.point.at);
  }
  return judge(box, top, moving, std::move(places));
}

}  // namespace lps
