// The commonest calls, such as Lindley's baseline and one series step, in one loop, whose
// arithmetic hides the wait for memory. Only beta may be a vector. The formulas are the same; with
// the side known, the compiler drops what is not needed.
#pragma once

#include "family/gamma_mixture.h"
#include "kernel/vector_beta.h"
#include "kernel/vector_results.h"

namespace lps {
inline namespace LPS_TARGET {

struct NoStep {
  LPS_INLINE explicit NoStep(Pack /*strength*/) {}
  LPS_INLINE Sided<Pack> operator()(const Sided<Pack>& in) const { return in; }
};

template <Need need>
LPS_INLINE Pack least_in(const Law<Pack>& start, const Law<Pack>& end, Pack t) {
  const Pack densities = min(start.density, end.density);
  if constexpr (need == Need::density) return min(densities, min(start.survival, t));
  const Pack tails = min(min(start.cdf * start.survival, end.cdf * end.survival), t);
  return need == Need::tails ? tails : min(densities, tails);
}

template <class Result, class Step, bool on_cdf>
LPS_NOINLINE void fused_loop(const VectorParameters& parameters, const double* at, Destination to) {
  const Step step(abs(parameters.column(kLambda)[0]));
  BetaStream::Room room;
  const BetaStream betas(parameters, *to.call, to.first, to.count, room);
  to.put_each(
      [&](std::size_t i) LPS_LAMBDA {
        const Pack t = betas[i].beta * load(at + i * kLanes);
        const Law<Pack> start = Lindley::at(t, betas[i].beta, betas[i].share);
        const Law<Pack> end = take_step(step, on_cdf, start);
        return Outcome{Result::from(end), least_in<Result::need>(start, end, t)};
      },
      [&](std::size_t i) LPS_LAMBDA {
        prefetch(at + i * kLanes, kBlockValues);
        prefetch(to.out + i * kLanes, kBlockValues);
        betas.leave(i);
      });
}

template <class Result>
struct FusedPass {
  template <class Step>
  static void run(const VectorParameters& parameters, const double* at, const Destination& to) {
    if (parameters.plan().steps[0].on_cdf != (parameters.column(kLambda)[0][0] < 0.0)) {
      fused_loop<Result, Step, true>(parameters, at, to);
    } else {
      fused_loop<Result, Step, false>(parameters, at, to);
    }
  }
};

// A polynomial baseline alone.
template <class Result, int Degree>
LPS_NOINLINE void fused_polynomial(const VectorParameters& parameters, const double* at,
                                   Destination to) {
  const GammaMixture<Pack, Degree> mixture(parameters.plan(), parameters.shapes(), 0);
  const Pack beta = parameters.column(kBeta)[0];
  to.put_each(
      [&](std::size_t i) LPS_LAMBDA {
        const Pack t = beta * load(at + i * kLanes);
        const Law<Pack> start = mixture.at(t, exp(-t));
        const Law<Pack> end{start.cdf, start.survival, beta * start.density};
        const Pack least = Result::need == Need::density ? min(min(start.density, end.density), t)
                                                         : least_in<Result::need>(start, end, t);
        return Outcome{Result::from(end), least};
      },
      [&](std::size_t i) LPS_LAMBDA {
        prefetch(at + i * kLanes, kBlockValues);
        prefetch(to.out + i * kLanes, kBlockValues);
      });
}

// Returns whether the call was of that kind.
template <class Result>
bool run_fused(const VectorParameters& parameters, const double* at, const Destination& to) {
  const Plan& plan = parameters.plan();
  if (parameters.simple_polynomial()) {
    plan.polynomial->degree <= kUsualDegree
        ? fused_polynomial<Result, kUsualDegree>(parameters, at, to)
        : fused_polynomial<Result, 0>(parameters, at, to);
    return true;
  }
  if (!parameters.simple() || plan.size > 1 || plan.steps[0].kind != StepKind::series) {
    return false;
  }
  if (plan.size == 0) {
    fused_loop<Result, NoStep, false>(parameters, at, to);
  } else {
    with_item<FusedPass<Result>>(SeriesSteps<Pack>{}, plan.steps[0].series, parameters, at, to);
  }
  return true;
}

}  // namespace LPS_TARGET
}  // namespace lps
