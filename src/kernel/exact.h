// The scalar tier: right for any argument, and far slower than the vector tier.
#pragma once

#include "kernel/call.h"
#include "kernel/log_law.h"

namespace lps {

// The member must be valid, and the argument not NaN.
double exact_value(const Member& given, const Request& request, double at);
LogLaw exact_log_law(const Member& member, double log_x);

}  // namespace lps
