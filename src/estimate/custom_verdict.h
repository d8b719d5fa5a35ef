// What a climb without exact derivatives has reached. Differences cannot tell a ridge from a
// weak maximum, and fail at walls and corners, so each doubtful axis is moved and the heights
// decide.
#pragma once

#include "estimate/verdict.h"

namespace lps {

// The top, fit to be judged. An axis that meets a wall or lies on a ridge gets its place.
Climb diagnose_by_profiles(const Objective& objective, Climb top, std::vector<Place>& places);

}  // namespace lps
