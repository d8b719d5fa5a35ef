// The last steps of a climb without exact derivatives.
#pragma once

#include "estimate/ascent.h"

namespace lps {

// Heights closer than this count as equal.
inline double height_tolerance(const Objective& objective) { return 100.0 * objective.noise(); }

// Takes Newton's method to its last digits, with the simplex wherever that stalls. The result has
// converged only on a smooth top.
Climb refine_maximum(const Objective& objective, Climb top, const Axes& moving);

}  // namespace lps
