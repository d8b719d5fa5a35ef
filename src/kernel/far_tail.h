// Keeps a large t on the vector tier, though exp(-t) underflows. Far out, the steps only multiply
// the survival and the density, so part of the exponent can be held back, and added in logarithms.
// A small hazard ratio, or a generator's small shape, puts every row there.
#pragma once

#include "family/chain.h"
#include "family/start.h"

namespace lps {
inline namespace LPS_TARGET {

inline bool is_linear_far_out(const Plan& plan) {
  bool linear = plan.needs_t && plan.start != Start::gamma && !plan.reversed;
  for (std::size_t k = 0; k < plan.size; ++k) {
    const PlannedStep& step = plan.steps[k];
    linear &= step.on_cdf || step.strength != Strength::m;
  }
  return linear;
}

// Whether step k is Poisson's, whose tail a large eta makes underflow, and the next can bring that
// tail back: the generator takes its logarithm, and an odds ratio multiplies it.
inline bool is_lifted(const Plan& plan, std::size_t k) {
  if (k + 1 >= plan.size) return false;
  const PlannedStep& next = plan.steps[k + 1];
  return plan.steps[k].kind == StepKind::series && plan.steps[k].series == kPoissonSeries &&
         (next.kind == StepKind::generator || next.strength == Strength::odds);
}

// Of a block of instants.
template <class T>
bool reaches_far(const Plan& plan, const Shapes<T>& shapes, const Block<T>& block) {
  Pack most{};
  for (std::size_t i = 0; i < block.size; ++i) most = max(value(block.laws[i].survival), most);
  for (std::size_t k = 0; k < plan.size; ++k) {
    if (is_lifted(plan, k)) most = max(abs(value(strength_of(plan.steps[k], shapes, 0))), most);
  }
  return lanes_above(most, constant<Pack>(2.5 * kShownDepth)) != 0;
}

// Before such a step, lowers the tail v until exp(-eta v) is in range. The step's other tail, and
// the density, then come out exp(lifted) times too large.
template <class T>
LPS_NOINLINE void lift_poisson(const PlannedStep& step, bool on_cdf, const Shapes<T>& shapes,
                               Block<T> block, T* lifted) {
  for (std::size_t i = 0; i < block.size; ++i) {
    const T eta = strength_of(step, shapes, i) * (step.on_cdf == on_cdf ? 1.0 : -1.0);
    T& v = on_cdf ? block.laws[i].survival : block.laws[i].cdf;
    const T shown = hold_back(eta * v, lifted[i]);
    v = select(value(lifted[i]) > 0.0, shown / eta, v);
  }
}

// The generator, on tails with parts held back. It holds back a part of its own smaller tail.
template <class T>
LPS_NOINLINE void generate_far(bool on_cdf, Column<T> shape, bool with_tails, Block<T> block,
                               const T* lifted, T* hidden) {
  IncompleteGamma<T> gamma(shape[0], with_tails);
  for (std::size_t i = 0; i < block.size; ++i) {
    if (shape.varies && i > 0) gamma.reset(shape[i], with_tails);
    Law<T>& law = block.laws[i];
    T& u = on_cdf ? law.cdf : law.survival;
    T& v = on_cdf ? law.survival : law.cdf;
    T shrunk{};  // y is exp(shrunk) times too large
    T y = lifted == nullptr ? -log_tail(u, v) : lifted[i] - log_tail(u, v);
    if (on_cdf) shrunk = hidden[i];
    if (!on_cdf) y = y + hidden[i];
    const T rate = law.density / (y * u);
    const T log_y = log(y) - shrunk;
    y = y * exp(-shrunk);
    const T kernel = gamma.kernel_at(hold_back(gamma.depth(y, log_y), hidden[i]));
    law.density = rate * kernel;
    block.least[i] = min(value(law.density), block.least[i]);
    if (!with_tails) continue;
    const GammaTails<T> tails = gamma.tails(y, log_y, kernel);
    u = tails.upper;
    v = tails.lower;
    block.least[i] = min(value(u) * value(v), block.least[i]);
  }
}

// From instants to laws whose density is exp(hidden) times too large. So is a survival below a
// half, unless there is a cure; the result says whether it is. Only what is `needed` of the two is
// sure to be right. `spare` has room for a block.
template <class T>
LPS_NOINLINE bool run_far(const Plan& plan, Shapes<T> shapes, Need needed, Block<T> block,
                          T* hidden, T* spare) {
  const T* lifted = nullptr;
  // exp() holds t at the largest double, which only the scalar tier may pass.
  for (std::size_t i = 0; i < block.size; ++i) {
    block.least[i] = 1e100 - value(instant_in(block.laws[i]).t);
  }
  run_far_start(plan, shapes, block, hidden);
  for (std::size_t k = 0; k <= plan.size; ++k) {
    for (std::size_t i = 0; i < block.size; ++i) {
      const Pack shown = select(value(hidden[i]) > 0.0, value(block.laws[i].survival), Pack{});
      block.least[i] = min(block.least[i], 1e-25 - shown);
    }
    if (k == plan.size) break;
    const PlannedStep& step = plan.steps[k];
    if (step.kind == StepKind::generator) {
      const bool last = k + 1 == plan.size;
      generate_far(step.on_cdf, shapes[slot_of(step.strength)], !last || needed != Need::density,
                   block, lifted, hidden);
      if (last) return true;
      continue;
    }
    if (is_lifted(plan, k)) {
      const bool by_odds = plan.steps[k + 1].strength == Strength::odds;
      lift_poisson(step, by_odds ? step.on_cdf : plan.steps[k + 1].on_cdf, shapes, block, spare);
      lifted = spare;
      // The ratio takes back what the odds were lifted by.
      for (std::size_t i = 0; i < block.size && by_odds; ++i) {
        spare[i] = shapes[kLevel][i] + spare[i] * (step.on_cdf ? -1.0 : 1.0);
      }
      if (by_odds) shapes[kLevel] = {spare, true};
    }
    for (std::size_t i = 0; i < block.size && step.strength >= Strength::hazard; ++i) {
      Law<T>& law = block.laws[i];
      if (step.strength == Strength::cure) {
        law.survival = law.survival * exp(-hidden[i]);
        continue;
      }
      const PowerStep<T> power(shapes[kLevel][i]);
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
