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

// A held-back survival must be small enough that the next step only multiplies it.
template <class T>
LPS_INLINE void watch_hidden(const Block<T>& block, const T* hidden) {
  for (std::size_t i = 0; i < block.size; ++i) {
    const Pack shown = select(value(hidden[i]) > 0.0, value(block.laws[i].survival), Pack{});
    block.least[i] = min(block.least[i], 1e-25 - shown);
  }
}

// From instants to laws whose survival and density are exp(hidden) times too large.
template <class T>
LPS_NOINLINE void start_far(const Plan& plan, const Shapes<T>& shapes, Block<T> block, T* hidden) {
  // exp() holds t at the largest double, which only the scalar tier may pass.
  for (std::size_t i = 0; i < block.size; ++i) {
    block.least[i] = 1e100 - value(instant_in(block.laws[i]).t);
  }
  run_far_start(plan, shapes, block, hidden);
  watch_hidden(block, hidden);
}

template <class T>
LPS_NOINLINE void raise_far(Column<T> ratio, Block<T> block, T* hidden) {
  for (std::size_t i = 0; i < block.size; ++i) {
    const Law<T>& law = block.laws[i];
    const PowerStep<T> power(ratio[i]);
    const T depth = power.p * (hidden[i] - log_tail(law.survival, law.cdf));
    const Sided<T> out =
        power.with_log(-hold_back(depth, hidden[i]), {law.survival, law.cdf, law.density});
    keep<Need::both>(block, i, {out.v, out.u, out.density}, block.least[i]);
  }
}

// Step k, on such laws. After the last, the density is still exp(hidden) times too large. So is a
// survival below a half, unless there is a cure. Only what is `needed` of the two is sure to be
// right.
template <class T>
LPS_NOINLINE void step_far(const Plan& plan, std::size_t k, Shapes<T> shapes, Need needed,
                           Block<T> block, T* hidden, T* lifted) {
  const PlannedStep& step = plan.steps[k];
  const bool is_last = k + 1 == plan.size;
  const bool follows_lift = k > 0 && is_lifted(plan, k - 1);
  if (step.kind == StepKind::generator) {
    generate_far(step.on_cdf, shapes[kKappa], !is_last || needed != Need::density, block,
                 follows_lift ? lifted : nullptr, hidden);
    if (is_last) return;
  } else if (step.strength == Strength::hazard) {
    raise_far(shapes[kLevel], block, hidden);
  } else if (step.strength == Strength::cure) {
    for (std::size_t i = 0; i < block.size; ++i)
      block.laws[i].survival = block.laws[i].survival * exp(-hidden[i]);
    return run_planned<Need::both>(step, shapes, block);
  } else {
    if (is_lifted(plan, k)) {
      const PlannedStep& next = plan.steps[k + 1];
      const bool on_cdf = next.strength == Strength::odds ? step.on_cdf : next.on_cdf;
      lift_poisson(step, on_cdf, shapes, block, lifted);
    }
    // An odds ratio takes back what the odds were lifted by.
    for (std::size_t i = 0; i < block.size && follows_lift; ++i)
      lifted[i] = shapes[kLevel][i] + lifted[i] * (plan.steps[k - 1].on_cdf ? -1.0 : 1.0);
    if (follows_lift) shapes[kLevel] = {lifted, true};
    run_planned<Need::both>(step, shapes, block);
  }
  watch_hidden(block, hidden);
}

}  // namespace LPS_TARGET
}  // namespace lps
