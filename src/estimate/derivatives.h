// The sum of terms with its exact gradient and Hessian, in whichever variables the caller chose.
#pragma once

#include <vector>

#include "estimate/model.h"
#include "estimate/short_list.h"
#include "estimate/terms.h"

namespace lps {

// A function of one slot's variable.
using Curve = Jet<double, 1>;

// Of TermParameters: each slot is a function of its own variable, and log_odds is the sum of one of
// beta's and one of alpha's.
struct Differentiation {
  explicit Differentiation(std::size_t most_effects = 0) : effects(most_effects) {}

  TermModel model;
  std::array<Curve, kSlots> slots{};
  Curve odds_by_beta{}, odds_by_alpha{}, log_scale{};
  Curve tilt{};                           // a function of alpha's variable
  ShortList<int> directions{kScale + 1};  // ascending
  ShortList<std::size_t> effects;         // ascending; their targets are among the directions
  // If not null, it gets each term's slopes: a column for each direction, of Terms::room() rows.
  Matrix* row_slopes = nullptr;
  bool gradient_only = false;  // the Hessian is then incomplete
};

// In the directions, and then the effects.
struct Derivatives {
  double value;
  Vector gradient;
  Matrix hessian;
};

Derivatives differentiate(const Terms& terms, const Differentiation& request);

// Each weighted term, with the groups one after another.
Vector terms_by_row(const Terms& terms, const Differentiation& request);

// Whether the parameters suit the vector tier.
template <int N>
bool is_ordinary(const TermParameters<Jet<double, N>>& parameters) {
  for (std::size_t j = 0; j < kParameterCount; ++j) {
    const bool is_factor = j != kBeta && j != kDelta;
    if (is_factor && !(std::abs(parameters.slots[j].value) <= kLargestParameter)) return false;
  }
  return true;
}

// The derivatives in some of a member's parameters themselves.
Derivatives differentiate(const Terms& terms, const Member& member,
                          const std::vector<int>& directions);

}  // namespace lps
