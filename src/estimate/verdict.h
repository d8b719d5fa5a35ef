// Says what kind of point a climb has reached.
#pragma once

#include <cstdint>
#include <vector>

#include "estimate/ascent.h"

namespace lps {

enum class Status : std::uint8_t { interior, boundary, limit, failed };

// Where one coordinate stands. `flat` is inside the region, but the objective does not locate it.
enum class Place : std::uint8_t { inside, boundary, low, high, flat };

// A coordinate with a standard error of 1000 is not located at all.
constexpr double kFlatVariance = 1e6;

struct Optimum {
  Vector at;  // coordinates
  Vector working;
  double value = 0.0;
  Status status = Status::failed;
  std::vector<Place> places;
  Matrix covariance;        // of the working parameters that are inside; empty on a ridge of shapes
  std::size_t variant = 0;  // among the problem's
  // On a ridge of shapes, that of the law which the ridge leads to. Only its effects mean anything,
  // and of those, only the ones whose place is inside.
  Matrix ridge_covariance{};
};

Climb climb_to_top(const Objective& objective, Point start, const Axes& moving);

// Climbs to the top, follows a level ridge to the edge of the region, and names the result.
Optimum settle(const Objective& objective, const Vector& start);

// The same, but a ridge that rises too slowly to reach a `rival` height is not followed to its end.
Optimum settle_beside(const Objective& objective, const Vector& start, double rival);

}  // namespace lps
