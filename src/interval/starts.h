// Where the paths of a profile start: at the top, and on every other peak, ridge and boundary that
// is high enough.
#pragma once

#include "interval/quantity.h"

namespace lps {

struct ProfileStart {
  std::vector<std::size_t> variants;  // for each fit
  Point point;                        // its derivatives are those of one fit
  Axes unimodal;                      // the axes of that fit which have a single peak
  Vector shapes;                      // its other coordinates; empty if the start must be tried
};

// One fit's place among the joint coordinates.
struct FitPart {
  const Problem* problem;
  std::size_t index;
  Axis first;
  double height;  // of its own top
};

std::size_t variant_at(const Problem& problem, int side, const Vector& at);

// The highest point that a global search visits in each cell of the shapes, down to about `drop`.
// Those whose shapes are within `nearest` of the top's are left out.
std::vector<ProfileStart> scanned_starts(const FitPart& fit, const ProfileStart& top, double drop,
                                         double nearest, const Poll& poll);

// The maxima of the sub-models at the closed ends of the axes. A quantity such as the mean may be
// finite only there.
std::vector<ProfileStart> boundary_starts(const FitPart& fit, const ProfileStart& top, double drop,
                                          const Poll& poll);

// How far a point's shapes are from 0, where their stages are off.
double distance_from_off(const Coordinates& box, const Vector& at);

}  // namespace lps
