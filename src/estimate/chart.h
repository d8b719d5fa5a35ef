// What the search asks of a kind of law: coordinates in a box, and the objective in them.
#pragma once

#include <utility>

#include "estimate/model.h"
#include "estimate/terms.h"

namespace lps {

// How the search treats an axis.
enum class Role : std::uint8_t {
  slope,       // beta or a main effect, which moves in every sub-model
  share,       // the same, but it may have several peaks
  hill,        // a shape that is one smooth hill, given the others
  shape,       // a shape whose profile is scanned
  side_effect  // an effect on a shape or a share
};

// How a chart without exact derivatives takes its differences. Where that fails, as beside a wall
// of impossible values, the derivatives are left at zero.
enum class Accuracy : std::uint8_t {
  gradient,   // as the next, but the Hessian may be left incomplete
  coarse,     // enough to climb by
  unchecked,  // the same, with no test that the law is more than rounding noise
  fine,       // enough for standard errors; it fails at a corner
  smoothed    // over about a standard error, which rounds a corner off
};

class Chart {
 public:
  Chart(Model model, const Spread& spread, Covariates covariates)
      : model_(std::move(model)),
        spread_(spread),
        covariates_(std::move(covariates)),
        lower_(model_.held.size()),
        upper_(model_.held.size()) {}
  virtual ~Chart() = default;

  [[nodiscard]] const Model& model() const { return model_; }
  [[nodiscard]] const Spread& spread() const { return spread_; }
  [[nodiscard]] const Vector& lower() const { return lower_; }
  [[nodiscard]] const Vector& upper() const { return upper_; }

  [[nodiscard]] Vector clamp(Vector at) const {
    for (const Axis axis : model_.free) at[axis] = std::clamp(at[axis], lower_[axis], upper_[axis]);
    return at;
  }

  // The slot that an effect acts on; any other axis is its own.
  [[nodiscard]] Axis owner(Axis axis) const {
    const Axis e = axis - model_.first_effect();
    const bool is_effect = e >= 0 && e < covariates_.scale.size();
    return is_effect ? covariates_.targets[static_cast<std::size_t>(e)] : axis;
  }

  [[nodiscard]] virtual Role role(Axis axis) const = 0;
  // Whether that end of the axis is a sub-model, and not only the edge of the region.
  [[nodiscard]] virtual bool is_closed(Axis axis, bool above) const = 0;
  // Whether the slot may run off together with an effect.
  [[nodiscard]] virtual bool follows_effects(Axis slot) const = 0;

  // A point with no effects that presumes little.
  [[nodiscard]] virtual Vector origin() const = 0;
  // Where to climb from in a model that has no sub-model.
  [[nodiscard]] virtual std::vector<Vector> seeds(const Terms& terms, const Axes& moving) const = 0;
  // The origin, with any hill set to give about the data's spread in log x.
  [[nodiscard]] virtual Vector matched_spread() const { return origin(); }
  // Where a scan along the axis stops, in ascending order; empty if it needs no scan.
  [[nodiscard]] virtual std::vector<double> grid(Axis axis, double from) const = 0;

  // Held parameters keep the model's values, and free ones are moved into the region.
  [[nodiscard]] virtual Vector from_working(Vector working) const = 0;
  [[nodiscard]] virtual Vector to_working(const Vector& at) const = 0;
  [[nodiscard]] virtual Matrix working_jacobian(const Vector& at) const = 0;

  // The sum of terms. Its derivatives among the moving axes go into arrays of zeros.
  virtual double evaluate(const Terms& terms, const Vector& at, const Axes& moving,
                          Vector& gradient, Matrix& hessian, Accuracy accuracy) const = 0;
  // That gradient before the terms are added up: a row for each, and a column for each moving axis.
  [[nodiscard]] virtual Matrix scores(const Terms& terms, const Vector& at,
                                      const Axes& moving) const = 0;
  // The sum itself before that, without its constant: each weighted term.
  [[nodiscard]] virtual Vector terms_at(const Terms& terms, const Vector& at) const = 0;

 protected:
  // What the effect adds to its target at the centre of the covariates, per scale of its own.
  [[nodiscard]] double offset_of(Axis effect) const {
    const Axis e = effect - model_.first_effect();
    return covariates_.centre[e] / covariates_.scale[e];
  }

  Model model_;
  Spread spread_;
  Covariates covariates_;
  Vector lower_, upper_;
};

}  // namespace lps
