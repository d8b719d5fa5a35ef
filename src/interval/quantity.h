// A function of the parameters of one fit or of several, and their joint likelihood.
#pragma once

#include "estimate/search.h"

namespace lps {

// A fit's variant, and its working parameters.
struct Setting {
  const Model* model;
  Vector working;
};

// How a quantity depends on one fit's effects: through the linear predictors of one `row` of
// covariates, if that is not empty, and on the `effects` named, in any way.
struct Dependence {
  Vector row;
  Axes effects;
};

struct Quantity {
  // Of a setting for each fit. It should be smooth, and may be infinite or NaN.
  std::function<double(const std::vector<Setting>&)> value;
  std::vector<Dependence> dependences;  // for each fit
  Axis coefficient = -1;                // the axis that it is a function of, if it is only that
};

// One variant of each of some independent fits. Their coordinates stand end to end.
class Joint {
 public:
  Joint(const std::vector<const Problem*>& problems, const std::vector<std::size_t>& variants,
        const Quantity& quantity, const Poll& poll);

  [[nodiscard]] const Axes& free() const { return free_; }
  [[nodiscard]] const Vector& lower() const { return lower_; }
  [[nodiscard]] const Vector& upper() const { return upper_; }
  [[nodiscard]] double noise() const { return noise_; }

  [[nodiscard]] const Quantity& quantity() const { return quantity_; }
  // Whether the axis rests on the edge of the search region, beyond which the model goes on.
  [[nodiscard]] bool is_on_edge(const Vector& at, Axis axis) const;

  // The sum of the fits' objectives.
  [[nodiscard]] Point objective(const Vector& at) const;
  // The same without its Hessian, which with many effects is most of the work.
  [[nodiscard]] Point objective_slope(const Vector& at) const;

  [[nodiscard]] double value(const Vector& at) const;

  // The quantity with its derivatives, by differences.
  struct Expansion {
    Point point;
    Axes pinned;            // they rest on a lower bound, off which the quantity is infinite
    double infinity = 0.0;  // any infinite value that was met
  };
  [[nodiscard]] Expansion expansion(const Vector& at, bool with_hessian = true) const;

 private:
  void add_directions(std::size_t part, Axis first);

  const std::vector<const Problem*>& problems_;
  const Quantity& quantity_;
  const Poll& poll_;
  std::vector<Coordinates> boxes_;
  Axes free_;
  Vector lower_, upper_;
  double noise_ = 1e-11;
  mutable std::size_t evaluations_ = 0;

  // However many effects there are, the quantity changes only along these, which are orthonormal.
  struct Direction {
    Vector unit;
    double step;
    Axis axis;  // or -1 if it mixes several
  };
  std::vector<Direction> directions_;
  mutable std::vector<Setting> settings_;
};

}  // namespace lps
