// The coordinates of a custom law: its working parameters at the centre of the covariates, the
// logit of the cure, and the effects per scale of their covariate. One that is linear and may have
// any size runs on an asinh scale, and so do the effects on it.
#pragma once

#include "estimate/chart.h"
#include "estimate/custom_law.h"

namespace lps {

class CustomChart : public Chart {
 public:
  CustomChart(Model model, const Spread& spread, Covariates covariates);

  [[nodiscard]] Role role(Axis axis) const override;
  [[nodiscard]] bool is_closed(Axis axis, bool above) const override {
    return above ? along(axis).closed_above : along(axis).closed_below;
  }
  [[nodiscard]] bool follows_effects(Axis slot) const override;
  [[nodiscard]] Vector origin() const override;
  [[nodiscard]] std::vector<Vector> seeds(const Terms& terms, const Axes& moving) const override;
  [[nodiscard]] std::vector<double> grid(Axis axis, double from) const override;

  // Those above are in custom_region.cpp.
  [[nodiscard]] Vector from_working(Vector working) const override;
  [[nodiscard]] Vector to_working(const Vector& at) const override;
  [[nodiscard]] Matrix working_jacobian(const Vector& at) const override;
  double evaluate(const Terms& terms, const Vector& at, const Axes& moving, Vector& gradient,
                  Matrix& hessian, Accuracy accuracy) const override;
  [[nodiscard]] Matrix scores(const Terms& terms, const Vector& at,
                              const Axes& moving) const override;
  // Each weighted term.
  [[nodiscard]] Vector terms_at(const Terms& terms, const Vector& at) const override;

 private:
  [[nodiscard]] const CustomAxis& along(Axis axis) const {
    return axes_[static_cast<std::size_t>(axis)];
  }
  [[nodiscard]] bool has_covariates(Axis slot) const;
  [[nodiscard]] double scale_of(Axis axis) const;

  // The axes with any asinh undone, and the slope of that.
  [[nodiscard]] Vector linear(const Vector& at) const;
  [[nodiscard]] double stretch(const Vector& at, Axis axis) const;

  [[nodiscard]] Vector column(const Terms& terms, Axis effect) const;
  [[nodiscard]] Predictors predictors(const Terms& terms, const Vector& at) const;
  [[nodiscard]] bool is_sound(const Predictors& slots, Accuracy accuracy) const;
  void differentiate(const Terms& terms, const Vector& at, const Axes& moving,
                     const Predictors& slots, const Vector& rows, Vector& gradient, Matrix& hessian,
                     Accuracy accuracy, Matrix* scores = nullptr) const;

  std::vector<CustomAxis> axes_;
  mutable Matrix last_hessian_;  // among the slots; it sizes the next differences
  mutable Vector first_sound_;   // the first point that passed the whole of is_sound()
};

}  // namespace lps
