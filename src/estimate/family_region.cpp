#include <algorithm>
#include <cmath>
#include <tuple>

#include "estimate/curvature.h"
#include "estimate/family_chart.h"
#include "kernel/log_law.h"
#include "math/target.h"

namespace lps {
namespace {

// The logarithm that stands for 0 where covariates rule out the boundary itself.
constexpr double kLogOfNothing = -30.0;

}  // namespace

std::pair<double, double> coordinate_range(const Model& model, Axis axis) {
  if (axis >= kFirstEffect) return {-kInfinity, kInfinity};
  if (axis == kCure && model.regression.cure == Cure::mixture) return {0.0, 30.0};
  if (axis == kCure) return {-std::asinh(1e6), std::asinh(30.0)};
  auto [lower, upper] = kParameters[axis].search;
  if (axis == kBeta && model.choices.baseline_row().late != Decay::exponential) upper = -lower;
  if (axis == kLambda && model.choices.series_row().edge == 0.0) upper = std::asinh(1e4);
  if (axis == kLambda && model.signed_lambda) lower = -upper;
  if (axis == kAlpha && model.choices.clock_row().alpha_is_rate) lower = 0.0;
  if (axis == kKappa && model.nears_lognormal) upper = std::log(kLargestShape) - 1e-9;
  return {lower, upper};
}

FamilyChart::FamilyChart(Model model, const Spread& spread, Covariates covariates)
    : Chart(std::move(model), spread, std::move(covariates)),
      stretched_eta_(model_.choices.series_row().edge == 0.0) {
  for (Axis axis = 0; axis < lower_.size(); ++axis) {
    std::tie(lower_[axis], upper_[axis]) = coordinate_range(model_, axis);
    if (axis < kFirstEffect) free_[axis] = contains(model_.free, axis);
  }
  for (const std::uint8_t target : covariates_.targets) has_covariates_[target] = true;
  const bool rate = model_.choices.clock_row().alpha_is_rate;
  const bool mixture = model_.regression.cure == Cure::mixture;
  for (const std::size_t slot : std::array<std::size_t, 3>{kAlpha, kDelta, kCure}) {
    if (!free_[slot] || lower_[static_cast<Axis>(slot)] != 0.0) continue;
    has_boundary_[slot] = !has_covariates_[slot];
    if (has_covariates_[slot]) lower_[static_cast<Axis>(slot)] = kLogOfNothing;
  }
  // Narrow data need a larger alpha: a Weibull law's is 1.28 / deviation.
  upper_[kAlpha] = std::max(upper_[kAlpha], std::log(5.0 / std::max(spread.deviation, 1e-9)));
  // Effects have no bounds, so neither has what they are added to.
  if (!covariates_.targets.empty() || model_.nears_lognormal) {
    lower_[kBeta] = -kInfinity;
    upper_[kBeta] = kInfinity;
  }
  if (has_covariates_[kCure]) upper_[kCure] = kInfinity;
  if (has_covariates_[kCure] && mixture) lower_[kCure] = -kInfinity;
  // With x centred, a power alpha shifts log t, which only a free beta can take back.
  const bool one_shift = !has_covariates_[kAlpha] || model_.shared != Shared::beta;
  centre_ = rate || (free_[kBeta] && one_shift) ? spread.centre : 0.0;
}

Role FamilyChart::role(Axis axis) const {
  const Axis slot = owner(axis);
  if (slot == kBeta || slot == kLevel) return Role::slope;
  if (slot != axis) return Role::side_effect;
  if (axis == kCure && model_.regression.cure == Cure::nonmixture) return Role::share;
  return axis == kAlpha ? Role::hill : Role::shape;
}

Vector FamilyChart::origin() const {
  Vector at = from_working(Vector::Zero(model_.held.size()));
  for (const Axis axis : model_.free) {
    const bool vanishes = axis == kDelta ||
                          (axis == kAlpha && model_.choices.clock_row().alpha_is_rate) ||
                          (axis == kCure && model_.regression.cure == Cure::mixture);
    at[axis] = vanishes && !has_boundary_[axis] ? kLogOfNothing : 0.0;
  }
  if (!free_[kBeta] || model_.nears_lognormal) return clamp(at);
  // With beta = alpha = 1 the quantile is t itself, or 1 / t.
  const bool reversed = model_.choices.clock_row().reversed;
  Member unit{model_.choices};
  for (std::size_t j = 0; j < kParameterCount; ++j) {
    const ParameterRow& row = kParameters[j];
    if (row.stage > Stage::clock && row.link == Link::log)
      unit.*row.field = std::exp(at[static_cast<Axis>(j)]);
  }
  unit.eta = stretched_eta_ ? std::sinh(at[kLambda]) : at[kLambda];
  unit.delta = model_.choices.has_delta() ? 0.0 : 1.0;
  if (!reversed) unit.choices.clock = 0;
  const double log_half = std::log(0.5);
  log_quantile(unit, &log_half, 1, true, &at[kBeta]);
  if (reversed) at[kBeta] = -at[kBeta];
  return clamp(at);
}

Vector FamilyChart::matched_spread() const {
  Vector at = origin();
  const double alpha = 1.28 / spread_.deviation;
  // A rate acts on the longest times, where an overestimate would swamp the sum.
  at[kAlpha] = has_boundary_[kAlpha] ? std::log(std::max(alpha - 0.5, 1.0)) : std::log(alpha);
  return clamp(at);
}

// With covariates far from 0, the mean hazard or odds ratio is one more shape.
bool FamilyChart::bends_law(Axis axis) const {
  return axis >= kFirstEffect && owner(axis) == kLevel &&
         model_.regression.effect != Effect::time && std::abs(offset_of(axis)) >= 2.0;
}

// A deep valley may then part no effect from the true one. A Newton step for covariates about 0
// leaps it.
std::vector<Vector> FamilyChart::seeds(const Terms& terms, const Axes& moving) const {
  const Vector start = origin();
  if (std::none_of(moving.begin(), moving.end(), [&](Axis axis) { return bends_law(axis); }))
    return {start};
  Covariates about_zero = covariates_;
  about_zero.centre.setZero();
  Vector gradient = Vector::Zero(start.size());
  Matrix hessian = Matrix::Zero(start.size(), start.size());
  FamilyChart(model_, spread_, about_zero)
      .evaluate(terms, start, moving, gradient, hessian, Accuracy::coarse);
  const Vector leap = start + covariance_among(hessian, moving).lazyProduct(gradient);
  if (!leap.allFinite()) return {start};
  return {start, clamp(leap)};
}

std::vector<double> FamilyChart::grid(Axis axis, double /*from*/) const {
  const bool is_tabled =
      axis < kFirstEffect && axis != kCure && !(axis == kLambda && stretched_eta_);
  const Grid& tabled = is_tabled ? kParameters[axis].grid : kLogGrid;
  std::vector<double> steps(tabled.begin(), std::find(tabled.begin(), tabled.end(), 0.0));
  if (axis >= kFirstEffect) {
    // A vast hazard or odds ratio can make up for a group's own power, of either sign. So can the
    // generalized gamma law's corner at a small kappa.
    const bool has_ratio = has_covariates_[kLevel] && model_.regression.effect != Effect::time;
    const bool is_one_hill = owner(axis) == kAlpha && !has_ratio && !model_.nears_lognormal;
    if (is_one_hill || owner(axis) == kBeta) return {};
    steps = {0.25, 0.6, 1.2, 2.2, 4.0, 7.0, 12.0};
    if (owner(axis) == kLevel) {
      if (!bends_law(axis)) return {};
      steps = {0.7, 1.5, 2.5, 4.0, 7.0, 12.0};
      for (double& step : steps) step /= std::abs(offset_of(axis));
    }
  } else if (axis == kCure && has_boundary_[axis]) {
    steps = {0.02, 0.1, 0.25, 0.5, 0.8, 1.2, 1.8, 2.6, 3.8, 5.5, 8.0, 12.0};
  } else if (axis == kCure || (axis == kDelta && !has_boundary_[axis])) {
    steps = {0.7, 1.4, 2.2, 3.2, 4.5, 6.5, 10.0};
    if (std::isinf(lower_[axis])) steps.push_back(-kLogOfNothing);
  } else if (axis == kLambda && !stretched_eta_) {
    // A series with m trials acts as Poisson's at m * eta.
    const double m = free_[kM] ? 1.0 : std::exp(model_.held[kM]);
    for (double eta = 0.3; eta * m > 0.4 && m > 1.0; eta *= 0.6) steps.push_back(eta);
  } else if (axis == kKappa && model_.nears_lognormal) {
    steps = {0.8, 1.7, 2.8, 4.0, 5.4, 8.0, 12.0};
  }
  std::vector<double> stops;
  stops.reserve(2 * steps.size() + 3);
  for (const double end : {lower_[axis], upper_[axis]}) {
    if (std::isfinite(end)) stops.push_back(end);
  }
  if (lower_[axis] < 0.0) stops.push_back(0.0);
  for (const double step : steps) {
    if (step < upper_[axis]) stops.push_back(step);
    if (-step > lower_[axis]) stops.push_back(-step);
  }
  std::sort(stops.begin(), stops.end());
  return stops;
}

}  // namespace lps
