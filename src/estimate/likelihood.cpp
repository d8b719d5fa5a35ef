#include "estimate/likelihood.h"

#include <cmath>
#include <typeinfo>
#include <utility>

#include "estimate/curvature.h"
#include "estimate/derivatives.h"
#include "estimate/family_chart.h"
#include "kernel/dispatch.h"

namespace lps {

Likelihood::Likelihood(const Problem& problem, const Model& model, Axes unknown)
    : problem_(&problem),
      coordinates_(model, problem.spread, problem.covariates),
      unknown_(std::move(unknown)),
      effects_(problem.covariates.scale.size()) {
  const Chart& chart = coordinates_.chart();
  is_direct_ = typeid(chart) == typeid(FamilyChart);
  if (!is_direct_) return;
  TermModel& terms = model_;
  for (const std::uint8_t target : problem.covariates.targets) terms.varies[target] = true;
  const Active active = active_where([&](std::size_t slot, double off) {
    const auto axis = static_cast<Axis>(slot);
    return contains(unknown_, axis) || terms.varies[slot] || model.held[axis] != off;
  });
  terms.scaled = model.shared != Shared::beta;
  terms.regression = model.regression;
  terms.plan = with_regression(make_plan(model.choices, active), model.regression);
  terms.targets = problem.covariates.targets.data();
  terms.effect_count = problem.covariates.targets.size();

  Inputs moving = 0;
  for (const Axis axis : model.free) moving |= only(chart.owner(axis));
  // With a shared scale, delta / beta and Prentice's crossing move though their slots are held.
  if (terms.scaled) moving |= only(kScale) | (terms.plan.mixed ? only(kDelta) : 0);
  if (model.shared == Shared::mu) moving |= only(kBeta);
  parameters_.odds_by_beta.first[0] = -model.choices.delta_power();
  parameters_.log_scale.first[0] = 1.0;
  segments_ = plan_segments(terms, parameters_, moving);
  for (std::size_t e = 0; e < terms.effect_count; ++e) {
    if ((moving & only(terms.targets[e])) != 0) moving_.push_back(e);
  }
}

double Likelihood::operator()(const Vector& working) {
  return is_direct_ ? direct_sum(working, nullptr) : chart_sum(working);
}

double Likelihood::operator()(const Vector& working, Vector& gradient) {
  gradient.setZero();
  return is_direct_ ? direct_gradient(working, gradient) : chart_gradient(working, gradient);
}

Vector Likelihood::terms(const Vector& working) {
  const Terms& terms = problem_->terms;
  if (!is_direct_) {
    const Vector at = in_chart(working);
    return coordinates_.chart().terms_at(terms, at);
  }
  Vector all = Vector::Constant(static_cast<Axis>(terms.room()), -kInfinity);
  direct_sum(working, all.data());
  return all.head(static_cast<Axis>(terms.rows()));
}

// A whole number is no coordinate, so each value of it has a chart of its own.
Vector Likelihood::in_chart(const Vector& working) {
  for (const Axis axis : unknown_) {
    const Model& model = coordinates_.model();
    if (working[axis] == model.held[axis] || contains(model.free, axis)) continue;
    Model other = model;
    other.held[axis] = working[axis];
    coordinates_ = Coordinates(std::move(other), problem_->spread, problem_->covariates);
  }
  return coordinates_.from_working(working);
}

// Far out, a user's formulas may give rounding noise. That matters only where it is high, so only a
// new record gets the full test.
double Likelihood::chart_sum(const Vector& working) {
  const Vector at = in_chart(working);
  Vector no_gradient;
  Matrix no_hessian;
  const auto sum_with = [&](Accuracy accuracy) {
    return coordinates_.evaluate(problem_->terms, at, {}, no_gradient, no_hessian, accuracy);
  };
  double sum = sum_with(Accuracy::unchecked);
  if (sum > highest_ + 1.0) sum = sum_with(Accuracy::coarse);
  highest_ = std::max(highest_, sum);
  return sum;
}

double Likelihood::chart_gradient(const Vector& working, Vector& gradient) {
  const Vector at = in_chart(working);
  const Axes& free = coordinates_.model().free;
  Vector slopes = zeros(at.size());
  Matrix hessian = zeros(at.size(), at.size());
  const double sum = coordinates_.evaluate(problem_->terms, at, off_bounds(coordinates_, at, free),
                                           slopes, hessian);
  // The chain rule, J' gradient = slopes, solved through J J' with the rows of J at unit length.
  Matrix jacobian = coordinates_.working_jacobian(at);
  const Vector units = jacobian.rowwise().norm().cwiseMax(1e-300).cwiseInverse();
  jacobian = units.asDiagonal() * jacobian;
  if (const Cholesky normal(-jacobian.lazyProduct(jacobian.transpose()), free); normal.holds())
    gradient = units.cwiseProduct(normal.solve(jacobian.lazyProduct(slopes)));
  return sum;
}

// False beyond the parameters that the family takes.
bool Likelihood::set_parameters(const Vector& working) {
  const Model& model = coordinates_.model();
  const Covariates& covariates = problem_->covariates;
  const TermModel& terms = model_;
  std::array<double, kSlots> slots = row_slots(model, covariates, working, covariates.centre);
  for (std::size_t j = 0; j < kParameterCount; ++j) {
    const bool is_capped = kParameters[j].domain == Domain::gamma_shape;
    if (is_capped && slots[j] > std::log(kLargestShape)) return false;
  }
  // No cure at all lies at infinity under this link.
  if (terms.regression.cure_link == CureLink::loglog && slots[kCure] == kInfinity) {
    slots[kCure] = 600.0;
  }
  parameters_.odds_by_beta.value =
      terms.plan.mixed ? slots[kDelta] - model.choices.delta_power() * slots[kBeta] : 0.0;
  slots[kDelta] = 0.0;
  if (terms.scaled) {
    const double crossing = model.crossing(slots[kKappa]);
    parameters_.log_scale.value =
        (slots[kBeta] - crossing) * std::exp(-slots[kAlpha]) * (terms.plan.reversed ? 1.0 : -1.0);
    slots[kBeta] = crossing;
  }
  for (std::size_t slot = 0; slot < kSlots; ++slot) {
    const bool is_exponential = !terms.varies[slot] && is_logarithm(slot, terms.regression);
    double x = slots[slot];
    if (is_exponential) x = x == 0.0 ? 1.0 : std::exp(x);
    if (!std::isfinite(x)) return false;
    parameters_.slots[slot] = {x, {is_exponential ? x : 1.0}, {}};
  }
  effects_ = working.segment(kFirstEffect, effects_.size()).cwiseProduct(covariates.scale);
  model_.effects = effects_.data();
  return true;
}

double Likelihood::direct_sum(const Vector& working, double* row_terms) {
  if (!set_parameters(working)) return -kInfinity;
  TermTask task = task_for(model_, parameters_);
  task.row_terms = row_terms;
  double sum = problem_->terms.constant;
  for (const TermGroup& group : problem_->terms.groups) {
    task.columns = static_cast<const TermColumns&>(group);
    sum += kernels().sum_values(task, 0, group.rows);
    if (row_terms != nullptr) task.row_terms += group.rows;
  }
  return sum;
}

double Likelihood::direct_gradient(const Vector& working, Vector& gradient) {
  if (segments_.moving == 0 || !set_parameters(working)) return direct_sum(working, nullptr);
  TermTask task = task_for(model_, parameters_);
  task.segments = segments_;
  task.moving = moving_.data();
  task.moving_count = moving_.size();
  sums_.assign(segments_.directions + moving_.size(), 0.0);
  double sum = problem_->terms.constant;
  for (const TermGroup& group : problem_->terms.groups) {
    task.columns = static_cast<const TermColumns&>(group);
    sum += kernels().sum_terms(task, 0, group.rows, {sums_.data(), nullptr});
  }
  std::array<double, kMostDirections> slopes{};
  for (std::size_t input = 0; input < kMostDirections; ++input) {
    if ((segments_.moving & only(input)) != 0) slopes[input] = sums_[segments_.place[input]];
  }
  std::copy_n(slopes.begin(), kFirstEffect, gradient.data());
  const Covariates& covariates = problem_->covariates;
  for (std::size_t k = 0; k < moving_.size(); ++k) {
    const auto e = static_cast<Axis>(moving_[k]);
    gradient[kFirstEffect + e] = sums_[segments_.directions + k] * covariates.scale[e] +
                                 covariates.centre[e] * slopes[model_.targets[e]];
  }
  if (!model_.scaled) return sum;
  // Beta has moved into the scale and into delta / beta, and has left its slot to the crossing.
  const double by_scale =
      slopes[kScale] * std::exp(-working[kAlpha]) * (model_.plan.reversed ? 1.0 : -1.0);
  gradient[kBeta] = by_scale - coordinates_.model().choices.delta_power() * slopes[kDelta];
  gradient[kAlpha] -= slopes[kScale] * parameters_.log_scale.value;
  gradient[kKappa] += coordinates_.model().crossing(slopes[kBeta] - gradient[kBeta]);
  return sum;
}

}  // namespace lps
