// The coordinates of a member of the family. Every bound is a box, ridges are nearly straight, and
// the unit of time and the scale of the covariates have dropped out. All are taken at the centre of
// the covariates:
//   beta     log t at the mean of log x, allowing for the mean effect on time, hazard or odds
//   lambda   eta; asinh(eta) for a series without an edge, whose ridges run in log(eta)
//   alpha    log(alpha); for a rate, log(1 + alpha x) at that mean
//   delta    log(1 + delta / beta^r), with the baseline's delta_power
//   cure     -log(1 - cure) for a mixture, else the asinh of its logit, under either link
//   effects  per scale of their covariate
// A parameter with covariates of its own has no boundary, so its log(1 + z) becomes log z. Near the
// lognormal law, beta, alpha and the effects on beta are in units of the spread of log t.
#pragma once

#include <utility>

#include "estimate/chart.h"
#include "estimate/derivatives.h"

namespace lps {

// One direction per slot.
using Dual = Jet<double, kSlots>;

// The search region along one parameter, before the data and the covariates widen it.
std::pair<double, double> coordinate_range(const Model& model, Axis axis);

class FamilyChart : public Chart {
 public:
  FamilyChart(Model model, const Spread& spread, Covariates covariates);

  [[nodiscard]] Role role(Axis axis) const override;
  [[nodiscard]] bool is_closed(Axis axis, bool above) const override {
    return !above && lower_[axis] == 0.0;
  }
  [[nodiscard]] bool follows_effects(Axis slot) const override {
    return slot == kBeta || has_covariates_[slot];
  }
  [[nodiscard]] std::vector<Vector> seeds(const Terms& terms, const Axes& moving) const override;
  [[nodiscard]] Vector matched_spread() const override;
  [[nodiscard]] std::vector<double> grid(Axis axis, double from) const override;

  // Those above are in family_region.cpp, with origin().
  [[nodiscard]] Vector from_working(Vector working) const override;
  [[nodiscard]] Vector to_working(const Vector& at) const override;
  [[nodiscard]] Matrix working_jacobian(const Vector& at) const override;
  double evaluate(const Terms& terms, const Vector& at, const Axes& moving, Vector& gradient,
                  Matrix& hessian, Accuracy accuracy) const override;
  [[nodiscard]] Matrix scores(const Terms& terms, const Vector& at,
                              const Axes& moving) const override;
  [[nodiscard]] Vector terms_at(const Terms& terms, const Vector& at) const override;

  // Every free stage off, and the median at the data's centre.
  [[nodiscard]] Vector origin() const override;

 private:
  struct Variables;

  [[nodiscard]] Variables chart(const Vector& at, bool for_kernels = false) const;
  void chart_beta(const Vector& at, Variables& chart) const;
  void share_scale(Variables& chart) const;
  [[nodiscard]] bool delta_is_over_beta() const {
    return free_[kDelta] || model_.shared != Shared::beta;
  }
  // Without covariates the link changes no law, so the kernels keep to the logit.
  [[nodiscard]] CureLink kernel_link() const {
    return has_covariates_[kCure] ? model_.regression.cure_link : CureLink::logit;
  }
  [[nodiscard]] std::array<Dual, kFirstEffect> working_slots(const Vector& at,
                                                             const Variables& chart) const;
  void fill_request(const Variables& chart, const Axes& moving, Differentiation& request) const;
  [[nodiscard]] bool bends_law(Axis axis) const;
  template <class T>
  [[nodiscard]] T tilt(const T& log_alpha) const;

  std::array<bool, kSlots> free_{};
  std::array<bool, kSlots> has_covariates_{};
  std::array<bool, kSlots> has_boundary_{};  // at 0, where the kernels take the number itself
  bool stretched_eta_;
  double centre_;  // what the kernels take from log x
};

}  // namespace lps
