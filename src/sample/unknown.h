// One coefficient: its prior, and the way from a coordinate without bounds to its value.
#pragma once

#include <cmath>
#include <optional>
#include <vector>

#include "estimate/model.h"
#include "estimate/working_scale.h"

namespace lps::sample {

// Every prior's log density is
//   constant + power log x + rest_power log(1 - x) - rate x - ((s - mean) / sd)^2 / 2,
// where s is x, log x, or the working form plus its anchor. In the last case it is a density of s.
struct Prior {
  enum class Of : std::uint8_t { value, logarithm, anchored };
  double constant, power, rest_power, rate, mean, sd;
  Of of;
  std::vector<double> log_masses;  // in its place, for a whole number from 1 up
};

// Bends the line into (from, to), and leaves it nearly as it is far inside.
struct Walls {
  double from, to;

  double operator()(double u, double& log_slope) const;
  // A point on or beyond a wall is first moved inside.
  [[nodiscard]] double inverse(double t) const;
};

// A constant plus multiples of some working parameters. The others may be infinite.
struct LinearForm {
  double constant;
  Axes axes;
  std::vector<double> multiples;

  double operator()(const Vector& working) const {
    double sum = constant;
    for (std::size_t k = 0; k < axes.size(); ++k) sum += multiples[k] * working[axes[k]];
    return sum;
  }

  void add_slopes(double weight, Vector& gradient) const {
    for (std::size_t k = 0; k < axes.size(); ++k) gradient[axes[k]] += weight * multiples[k];
  }
};

// The part of an anchor that reads the model's clock at a time.
struct ClockAnchor {
  LinearForm log_time, log_alpha, log_ratio;
};

// The prior is a density of the coordinate.
struct Placed {
  double working, value, log_prior;
};

struct Slopes {
  double by_coordinate, by_anchor;
};

// The working form is width * t, or sinh(t) if it is `stretched`, where t lies between the walls.
struct Unknown {
  Axis axis;
  WorkingScale scale;
  Prior prior;
  Walls walls;
  double width;
  bool stretched;
  bool wall_at_zero;  // whether the value is 0 on the lower wall
  bool long_tailed;   // whether the prior spreads over hundreds of powers of ten
  bool is_effect;
  LinearForm anchor;
  std::optional<ClockAnchor> clock;

  [[nodiscard]] bool is_whole() const { return !prior.log_masses.empty(); }

  [[nodiscard]] Placed place(double coordinate, double anchored_by) const;
  [[nodiscard]] double coordinate_of(double working, double anchored_by) const;

  // Of the log prior plus a function whose slope in the working form is `by_working`.
  [[nodiscard]] Slopes slopes(double coordinate, double anchored_by, double by_working) const;
};

}  // namespace lps::sample
