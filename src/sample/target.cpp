#include "sample/target.h"

#include <utility>

#include "family/registry.h"
#include "math/jet.h"

namespace lps::sample {
namespace {

// With fewer coefficients, a mixture can learn any shape at the cost of values alone.
constexpr Axis kLeastForGradient = 5;

struct ClockReading {
  template <class Clock, class T>
  static void run(const T& log_x, const T& alpha, T& log_h) {
    log_h = Clock::at(log_x, alpha).log_h;
  }
};

// A hazard or odds ratio does about what a factor on t does, or on 1 / t if the clock runs back.
double sign_of_ratio(const Model& model) { return model.choices.clock_row().reversed ? -1.0 : 1.0; }

}  // namespace

Target::Target(const Problem& problem, std::vector<Unknown> unknowns)
    : problem_(&problem),
      unknowns_(std::move(unknowns)),
      working_(problem.variants.front().held),
      coefficients_(size()),
      anchors_(size()),
      by_working_(working_.size()) {
  Axes axes;
  for (const Unknown& unknown : unknowns_) axes.push_back(unknown.axis);
  for (const Model& variant : problem.variants) {
    if (variant.side < sides()) continue;
    models_.push_back(&variant);
    likelihoods_.emplace_back(problem, variant, axes);
  }
}

bool Target::uses_gradient() const {
  return size() >= kLeastForGradient && likelihoods_[0].has_gradient() &&
         std::none_of(unknowns_.begin(), unknowns_.end(),
                      [](const Unknown& unknown) { return unknown.is_whole(); });
}

double Target::anchor(int side, const Unknown& unknown) const {
  const double linear = unknown.anchor(working_);
  if (!unknown.clock) return linear;
  const Model& model = *models_[static_cast<std::size_t>(side)];
  const ClockAnchor& clock = *unknown.clock;
  double log_h = 0.0;
  with_item<ClockReading>(Clocks{}, model.choices.clock, clock.log_time(working_),
                          std::exp(clock.log_alpha(working_)), log_h);
  return linear + log_h + sign_of_ratio(model) * clock.log_ratio(working_);
}

void Target::add_anchor_slopes(int side, const Unknown& unknown, double weight) {
  unknown.anchor.add_slopes(weight, by_working_);
  if (!unknown.clock) return;
  using Pair = Jet<double, 2>;
  const Model& model = *models_[static_cast<std::size_t>(side)];
  const ClockAnchor& clock = *unknown.clock;
  const double alpha = std::exp(clock.log_alpha(working_));
  Pair log_h{};
  with_item<ClockReading>(Clocks{}, model.choices.clock,
                          Pair{clock.log_time(working_), {1.0, 0.0}, {}},
                          Pair{alpha, {0.0, alpha}, {}}, log_h);
  clock.log_time.add_slopes(weight * log_h.first[0], by_working_);
  clock.log_alpha.add_slopes(weight * log_h.first[1], by_working_);
  clock.log_ratio.add_slopes(weight * sign_of_ratio(model), by_working_);
}

double Target::place(int side, Axis i, double coordinate) {
  const Unknown& unknown = unknowns_[static_cast<std::size_t>(i)];
  anchors_[i] = anchor(side, unknown);
  const Placed placed = unknown.place(coordinate, anchors_[i]);
  working_[unknown.axis] = placed.working;
  coefficients_[i] = placed.value;
  return placed.log_prior;
}

double Target::log_prior(const Position& position) {
  double sum = sides() > 1 ? -std::log(sides()) : 0.0;
  for (Axis i = 0; i < size(); ++i) sum += place(position.side, i, position.at[i]);
  return sum;
}

double Target::log_density(const Position& position) {
  const double prior = log_prior(position);
  if (!std::isfinite(prior)) return -kInfinity;
  const double sum = prior + likelihoods_[static_cast<std::size_t>(position.side)](working_);
  return std::isfinite(sum) ? sum : -kInfinity;
}

// The chain rule runs back from the last coefficient, so it costs no more than the anchors did.
double Target::log_density(const Position& position, Vector& gradient) {
  const double prior = log_prior(position);
  if (!std::isfinite(prior)) return -kInfinity;
  const double sum =
      prior + likelihoods_[static_cast<std::size_t>(position.side)](working_, by_working_);
  for (Axis i = size(); i-- > 0;) {
    const Unknown& unknown = unknowns_[static_cast<std::size_t>(i)];
    const Slopes slopes = unknown.slopes(position.at[i], anchors_[i], by_working_[unknown.axis]);
    gradient[i] = slopes.by_coordinate;
    add_anchor_slopes(position.side, unknown, slopes.by_anchor);
  }
  return std::isfinite(sum + gradient.sum()) ? sum : -kInfinity;
}

Position Target::position_of(int side, const Vector& working) {
  Position position{side, Vector(size())};
  for (Axis i = 0; i < size(); ++i) {
    const Unknown& unknown = unknowns_[static_cast<std::size_t>(i)];
    position.at[i] = unknown.coordinate_of(working[unknown.axis], anchor(side, unknown));
    place(side, i, position.at[i]);
  }
  return position;
}

}  // namespace lps::sample

// These belong in the unit's list of files.
