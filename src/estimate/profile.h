// Profiles: the highest value of the objective with one axis held.
#pragma once

#include <vector>

#include "estimate/ascent.h"

namespace lps {

// A scan needs no more: the step not taken corrects the height and the slope.
constexpr Effort kScanEffort{0.02, 25};

// Moves one axis to `target`, and climbs along the other moving ones from where the Hessian at
// `from` expects their ridge.
Climb follow_ridge(const Objective& objective, const Climb& from, Axis axis, double target,
                   const Axes& moving, const Effort& effort);

// Follows the profile from `anchor` to both ends of the axis, and returns a point near each peak.
std::vector<Point> profile_peaks(const Objective& objective, const Vector& anchor, Axis axis,
                                 const Axes& moving);

}  // namespace lps
