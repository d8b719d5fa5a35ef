// The coordinates that the search runs in. Every bound is a box, ridges are nearly straight, and
// the unit of time and the scale of the covariates have dropped out. All are taken at the centre of
// the covariates:
//   beta     log t at the mean of log x, allowing for the mean effect on time, hazard or odds
//   lambda   eta; asinh(eta) for a series without an edge, whose ridges run in log(eta)
//   alpha    log(alpha); for a rate, log(1 + alpha x) at that mean
//   delta    log(1 + delta / beta)
//   cure     -log(1 - cure) for a mixture, else the asinh of its logit
//   effects  per scale of their covariate
// A parameter with covariates of its own has no boundary, so its log(1 + z) becomes log z. Near the
// lognormal law, beta, alpha and the effects on beta are in units of the spread of log t.
#pragma once

#include <utility>

#include "estimate/derivatives.h"
#include "estimate/model.h"

namespace lps {

// How the search treats an axis.
enum class Role : std::uint8_t {
  slope,       // beta or a main effect, which moves in every sub-model
  share,       // the same, but it may have several peaks
  hill,        // a shape that is one smooth hill, given the others
  shape,       // a shape whose profile is scanned
  side_effect  // an effect on a shape or a share
};

// The search region along one parameter, before the data and the covariates widen it.
std::pair<double, double> coordinate_range(const Model& model, Axis axis);

class Coordinates {
 public:
  Coordinates(Model model, const Spread& spread, Covariates covariates);

  [[nodiscard]] const Model& model() const { return model_; }
  [[nodiscard]] const Spread& spread() const { return spread_; }
  [[nodiscard]] const Vector& lower() const { return lower_; }
  [[nodiscard]] const Vector& upper() const { return upper_; }
  [[nodiscard]] Vector clamp(const Vector& at) const;

  [[nodiscard]] Role role(Axis axis) const;
  // The parameter that an effect acts on; any other axis is its own.
  [[nodiscard]] Axis owner(Axis axis) const;
  [[nodiscard]] bool has_covariates(Axis slot) const { return has_covariates_[slot]; }

  // Every free stage off, and the median at the data's centre.
  [[nodiscard]] Vector origin() const;
  // The origin, with the alpha at which the baseline has about the data's spread in log x.
  [[nodiscard]] Vector matched_spread() const;
  // Where a scan along the axis stops, in ascending order; empty if it needs no scan.
  [[nodiscard]] std::vector<double> grid(Axis axis) const;

  // The rest is in chart.cpp. Held parameters keep the model's values, and free ones are moved into
  // the region.
  [[nodiscard]] Vector from_working(Vector working) const;
  [[nodiscard]] Vector to_working(const Vector& at) const;
  [[nodiscard]] Matrix working_jacobian(const Vector& at) const;

  // The sum of terms. Its derivatives among the moving axes go into arrays of zeros.
  double evaluate(const Terms& terms, const Vector& at, const Axes& moving, Vector& gradient,
                  Matrix& hessian) const;

 private:
  struct Chart;

  [[nodiscard]] Chart chart(const Vector& at) const;
  void chart_beta(const Vector& at, Chart& chart) const;
  [[nodiscard]] std::array<Dual, kFirstEffect> working_slots(const Vector& at,
                                                             const Chart& chart) const;
  [[nodiscard]] Differentiation differentiation(const Chart& chart, const Axes& moving) const;
  [[nodiscard]] Dual tilt(const Dual& log_alpha) const;
  [[nodiscard]] double offset_of(Axis effect) const;

  Model model_;
  Spread spread_;
  Covariates covariates_;
  std::array<bool, kSlots> free_{};
  std::array<bool, kSlots> has_covariates_{};
  std::array<bool, kSlots> has_boundary_{};  // at 0, where the kernels take the number itself
  bool stretched_eta_;
  double centre_;  // what the kernels take from log x
  Vector lower_, upper_;
};

}  // namespace lps
