// The coordinates that the search runs in: the chart that suits a model, as a value.
#pragma once

#include <memory>
#include <utility>

#include "estimate/chart.h"

namespace lps {

class Coordinates {
 public:
  Coordinates(Model model, const Spread& spread, Covariates covariates);

  [[nodiscard]] const Chart& chart() const { return *chart_; }

  // The family has exact derivatives. A custom law has differences, and calls R for them.
  [[nodiscard]] bool is_exact() const { return !model().custom; }
  [[nodiscard]] bool is(Axis axis, Parameter parameter) const {
    return is_exact() && axis == static_cast<Axis>(parameter);
  }

  [[nodiscard]] const Model& model() const { return chart_->model(); }
  [[nodiscard]] const Spread& spread() const { return chart_->spread(); }
  [[nodiscard]] const Vector& lower() const { return chart_->lower(); }
  [[nodiscard]] const Vector& upper() const { return chart_->upper(); }
  [[nodiscard]] Vector clamp(Vector at) const { return chart_->clamp(std::move(at)); }
  [[nodiscard]] Axis owner(Axis axis) const { return chart_->owner(axis); }

  [[nodiscard]] Vector from_working(const Vector& working) const {
    return chart_->from_working(working);
  }
  [[nodiscard]] Vector to_working(const Vector& at) const { return chart_->to_working(at); }
  [[nodiscard]] Matrix working_jacobian(const Vector& at) const {
    return chart_->working_jacobian(at);
  }

  double evaluate(const Terms& terms, const Vector& at, const Axes& moving, Vector& gradient,
                  Matrix& hessian, Accuracy accuracy = Accuracy::coarse) const {
    return chart_->evaluate(terms, at, moving, gradient, hessian, accuracy);
  }

 private:
  std::shared_ptr<const Chart> chart_;
};

}  // namespace lps
