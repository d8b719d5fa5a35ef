// Where the search looks for a custom law's maxima. Nothing is known of its parameters but a rough
// start, so each is searched across many orders of magnitude.
#include <cmath>

#include "estimate/custom_chart.h"
#include "estimate/custom_rows.h"
#include "estimate/family_chart.h"
#include "estimate/simplex.h"
#include "math/target.h"

namespace lps {
namespace {

constexpr double kLogitOfNothing = -30.0;

// A term's value where its density or probability underflows.
constexpr double kUnderflow = -750.0;

CustomAxis cure_axis(const Model& model, bool has_covariates) {
  const bool is_mixture = model.regression.cure == Cure::mixture;
  if (model.regression.cure_link == CureLink::loglog) {
    // The cure falls along this axis.
    const double nothing = std::log(-kLogitOfNothing);
    CustomAxis axis{0.0, kLogitOfNothing, is_mixture ? nothing : 14.0, false, is_mixture, 0.0};
    if (has_covariates) axis = {0.0, -100.0, 100.0, false, false, 0.0};
    if (is_mixture) axis.off = nothing;
    return axis;
  }
  if (is_mixture) {
    const double edge = has_covariates ? 100.0 : -kLogitOfNothing;
    return {0.0, -edge, edge, true, false, 0.0, kLogitOfNothing};
  }
  const auto [lower, upper] = coordinate_range(model, kCure);
  return {0.0, lower, upper, false, false, 1.0};
}

// Points spread evenly over a cube: the additive sequence on the square roots of primes.
std::vector<Vector> cloud_around(const Vector& centre, const Axes& axes, double width) {
  constexpr std::array<double, 21> primes{2,  3,  5,  7,  11, 13, 17, 19, 23, 29, 31,
                                          37, 41, 43, 47, 53, 59, 61, 67, 71, 73};
  std::vector<Vector> points(20 * axes.size(), centre);
  for (std::size_t i = 0; i < points.size(); ++i) {
    for (std::size_t j = 0; j < axes.size(); ++j) {
      const double turns = static_cast<double>(i + 1) * std::sqrt(primes.at(j));
      points[i][axes[j]] += width * (2.0 * (turns - std::floor(turns)) - 1.0);
    }
  }
  return points;
}

std::vector<Vector> star_around(const Vector& centre, const Axes& axes) {
  std::vector<Vector> points;
  for (const Axis axis : axes) {
    for (const double distance : {1.0, 2.0, 4.0, 8.0, 16.0, 32.0}) {
      points.emplace_back(centre)[axis] += distance;
      points.emplace_back(centre)[axis] -= distance;
    }
  }
  return points;
}

// The highest sound point of each set. Newton's method gains only a factor of e per step
// on the side of an exponential, so the simplex takes any that lies below `deep` up from there.
std::vector<Vector> best_of_each(const std::vector<std::vector<Vector>>& sets, const Height& height,
                                 const std::function<bool(const Vector&)>& sound, const Axes& axes,
                                 double deep) {
  const Height checked = [&](const Vector& at) { return sound(at) ? height(at) : -kInfinity; };
  std::vector<Vector> best;
  for (const std::vector<Vector>& points : sets) {
    const Vector* highest = nullptr;
    double most = -kInfinity;
    for (const Vector& point : points) {
      if (const double value = height(point); value > most && sound(point)) {
        most = value;
        highest = &point;
      }
    }
    if (highest == nullptr) continue;
    best.push_back(most < deep ? simplex_climb(checked, *highest, axes, 1.0, 1e-3) : *highest);
  }
  return best;
}

}  // namespace

CustomChart::CustomChart(Model model, const Spread& spread, Covariates covariates)
    : Chart(std::move(model), spread, std::move(covariates)),
      axes_(model_.custom->axes),
      last_hessian_(Matrix::Zero(model_.first_effect() + 1, model_.first_effect() + 1)) {
  axes_.push_back(cure_axis(model_, has_covariates(model_.cure_axis())));
  for (Axis axis = 0; axis < lower_.size(); ++axis) {
    if (axis >= model_.first_effect()) {
      const double unit = owner(axis) == model_.first_effect() ? 0.0 : along(owner(axis)).unit;
      axes_.push_back({0.0, -kInfinity, kInfinity, false, false, unit});
    } else if (has_covariates(axis)) {
      CustomAxis& own = axes_[static_cast<std::size_t>(axis)];
      own.closed_below = own.closed_above = false;
    }
    lower_[axis] = along(axis).lower;
    upper_[axis] = along(axis).upper;
  }
}

bool CustomChart::has_covariates(Axis slot) const {
  return std::count(covariates_.targets.begin(), covariates_.targets.end(), slot) > 0;
}

// Any of the law's parameters may be the one that a main effect multiplies.
bool CustomChart::follows_effects(Axis slot) const {
  return has_covariates(slot) ||
         (slot != model_.cure_axis() && has_covariates(model_.first_effect()));
}

Role CustomChart::role(Axis axis) const {
  if (axis >= model_.first_effect())
    return owner(axis) == model_.first_effect() ? Role::slope : Role::side_effect;
  return along(axis).off ? Role::shape : Role::share;
}

Vector CustomChart::origin() const {
  Vector at = Vector::Zero(lower_.size());
  for (const Axis axis : model_.free) at[axis] = along(axis).off.value_or(along(axis).start);
  return clamp(at);
}

std::vector<Vector> CustomChart::seeds(const Terms& terms, const Axes& moving) const {
  Axes axes;
  for (const Axis axis : moving) {
    // The model without that effect has been searched.
    if (role(axis) == Role::side_effect) return {};
    if (role(axis) == Role::share) axes.push_back(axis);
  }
  const Vector centre = origin();
  std::vector<std::vector<Vector>> sets{{centre}, star_around(centre, axes)};
  for (const double width : {2.0, 6.0, 18.0}) sets.push_back(cloud_around(centre, axes, width));
  double floor = -kInfinity;
  const Height height = [&](const Vector& at) {
    const double sum = custom_rows(model_, terms, predictors(terms, clamp(at)), floor).sum();
    return std::isfinite(sum) ? sum : -kInfinity;
  };
  const auto sound = [&](const Vector& at) {
    return is_sound(predictors(terms, clamp(at)), Accuracy::coarse);
  };
  std::vector<Vector> best = best_of_each(sets, height, sound, axes, -1e3 * spread_.weight);
  if (best.empty()) {
    // Some term underflows at every point; with a floor under it, the others can lead the way.
    floor = kUnderflow;
    best = best_of_each(sets, height, sound, axes, kInfinity);
  }
  for (Vector& at : best) at = clamp(at);
  return best;
}

// Around the point itself, and around the start, which a point far along a ridge has left behind.
std::vector<double> CustomChart::grid(Axis axis, double from) const {
  if (axis >= model_.first_effect()) return {};
  const CustomAxis& own = along(axis);
  std::vector<double> stops;
  if (own.closed_below) stops.push_back(own.lower);
  if (own.closed_above) stops.push_back(own.upper);
  const auto add = [&](double stop, double apart) {
    const auto near = [&](double other) { return std::abs(other - stop) < apart; };
    if (stop > own.lower && stop < own.upper && !near(from) &&
        std::none_of(stops.begin(), stops.end(), near)) {
      stops.push_back(stop);
    }
  };
  for (const double step : {1.0, 2.0, 3.5, 6.0, 10.0, 16.0}) {
    for (const double side : {-1.0, 1.0}) {
      if (axis != model_.cure_axis()) add(from + side * step, 0.1);
    }
  }
  for (const double step : {0.0, 1.0, 2.0, 3.5, 6.0, 10.0}) {
    for (const double side : {-1.0, 1.0}) add(own.start + side * step, 0.7 + 0.25 * step);
  }
  std::sort(stops.begin(), stops.end());
  return stops;
}

}  // namespace lps
