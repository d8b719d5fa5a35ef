#include "estimate/coordinates.h"

#include <algorithm>
#include <cmath>
#include <tuple>
#include <utility>

#include "kernel/log_law.h"

namespace lps {
namespace {

Dual exponential(Parameter parameter, const Vector& at) {
  const double e = std::exp(at[static_cast<Axis>(parameter)]);
  return function_of(static_cast<int>(parameter), e, e, e);
}

}  // namespace

bool contains(const Axes& axes, Axis axis) {
  return std::find(axes.begin(), axes.end(), axis) != axes.end();
}

Axes without(Axes axes, Axis axis) {
  axes.erase(std::remove(axes.begin(), axes.end(), axis), axes.end());
  return axes;
}

std::pair<double, double> coordinate_range(Series series, bool signed_lambda, Axis axis) {
  const double most_eta = series_row(series).edge == 0.0 ? std::asinh(1e4) : 30.0;
  switch (axis) {
    case kBeta:
      return {-60.0, 12.0};
    case kLambda:
      return {signed_lambda ? -most_eta : 0.0, most_eta};
    case kAlpha:
      return {std::log(0.01), std::log(100.0)};
    case kDelta:  // at 80 the exponential share is nothing, even beside t = exp(-60)
      return {0.0, 80.0};
    case kGamma:
      return {std::log(1e-3), std::log(1e4)};
    case kKappa:
    case kM:
      return {std::log(1e-3), std::log(1e3)};
    default:
      return {-300.0, 300.0};
  }
}

Coordinates::Coordinates(Model model, const Spread& spread, Standardisation covariates)
    : model_(std::move(model)),
      spread_(spread),
      covariates_(std::move(covariates)),
      stretched_eta_(series_row(model_.choices.series).edge == 0.0),
      free_delta_(contains(model_.free, kDelta)),
      centre_(contains(model_.free, kBeta) ? spread.centre : 0.0),
      lower_(model_.held.size()),
      upper_(model_.held.size()) {
  for (Axis axis = 0; axis < lower_.size(); ++axis) {
    std::tie(lower_[axis], upper_[axis]) =
        coordinate_range(model_.choices.series, model_.signed_lambda, axis);
  }
  // Narrow data need a larger alpha: a Weibull law's is 1.28 / deviation.
  upper_[kAlpha] = std::max(upper_[kAlpha], std::log(5.0 / std::max(spread.deviation, 1e-9)));
}

double Coordinates::eta_coordinate(double eta) const {
  return stretched_eta_ ? std::asinh(eta) : eta;
}

double Coordinates::centred_log_beta(const Vector& at) const {
  return at[kBeta] - std::exp(at[kAlpha]) * centre_;
}

Vector Coordinates::clamp(const Vector& at) const {
  Vector inside = at;
  for (const Axis axis : model_.free)
    inside[axis] = std::clamp(at[axis], lower_[axis], upper_[axis]);
  return inside;
}

Vector Coordinates::from_working(Vector working) const {
  for (Axis axis = 0; axis < working.size(); ++axis) {
    if (!contains(model_.free, axis)) working[axis] = model_.held[axis];
  }
  const Axis effects = covariates_.scale.size();
  const double log_beta = working[kBeta] + working.tail(effects).dot(covariates_.centre);
  Vector at = working;
  at[kBeta] = log_beta + std::exp(working[kAlpha]) * centre_;
  at[kLambda] = eta_coordinate(working[kLambda]);
  if (free_delta_) at[kDelta] = std::log1p(std::exp(working[kDelta] - log_beta));
  at.tail(effects) = working.tail(effects).cwiseProduct(covariates_.scale);
  return clamp(at);
}

Vector Coordinates::to_working(const Vector& at) const {
  const Axis effects = covariates_.scale.size();
  Vector working = at;
  working.tail(effects) = at.tail(effects).cwiseQuotient(covariates_.scale);
  working[kBeta] = centred_log_beta(at) - working.tail(effects).dot(covariates_.centre);
  if (stretched_eta_) working[kLambda] = std::sinh(at[kLambda]);
  if (free_delta_) working[kDelta] = centred_log_beta(at) + std::log(std::expm1(at[kDelta]));
  return working;
}

Matrix Coordinates::working_jacobian(const Vector& at) const {
  Matrix jacobian = Matrix::Identity(at.size(), at.size());
  jacobian(kBeta, kAlpha) = -std::exp(at[kAlpha]) * centre_;
  if (stretched_eta_) jacobian(kLambda, kLambda) = std::cosh(at[kLambda]);
  if (free_delta_ && at[kDelta] > 0.0) {
    jacobian.row(kDelta) = jacobian.row(kBeta);
    jacobian(kDelta, kDelta) = -1.0 / std::expm1(-at[kDelta]);
  }
  for (Axis e = 0; e < covariates_.scale.size(); ++e) {
    jacobian(kFirstEffect + e, kFirstEffect + e) = 1.0 / covariates_.scale[e];
    jacobian(kBeta, kFirstEffect + e) = -covariates_.centre[e] / covariates_.scale[e];
  }
  return jacobian;
}

Vector Coordinates::origin() const {
  Vector at = from_working(Vector::Zero(model_.held.size()));
  if (free_delta_) at[kDelta] = 0.0;
  if (!contains(model_.free, kBeta)) return at;
  // With beta = alpha = 1 the quantile is t itself.
  const Member unit{model_.choices,      1.0, 0.0, to_working(at)[kLambda],
                    std::exp(at[kM]),    1.0, 0.0, std::exp(at[kGamma]),
                    std::exp(at[kKappa])};
  const double log_half = std::log(0.5);
  log_quantile(unit, &log_half, 1, true, &at[kBeta]);
  return clamp(at);
}

std::vector<double> Coordinates::grid(Axis axis) const {
  std::vector<double> steps;
  if (axis == kDelta) {
    steps = {0.05, 0.2, 0.5, 1.0, 1.7, 2.7, 4.0, 6.0, 9.0, 14.0, 24.0, 45.0};
  } else if (axis == kLambda && !stretched_eta_) {
    steps = {0.5, 1.1, 1.9, 3.0, 4.4, 6.0, 8.0, 10.0, 12.5, 15.0, 17.5, 20.0, 22.5, 25.0, 27.5};
    // A series with m trials acts as Poisson's at m * eta.
    const double m = contains(model_.free, kM) ? 1.0 : std::exp(model_.held[kM]);
    for (double eta = 0.3; eta * m > 0.4 && m > 1.0; eta *= 0.6) steps.push_back(eta);
  } else {
    steps = {0.5, 1.0, 1.5, 2.0, 2.5, 3.1, 3.8, 4.7, 5.8, 7.5};
  }
  std::vector<double> stops{lower_[axis], upper_[axis]};
  if (lower_[axis] < 0.0) stops.push_back(0.0);
  for (const double step : steps) {
    if (step < upper_[axis]) stops.push_back(step);
    if (-step > lower_[axis]) stops.push_back(-step);
  }
  std::sort(stops.begin(), stops.end());
  return stops;
}

Differentiation Coordinates::differentiation(const Vector& at, const Axes& moving) const {
  const auto on = [&](Axis axis) { return at[axis] != 0.0 || contains(moving, axis); };
  Differentiation request;
  request.plan = make_plan(model_.choices, {on(kLambda), on(kM), on(kGamma), on(kKappa)});
  request.centre = centre_;
  request.effects = at.data() + kFirstEffect;
  for (const Axis axis : moving) {
    if (axis < kFirstEffect) request.directions.push_back(static_cast<int>(axis));
  }

  TermParameters<Dual>& p = request.parameters;
  const double eta = at[kLambda];
  p.scale = function_of(kBeta, at[kBeta], 1.0, 0.0);
  p.eta = stretched_eta_ ? function_of(kLambda, std::sinh(eta), std::cosh(eta), std::sinh(eta))
                         : function_of(kLambda, eta, 1.0, 0.0);
  p.alpha = exponential(kAlpha, at);
  p.gamma = exponential(kGamma, at);
  p.kappa = exponential(kKappa, at);
  p.m = exponential(kM, at);
  p.odds = p.log_odds = Dual{};
  if (free_delta_) {
    p.odds = exponential(kDelta, at);
    p.odds.value = std::expm1(at[kDelta]);
  } else if (std::isfinite(at[kDelta])) {
    const double tilt = p.alpha.value * centre_;
    p.odds.value = 1.0;
    p.log_odds = function_of(kAlpha, at[kDelta] - at[kBeta] + tilt, tilt, tilt);
    p.log_odds.first[kBeta] = -1.0;
  }

  if (at.size() == kFirstEffect) return request;
  // Beta's own coordinate shifts every offset alike, unless a free delta moves with it.
  request.shift = contains(moving, kBeta) && !free_delta_ ? int{kBeta} : kShiftDirection;
  if (request.shift == kShiftDirection) {
    request.directions.push_back(kShiftDirection);
    p.scale.first[kShiftDirection] = 1.0;
    p.log_odds.first[kShiftDirection] = -1.0;
  }
  return request;
}

}  // namespace lps
