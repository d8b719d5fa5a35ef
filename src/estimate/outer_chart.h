// A chart that adds up another's terms in its own way. It has that chart's axes, with their roles
// and their region, and may have one more at the end.
#pragma once

#include <utility>

#include "estimate/coordinates.h"

namespace lps {

class OuterChart : public Chart {
 public:
  OuterChart(Model model, Model inner, const Spread& spread, const Covariates& covariates)
      : Chart(std::move(model), spread, covariates),
        inner_(std::move(inner), spread, covariates),
        shared_(inner_.lower().size()) {
    lower_.head(shared_) = inner_.lower();
    upper_.head(shared_) = inner_.upper();
  }

  [[nodiscard]] Role role(Axis axis) const override { return inner().role(axis); }
  [[nodiscard]] bool is_closed(Axis axis, bool above) const override {
    return inner().is_closed(axis, above);
  }
  [[nodiscard]] bool follows_effects(Axis slot) const override {
    return inner().follows_effects(slot);
  }
  [[nodiscard]] Vector origin() const override { return completed(inner().origin()); }
  [[nodiscard]] std::vector<Vector> seeds(const Terms& terms, const Axes& moving) const override {
    std::vector<Vector> points = inner().seeds(terms, without(moving, shared_));
    for (Vector& point : points) point = completed(point);
    return points;
  }
  [[nodiscard]] Vector matched_spread() const override {
    return completed(inner().matched_spread());
  }
  [[nodiscard]] std::vector<double> grid(Axis axis, double from) const override {
    return inner().grid(axis, from);
  }
  [[nodiscard]] Vector from_working(Vector working) const override {
    return inner().from_working(std::move(working));
  }
  [[nodiscard]] Vector to_working(const Vector& at) const override {
    return inner().to_working(at);
  }
  [[nodiscard]] Matrix working_jacobian(const Vector& at) const override {
    return inner().working_jacobian(at);
  }

 protected:
  [[nodiscard]] const Chart& inner() const { return inner_.chart(); }
  // A point of the inner chart, with any axis that it lacks at its start.
  [[nodiscard]] virtual Vector completed(const Vector& at) const { return at; }

  Coordinates inner_;
  Axis shared_;  // how many axes the two charts share
};

}  // namespace lps
