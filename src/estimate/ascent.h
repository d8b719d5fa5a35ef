// Newton's method in a trust region, within the box of the coordinates.
#pragma once

#include <functional>
#include <limits>

#include "estimate/coordinates.h"

namespace lps {

// Derivatives are zero outside the axes that were moving. An unusable point has value -Inf.
struct Point {
  Vector at;
  double value = 0.0;
  Vector gradient;
  Matrix hessian;
};

// Called now and then on the calling thread; it may throw to stop the work.
using Poll = std::function<void()>;

// What a climb needs: a function with two derivatives, in a box.
class Surface {
 public:
  virtual ~Surface() = default;

  virtual Point operator()(Vector at, const Axes& moving) const = 0;
  [[nodiscard]] virtual const Vector& lower() const = 0;
  [[nodiscard]] virtual const Vector& upper() const = 0;

  // Differences in value below this are rounding.
  [[nodiscard]] virtual double noise() const = 0;
};

// Adds to a point's value and derivatives.
using Penalty = std::function<void(const Coordinates&, const Axes& moving, Point&)>;

class Objective : public Surface {
 public:
  Objective(const Terms& terms, const Coordinates& coordinates, const Poll& poll,
            Penalty penalty = {})
      : terms_(terms), coordinates_(coordinates), poll_(poll), penalty_(std::move(penalty)) {}

  Point operator()(Vector at, const Axes& moving) const override;

  // The same sum, with its differences taken otherwise.
  [[nodiscard]] Objective with_accuracy(Accuracy accuracy) const {
    Objective other = *this;
    other.accuracy_ = accuracy;
    return other;
  }

  [[nodiscard]] std::vector<Vector> seeds(const Axes& moving) const {
    return coordinates_.chart().seeds(terms_, moving);
  }

  [[nodiscard]] const Coordinates& coordinates() const { return coordinates_; }
  [[nodiscard]] const Vector& lower() const override { return coordinates_.lower(); }
  [[nodiscard]] const Vector& upper() const override { return coordinates_.upper(); }
  [[nodiscard]] double noise() const override {
    if (!coordinates_.is_exact()) return 1e-8 + 1e-13 * coordinates_.spread().weight;
    return (penalty_ ? 1e-9 : 1e-12) + 2e-14 * coordinates_.spread().weight;
  }

  // A profile that has fallen this far does not come back: half a unit of log likelihood per
  // observation, or an error of 0.15 throughout the cdf. A custom law is too dear to follow so far.
  [[nodiscard]] double hopeless_drop() const {
    const double weight = coordinates_.spread().weight * (coordinates_.is_exact() ? 1.0 : 0.1);
    return terms_.groups.front().kind == TermKind::square ? 0.5 + 0.0225 * weight
                                                          : 20.0 + 0.5 * weight;
  }

 private:
  const Terms& terms_;
  const Coordinates& coordinates_;
  const Poll& poll_;
  Penalty penalty_;
  Accuracy accuracy_ = Accuracy::coarse;
  mutable std::size_t rows_since_poll_ = 0;
};

struct Climb {
  Point point;
  Vector step;  // the next step, not taken
  double gain;  // what that step promises
  bool converged;
};

struct Effort {
  double tolerance;  // on the promised gain
  int evaluations;
  double least_progress = -1.0;  // in 25 evaluations; a climb that makes less is given up
  double short_step = 0.0;       // the quadratic model is trusted over one that promises little
  // A climb that is far too slow to reach this height is given up too.
  double rival = -std::numeric_limits<double>::infinity();
};

// Climbs along `axes`, while keeping the derivatives of all `moving` axes up to date.
Climb climb(const Surface& surface, Point start, const Axes& axes, const Axes& moving,
            const Effort& effort);

// The axes that do not sit on a bound.
Axes off_bounds(const Coordinates& coordinates, const Vector& at, const Axes& axes);

}  // namespace lps
