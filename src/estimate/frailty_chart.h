// The likelihood of clusters that share a frailty. The last axis is log(1 + variance).
//
// The terms are those of independent rows: a log hazard for each event, and log survivals. A
// cluster's log survivals add up to minus its cumulative hazard H, and this chart puts
// log E[Z^d exp(-Z H)] in their place. The derivatives follow by the chain rule: those of the
// terms, weighted by the slope in H, and the outer product of each cluster's scores.
#pragma once

#include "estimate/outer_chart.h"

namespace lps {

class FrailtyChart : public OuterChart {
 public:
  FrailtyChart(const Model& model, const Spread& spread, const Covariates& covariates);

  [[nodiscard]] Role role(Axis axis) const override {
    return axis == shared_ ? Role::share : inner().role(axis);
  }
  [[nodiscard]] bool is_closed(Axis axis, bool above) const override {
    return axis == shared_ ? !above : inner().is_closed(axis, above);
  }
  [[nodiscard]] std::vector<double> grid(Axis axis, double from) const override;
  [[nodiscard]] Vector from_working(Vector working) const override;
  [[nodiscard]] Vector to_working(const Vector& at) const override;
  [[nodiscard]] Matrix working_jacobian(const Vector& at) const override;
  double evaluate(const Terms& terms, const Vector& at, const Axes& moving, Vector& gradient,
                  Matrix& hessian, Accuracy accuracy) const override;
  // Of these two, only the sums over each cluster's terms have a meaning.
  [[nodiscard]] Matrix scores(const Terms& terms, const Vector& at,
                              const Axes& moving) const override;
  [[nodiscard]] Vector terms_at(const Terms& terms, const Vector& at) const override;

 private:
  // In the directions of the cluster's sum of weighted terms, and of the last axis.
  using Part = Jet<double, 2>;

  [[nodiscard]] Vector completed(const Vector& at) const override;
  [[nodiscard]] std::vector<Part> cluster_parts(const Terms& terms, const Vector& values,
                                                double coordinate) const;
  [[nodiscard]] static Terms reweighted(const Terms& terms, const std::vector<Part>& parts);
};

}  // namespace lps
