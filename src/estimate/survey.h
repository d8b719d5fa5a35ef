#pragma once

#include "estimate/custom_verdict.h"

namespace lps {

inline Climb survey(const Objective& objective, Climb top, std::vector<Place>& places) {
  return diagnose_by_profiles(objective, std::move(top), places);
}

}  // namespace lps
