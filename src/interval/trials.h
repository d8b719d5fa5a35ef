// The profile of a whole-number m, which is a fit for each of its values.
#pragma once

#include "interval/quantity.h"

namespace lps {

bool searches_trials(const Problem& problem);

double height_at_trials(const Problem& problem, double log_m, const Poll& poll);

// The least log m, or with a `sign` of 1 the greatest, whose height reaches the cut-off. The
// largest m of the search stands for all beyond it.
double trials_limit(const Problem& problem, double sign, double cutoff, const Poll& poll);

}  // namespace lps
