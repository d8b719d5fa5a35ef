// A law after stages 5 and 6: the effect of one row's covariates, and a cured share.
#pragma once

#include "measure/distribution.h"

namespace lps::measure {

// `level` is the effect's linear predictor, and `cure` a logit.
LawPointer staged_law(LawPointer base, const Regression& regression, double level, double cure);

}  // namespace lps::measure
