// A user's law. Its functions call R, so they run on the main thread only, and may throw.
#pragma once

#include <functional>
#include <optional>

#include "estimate/model.h"
#include "kernel/log_law.h"

namespace lps {

// One parameter's coordinate. That is its working form, or asinh(that / unit) if it has a unit.
struct CustomAxis {
  double start, lower, upper;
  bool closed_below, closed_above;  // whether the law exists on the parameter's bound
  double unit;                      // 0 for none
  std::optional<double> off = {};   // where the stage that it belongs to vanishes
};

// The working value of each slot: one for all the rows, or one for each.
using Predictors = std::vector<Vector>;

struct Wanted {
  bool pdf, cdf, survival;
};

struct CustomLaw {
  std::vector<CustomAxis> axes;

  // Fills in the wanted logarithms at each time. They are NaN where the law has none.
  std::function<void(const Vector& times, const Predictors&, Wanted, LogLaw* out)> logs;

  // Whether no probability is left at infinity, and the cdf's slope at any `times` is the density.
  std::function<bool(const Vector& times, const Predictors&)> is_sound;
};

}  // namespace lps
