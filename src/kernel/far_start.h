// Keeps a law on the vector tier though one of its tails underflows, as it does all along many a
// ridge. Part of the exponent is held back, and added in logarithms at the end: the smaller tail
// and the density are exp(hidden) times too large. This file starts such laws, and far_steps.h goes
// on.
#pragma once

#include "family/start.h"

namespace lps {
inline namespace LPS_TARGET {

// A tail with a part held back must be so small that a step only multiplies it.
template <class T>
LPS_INLINE void watch_hidden(const Block<T>& block, std::size_t i, Pack tail, const T& hidden) {
  block.least[i] = min(1e-25 - select(value(hidden) > 0.0, tail, Pack{}), block.least[i]);
}

// Early on, Lindley's cdf is t (share + t / 2), so t and the share are raised together. The share
// is exp(excess) times too large already.
template <class T>
LPS_NOINLINE void start_lindley_far(const Plan& plan, Column<T> shares, Column<Pack> excess,
                                    Block<T> block, T* hidden) {
  for (std::size_t i = 0; i < block.size; ++i) {
    Instant<T> now = instant_in(block.laws[i]);
    // The part that is held back takes the slopes, which a vast alpha makes too large to cancel.
    const auto is_early = value(now.log_t) < -0.5 * kShownDepth;
    T early = select(is_early, -0.5 * kShownDepth - now.log_t, T{});
    now.t = select(is_early, constant<T>(std::exp(-0.5 * kShownDepth)), now.t);
    T share = constant<T>(1.0);
    if (plan.mixed) {
      const Pack room = max(excess[i] - log(value(shares[i])) - 0.25 * kShownDepth, Pack{});
      const T raised = select(room < value(early), T{} + room, early);
      share = shares[i] * exp(raised - excess[i]);
      early = early + raised;
    }
    const T decay = exp(-hold_back(now.t, hidden[i]));
    hidden[i] = hidden[i] + early;
    begin_with<Need::both>(plan.reversed, block, i, Lindley::at(now, share, decay));
  }
}

// The gamma law's two tails at y, and its density of log y.
template <class T>
LPS_NOINLINE Law<T> gamma_law_far(const IncompleteGamma<T>& gamma, const T& y, const T& log_y,
                                  bool with_tails, T& hidden) {
  const T kernel = gamma.kernel_at(hold_back(gamma.depth(y, log_y), hidden));
  if (!with_tails) return {kernel, kernel, kernel};
  const GammaTails<T> tails = gamma.tails(y, log_y, kernel);
  return {tails.lower, tails.upper, kernel};
}

template <class T>
LPS_NOINLINE void start_gamma_far(bool reversed, Column<T> shape, bool with_tails, Block<T> block,
                                  T* hidden) {
  IncompleteGamma<T> gamma(shape[0], with_tails);
  for (std::size_t i = 0; i < block.size; ++i) {
    if (shape.varies && i > 0) gamma.reset(shape[i], with_tails);
    const Instant<T> now = instant_in(block.laws[i]);
    Law<T> law = gamma_law_far(gamma, now.t, now.log_t, with_tails, hidden[i]);
    law.density = now.pace * law.density;
    begin_with<Need::both>(reversed, block, i, law);
  }
}

// From instants to such laws. The tails are sure to be right only if they are asked for.
template <class T>
LPS_NOINLINE void start_far(const Plan& plan, const Shapes<T>& shapes, Column<Pack> share_excess,
                            bool with_tails, Block<T> block, T* hidden) {
  // Beyond this, t times the decay that is shown would add to the larger tail.
  for (std::size_t i = 0; i < block.size && plan.needs_t; ++i)
    block.least[i] = 1e60 - value(instant_in(block.laws[i]).t);
  if (plan.start == Start::gamma) {
    start_gamma_far(plan.reversed, shapes[kKappa], with_tails, block, hidden);
  } else if (plan.start == Start::polynomial) {
    run_polynomial(plan, shapes, Need::both, block, hidden);
  } else if (plan.needs_t) {
    start_lindley_far(plan, shapes.share, share_excess, block, hidden);
  } else {
    run_start<Need::both>(plan, shapes, block);
    for (std::size_t i = 0; i < block.size; ++i) hidden[i] = T{};
  }
  for (std::size_t i = 0; i < block.size; ++i)
    watch_hidden(block, i, min(value(block.laws[i].cdf), value(block.laws[i].survival)), hidden[i]);
}

}  // namespace LPS_TARGET
}  // namespace lps
