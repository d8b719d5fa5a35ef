// A limit by quasi-Newton steps on its Lagrange conditions, for a profile that is nearly quadratic.
//
// It needs gradients only, and shares the inverse of the Hessian at the top among all limits. With
// 100 effects that is many times faster than a ProfilePath: see tools/bench/regression.R.
#pragma once

#include "interval/path.h"

namespace lps {

// `covariance` is that of the coordinates at `top`. It gives no_end() if the steps leave the
// region, or do not settle.
PathEnd quasi_newton_limit(const Joint& joint, const Point& top, const Matrix& covariance,
                           double sign, double drop);

}  // namespace lps
