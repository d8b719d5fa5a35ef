// The terms of a law that is known only by its values, row by row: a custom law, an order statistic
// or a transform. The groups come one after another.
#pragma once

#include "estimate/custom_law.h"
#include "estimate/terms.h"

namespace lps {

// The unweighted term of row `i`, from the group's `laws` at its times and, for an interval, at its
// `ends`.
double row_term(const TermGroup& group, std::size_t i, const std::vector<LogLaw>& laws,
                const std::vector<LogLaw>& ends);

// Each row's weighted term, with `floor` under the term. `slots` holds the law's parameters, the
// cure and the main effect.
Vector custom_rows(const Model& model, const Terms& terms, const Predictors& slots, double floor);

// The slots of some consecutive rows.
Predictors rows_of(const Predictors& slots, Axis first, Axis count);

}  // namespace lps
