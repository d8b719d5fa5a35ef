// The sum of terms with its exact gradient and Hessian, in whichever variables the caller chose.
#pragma once

#include <vector>

#include "estimate/model.h"
#include "estimate/short_list.h"
#include "estimate/terms.h"

namespace lps {

// One direction per slot.
using Dual = Jet<double, kSlots>;

// f(v), for the variable v of one direction.
Dual function_of(std::size_t direction, double value, double slope, double curvature);

// The same in place, for an x that is 0. A Dual is large, and slow to clear or to copy.
inline void make_function(Dual& x, std::size_t direction, double value, double slope,
                          double curvature) {
  const int i = static_cast<int>(direction);
  x.value = value;
  x.first[i] = slope;
  x.second[pair_index(i, i)] = curvature;
}

// A function of one slot's variable.
using Curve = Jet<double, 1>;

// Of TermParameters: each slot is a function of its own variable, and log_odds is the sum of one of
// beta's and one of alpha's.
struct Differentiation {
  explicit Differentiation(std::size_t most_effects = 0) : effects(most_effects) {}

  TermModel model;
  std::array<Curve, kSlots> slots{};
  Curve odds_by_beta{}, odds_by_alpha{}, log_scale{};
  ShortList<int> directions{kScale + 1};  // ascending
  ShortList<std::size_t> effects;         // ascending; their targets are among the directions
  // If not null, it gets each term's slopes: a column for each direction, of Terms::room() rows.
  Matrix* row_slopes = nullptr;
};

// In the directions, and then the effects.
struct Derivatives {
  double value;
  Vector gradient;
  Matrix hessian;
};

Derivatives differentiate(const Terms& terms, const Differentiation& request);

// The same in some of a member's parameters themselves.
Derivatives differentiate(const Terms& terms, const Member& member,
                          const std::vector<int>& directions);

}  // namespace lps
