// The first mixture: a component on each mode of the posterior, and more along its ridges.
#pragma once

#include "sample/mixture.h"

namespace lps::sample {

// It starts from the `peaks` and from all that a global search of the likelihood visits. It is
// empty if the posterior has no density at any of those.
std::vector<Component> cover_modes(Target& target, const std::vector<Guess>& peaks,
                                   const Poll& poll);

}  // namespace lps::sample
