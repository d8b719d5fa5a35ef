// Runs a plan over a block of laws, one short pass per step, for every number type.
#pragma once

#include "family/block.h"
#include "family/cure.h"
#include "family/generator.h"
#include "family/power.h"
#include "family/registry.h"

namespace lps {
inline namespace LPS_TARGET {

template <class T>
LPS_INLINE T strength_of(const PlannedStep& step, const Shapes<T>& shapes, std::size_t i) {
  const T& own = shapes[slot_of(step.strength)][i];
  if (step.strength == Strength::minus_eta) return -own;
  if (step.strength == Strength::m_eta) return shapes[kM][i] * own;
  return step.inverted ? 1.0 / own : own;
}

template <class T>
bool strength_varies(Strength strength, const Shapes<T>& shapes) {
  return shapes[slot_of(strength)].varies || (strength == Strength::m_eta && shapes[kM].varies);
}

template <class Step, class T>
LPS_INLINE Step make_step(const PlannedStep& planned, const T& strength) {
  if constexpr (std::is_constructible_v<Step, T, CureLink>) {
    return Step(strength, planned.link);
  } else {
    return Step(strength);
  }
}

// With a parameter per lane. Without derivatives, a lane whose stage is off stays exactly as it
// was.
template <class Step, Need need, class T>
LPS_NOINLINE void run_varying_step(const PlannedStep& planned, const Shapes<T>& shapes, Need wanted,
                                   Block<T> block) {
  const double flips = is_signed(planned.strength) ? 1.0 : 0.0;
  const double side = planned.on_cdf ? 1.0 : -1.0;
  const double neutral = planned.strength == Strength::cure ? kNaN : 1.0 - flips;
  for (std::size_t i = 0; i < block.size; ++i) {
    const T strength = strength_of(planned, shapes, i);
    const Pack sign =
        select(flips * value(strength) < 0.0, constant<Pack>(-1.0), constant<Pack>(1.0));
    const Law<T>& in = block.laws[i];
    Law<T> out = take_step(make_step<Step>(planned, strength * sign), side * sign > 0.0, in);
    if constexpr (std::is_same_v<T, Pack>) {
      const auto off = strength == neutral;
      out = {select(off, in.cdf, out.cdf), select(off, in.survival, out.survival),
             select(off, in.density, out.density)};
      keep<need>(block, i, out, block.least[i]);
    } else {
      // Part by part, since the whole would be copied through memory by a slow string instruction.
      block.laws[i].cdf = out.cdf;
      block.laws[i].survival = out.survival;
      block.laws[i].density = out.density;
      if (wanted != Need::density)
        watch<Need::tails>(block, i, out.cdf, out.survival, out.density, block.least[i]);
      if (wanted != Need::tails)
        watch<Need::density>(block, i, out.cdf, out.survival, out.density, block.least[i]);
    }
  }
}

// With one parameter for all.
template <Need need, class Step, class T>
LPS_INLINE void step_over(const Step& step, bool on_cdf, const Block<T>& block) {
  const auto u = tail_of<T>(on_cdf);
  const auto v = tail_of<T>(!on_cdf);
  const auto work = [&](std::size_t i) LPS_LAMBDA {
    const Law<T>& law = block.laws[i];
    return step({law.*u, law.*v, law.density});
  };
  abreast<T>(block.size, work, [&](std::size_t i, const Sided<T>& out) LPS_LAMBDA {
    Law<T>& law = block.laws[i];
    if constexpr (need != Need::density) {
      law.*u = out.u;
      law.*v = out.v;
    }
    if constexpr (need != Need::tails) law.density = out.density;
    watch<need>(block, i, out.u, out.v, out.density, block.least[i]);
  });
}

LPS_INLINE double first_lane(double x) { return x; }
LPS_INLINE double first_lane(Pack x) { return x[0]; }

template <class Step, Need need, class T>
LPS_NOINLINE void run_step(const PlannedStep& planned, const Shapes<T>& shapes, Block<T> block) {
  if constexpr (std::is_same_v<Lanes<T>, Pack>) {
    if (strength_varies(planned.strength, shapes)) {
      // With derivatives one copy serves every need, which spares the compiler two.
      constexpr Need compiled = std::is_same_v<T, Pack> ? need : Need::both;
      return run_varying_step<Step, compiled>(planned, shapes, need, block);
    }
  }
  const T strength = strength_of(planned, shapes, 0);
  const bool negative = is_signed(planned.strength) && first_lane(value(strength)) < 0.0;
  step_over<need>(make_step<Step>(planned, negative ? -strength : strength),
                  planned.on_cdf != negative, block);
}

template <Need need>
struct StepPass {
  template <class Step, class T>
  static void run(const PlannedStep& planned, const Shapes<T>& shapes, const Block<T>& block) {
    run_step<Step, need>(planned, shapes, block);
  }
};

template <Need need, class T>
void run_planned(const PlannedStep& step, const Shapes<T>& shapes, const Block<T>& block) {
  switch (step.kind) {
    case StepKind::series:
      return with_item<StepPass<need>>(SeriesSteps<T>{}, step.series, step, shapes, block);
    case StepKind::mixture:
      return run_step<MixtureStep<T>, need>(step, shapes, block);
    case StepKind::nonmixture:
      return run_step<NonMixtureStep<T>, need>(step, shapes, block);
    case StepKind::power:
      return run_step<PowerStep<T>, need>(step, shapes, block);
    case StepKind::generator:
      return run_step<GeneratorStep<T, need != Need::density>, need>(step, shapes, block);
    default:
      // Quantiles are never differentiated.
      if constexpr (need == Need::tails && std::is_same_v<decltype(plain(T{})), Lanes<T>>) {
        run_step<InverseGeneratorStep<T>, need>(step, shapes, block);
      }
  }
}

// Every step but the last must pass both tails on.
template <Need need, class T>
void run_plan(const Plan& plan, const Shapes<T>& shapes, const Block<T>& block) {
  for (std::size_t i = 0; i < plan.size; ++i) {
    if (need == Need::density && i + 1 < plan.size) {
      run_planned<Need::both>(plan.steps[i], shapes, block);
    } else {
      run_planned<need>(plan.steps[i], shapes, block);
    }
  }
}

}  // namespace LPS_TARGET
}  // namespace lps
