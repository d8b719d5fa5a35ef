// The commonest densities, a Lindley baseline and at most one series step, in one loop. Only beta
// may be a vector. The formulas are the same; with the side known, the compiler drops the tail that
// is not needed. The other functions have longer chains, and run faster as separate passes.
#pragma once

#include "kernel/vector_beta.h"
#include "kernel/vector_results.h"

namespace lps {
inline namespace LPS_TARGET {

struct NoStep {
  LPS_INLINE explicit NoStep(Pack /*strength*/) {}
  LPS_INLINE Sided<Pack> operator()(const Sided<Pack>& in) const { return in; }
};

template <class Step, bool on_cdf>
LPS_NOINLINE void fused_loop(const VectorParameters& parameters, const double* at, Destination to) {
  const Step step(abs(parameters.column(kLambda)[0]));
  const bool logarithm = to.call->request.log;
  double spare[kBlockValues];
  BetaStream stream(parameters, *to.call, to.first, to.count, spare);
  for (std::size_t i = 0, packs = packs_for(to.count); i < packs; ++i) {
    prefetch(at + i * kLanes, kBlockValues);
    prefetch(to.out + i * kLanes, kBlockValues);
    stream.move_to(i);
    const Pack t = stream.beta * load(at + i * kLanes);
    const Law<Pack> start = Lindley::at(t, stream.beta, stream.share);
    const Law<Pack> law = take_step(step, on_cdf, start);
    const Pack least = min(law.density, min(start.density, min(start.survival, t)));
    to.put(i, DensityOf::from(law, logarithm), min(stream.room, least));
  }
}

struct FusedPass {
  template <class Step>
  static void run(const VectorParameters& parameters, const double* at, const Destination& to) {
    if (parameters.plan().steps[0].on_cdf != (parameters.column(kLambda)[0][0] < 0.0)) {
      fused_loop<Step, true>(parameters, at, to);
    } else {
      fused_loop<Step, false>(parameters, at, to);
    }
  }
};

// Returns whether the call was of that kind.
inline bool run_fused_density(const VectorParameters& parameters, const double* at,
                              const Destination& to) {
  const Plan& plan = parameters.plan();
  if (!parameters.simple() || plan.size > 1 || plan.steps[0].kind != StepKind::series) {
    return false;
  }
  if (plan.size == 0) {
    fused_loop<NoStep, false>(parameters, at, to);
  } else {
    with_item<FusedPass>(SeriesSteps<Pack>{}, plan.steps[0].series, parameters, at, to);
  }
  return true;
}

}  // namespace LPS_TARGET
}  // namespace lps
