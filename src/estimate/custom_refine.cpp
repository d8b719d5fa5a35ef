#include "estimate/custom_refine.h"

#include <utility>

#include "estimate/simplex.h"
#include "estimate/verdict.h"

namespace lps {
namespace {

// Newton's last steps, on fine differences. It has converged only if those find a smooth top.
Climb polished(const Objective& objective, Climb top, const Axes& moving) {
  const Objective fine = objective.with_accuracy(Accuracy::fine);
  // The step not taken usually lands where one round of differences is enough.
  const bool is_near = top.converged && top.step.norm() < 3e-3;
  Vector at = is_near ? objective.coordinates().clamp(top.point.at + top.step) : top.point.at;
  top.converged = false;
  for (int steps = 0; steps < 6; ++steps) {
    Climb next = climb(fine, fine(at, moving), moving, moving, {0.0, 0});
    const bool felt =
        !next.point.hessian.isZero(0.0) || off_bounds(objective.coordinates(), at, moving).empty();
    if (!felt || !(next.point.value > top.point.value - objective.noise())) break;
    top = std::move(next);
    top.converged = top.gain < height_tolerance(objective);
    const double length = top.step.norm();
    if (top.gain < 1e-13 || (top.converged && (length < 5e-6 || length > 0.1))) break;
    at = objective.coordinates().clamp(at + top.step);
  }
  return top;
}

}  // namespace

Climb refine_maximum(const Objective& objective, Climb top, const Axes& moving) {
  const Coordinates& box = objective.coordinates();
  const Height height = [&](const Vector& at) { return objective(box.clamp(at), {}).value; };
  for (const double size : {0.5, 0.1, 0.01}) {
    top = polished(objective, std::move(top), moving);
    if (top.converged) return top;
    const double before = top.point.value;
    const Vector at = box.clamp(simplex_climb(height, top.point.at, moving, size, 1e-13));
    top = climb_to_top(objective, objective(at, moving), moving);
    if (!(top.point.value > before + objective.noise())) break;
  }
  return polished(objective, std::move(top), moving);
}

}  // namespace lps
