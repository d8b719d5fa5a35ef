#include "estimate/exposure_chart.h"

#include <cmath>
#include <utility>

#include "math/target.h"

namespace lps {
namespace {

Vector appended(const Vector& vector, double last) {
  Vector longer(vector.size() + 1);
  longer << vector, last;
  return longer;
}

Model without_exposure(Model model) {
  model.cumulative = false;
  return model;
}

Coordinates with_probe(Model model, const Spread& spread, Covariates covariates) {
  model.free.push_back(model.held.size());
  model.held = appended(model.held, 0.0);
  covariates.centre = appended(covariates.centre, 0.0);
  covariates.scale = appended(covariates.scale, 1.0);
  covariates.targets.push_back(static_cast<std::uint8_t>(model.first_effect()));
  return {without_exposure(std::move(model)), spread, std::move(covariates)};
}

Eigen::Map<const Vector> column_of(const TermGroup& group, Axis effect) {
  return {group.covariates + effect * padded_rows(group.rows), static_cast<Axis>(group.rows)};
}

}  // namespace

struct ExposureChart::Ageing {
  Vector at;           // in the probed chart
  Vector gained, age;  // in each spell, and by its end
  Matrix mean;         // of each main covariate, by the end of each spell
  Terms terms;         // of the units with those constant covariates
  // A density or hazard of log age becomes one of log time by adding this. Its weight is 0 for
  // other terms.
  Vector jacobian, jacobian_weight;
};

ExposureChart::ExposureChart(const Model& model, const Spread& spread, const Covariates& covariates)
    : OuterChart(model, without_exposure(model), spread, covariates),
      probed_(with_probe(model, spread, covariates)) {
  for (Axis e = 0; e < covariates.scale.size(); ++e) {
    if (owner(model.first_effect() + e) == model.first_effect()) main_.push_back(e);
  }
}

ExposureChart::Ageing ExposureChart::ageing(const Terms& terms, const Vector& at) const {
  const TermGroup& spells = terms.spells;
  const auto count = static_cast<Axis>(spells.rows);
  const auto effects = at.tail(covariates_.scale.size());
  Vector level = Vector::Zero(count);
  for (const Axis e : main_) level += effects[e] * column_of(spells, e);
  Ageing out{appended(at, 0.0),
             Vector(count),
             Vector(count),
             Matrix(count, effects.size()),
             terms,
             Vector::Zero(static_cast<Axis>(terms.rows())),
             Vector::Zero(static_cast<Axis>(terms.rows()))};
  for (Axis k = 0; k < count; ++k) {
    out.gained[k] = spells.time[k] * std::exp(-level[k]);
    out.age[k] = out.gained[k] + (spells.spell[k] < 0 ? 0.0 : out.age[k - 1]);
  }
  Vector mean_level = Vector::Zero(count);
  for (const Axis e : main_) {
    const auto own = column_of(spells, e);
    for (Axis k = 0; k < count; ++k) {
      const double before = spells.spell[k] < 0 ? own[k] : out.mean(k - 1, e);
      out.mean(k, e) = before + (own[k] - before) * (out.gained[k] / out.age[k]);
    }
    mean_level += effects[e] * out.mean.col(e);
  }
  ++out.terms.effects;
  Axis term = 0;
  for (TermGroup& group : out.terms.groups) {
    const std::size_t stride = padded_rows(group.rows);
    std::vector<double> covariates(group.covariates, group.covariates + stride * terms.effects);
    covariates.resize(covariates.size() + group.rows, 1.0);
    covariates.resize(stride * out.terms.effects, 0.0);
    std::vector<double> log_x(stride);
    for (std::size_t i = 0; i < group.rows; ++i, ++term) {
      const int k = group.spell[i];
      const double log_age = std::log(out.age[k]);
      log_x[i] = log_age + mean_level[k];
      for (const Axis e : main_) covariates[e * stride + i] = out.mean(k, e);
      if (!group.is_density()) continue;
      out.jacobian_weight[term] = group.weight[i];
      out.jacobian[term] = group.weight[i] * (group.log_x[i] - log_age - level[k]);
    }
    group.time = {};
    group.log_x = {group.own(std::move(log_x))};
    group.covariates = group.own(std::move(covariates));
  }
  return out;
}

Vector ExposureChart::terms_at(const Terms& terms, const Vector& at) const {
  const Ageing ages = ageing(terms, at);
  return probed_.chart().terms_at(ages.terms, ages.at) + ages.jacobian;
}

Matrix ExposureChart::scores(const Terms& terms, const Vector& at, const Axes& moving) const {
  const Ageing ages = ageing(terms, at);
  Matrix scores = probed_.chart().scores(ages.terms, ages.at, moving);
  for (Axis j = 0; j < scores.cols(); ++j) {
    const Axis e = moving[j] - model_.first_effect();
    if (!contains(main_, e)) continue;
    scores.col(j) +=
        ages.jacobian_weight.cwiseProduct(ages.terms.covariate(e) - terms.covariate(e));
  }
  return scores;
}

double ExposureChart::evaluate(const Terms& terms, const Vector& at, const Axes& moving,
                               Vector& gradient, Matrix& hessian, Accuracy accuracy) const {
  const Ageing ages = ageing(terms, at);
  if (!ages.jacobian.allFinite() || !(ages.age.minCoeff() > 0.0) || !ages.age.allFinite())
    return -kInfinity;
  Vector slope = Vector::Zero(shared_ + 1);
  Matrix bend = Matrix::Zero(shared_ + 1, shared_ + 1);
  const double value =
      probed_.evaluate(ages.terms, ages.at, moving, slope, bend, accuracy) + ages.jacobian.sum();
  if (moving.empty() || !std::isfinite(value)) return value;
  gradient = slope.head(shared_);
  hessian = bend.topLeftCorner(shared_, shared_);
  Axes effects;
  for (const Axis e : main_) {
    if (!contains(moving, model_.first_effect() + e)) continue;
    effects.push_back(e);
    gradient[model_.first_effect() + e] +=
        ages.jacobian_weight.dot(ages.terms.covariate(e) - terms.covariate(e));
  }
  if (!effects.empty() && accuracy != Accuracy::gradient)
    add_curvature(terms, ages, effects, hessian);
  return value;
}

void ExposureChart::add_curvature(const Terms& terms, const Ageing& ages, const Axes& moving,
                                  Matrix& hessian) const {
  const Vector by_term =
      -probed_.chart().scores(ages.terms, ages.at, {shared_}).col(0) - ages.jacobian_weight;
  // The sum's slope in the log age at the end of each spell.
  Vector slope = Vector::Zero(ages.age.size());
  Axis term = 0;
  for (const TermGroup& group : terms.groups) {
    for (std::size_t i = 0; i < group.rows; ++i) slope[group.spell[i]] += by_term[term++];
  }
  // The same in the log of what each spell adds, which counts in all of the unit's later ages.
  Vector later = slope.cwiseQuotient(ages.age);
  for (Axis k = later.size() - 1; k > 0; --k) {
    if (terms.spells.spell[k] >= 0) later[k - 1] += later[k];
  }
  later = later.cwiseProduct(ages.gained);
  const Axis first = model_.first_effect();
  for (const Axis e : moving) {
    const Vector own = later.cwiseProduct(column_of(terms.spells, e));
    const Vector mean = slope.cwiseProduct(ages.mean.col(e));
    for (const Axis f : moving) {
      if (f > e) break;
      hessian(first + f, first + e) = hessian(first + e, first + f) +=
          own.dot(column_of(terms.spells, f)) - mean.dot(ages.mean.col(f));
    }
  }
}

}  // namespace lps
