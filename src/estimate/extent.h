// The profile interval of any quantity: its least and greatest values where the objective is within
// a given drop of its maximum.
#pragma once

#include "estimate/walk.h"

namespace lps {

class Extent {
 public:
  // Each problem comes with the top of its fit, and must outlive this. A `global` one is searched
  // once more, for the hills and ridges that are high enough; every quantity then shares those.
  struct Fit {
    const Problem* problem;
    Guess top;
    bool global;
  };
  Extent(const std::vector<Fit>& fits, double drop, Poll poll);

  [[nodiscard]] const Problem& problem(std::size_t fit) const { return *problems_[fit]; }

  // NaN if the quantity has no value at the top.
  [[nodiscard]] std::pair<double, double> limits(const Quantity& quantity) const;

 private:
  struct Seed {
    std::vector<std::size_t> variants;
    Point point;    // its derivatives are those of one fit
    Axes loose;     // the axes of that fit which have a single peak
    Vector shapes;  // its other coordinates
  };

  void sow(std::size_t fit, Axis first, double own_top);
  [[nodiscard]] std::vector<Seed> seeds_at_extremes(const Quantity& like) const;
  [[nodiscard]] double limit(const Quantity& quantity, double sign,
                             const std::vector<Seed>& seeds) const;

  std::vector<const Problem*> problems_;
  std::vector<Seed> seeds_;  // the first is the top
  double drop_;
  Poll poll_;
};

}  // namespace lps
