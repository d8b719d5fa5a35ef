// Stages 5 and 6 on any law that is given by its logarithms: a member's, a derived one or a user's.
// An effect on beta or on time is the caller's to apply.
#pragma once

#include "kernel/call.h"
#include "kernel/log_law.h"

namespace lps {

struct Staging {
  Regression regression;
  Recycled level;  // the linear predictor of the effect
  Recycled cure;   // in working form
};

void restage(const Staging& staging, LogLaw* laws, std::size_t n);

// Element i, by the scalar tier.
LogLaw exact_restage(const Staging& staging, std::size_t i, const LogLaw& law);

// Takes the cdf and the survival back to those before the stages. A probability that only the cured
// could fill gives a survival of 0.
void unstage(const Staging& staging, LogLaw* laws, std::size_t n);

}  // namespace lps
