// A few weighted points that stand for many rows, where a term depends on its time alone.
#pragma once

#include "estimate/terms.h"

namespace lps {

// Replaces each run of neighbours by two points with its weight, mean and variance.
TermGroup binned(const TermGroup& group);

}  // namespace lps
