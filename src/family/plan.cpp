#include "family/plan.h"

namespace lps {
namespace {

PlannedStep named_step(std::string_view name, Strength strength, bool on_cdf) {
  if (name == "power") return {StepKind::power, strength, on_cdf};
  return {StepKind::series, strength, on_cdf, false, find_row(series_rows(), name)};
}

PlannedStep inverse_step(const PlannedStep& step) {
  switch (step.kind) {
    case StepKind::series:
      return named_step(series_rows()[step.series].inverse, step.strength, !step.on_cdf);
    case StepKind::power:
      return {StepKind::power, step.strength, step.on_cdf, true};
    default:
      return {StepKind::inverse_generator, step.strength, step.on_cdf};
  }
}

}  // namespace

Active active_in(const Member& member) {
  return {member.eta != 0.0, member.m != 1.0, member.gamma != 1.0, member.kappa != 1.0, true};
}

Plan make_plan(const Choices& choices, const Active& active) {
  const BaselineRow& baseline = choices.baseline_row();
  Plan plan;
  plan.baseline = choices.baseline;
  plan.clock = choices.clock;
  plan.reversed = choices.clock_row().reversed;
  plan.needs_t = baseline.late == Decay::exponential;
  plan.mixed = baseline.has_delta && active.delta;
  if (baseline.has_delta && !active.delta) plan.start = Start::exponential;
  if (active.gamma) plan.add({StepKind::power, Strength::gamma, true});
  for (const SeriesPart& part : choices.series_row().parts) {
    if (!part.step.empty() && (part.strength == Strength::m ? active.m : active.eta)) {
      plan.add(named_step(part.step, part.strength, choices.system == System::maximum));
    }
  }
  if (!active.kappa) return plan;
  const bool on_cdf = choices.generator == Generator::ristic_balakrishnan;
  if (plan.start == Start::exponential && plan.size == 0 && on_cdf == plan.reversed) {
    plan.start = Start::gamma;
  } else {
    plan.add({StepKind::generator, Strength::kappa, on_cdf});
  }
  return plan;
}

Plan with_regression(Plan plan, const Regression& regression) {
  if (regression.effect == Effect::hazard) plan.add(named_step("power", Strength::hazard, false));
  if (regression.effect == Effect::odds) plan.add(named_step("geometric", Strength::odds, false));
  if (regression.cure == Cure::mixture) plan.add({StepKind::mixture, Strength::cure, true});
  if (regression.cure == Cure::nonmixture) plan.add({StepKind::nonmixture, Strength::cure, true});
  return plan;
}

Plan inverse_plan(const Plan& forward) {
  Plan plan = forward;
  for (std::size_t i = 0; i < plan.size; ++i) {
    plan.steps[i] = inverse_step(forward.steps[plan.size - 1 - i]);
  }
  return plan;
}

}  // namespace lps
