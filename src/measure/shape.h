// Where the density and the hazard turn.
#pragma once

#include "measure/distribution.h"

namespace lps::measure {

// The log of the point where the density is highest. `knots` are the law's bulk_knots().
double log_mode(const Distribution& law, const Values& knots);

struct HazardShape {
  int first_direction = 0;  // 1 if the hazard starts by rising, -1 by falling, 0 if constant
  Values log_turning_points;
};

HazardShape hazard_shape(const Distribution& law);

}  // namespace lps::measure
