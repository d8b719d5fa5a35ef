// The law of a population whose units differ by a frailty.
#pragma once

#include "family/frailty_kind.h"
#include "measure/distribution.h"

namespace lps::measure {

// E[Z], given so many events under a cumulative hazard, as a logarithm.
double log_mean_frailty(Frailty frailty, double variance, int events, double hazard);

// From the law at a frailty of 1 to the population's, and back. The way back gives only the tails.
LogLaw averaged(Frailty frailty, double variance, const LogLaw& given);
LogLaw unaveraged(Frailty frailty, double variance, const LogLaw& population);

LawPointer frailty_law(LawPointer base, Frailty frailty, double variance);

}  // namespace lps::measure
