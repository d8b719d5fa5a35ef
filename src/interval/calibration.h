// The likelihood ratios of quantities in one simulated sample, which calibrate their intervals.
#pragma once

#include "interval/region.h"

namespace lps {

// How far the sample's profile of each quantity, at its value in `truths`, lies below the sample's
// top. Each of `fits` has a simulated problem, and as its top the parameters that made that. A drop
// below `least` is given as `least`; one that cannot be found is NaN.
std::vector<double> simulated_drops(std::vector<ConfidenceRegion::Fit> fits,
                                    const std::vector<Quantity>& quantities,
                                    const std::vector<double>& truths, double least,
                                    const Poll& poll);

}  // namespace lps
