// The k-th smallest of n independent values from a law.
#pragma once

#include "measure/distribution.h"

namespace lps::measure {

LawPointer order_law(LawPointer base, double k, double n);

}  // namespace lps::measure
