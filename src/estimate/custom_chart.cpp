// From a custom law's coordinates to its rows' linear predictors, and back by the chain rule. The
// differences are taken in those predictors, so their cost does not grow with the effects.
#include "estimate/custom_chart.h"

#include <cmath>

#include "estimate/custom_rows.h"
#include "estimate/differences.h"
#include "math/target.h"

namespace lps {
namespace {

// What stands for a bound on which there is no law: a point this far from the model's start.
constexpr double kTowardsBound = 3.0;

// Within this distance of a sound point, a climb does not test the law again.
constexpr double kShortMove = 0.5;

}  // namespace

double CustomChart::scale_of(Axis axis) const {
  return axis < model_.first_effect() ? 1.0 : covariates_.scale[axis - model_.first_effect()];
}

double CustomChart::stretch(const Vector& at, Axis axis) const {
  return along(axis).unit > 0.0 ? along(axis).unit * std::cosh(at[axis]) : 1.0;
}

Vector CustomChart::linear(const Vector& at) const {
  Vector values = model_.held;
  for (Axis axis = model_.first_effect(); axis < at.size(); ++axis) values[axis] *= scale_of(axis);
  for (const Axis axis : model_.free) {
    const CustomAxis& own = along(axis);
    values[axis] = own.unit > 0.0 ? own.unit * std::sinh(at[axis]) : at[axis];
    if (own.closed_below && at[axis] <= own.lower) values[axis] = -kInfinity;
    if (own.closed_above && at[axis] >= own.upper) values[axis] = kInfinity;
  }
  return values;
}

Vector CustomChart::to_working(const Vector& at) const {
  const Vector values = linear(at);
  Vector working = model_.held;
  for (const Axis axis : model_.free) working[axis] = values[axis] / scale_of(axis);
  for (Axis axis = model_.first_effect(); axis < at.size(); ++axis) {
    if (owner(axis) != model_.first_effect())
      working[owner(axis)] -= values[axis] * offset_of(axis);
  }
  return working;
}

Matrix CustomChart::working_jacobian(const Vector& at) const {
  Matrix jacobian = Matrix::Zero(at.size(), at.size());
  for (const Axis axis : model_.free) {
    jacobian(axis, axis) = stretch(at, axis) / scale_of(axis);
    if (owner(axis) < model_.first_effect() && owner(axis) != axis)
      jacobian(owner(axis), axis) = -stretch(at, axis) * offset_of(axis);
  }
  return jacobian;
}

Vector CustomChart::from_working(Vector working) const {
  for (Axis axis = model_.first_effect(); axis < working.size(); ++axis) {
    working[axis] = (contains(model_.free, axis) ? working : model_.held)[axis] * scale_of(axis);
    if (owner(axis) != model_.first_effect())
      working[owner(axis)] += working[axis] * offset_of(axis);
  }
  Vector at = Vector::Zero(working.size());
  for (const Axis axis : model_.free) {
    const CustomAxis& own = along(axis);
    at[axis] = own.unit > 0.0 ? std::asinh(working[axis] / own.unit) : working[axis];
    if (std::isinf(at[axis]) && !is_closed(axis, at[axis] > 0.0))
      at[axis] = own.start + std::copysign(kTowardsBound, at[axis]);
  }
  return clamp(at);
}

// No parameter takes up the mean of a main effect, so its covariate is not centred.
Vector CustomChart::column(const Terms& terms, Axis effect) const {
  Vector rows = terms.covariate(effect - model_.first_effect());
  if (owner(effect) == model_.first_effect()) rows.array() += offset_of(effect);
  return rows;
}

Predictors CustomChart::predictors(const Terms& terms, const Vector& at) const {
  const Vector values = linear(at);
  Predictors slots;
  for (Axis slot = 0; slot < model_.first_effect(); ++slot)
    slots.emplace_back(values.segment(slot, 1));
  slots.emplace_back(Vector::Zero(1));
  for (Axis axis = model_.first_effect(); axis < at.size(); ++axis) {
    if (values[axis] == 0.0) continue;
    Vector& slot = slots[static_cast<std::size_t>(owner(axis))];
    if (slot.size() == 1) slot = Vector::Constant(static_cast<Axis>(terms.rows()), double{slot[0]});
    slot += values[axis] * column(terms, axis);
  }
  return slots;
}

// Tried at about the data's quartiles, in the rows where a parameter is least and greatest.
bool CustomChart::is_sound(const Predictors& slots, Accuracy accuracy) const {
  Axes rows;
  for (Axis slot = 0; slot < model_.parameters; ++slot) {
    const Vector& values = slots[static_cast<std::size_t>(slot)];
    if (values.size() == 1) continue;
    const auto [least, most] = std::minmax_element(values.data(), values.data() + values.size());
    for (const Axis row : {least - values.data(), most - values.data()}) {
      if (!contains(rows, row)) rows.push_back(row);
    }
  }
  if (rows.empty()) rows.push_back(0);
  const double delay = model_.regression.effect == Effect::time ? slots.back().mean() : 0.0;
  Vector times(accuracy == Accuracy::unchecked ? 0 : 3);
  for (Axis i = 0; i < times.size(); ++i)
    times[i] =
        std::exp(spread_.centre - delay + 0.6 * static_cast<double>(i - 1) * spread_.deviation);
  return std::all_of(rows.begin(), rows.end(), [&](Axis row) {
    return model_.custom->is_sound(times, rows_of(slots, row, 1));
  });
}

double CustomChart::evaluate(const Terms& terms, const Vector& at, const Axes& moving,
                             Vector& gradient, Matrix& hessian, Accuracy accuracy) const {
  const Predictors slots = predictors(terms, at);
  const Vector rows = custom_rows(model_, terms, slots, -kInfinity);
  const double value = rows.sum() + terms.constant;
  if (!std::isfinite(value)) return -kInfinity;
  // The test costs as much as a gradient, and the top gets it in any case.
  const bool is_near = accuracy == Accuracy::coarse && first_sound_.size() > 0 &&
                       (at - first_sound_).lpNorm<Eigen::Infinity>() < kShortMove;
  if (!is_sound(slots, is_near ? Accuracy::unchecked : accuracy)) return -kInfinity;
  if (first_sound_.size() == 0 && accuracy != Accuracy::unchecked) first_sound_ = at;
  // A parameter on its bound has an infinite working value, which no step can move.
  Axes felt;
  for (const Axis axis : moving) {
    if (std::isfinite(slots[static_cast<std::size_t>(owner(axis))][0])) felt.push_back(axis);
  }
  if (!felt.empty()) differentiate(terms, at, felt, slots, rows, gradient, hessian, accuracy);
  return value;
}

Vector CustomChart::terms_at(const Terms& terms, const Vector& at) const {
  return custom_rows(model_, terms, predictors(terms, at), -kInfinity);
}

Matrix CustomChart::scores(const Terms& terms, const Vector& at, const Axes& moving) const {
  Vector gradient = Vector::Zero(at.size());
  Matrix hessian = Matrix::Zero(at.size(), at.size());
  Matrix scores =
      Matrix::Constant(static_cast<Axis>(terms.rows()), static_cast<Axis>(moving.size()), kNaN);
  // The first differences size the second, and the last round off a corner.
  for (const Accuracy accuracy : {Accuracy::coarse, Accuracy::fine, Accuracy::smoothed}) {
    if (accuracy == Accuracy::smoothed && scores.allFinite()) break;
    differentiate(terms, at, moving, predictors(terms, at), terms_at(terms, at), gradient, hessian,
                  accuracy, accuracy == Accuracy::coarse ? nullptr : &scores);
  }
  return scores;
}

void CustomChart::differentiate(const Terms& terms, const Vector& at, const Axes& moving,
                                const Predictors& slots, const Vector& rows, Vector& gradient,
                                Matrix& hessian, Accuracy accuracy, Matrix* scores) const {
  const Axis main_effect = model_.first_effect();
  // The variables are the moving slots, each in units of its own size.
  Axes moved;
  std::vector<double> sizes;
  std::vector<int> variable_of;
  for (const Axis axis : moving) {
    const Axis slot = owner(axis);
    const auto known = std::find(moved.begin(), moved.end(), slot);
    variable_of.push_back(static_cast<int>(known - moved.begin()));
    if (known != moved.end()) continue;
    moved.push_back(slot);
    sizes.push_back(slot == main_effect ? 1.0 : stretch(at, slot));
  }
  const auto count = static_cast<Axis>(moved.size());
  const bool by_row = moving.back() >= main_effect || scores != nullptr;
  const Rise rise = [&](const Vector& step) -> Vector {
    Predictors there = slots;
    for (Axis j = 0; j < count; ++j) there[moved[j]].array() += sizes[j] * step[j];
    Vector change = custom_rows(model_, terms, there, -kInfinity) - rows;
    if (by_row) return change;
    return Vector::Constant(1, change.sum());
  };
  Matrix guess(count, count);
  for (Axis k = 0; k < guess.size(); ++k)
    guess(k) = last_hessian_(moved[k % count], moved[k / count]);
  const auto found =
      differences(rise, spread_.weight + 0.2 * rows.cwiseAbs().sum(), accuracy, guess);
  if (found.first.size() == 0) return;
  for (Axis k = 0; k < guess.size(); ++k)
    last_hessian_(moved[k % count], moved[k / count]) = guess(k);

  // How each axis moves its variable, row by row.
  std::vector<Vector> chain;
  for (std::size_t a = 0; a < moving.size(); ++a) {
    const Axis axis = moving[a];
    const int i = variable_of[a];
    Vector& slope = chain.emplace_back(axis < main_effect ? Vector::Ones(found.first.rows())
                                                          : column(terms, axis));
    slope *= stretch(at, axis) / sizes[i];
    gradient[axis] = slope.dot(found.first.col(i));
    if (scores != nullptr)
      scores->col(static_cast<Axis>(a)) = slope.cwiseProduct(found.first.col(i));
    for (std::size_t b = 0; b <= a; ++b) {
      const int pair = pair_index(std::max(i, variable_of[b]), std::min(i, variable_of[b]));
      hessian(axis, moving[b]) = hessian(moving[b], axis) =
          slope.cwiseProduct(chain[b]).dot(found.second.col(pair));
    }
    if (along(axis).unit > 0.0) hessian(axis, axis) += gradient[axis] * std::tanh(at[axis]);
  }
}

}  // namespace lps
