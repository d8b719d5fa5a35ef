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
  Active active{};
  for (std::size_t j = 0; j < kParameterCount; ++j) {
    active[j] = j == kDelta || member.*kParameters[j].field != kParameters[j].off;
  }
  return active;
}

Plan make_plan(const Choices& choices, const Active& active) {
  Plan plan;
  plan.baseline = choices.baseline;
  plan.clock = choices.clock;
  plan.reversed = choices.clock_row().reversed;
  plan.needs_t = choices.baseline_row().late == Decay::exponential;
  plan.mixed = active[kDelta] && choices.has_delta();
  plan.weighted = active[kNu] && choices.is_polynomial();
  if (plan.weighted || choices.own_polynomial) {
    plan.start = Start::polynomial;
    plan.polynomial = &choices.polynomial();
  } else if (choices.is_lindley() && !plan.mixed) {
    plan.start = Start::exponential;
  }
  if (active[kGamma]) plan.add({StepKind::power, Strength::gamma, true});
  for (const SeriesPart& part : choices.series_row().parts) {
    if (!part.step.empty() && active[slot_of(part.strength)]) {
      plan.add(named_step(part.step, part.strength, choices.system == System::maximum));
    }
  }
  if (!active[kKappa]) return plan;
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
  if (regression.cure != Cure::none) {
    const StepKind kind =
        regression.cure == Cure::mixture ? StepKind::mixture : StepKind::nonmixture;
    plan.add({kind, Strength::cure, true, false, 0, regression.cure_link});
  }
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
