// The terms of a custom law, row by row, with the groups one after another.
#pragma once

#include "estimate/custom_law.h"
#include "estimate/terms.h"

namespace lps {

// Each row's weighted term, with `floor` under the term. `slots` holds the law's parameters, the
// cure and the main effect.
Vector custom_rows(const Model& model, const Terms& terms, const Predictors& slots, double floor);

// The slots of some consecutive rows.
Predictors rows_of(const Predictors& slots, Axis first, Axis count);

}  // namespace lps
