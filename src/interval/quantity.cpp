#include "interval/quantity.h"

#include <cmath>
#include <map>

#include "estimate/curvature.h"

namespace lps {
namespace {

constexpr double kStep = 1e-4;

}  // namespace

Joint::Joint(const std::vector<const Problem*>& problems, const std::vector<std::size_t>& variants,
             const Quantity& quantity, const Poll& poll)
    : problems_(problems), quantity_(quantity), poll_(poll) {
  Axis size = 0;
  for (std::size_t k = 0; k < problems.size(); ++k) {
    const Problem& problem = *problems[k];
    size += boxes_.emplace_back(problem.variants[variants[k]], problem.spread, problem.covariates)
                .lower()
                .size();
    settings_.push_back({&boxes_.back().model(), {}});
    noise_ += 2e-14 * problem.spread.weight;
  }
  lower_ = upper_ = Vector(size);
  Axis first = 0;
  for (std::size_t k = 0; k < boxes_.size(); first += boxes_[k++].lower().size()) {
    const Coordinates& box = boxes_[k];
    lower_.segment(first, box.lower().size()) = box.lower();
    upper_.segment(first, box.lower().size()) = box.upper();
    for (const Axis axis : box.model().free) free_.push_back(first + axis);
    add_directions(k, first);
  }
}

void Joint::add_directions(std::size_t part, Axis first) {
  const Coordinates& box = boxes_[part];
  const Covariates& covariates = problems_[part]->covariates;
  const Dependence& dependence = quantity_.dependences[part];
  const Axis size = lower_.size();
  // What the effects add to each slot at the row, and under -1, their mean level.
  std::map<Axis, Vector> sums;
  const auto sum_for = [&](Axis slot) -> Vector& {
    return sums.try_emplace(slot, Vector::Zero(size)).first->second;
  };
  for (const Axis axis : box.model().free) {
    const Axis slot = box.owner(axis);
    if (slot == axis || contains(dependence.effects, axis)) {
      directions_.push_back({Vector::Unit(size, first + axis), kStep, first + axis});
      continue;
    }
    const Axis e = axis - box.model().first_effect();
    if (dependence.row.size() > 0) {
      sum_for(slot)[first + axis] =
          (dependence.row[e] - covariates.centre[e]) / covariates.scale[e];
    }
    if (slot == box.model().first_effect())
      sum_for(-1)[first + axis] = covariates.centre[e] / covariates.scale[e];
  }
  double reach = 1.0;
  for (const auto& sum : sums) reach = std::max(reach, sum.second.norm());
  for (auto& sum : sums) {
    Vector& rest = sum.second;
    for (const Direction& before : directions_) rest -= rest.dot(before.unit) * before.unit;
    if (rest.norm() > 1e-10 * reach) directions_.push_back({rest.normalized(), kStep / reach, -1});
  }
}

bool Joint::is_on_edge(const Vector& at, Axis axis) const {
  const bool above = at[axis] >= upper_[axis];
  if (!above && at[axis] > lower_[axis]) return false;
  auto box = boxes_.begin();
  for (; axis >= box->lower().size(); ++box) axis -= box->lower().size();
  return !box->chart().is_closed(axis, above);
}

Point Joint::objective_slope(const Vector& at) const {
  poll_();
  Point sum{at, 0.0, zeros(at.size()), {}};
  Axis first = 0;
  for (std::size_t k = 0; k < boxes_.size(); ++k) {
    const Axis size = boxes_[k].lower().size();
    Vector gradient = zeros(size);
    Matrix unused = zeros(size, size);
    sum.value += boxes_[k].evaluate(problems_[k]->terms, at.segment(first, size),
                                    boxes_[k].model().free, gradient, unused, Accuracy::gradient);
    sum.gradient.segment(first, size) = gradient;
    first += size;
  }
  return sum;
}

Point Joint::objective(const Vector& at) const {
  if (++evaluations_ % 16 == 0 || problems_[0]->terms.rows() > 5000) poll_();
  Point sum{at, 0.0, zeros(at.size()), zeros(at.size(), at.size())};
  Axis first = 0;
  for (std::size_t k = 0; k < boxes_.size(); ++k) {
    const Axis size = boxes_[k].lower().size();
    const Point own = Objective(problems_[k]->terms, boxes_[k], poll_)(at.segment(first, size),
                                                                       boxes_[k].model().free);
    sum.value += own.value;
    sum.gradient.segment(first, size) = own.gradient;
    sum.hessian.block(first, first, size, size) = own.hessian;
    first += size;
  }
  return sum;
}

double Joint::value(const Vector& at) const {
  Axis first = 0;
  for (std::size_t k = 0; k < boxes_.size(); first += boxes_[k++].lower().size())
    settings_[k].working = boxes_[k].to_working(at.segment(first, boxes_[k].lower().size()));
  return quantity_.value(settings_);
}

Joint::Expansion Joint::expansion(const Vector& at, bool with_hessian) const {
  Expansion out{{at, value(at), zeros(at.size()), {}}, {}};
  Point& point = out.point;
  if (with_hessian) point.hessian = zeros(at.size(), at.size());
  const auto value_at = [&](const Vector& there) {
    const double found = value(there);
    if (std::isinf(found)) out.infinity = found;
    return found;
  };
  if (std::isinf(point.value)) out.infinity = point.value;
  if (!std::isfinite(point.value)) return out;

  std::vector<const Direction*> used;
  std::vector<double> ahead;
  for (const Direction& one : directions_) {
    const double h = one.step;
    const Vector next = at + h * one.unit;
    const double up = value_at(next) - point.value;
    // Below a bound at 0 there may be no law, so the differences there are one-sided.
    const bool on_bound = one.axis >= 0 && at[one.axis] - h < lower_[one.axis];
    if (on_bound && std::isinf(up)) {
      out.pinned.push_back(one.axis);
      continue;
    }
    const double other = value_at(at + (on_bound ? 2.0 * h : -h) * one.unit) - point.value;
    if (up == 0.0 && other == 0.0) continue;
    point.gradient += one.unit * ((on_bound ? 4.0 * up - other : up - other) / (2.0 * h));
    if (!with_hessian) continue;
    const double bend = (on_bound ? other - 2.0 * up : up + other) / (h * h);
    Vector column = 0.5 * bend * one.unit;
    for (std::size_t j = 0; j < used.size(); ++j) {
      const double both = value_at(next + used[j]->step * used[j]->unit) - point.value;
      column += used[j]->unit * ((both - up - ahead[j]) / (h * used[j]->step));
    }
    for (const Axis axis : free_) {
      if (one.unit[axis] == 0.0) continue;
      point.hessian.col(axis) += one.unit[axis] * column;
      point.hessian.row(axis) += one.unit[axis] * column.transpose();
    }
    used.push_back(&one);
    ahead.push_back(up);
  }
  return out;
}

}  // namespace lps
