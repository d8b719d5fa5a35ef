// A function of the parameters of one fit or of several, and the objective pulled towards a value
// of it.
#pragma once

#include "estimate/search.h"

namespace lps {

// A fit's variant, and its working parameters.
struct Setting {
  const Model* model;
  Vector working;
};

struct Quantity {
  // Of a setting for each fit. It should be smooth, and may be infinite or NaN.
  std::function<double(const std::vector<Setting>&)> value;
  // For each fit, the covariates through which alone the value depends on the effects.
  std::vector<Vector> rows;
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

  // The sum of the fits' objectives.
  [[nodiscard]] Point objective(const Vector& at) const;

  [[nodiscard]] double value(const Vector& at) const;

  // The quantity with its derivatives, by differences. `walled` gets the axes that rest on a lower
  // bound, off which it is infinite at once, and `beyond` any infinite value that was seen.
  struct Shape {
    Point point;
    Axes walled;
    double beyond = 0.0;
  };
  [[nodiscard]] Shape shape(const Vector& at, bool with_hessian = true) const;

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
};

}  // namespace lps
