// A member of the family as a law.
#pragma once

#include "measure/distribution.h"

namespace lps::measure {

LawPointer member_law(const Member& member);

}  // namespace lps::measure
