#include "kernel/segments.h"

#include "kernel/term_task.h"

namespace lps {
namespace {

constexpr Inputs without_lowest(Inputs inputs) { return inputs & (inputs - 1); }

constexpr bool fit_one_run(Inputs inputs) { return without_lowest(without_lowest(inputs)) == 0; }

Inputs only_if(bool is_read, std::size_t input) { return is_read ? only(input) : 0; }

bool moves(const Curve& curve) { return curve.first[0] != 0.0 || curve.second[0] != 0.0; }

// The clock and the start go together unless that would take several runs, and parting them less.
void plan_front(const TermModel& model, const TermParameters& parameters, Segments& segments) {
  const Plan& plan = model.plan;
  const Inputs moving = segments.moving;
  const Inputs clock =
      moving & (only(kAlpha) | only_if(model.regression.effect == Effect::time, kLevel) |
                only_if(model.scaled, kScale));
  const Inputs odds = only(kDelta) | only_if(moves(parameters.odds_by_beta), kBeta) |
                      only_if(moves(parameters.odds_by_alpha), kAlpha);
  const Inputs share = plan.mixed ? moving & odds : 0;
  const Inputs shape =
      moving & (only_if(plan.start == Start::gamma, kKappa) | only_if(plan.weighted, kNu));
  const Inputs whole = (moving & only(kBeta)) | clock | share | shape;
  if (fit_one_run(whole) || plan.start == Start::polynomial) {
    segments.list[segments.size++] = {kFirstStepPass, whole};
    return;
  }
  // Beta is only added to log t, which takes no direction.
  segments.list[segments.size++] = {kStartPass, clock};
  if (without_lowest(share) != 0) segments.of_share = share;
  const Inputs start = only(kState) | shape | (segments.of_share != 0 ? only(kShare) : share);
  segments.list[segments.size++] = {kFirstStepPass, start};
}

}  // namespace

Segments plan_segments(const TermModel& model, const TermParameters& parameters, Inputs moving) {
  Segments segments{moving};
  for (std::size_t input = 0; input < kMostDirections; ++input) {
    if ((moving & only(input)) != 0) segments.place[input] = segments.directions++;
  }
  const Plan& plan = model.plan;
  if (fit_one_run(moving)) {
    segments.list[segments.size++] = {kFirstStepPass + plan.size, moving};
    return segments;
  }
  plan_front(model, parameters, segments);
  for (std::size_t k = 0; k < plan.size; ++k) {
    const Strength strength = plan.steps[k].strength;
    const Inputs own =
        moving & (only(slot_of(strength)) | only_if(strength == Strength::m_eta, kM));
    Segment& last = segments.list[segments.size - 1];
    if (fit_one_run(last.inputs | own)) {
      last = {last.end + 1, last.inputs | own};
    } else {
      segments.list[segments.size++] = {last.end + 1, only(kState) | own};
    }
  }
  return segments;
}

}  // namespace lps
