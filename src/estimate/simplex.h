// Nelder and Mead's simplex, as in optim(), which needs no smoothness and steps back from -Inf.
// It is R's own routine, so like a custom law it runs on the main thread only.
#pragma once

#include <functional>

#include "estimate/model.h"

namespace lps {

using Height = std::function<double(const Vector&)>;

// Climbs from a simplex of that `size`, until its heights agree to the relative `tolerance`.
Vector simplex_climb(const Height& height, const Vector& start, const Axes& axes, double size,
                     double tolerance);

}  // namespace lps
