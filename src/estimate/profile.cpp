#include "estimate/profile.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "estimate/curvature.h"

namespace lps {
namespace {

double height(const Climb& stop) { return stop.point.value + (stop.converged ? stop.gain : 0.0); }

double slope(const Climb& stop, Axis axis) {
  const Point& point = stop.point;
  return point.gradient[axis] + (stop.converged ? point.hessian.col(axis).dot(stop.step) : 0.0);
}

// Appends the stops from stops.back() onwards.
template <class Iterator>
void walk(const Objective& objective, Axis axis, const Axes& moving, Iterator first, Iterator last,
          std::vector<Climb>& stops) {
  const double hopeless = objective.hopeless_drop();
  double best = height(stops.back());
  for (; first != last && height(stops.back()) > best - hopeless; ++first) {
    const double stride = *first - stops.back().point.at[axis];
    if (std::abs(stride) < 1e-9) continue;
    // Most of the way down, and sure to fall the rest.
    const double drop = best - height(stops.back());
    if (drop > 0.75 * hopeless && drop - 0.5 * slope(stops.back(), axis) * stride > hopeless)
      return;
    Climb next = follow_ridge(objective, stops.back(), axis, *first, moving, kScanEffort);
    if (!std::isfinite(next.point.value)) return;
    best = std::max(best, height(next));
    stops.push_back(std::move(next));
  }
}

}  // namespace

Climb follow_ridge(const Objective& objective, const Climb& from, Axis axis, double target,
                   const Axes& moving, const Effort& effort) {
  const Coordinates& box = objective.coordinates();
  const Axes others = without(moving, axis);
  const Point& here = from.point;
  const double distance = target - here.at[axis];
  Vector level = from.converged ? box.clamp(here.at + from.step) : here.at;
  level[axis] = target;
  Vector drift = drift_among(here.hessian, off_bounds(box, here.at, others), axis);
  drift *= distance * std::min(1.0, 30.0 / drift.norm());
  drift += level;
  Point start = objective(box.clamp(std::move(drift)), moving);
  // The tangent can mislead where the ridge bends.
  if (!(start.value > here.value - 0.5 * objective.hopeless_drop())) {
    Point unmoved = objective(level, moving);
    if (unmoved.value > start.value) start = std::move(unmoved);
  }
  return climb(objective, std::move(start), others, moving, effort);
}

std::vector<Point> profile_peaks(const Objective& objective, const Vector& anchor, Axis axis,
                                 const Axes& moving) {
  const std::vector<double> grid = objective.coordinates().chart().grid(axis, anchor[axis]);
  if (grid.empty()) return {};
  std::vector<Climb> stops;
  stops.reserve(grid.size() + 1);
  stops.push_back(
      climb(objective, objective(anchor, moving), without(moving, axis), moving, kScanEffort));
  if (!std::isfinite(stops.back().point.value)) return {};
  const auto above = std::lower_bound(grid.begin(), grid.end(), anchor[axis]);
  walk(objective, axis, moving, std::make_reverse_iterator(above), grid.rend(), stops);
  std::reverse(stops.begin(), stops.end());
  walk(objective, axis, moving, above, grid.end(), stops);

  // A peak lies between two stops if the profile rises from the higher one towards the lower.
  // On a plateau, where slopes are rounding, the last stop stands for all.
  const double level = 100.0 * objective.noise();
  std::vector<Point> peaks;
  for (std::size_t i = 0; i < stops.size(); ++i) {
    const double rise = slope(stops[i], axis);
    const double own = height(stops[i]);
    const bool over_left = i == 0 || own >= height(stops[i - 1]) - level;
    const bool over_right = i + 1 == stops.size() || own > height(stops[i + 1]) + level;
    if (!(over_left && over_right) && !(over_right && rise > level) &&
        !(over_left && rise < -level)) {
      continue;
    }
    // At delta = 0 the profile's slope is always zero, so no climb could leave from there.
    const bool stuck = objective.coordinates().is(axis, kDelta) && i == 0 && stops.size() > 1;
    if (stuck) peaks.push_back(stops[1].point);
    peaks.push_back(stops[i].point);
  }
  return peaks;
}

}  // namespace lps
