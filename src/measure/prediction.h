// What predict() gives, for one law.
#pragma once

#include <cstdint>

#include "measure/distribution.h"

namespace lps::measure {

enum class Prediction : std::uint8_t { cumhaz, hazard, density, quantile, mean, rmst, mrl, cure };

// Given survival to `given`, at times on the original clock, or at probabilities. Each value is a
// logarithm, but for the cured share. A missing point gives NaN.
Values predict(const Distribution& law, Prediction type, const Values& at, double given);

}  // namespace lps::measure
