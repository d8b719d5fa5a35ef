// The sum of terms with its exact gradient and Hessian, in whichever variables the caller chose.
#pragma once

#include <vector>

#include "estimate/model.h"
#include "estimate/short_list.h"
#include "estimate/terms.h"

namespace lps {

struct Differentiation : TermParameters {
  explicit Differentiation(std::size_t most_effects = 0) : effects(most_effects) {}

  TermModel model;
  ShortList<int> directions{kMostDirections};  // ascending
  ShortList<std::size_t> effects;              // ascending; their targets are among the directions
  // If not null, it gets each term's slopes: a column for each direction, of Terms::room() rows.
  Matrix* row_slopes = nullptr;
  bool gradient_only = false;  // the Hessian is then empty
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

// For values alone, and with no columns yet. It points to its arguments.
TermTask task_for(const TermModel& model, const TermParameters& parameters);

// The derivatives in some of a member's parameters themselves.
Derivatives differentiate(const Terms& terms, const Member& member,
                          const std::vector<int>& directions);

}  // namespace lps
