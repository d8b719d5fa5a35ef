// The log likelihood at any working parameters, without derivatives. The family's is not
// confined to the search's region.
#pragma once

#include <cmath>
#include <optional>

#include "estimate/custom_chart.h"
#include "estimate/search.h"
#include "family/block.h"
#include "kernel/dispatch.h"

namespace lps::sample {

// It has scratch space, so each thread needs a copy.
class Likelihood {
 public:
  // The `unknown` axes are those that will differ from the model's held values.
  Likelihood(const Problem& problem, const Model& model, const Axes& unknown)
      : problem_(&problem), model_(&model), effects_(problem.covariates.scale.size()) {
    if (model.custom) {
      custom_.emplace(model, problem.spread, problem.covariates);
      return;
    }
    TermModel& terms = task_.model;
    for (const std::uint8_t target : problem.covariates.targets) terms.varies[target] = true;
    const auto on = [&](Axis slot, double off = 0.0) {
      return contains(unknown, slot) || terms.varies[slot] || model.held[slot] != off;
    };
    const Active active{on(kLambda), on(kM), on(kGamma), on(kKappa), on(kDelta, -kInfinity)};
    terms.scaled = model.shared != Shared::beta;
    terms.regression = model.regression;
    terms.plan = with_regression(make_plan(model.choices, active), model.regression);
    terms.targets = problem.covariates.targets.data();
    terms.effect_count = problem.covariates.targets.size();
  }

  double operator()(const Vector& working) {
    return custom_ ? custom_sum(working) : family_sum(working, nullptr);
  }

  // The weighted terms that it adds up, but for the constant.
  Vector terms(const Vector& working) {
    const Terms& terms = problem_->terms;
    if (custom_) return custom_->terms_at(terms, custom_->from_working(working));
    Vector all = Vector::Constant(static_cast<Axis>(terms.room()), -kInfinity);
    family_sum(working, all.data());
    return all.head(terms.rows());
  }

 private:
  double family_sum(const Vector& working, double* row_terms) {
    const Covariates& covariates = problem_->covariates;
    if (!set_slots(row_slots(*model_, covariates, working, covariates.centre))) return -kInfinity;
    effects_ = working.tail(effects_.size()).cwiseProduct(covariates.scale);
    task_.row_terms = row_terms;
    task_.model.effects = effects_.data();
    double sum = problem_->terms.constant;
    for (const TermGroup& group : problem_->terms.groups) {
      task_.columns = static_cast<const TermColumns&>(group);
      sum += kernels().sum_values(task_, 0, group.rows);
      if (row_terms != nullptr) task_.row_terms += group.rows;
    }
    return sum;
  }

  // A user's law keeps to its region, which spans 87 powers of ten. Far out its formulas may give
  // rounding noise, which matters only where that is high: so a new record gets the full test.
  double custom_sum(const Vector& working) {
    const Vector at = custom_->from_working(working);
    Vector no_gradient;
    Matrix no_hessian;
    const auto sum_with = [&](Care care) {
      return custom_->evaluate(problem_->terms, at, {}, no_gradient, no_hessian, care);
    };
    double sum = sum_with(Care::trusting);
    if (sum > record_ + 1.0) sum = sum_with(Care::quick);
    record_ = std::max(record_, sum);
    return sum;
  }

  // False beyond the parameters that the family takes.
  bool set_slots(std::array<double, kSlots> slots) {
    const TermModel& model = task_.model;
    if (slots[kKappa] > std::log(kLargestKappa)) return false;
    task_.parameters.log_odds.value = model.plan.mixed ? slots[kDelta] - slots[kBeta] : 0.0;
    slots[kDelta] = 0.0;
    if (model.scaled) {
      const double crossing = model_->crossing(slots[kKappa]);
      task_.parameters.log_scale.value =
          (slots[kBeta] - crossing) * std::exp(-slots[kAlpha]) * (model.plan.reversed ? 1.0 : -1.0);
      slots[kBeta] = crossing;
    }
    for (std::size_t slot = 0; slot < kSlots; ++slot) {
      double& x = slots[slot];
      if (!model.varies[slot] && is_logarithm(slot, model.regression))
        x = x == 0.0 ? 1.0 : std::exp(x);
      if (!std::isfinite(x)) return false;
      task_.parameters.slots[slot].value = x;
    }
    task_.ordinary = std::max({slots[kAlpha], std::abs(slots[kLambda]), slots[kM],
                               slots[kGamma]}) <= kLargestParameter;
    return true;
  }

  const Problem* problem_;
  const Model* model_;
  TermTask<2> task_{};
  Vector effects_;
  std::optional<CustomChart> custom_;
  double record_ = -kInfinity;
};

}  // namespace lps::sample
