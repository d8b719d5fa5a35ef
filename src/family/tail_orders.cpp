#include "family/tail_orders.h"

#include "family/plan.h"
#include "math/target.h"

namespace lps {

TailOrders::TailOrders(const Member& member) {
  const BaselineRow& baseline = member.choices.baseline_row();
  const ClockRow& clock = member.choices.clock_row();
  lower.decay = clock.reversed ? baseline.late : baseline.early;
  upper.decay = clock.reversed ? baseline.early : baseline.late;
  if (member.choices.is_polynomial()) {
    (clock.reversed ? upper : lower).multiple =
        member.nu + member.choices.polynomial().lowest_degree(member.delta == 0.0);
  }
  const Plan plan = make_plan(member.choices, active_in(member));
  for (std::size_t i = 0; i < plan.size; ++i) {
    const PlannedStep& step = plan.steps[i];
    TailOrder& own = step.on_cdf ? lower : upper;
    const double strength = member.*kParameters[slot_of(step.strength)].field;
    // A power raises its own tail, and the generator the other one.
    if (step.kind == StepKind::power) {
      own.multiple *= strength;
    } else if (step.kind == StepKind::generator) {
      (step.on_cdf ? upper : lower).multiple *= strength;
      own.log_power = strength - 1.0;
    }
  }

  const bool late_power = upper.decay == Decay::power;
  power = lower.decay != Decay::power ? kInfinity
                                      : lower.multiple * (clock.alpha_is_rate ? 1.0 : member.alpha);
  index = late_power && !clock.alpha_is_rate ? upper.multiple * member.alpha : kInfinity;
  double rate = clock.alpha_is_rate ? kInfinity : 0.0;  // of the baseline's hazard, far out
  if (clock.alpha_is_rate && late_power) rate = member.alpha;
  if (!clock.alpha_is_rate && upper.decay == Decay::exponential && member.alpha >= 1.0) {
    rate = kInfinity;
    if (member.alpha == 1.0) rate = member.beta;
  }
  pole = upper.multiple * rate;
  if (std::isfinite(pole)) pole_rest = std::fma(upper.multiple, rate, -pole);
}

}  // namespace lps
