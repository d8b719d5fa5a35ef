// Cumulative exposure. Under a time effect, a unit whose covariates change ages at the pace exp(-u)
// in each of its spells, and each term is taken at the age that it has reached.
//
// Log age is not linear in the effects, but its slope is that of a unit with constant covariates:
// their mean over the spells, weighted by the ageing in each. So the inner chart gets such units,
// and this one adds the curvature of log age, which is the covariance under those weights.
#pragma once

#include "estimate/outer_chart.h"

namespace lps {

class ExposureChart : public OuterChart {
 public:
  ExposureChart(const Model& model, const Spread& spread, const Covariates& covariates);

  double evaluate(const Terms& terms, const Vector& at, const Axes& moving, Vector& gradient,
                  Matrix& hessian, Accuracy accuracy) const override;
  [[nodiscard]] Matrix scores(const Terms& terms, const Vector& at,
                              const Axes& moving) const override;
  [[nodiscard]] Vector terms_at(const Terms& terms, const Vector& at) const override;

 private:
  struct Ageing;

  [[nodiscard]] Ageing ageing(const Terms& terms, const Vector& at) const;
  void add_curvature(const Terms& terms, const Ageing& ages, const Axes& moving,
                     Matrix& hessian) const;

  Axes main_;  // the main effects, counted from the first effect
  // The inner chart with one more main effect, of a covariate that is always 1. That effect's score
  // is a term's slope in u.
  Coordinates probed_;
};

}  // namespace lps
