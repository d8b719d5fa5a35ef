#include "sample/target.h"

#include <numeric>
#include <utility>

#include "family/registry.h"

namespace lps::sample {
namespace {

// A long-tailed coordinate runs on an asinh scale, which is linear up to about here.
constexpr double kLinearReach = 6.0;

struct ReadClock {
  template <class Clock>
  static void run(double log_x, double alpha, double& log_h) {
    log_h = Clock::at(log_x, alpha).log_h;
  }
};

}  // namespace

Target::Target(const Problem& problem, std::vector<Unknown> unknowns, Typical typical)
    : problem_(&problem),
      unknowns_(std::move(unknowns)),
      typical_(std::move(typical)),
      order_(unknowns_.size()),
      working_(problem.variants.front().held),
      coefficients_(size()),
      anchors_(size()) {
  Axes axes;
  for (const Unknown& unknown : unknowns_) axes.push_back(unknown.axis);
  for (const Model& variant : problem.variants) {
    if (variant.side < sides()) continue;
    models_.push_back(&variant);
    likelihoods_.emplace_back(problem, variant, axes);
  }
  const auto turn = [&](Axis i) {
    const Axis axis = axes[static_cast<std::size_t>(i)];
    if (is_effect(axis)) return 0;
    return axis == kDelta ? 3 : axis == kBeta ? 2 : 1;
  };
  std::iota(order_.begin(), order_.end(), 0);
  std::stable_sort(order_.begin(), order_.end(), [&](Axis a, Axis b) { return turn(a) < turn(b); });
}

// What the effects add to the slot at the typical covariates.
double Target::moved(Axis slot) const {
  double sum = 0.0;
  for (Axis e = 0; e < typical_.covariates.size(); ++e) {
    if (problem_->covariates.targets[static_cast<std::size_t>(e)] == slot)
      sum += typical_.covariates[e] * working_[models_[0]->first_effect() + e];
  }
  return sum;
}

double Target::anchor(const Model& model, const Unknown& unknown) const {
  const Axis axis = unknown.axis;
  if (is_effect(axis)) {
    double sum = 0.0;
    for (Axis e = 0; e < unknown.leans.size(); ++e) {
      // The later effects still hold the last position's values, which may be infinite.
      if (unknown.leans[e] != 0.0) sum += unknown.leans[e] * working_[model.first_effect() + e];
    }
    return sum;
  }
  const double own = moved(axis);
  if (model.custom) return own;
  if (axis == kDelta) return own - working_[kBeta] - moved(kBeta);
  if (axis != kAlpha && axis != kBeta) return own;
  const ClockRow& clock = model.choices.clock_row();
  const double level = moved(kLevel);
  const bool on_time = model.regression.effect == Effect::time;
  const double log_x = typical_.log_time - (on_time ? level : 0.0);
  if (axis == kAlpha) return clock.alpha_is_rate ? own + log_x : own;
  double log_h = 0.0;
  with_item<ReadClock>(Clocks{}, model.choices.clock, log_x,
                       std::exp(working_[kAlpha] + moved(kAlpha)), log_h);
  // A hazard or odds ratio does about what a factor on t does.
  return own + log_h + (on_time ? 0.0 : clock.reversed ? -level : level);
}

double Target::place(const Model& model, Axis i, double coordinate) {
  const Unknown& unknown = unknowns_[static_cast<std::size_t>(i)];
  double log_slope = 0.0;
  if (unknown.long_tailed) {
    log_slope = std::log(std::cosh(coordinate / kLinearReach));
    coordinate = kLinearReach * std::sinh(coordinate / kLinearReach);
  }
  const double shift = anchor(model, unknown);
  anchors_[i] = shift;
  return log_slope + unknown.place(coordinate - shift / unknown.width, shift,
                                   working_[unknown.axis], coefficients_[i]);
}

double Target::log_prior(const Position& position) {
  const Model& model = *models_[static_cast<std::size_t>(position.side)];
  double sum = sides() > 1 ? -std::log(sides()) : 0.0;
  for (const Axis i : order_) sum += place(model, i, position.at[i]);
  return sum;
}

double Target::log_density(const Position& position) {
  const double prior = log_prior(position);
  if (!std::isfinite(prior)) return -kInfinity;
  const double sum = prior + likelihoods_[static_cast<std::size_t>(position.side)](working_);
  return std::isfinite(sum) ? sum : -kInfinity;
}

Position Target::position_of(int side, const Vector& working) {
  const Model& model = *models_[static_cast<std::size_t>(side)];
  Position position{side, Vector(size())};
  for (const Axis i : order_) {
    const Unknown& unknown = unknowns_[static_cast<std::size_t>(i)];
    double y = unknown.unbounded(working[unknown.axis]) + anchor(model, unknown) / unknown.width;
    // A sub-model, such as no cure, lies at infinity.
    if (std::isinf(y)) y = std::copysign(5.0, y);
    position.at[i] = unknown.long_tailed ? kLinearReach * std::asinh(y / kLinearReach) : y;
    place(model, i, position.at[i]);
  }
  return position;
}

}  // namespace lps::sample
