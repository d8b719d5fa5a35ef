// A few weighted points that stand for many rows, where a term depends on its time alone.
#pragma once

#include <optional>

#include "estimate/terms.h"

namespace lps {

// Replaces each run of neighbours by two points with its weight, mean and variance.
TermGroup binned(const TermGroup& group);

// The same within each pattern of covariates, as for a few factors. Nothing, unless that leaves
// under half of the rows.
std::optional<Terms> binned_by_pattern(const Terms& terms);

}  // namespace lps
