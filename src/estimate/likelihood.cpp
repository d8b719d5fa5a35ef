#include "estimate/likelihood.h"

#include <cmath>
#include <typeinfo>
#include <utility>

#include "estimate/curvature.h"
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
  TermModel& terms = task_.model;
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

  std::array<bool, kScale + 1> moves{};
  for (const Axis axis : model.free) moves[chart.owner(axis)] = true;
  moves[kScale] = terms.scaled;
  // With a shared scale, delta / beta and Prentice's crossing move though their slots are held.
  moves[kDelta] |= terms.scaled && terms.plan.mixed;
  moves[kBeta] |= model.shared == Shared::mu;
  for (std::size_t direction = 0; direction < moves.size(); ++direction) {
    if (moves[direction]) directions_.push_back(direction);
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
  const TermModel& terms = task_.model;
  std::array<double, kSlots> slots = row_slots(model, covariates, working, covariates.centre);
  for (std::size_t j = 0; j < kParameterCount; ++j) {
    const bool is_capped = kParameters[j].domain == Domain::gamma_shape;
    if (is_capped && slots[j] > std::log(kLargestShape)) return false;
  }
  // No cure at all lies at infinity under this link.
  if (terms.regression.cure_link == CureLink::loglog && slots[kCure] == kInfinity) {
    slots[kCure] = 600.0;
  }
  task_.parameters.log_odds.value =
      terms.plan.mixed ? slots[kDelta] - model.choices.delta_power() * slots[kBeta] : 0.0;
  slots[kDelta] = 0.0;
  if (terms.scaled) {
    const double crossing = model.crossing(slots[kKappa]);
    task_.parameters.log_scale.value =
        (slots[kBeta] - crossing) * std::exp(-slots[kAlpha]) * (terms.plan.reversed ? 1.0 : -1.0);
    slots[kBeta] = crossing;
  }
  for (std::size_t slot = 0; slot < kSlots; ++slot) {
    double& x = slots[slot];
    if (!terms.varies[slot] && is_logarithm(slot, terms.regression))
      x = x == 0.0 ? 1.0 : std::exp(x);
    if (!std::isfinite(x)) return false;
    task_.parameters.slots[slot].value = x;
  }
  task_.ordinary = is_ordinary(task_.parameters);
  effects_ = working.segment(kFirstEffect, effects_.size()).cwiseProduct(covariates.scale);
  task_.model.effects = effects_.data();
  return true;
}

double Likelihood::direct_sum(const Vector& working, double* row_terms) {
  if (!set_parameters(working)) return -kInfinity;
  task_.row_terms = row_terms;
  double sum = problem_->terms.constant;
  for (const TermGroup& group : problem_->terms.groups) {
    task_.columns = static_cast<const TermColumns&>(group);
    sum += kernels().sum_values(task_, 0, group.rows);
    if (row_terms != nullptr) task_.row_terms += group.rows;
  }
  return sum;
}

// One pass over the rows. It sets `slopes_` along up to N directions, and adds to the gradient the
// slopes in the standardised effects on those.
template <int N>
double Likelihood::add_slopes(const std::size_t* directions, int count, Vector& gradient) {
  const TermModel& model = task_.model;
  const TermParameters<Jet<double, 2>>& values = task_.parameters;
  TermTask<N> task{{}, model, {}, nullptr, 0, task_.ordinary};
  for (std::size_t slot = 0; slot < kSlots; ++slot)
    task.parameters.slots[slot].value = values.slots[slot].value;
  task.parameters.log_odds.value = values.log_odds.value;
  task.parameters.log_scale.value = values.log_scale.value;
  const std::size_t room = problem_->terms.room();
  row_slopes_.resize(3 * room);
  for (int i = 0; i < count; ++i) {
    const std::size_t slot = directions[i];
    if (slot == kScale) {
      task.parameters.log_scale.first[i] = 1.0;
      continue;
    }
    const bool is_exponential = !model.varies[slot] && is_logarithm(slot, model.regression);
    task.parameters.slots[slot].first[i] = is_exponential ? values.slots[slot].value : 1.0;
    if (slot == kBeta)
      task.parameters.log_odds.first[i] = -coordinates_.model().choices.delta_power();
    if (model.varies[slot]) task.row_slopes[i] = row_slopes_.data() + i * room;
  }
  TermSum<N> sum{};
  for (const TermGroup& group : problem_->terms.groups) {
    task.columns = static_cast<const TermColumns&>(group);
    if constexpr (N == 2) {
      kernels().sum_terms2(task, 0, group.rows, sum);
    } else {
      kernels().sum_terms3(task, 0, group.rows, sum);
    }
    for (std::size_t e = 0; e < model.effect_count; ++e) {
      const auto i = std::find(directions, directions + count, model.targets[e]) - directions;
      if (i == count) continue;
      gradient[kFirstEffect + static_cast<Axis>(e)] +=
          dot(task.row_slopes[i], group.covariates + e * padded_rows(group.rows),
              static_cast<Axis>(group.rows));
    }
  }
  for (int i = 0; i < count; ++i) slopes_[directions[i]] = sum.total.first[i];
  return sum.total.value + problem_->terms.constant;
}

double Likelihood::direct_gradient(const Vector& working, Vector& gradient) {
  if (directions_.empty() || !set_parameters(working)) return direct_sum(working, nullptr);
  double sum = 0.0;
  for (std::size_t done = 0; done < directions_.size();) {
    const int left = static_cast<int>(directions_.size() - done);
    const int count = left == 4 ? 2 : std::min(left, 3);
    sum = count == 3 ? add_slopes<3>(&directions_[done], count, gradient)
                     : add_slopes<2>(&directions_[done], count, gradient);
    done += static_cast<std::size_t>(count);
  }
  std::copy_n(slopes_.begin(), kFirstEffect, gradient.data());
  const Covariates& covariates = problem_->covariates;
  for (Axis e = 0; e < effects_.size(); ++e) {
    double& slope = gradient[kFirstEffect + e];
    slope = slope * covariates.scale[e] + covariates.centre[e] * slopes_[task_.model.targets[e]];
  }
  if (!task_.model.scaled) return sum;
  // Beta has moved into the scale and into delta / beta, and has left its slot to the crossing.
  const double by_scale =
      slopes_[kScale] * std::exp(-working[kAlpha]) * (task_.model.plan.reversed ? 1.0 : -1.0);
  gradient[kBeta] = by_scale - coordinates_.model().choices.delta_power() * slopes_[kDelta];
  gradient[kAlpha] -= slopes_[kScale] * task_.parameters.log_scale.value;
  gradient[kKappa] += coordinates_.model().crossing(slopes_[kBeta] - gradient[kBeta]);
  return sum;
}

}  // namespace lps
