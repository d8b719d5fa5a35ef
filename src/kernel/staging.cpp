#include "kernel/staging.h"

#include "kernel/dispatch.h"
#include "kernel/wide_law.h"

namespace lps {
namespace {

struct Strengths {
  Real effect{}, cure{};

  Strengths(const Staging& staging, std::size_t i) {
    const Regression& regression = staging.regression;
    effect = widen(staging.level.at(i));
    cure = widen(staging.cure.at(i));
    if (is_logarithm(kLevel, regression)) effect = exp(effect);
    if (is_logarithm(kCure, regression)) cure = exp(cure);
  }

  [[nodiscard]] bool missing() const { return std::isnan(effect.mantissa + cure.mantissa); }

  [[nodiscard]] Shapes<Real> shapes() const {
    Shapes<Real> shapes{};
    for (std::size_t slot = 0; slot < kSlots; ++slot)
      shapes[slot] = {slot == kCure ? &cure : &effect, false};  // only two are read
    return shapes;
  }
};

Law<Real> tails_of(const LogLaw& law) {
  return {exp(widen(law.cdf)), exp(widen(law.survival)), kZero};
}

}  // namespace

void restage(const Staging& staging, LogLaw* laws, std::size_t n) {
  if (with_regression({}, staging.regression).size > 0) kernels().restage(staging, laws, n);
}

LogLaw exact_restage(const Staging& staging, std::size_t i, const LogLaw& law) {
  const Strengths strengths(staging, i);
  if (std::isnan(law.survival)) return law;
  if (strengths.missing()) return {kNaN, kNaN, kNaN, kNaN};
  const Plan plan = with_regression({}, staging.regression);
  Law<Real> wide = tails_of(law);
  Real hazard = exp(widen(law.hazard));
  if (law.survival == -kInfinity) {
    wide = run_wide<Need::tails>(plan, strengths.shapes(), wide);
    if (staging.regression.effect == Effect::hazard) hazard = hazard * strengths.effect;
    return logs_of({wide, wide.survival.mantissa > 0.0 ? kZero : hazard});
  }
  // From the hazard, since far out the logs of the density and of the survival round alike.
  wide.density = hazard * wide.survival;
  wide = run_wide<Need::both>(plan, strengths.shapes(), wide);
  return logs_of({wide, wide.density / wide.survival});
}

void unstage(const Staging& staging, LogLaw* laws, std::size_t n) {
  const Cure cure = staging.regression.cure;
  const Plan plan = inverse_plan(with_regression({}, {staging.regression.effect, Cure::none}));
  for (std::size_t i = 0; i < n; ++i) {
    const Strengths strengths(staging, i);
    if (strengths.missing()) laws[i].cdf = laws[i].survival = kNaN;
    if (std::isnan(laws[i].cdf)) continue;
    Law<Real> law = tails_of(laws[i]);
    if (cure != Cure::none && !at_end(law)) {
      const Sided<Real> in{law.cdf, law.survival, kZero};
      const CureLink link = staging.regression.cure_link;
      const Sided<Real> out = cure == Cure::mixture
                                  ? MixtureStep<Real>(strengths.cure, link).undo(in)
                                  : NonMixtureStep<Real>(strengths.cure, link).undo(in);
      law = out.v.mantissa > 0.0 ? Law<Real>{out.u, out.v, kZero} : Law<Real>{kOne, kZero, kZero};
    }
    if (!at_end(law)) law = run_wide<Need::tails>(plan, strengths.shapes(), law);
    laws[i] = logs_of({law, kZero});
  }
}

}  // namespace lps
