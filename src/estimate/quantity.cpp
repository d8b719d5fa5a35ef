#include "estimate/quantity.h"

#include <cmath>
#include <map>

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
  const Axis size = lower_.size();
  // What the effects add to each slot at the row, and under -1, their mean level.
  std::map<Axis, Vector> sums;
  const auto sum_for = [&](Axis slot) -> Vector& {
    return sums.try_emplace(slot, Vector::Zero(size)).first->second;
  };
  for (const Axis axis : box.model().free) {
    const Axis slot = box.owner(axis);
    if (slot == axis) {
      directions_.push_back({Vector::Unit(size, first + axis), kStep, first + axis});
      continue;
    }
    const Axis e = axis - box.model().first_effect();
    sum_for(slot)[first + axis] =
        (quantity_.rows[part][e] - covariates.centre[e]) / covariates.scale[e];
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

Point Joint::objective(const Vector& at) const {
  if (++evaluations_ % 16 == 0 || problems_[0]->terms.rows() > 5000) poll_();
  Point sum{at, 0.0, Vector::Zero(at.size()), Matrix::Zero(at.size(), at.size())};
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
  std::vector<Setting> settings;
  Axis first = 0;
  for (const Coordinates& box : boxes_) {
    settings.push_back({&box.model(), box.to_working(at.segment(first, box.lower().size()))});
    first += box.lower().size();
  }
  return quantity_.value(settings);
}

Joint::Shape Joint::shape(const Vector& at, bool with_hessian) const {
  Shape shape{{at, value(at), Vector::Zero(at.size()), Matrix::Zero(at.size(), at.size())}, {}};
  Point& point = shape.point;
  const auto value_at = [&](const Vector& there) {
    const double found = value(there);
    if (std::isinf(found)) shape.beyond = found;
    return found;
  };
  if (std::isinf(point.value)) shape.beyond = point.value;
  if (!std::isfinite(point.value)) return shape;

  std::vector<const Direction*> used;
  std::vector<double> ahead;
  for (const Direction& one : directions_) {
    const double h = one.step;
    const Vector next = at + h * one.unit;
    const double up = value_at(next) - point.value;
    // Below a bound at 0 there may be no law, so the differences there are one-sided.
    const bool on_bound = one.axis >= 0 && at[one.axis] - h < lower_[one.axis];
    if (on_bound && std::isinf(up)) {
      shape.walled.push_back(one.axis);
      continue;
    }
    const double other = value_at(at + (on_bound ? 2.0 * h : -h) * one.unit) - point.value;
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
  return shape;
}

}  // namespace lps
