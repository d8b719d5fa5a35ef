// Stages 0 and 1 over a block of laws, and back, for every number type.
#pragma once

#include "family/block.h"
#include "family/polynomial_quantile.h"
#include "family/registry.h"
#include "math/incomplete_gamma.h"

namespace lps {
inline namespace LPS_TARGET {

// Leaves log t = scale + log H(x), and its pace in log x. X is T, or its plain lanes.
struct ClockPass {
  template <class Clock, class X, class T>
  LPS_NOINLINE static void run(const X* log_x, Column<T> scale, Column<T> alpha, Block<T> block) {
    abreast<T>(
        block.size, [&](std::size_t i) LPS_LAMBDA { return Clock::at(log_x[i], alpha[i]); },
        [&](std::size_t i, const Reading<T>& reading) LPS_LAMBDA {
          block.laws[i].cdf = scale[i] + reading.log_h;
          block.laws[i].density = reading.pace;
        });
  }
};

template <class T>
LPS_NOINLINE void add_t(const Plan& plan, Block<T> block) {
  if (!plan.needs_t) return;
  set_each(block, &Law<T>::survival,
           [&](std::size_t i) LPS_LAMBDA { return exp(block.laws[i].cdf); });
}

// Begins with each of the laws that `work` makes.
template <Need need, class T, class Work>
LPS_INLINE void begin_each(const Plan& plan, const Block<T>& block, const Work& work) {
  const bool reversed = plan.reversed;
  abreast<T>(block.size, work, [&](std::size_t i, const Law<T>& law) LPS_LAMBDA {
    begin_with<need>(reversed, block, i, law);
  });
}

template <Need need>
struct BaselinePass {
  template <class Baseline, class T>
  LPS_NOINLINE static void run(const Plan& plan, Column<T> share, Block<T> block) {
    begin_each<need>(plan, block, [&](std::size_t i) LPS_LAMBDA {
      return Baseline::at(instant_in(block.laws[i]), share[i]);
    });
  }
};

template <Need need, class T>
LPS_NOINLINE void run_exponential(const Plan& plan, Block<T> block) {
  begin_each<need>(plan, block, [&](std::size_t i) LPS_LAMBDA {
    return Lindley::exponential(instant_in(block.laws[i]));
  });
}

template <Need need, class T>
LPS_NOINLINE void run_gamma(const Plan& plan, Column<T> shape, Block<T> block) {
  IncompleteGamma<T> gamma(shape[0], need != Need::density);
  for (std::size_t i = 0; i < block.size; ++i) {
    if (shape.varies && i > 0) gamma.reset(shape[i], need != Need::density);
    const Instant<T> now = instant_in(block.laws[i]);
    const T kernel = gamma.kernel(now.t, now.log_t);
    GammaTails<T> tails{};
    if constexpr (need != Need::density) tails = gamma.tails(now.t, now.log_t, kernel);
    begin_with<need>(plan.reversed, block, i, {tails.lower, tails.upper, now.pace * kernel});
  }
}

// From instants to laws. `least` must have its first values.
template <Need need, class T>
void run_start(const Plan& plan, const Shapes<T>& shapes, const Block<T>& block) {
  if (need == Need::density && plan.size > 0) return run_start<Need::both>(plan, shapes, block);
  switch (plan.start) {
    case Start::exponential:
      return run_exponential<need>(plan, block);
    case Start::gamma:
      return run_gamma<need>(plan, shapes[kKappa], block);
    case Start::polynomial:
      return run_polynomial<T>(plan, shapes, need, block, nullptr);
    default:
      with_item<BaselinePass<need>>(Baselines{}, plan.baseline, plan, shapes.share, block);
  }
}

// The inverse passes leave their result in the density's place.
struct InverseBaselinePass {
  template <class Baseline, class T>
  LPS_NOINLINE static void run(Column<T> share, Block<T> block) {
    set_each(block, &Law<T>::density, [&](std::size_t i) LPS_LAMBDA {
      return Baseline::log_t(block.laws[i].cdf, block.laws[i].survival, share[i]);
    });
  }
};

struct InverseClockPass {
  template <class Clock, class T>
  LPS_NOINLINE static void run(Column<T> log_beta, Column<T> alpha, Block<T> block) {
    set_each(block, &Law<T>::density, [&](std::size_t i) LPS_LAMBDA {
      return Clock::log_time(block.laws[i].density - log_beta[i], alpha[i]);
    });
  }
};

// From the two tails of stage 1 to log x.
template <class T>
void undo_start(const Plan& plan, const Shapes<T>& shapes, const Block<T>& block) {
  for (std::size_t i = 0; i < block.size && plan.reversed; ++i) {
    block.laws[i] = {block.laws[i].survival, block.laws[i].cdf, T{}};
  }
  if (plan.start == Start::gamma) {
    IncompleteGamma<T> gamma(shapes[kKappa][0]);
    for (std::size_t i = 0; i < block.size; ++i) {
      if (shapes[kKappa].varies && i > 0) gamma.reset(shapes[kKappa][i]);
      const T t = gamma_quantile(gamma, block.laws[i].cdf, block.laws[i].survival);
      block.laws[i].density = log(t);
      watch<Need::density>(block, i, t, t, t, block.least[i]);
    }
  } else if (plan.start == Start::polynomial) {
    undo_polynomial(plan, shapes, block);
    set_each(block, &Law<T>::density,
             [&](std::size_t i) LPS_LAMBDA { return log(block.laws[i].density); });
  } else {
    with_item<InverseBaselinePass>(Baselines{}, plan.baseline, shapes.share, block);
  }
  with_item<InverseClockPass>(Clocks{}, plan.clock, shapes[kBeta], shapes[kAlpha], block);
}

}  // namespace LPS_TARGET
}  // namespace lps
