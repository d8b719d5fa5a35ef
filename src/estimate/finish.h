// The last steps of a climb without exact derivatives.
#pragma once

#include "estimate/ascent.h"

namespace lps {

// Heights closer than this are level.
inline double level_within(const Objective& objective) { return 100.0 * objective.noise(); }

// Takes Newton's method to its last digits, with the simplex wherever that stalls. The result has
// converged only on a smooth top.
Climb finished(const Objective& objective, Climb top, const Axes& moving);

}  // namespace lps
