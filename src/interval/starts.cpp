#include "interval/starts.h"

#include <cmath>
#include <map>

#include "estimate/curvature.h"
#include "interval/coefficient.h"
#include "math/target.h"

namespace lps {
namespace {

// Starts may lie this far below the cut-off, since the search's stops are far apart.
constexpr double kStartMargin = 1.5;

bool is_scanned(const Coordinates& box, Axis axis) {
  const Role role = box.chart().role(axis);
  return role != Role::slope && role != Role::hill;
}

bool is_on_boundary(const Coordinates& box, const Vector& at, Axis axis) {
  const bool above = at[axis] >= box.upper()[axis];
  return (above || at[axis] <= box.lower()[axis]) && box.chart().is_closed(axis, above);
}

// Where a point stands among the others. A boundary is far from all that is not on it.
Vector shapes_at(const FitPart& fit, const Coordinates& box, const Vector& at) {
  Vector shapes = zeros(at.size() + 1);
  for (const Axis axis : box.model().free) {
    if (is_scanned(box, axis)) shapes[axis] = at[axis];
    if (is_on_boundary(box, at, axis)) shapes[axis] -= 1.0;
  }
  if (fit.problem->variants.size() > 1) shapes[kM] = 2.0 * at[kM];
  shapes[at.size()] = 100.0 * (box.model().side + 2.0 * static_cast<double>(fit.index));
  return shapes;
}

// The joint top, with one fit moved to a point of its own. Its value stays that fit's.
ProfileStart moved_to(const FitPart& fit, const ProfileStart& top, const Coordinates& box,
                      const Axes& moving, const Point& point) {
  const Axis size = top.point.at.size();
  const Axis own = point.at.size();
  ProfileStart start{top.variants,
                     {top.point.at, point.value, {}, zeros(size, size)},
                     {},
                     shapes_at(fit, box, point.at)};
  start.variants[fit.index] = variant_at(*fit.problem, box.model().side, point.at);
  start.point.at.segment(fit.first, own) = point.at;
  start.point.hessian.block(fit.first, fit.first, own, own) = point.hessian;
  for (const Axis axis : moving) {
    if (!is_scanned(box, axis)) start.unimodal.push_back(fit.first + axis);
  }
  return start;
}

Coordinates box_at_top(const FitPart& fit, const ProfileStart& top) {
  const Problem& problem = *fit.problem;
  return {problem.variants[top.variants[fit.index]], problem.spread, problem.covariates};
}

}  // namespace

double distance_from_off(const Coordinates& box, const Vector& at) {
  double squares = 0.0;
  for (const Axis axis : box.model().free) {
    if (is_scanned(box, axis)) squares += at[axis] * at[axis];
  }
  return std::sqrt(squares);
}

std::size_t variant_at(const Problem& problem, int side, const Vector& at) {
  if (problem.variants.size() == 1) return 0;
  std::size_t best = 0;
  const auto distance = [&](std::size_t k) {
    const Model& variant = problem.variants[k];
    return std::abs(variant.held[kM] - at[kM]) + (variant.side == std::max(side, 0) ? 0.0 : 1e3);
  };
  for (std::size_t k = 1; k < problem.variants.size(); ++k)
    best = distance(k) < distance(best) ? k : best;
  return best;
}

std::vector<ProfileStart> scanned_starts(const FitPart& fit, const ProfileStart& top, double drop,
                                         double nearest, const Poll& poll) {
  const Coordinates own = box_at_top(fit, top);
  const Axes& free = own.model().free;
  if (fit.problem->variants.size() == 1 &&
      std::none_of(free.begin(), free.end(), [&](Axis axis) { return is_scanned(own, axis); })) {
    return {};
  }
  Problem watched = *fit.problem;
  // On many rows the search sees a condensed sum, whose level is its own.
  if (std::optional<Terms> few = condense(watched.terms)) watched.terms = std::move(*few);
  std::map<std::vector<long>, ProfileStart> cells;
  double highest = -kInfinity;
  watched.penalty = [&](const Coordinates& box, const Axes& moving, Point& point) {
    highest = std::max(highest, point.value);
    if (point.value <= highest - drop - kStartMargin) return;
    const Vector shapes = shapes_at(fit, box, point.at);
    std::vector<long> cell(static_cast<std::size_t>(shapes.size()));
    std::transform(shapes.data(), shapes.data() + shapes.size(), cell.begin(),
                   [](double shape) { return std::lround(2.5 * shape); });
    const auto known = cells.find(cell);
    if (known == cells.end() || known->second.point.value < point.value)
      cells[cell] = moved_to(fit, top, box, moving, point);
  };
  search(watched, {}, true, poll);
  const double level = watched.terms.rows() < fit.problem->terms.rows() ? highest : fit.height;
  const Vector at_top = shapes_at(fit, own, top.point.at.segment(fit.first, own.lower().size()));
  std::vector<ProfileStart> starts;
  for (auto& cell : cells) {
    ProfileStart& start = cell.second;
    if (start.point.value < level - drop - kStartMargin) continue;
    if ((start.shapes - at_top).norm() < nearest) continue;
    start.point.value += top.point.value - level;
    starts.push_back(std::move(start));
  }
  return starts;
}

std::vector<ProfileStart> boundary_starts(const FitPart& fit, const ProfileStart& top, double drop,
                                          const Poll& poll) {
  const Coordinates box = box_at_top(fit, top);
  const Objective objective(fit.problem->terms, box, poll);
  const Axes& free = box.model().free;
  std::vector<ProfileStart> starts;
  for (const Axis axis : free) {
    for (const bool above : {false, true}) {
      if (!box.chart().is_closed(axis, above)) continue;
      Vector at = top.point.at.segment(fit.first, box.lower().size());
      const double bound = (above ? box.upper() : box.lower())[axis];
      const bool is_there = at[axis] == bound;
      if (is_there && box.is_exact()) continue;
      // A custom law has no derivative on its bound, so a path must start inside.
      at[axis] = is_there ? near_bound(box.chart(), axis, above) : bound;
      const Axes others = without(free, axis);
      const Point found =
          climb(objective, objective(at, others), others, others, {1e-6, 50, 1e-3}).point;
      if (!is_there && !(found.value > fit.height - drop - kStartMargin)) continue;
      if (!std::isfinite(found.value)) continue;
      starts.push_back(moved_to(fit, top, box, others, found));
      if (is_there) starts.back().shapes = Vector();
      starts.back().point.value += top.point.value - fit.height;
    }
  }
  return starts;
}

}  // namespace lps
