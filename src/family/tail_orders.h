// How fast a member's tails vanish, which decides what diverges.
#pragma once

#include "family/member.h"

namespace lps {

// The tail goes as the baseline's to the power `multiple`, times (-log of it)^log_power.
struct TailOrder {
  Decay decay;
  double multiple = 1.0;
  double log_power = 0.0;
};

// Of a simplified() member.
struct TailOrders {
  explicit TailOrders(const Member& member);

  TailOrder lower, upper;
  double power;  // F(x) goes as x^power near 0; infinite if it vanishes faster than any power
  double index;  // the same for S(x) and x^-index far out
  double pole;   // the hazard's limit
  double pole_rest = 0.0;  // what rounding took from `pole`
};

}  // namespace lps
