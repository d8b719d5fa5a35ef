// Keeps a large t on the vector tier, though exp(-t) underflows. Far out, the steps only multiply
// the survival and the density, so part of the exponent can be held back, and added in logarithms.
// A small hazard ratio puts every row there.
#pragma once

#include "family/chain.h"
#include "family/start.h"

namespace lps {
inline namespace LPS_TARGET {

constexpr double kShownDepth = 200.0;

inline bool is_linear_far_out(const Plan& plan) {
  bool linear = plan.needs_t && plan.start != Start::gamma && !plan.reversed;
  for (std::size_t k = 0; k < plan.size; ++k) {
    const PlannedStep& step = plan.steps[k];
    linear &= step.kind != StepKind::generator && (step.on_cdf || step.strength != Strength::m);
  }
  return linear;
}

// Of a block of instants.
template <class T>
bool reaches_far(const Block<T>& block) {
  Pack most{};
  for (std::size_t i = 0; i < block.size; ++i) most = max(value(block.laws[i].survival), most);
  return lanes_above(most, constant<Pack>(2.5 * kShownDepth)) != 0;
}

// Returns the part of the depth that is shown.
template <class T>
LPS_INLINE T hold_back(const T& depth, T& hidden) {
  const auto far = value(depth) > kShownDepth;
  hidden = select(far, depth - kShownDepth, T{});
  return select(far, constant<T>(kShownDepth), depth);
}

// From instants to laws whose density is exp(hidden) times too large. So is their survival, unless
// there is a cure; the result says whether it is.
template <class T>
LPS_NOINLINE bool run_far(const Plan& plan, const Shapes<T>& shapes, Block<T> block, T* hidden) {
  for (std::size_t i = 0; i < block.size; ++i) {
    const Instant<T> now = instant_in(block.laws[i]);
    const T share = plan.mixed ? shapes.share[i] : constant<T>(1.0);
    const T decay = exp(-hold_back(now.t, hidden[i]));
    // exp() holds t at the largest double, which only the scalar tier may pass.
    keep<Need::both>(block, i, Lindley::at(now.t, now.pace * now.t, share, decay),
                     1e100 - value(now.t));
  }
  for (std::size_t k = 0; k <= plan.size; ++k) {
    for (std::size_t i = 0; i < block.size; ++i) {
      const Pack shown = select(value(hidden[i]) > 0.0, value(block.laws[i].survival), Pack{});
      block.least[i] = min(block.least[i], 1e-25 - shown);
    }
    if (k == plan.size) break;
    const PlannedStep& step = plan.steps[k];
    for (std::size_t i = 0; i < block.size && step.strength >= Strength::hazard; ++i) {
      Law<T>& law = block.laws[i];
      if (step.strength == Strength::cure) {
        law.survival = law.survival * exp(-hidden[i]);
        continue;
      }
      const PowerStep<T> power(shapes.effect[i]);
      const T depth = power.p * (hidden[i] - log_tail(law.survival, law.cdf));
      const Sided<T> out =
          power.with_log(-hold_back(depth, hidden[i]), {law.survival, law.cdf, law.density});
      keep<Need::both>(block, i, {out.v, out.u, out.density}, block.least[i]);
    }
    if (step.strength != Strength::hazard) run_planned<Need::both>(step, shapes, block);
    if (step.strength == Strength::cure) return false;
  }
  return true;
}

}  // namespace LPS_TARGET
}  // namespace lps
