// The confidence region of some independent fits, where their objective is within a given drop of
// its maximum. A quantity's profile interval is its range over that region.
#pragma once

#include <optional>

#include "interval/coefficient.h"
#include "interval/path.h"
#include "interval/starts.h"

namespace lps {

class ConfidenceRegion {
 public:
  // Each problem comes with the top of its fit, and must outlive this. A `global` one is searched
  // once more, for the peaks and ridges within `deepest` of the top; all quantities share those.
  struct Fit {
    const Problem* problem;
    Guess top;
    bool global;
  };
  ConfidenceRegion(const std::vector<Fit>& fits, double deepest, Poll poll);

  [[nodiscard]] const Problem& problem(std::size_t fit) const { return *problems_[fit]; }
  [[nodiscard]] double top() const { return starts_.front().point.value; }
  [[nodiscard]] double estimate(const Quantity& quantity) const;

  // Of the first fit: the point within `drop` of the top whose shapes are nearest to being off. Its
  // working parameters are empty if that is the top, or close to it.
  [[nodiscard]] Guess plainest(double drop) const;

  // That of a coefficient of the first fit.
  [[nodiscard]] CoefficientScale scale_of(Axis axis) const;

  struct Limit {
    double value;    // NaN if the quantity has no value at the top
    double reached;  // the furthest finite value that was seen within the cut-off
  };
  // `sign` is 1 for the upper limit and -1 for the lower.
  [[nodiscard]] Limit limit(const Quantity& quantity, double sign, double drop) const;

  struct Height {
    double value;
    bool held_back;  // by the edge of the search region
  };
  // The profile at one value of the quantity, or any height there that is above `enough`.
  [[nodiscard]] Height height(const Quantity& quantity, double value, double enough) const;

 private:
  [[nodiscard]] Coordinates box_of(const ProfileStart& start, std::size_t fit) const;
  class Joints;
  struct End {
    PathEnd path;
    std::vector<std::size_t> variants;
  };

  [[nodiscard]] std::vector<ProfileStart> starts_at_extremes(const Quantity& like,
                                                             double drop) const;
  [[nodiscard]] const std::vector<ProfileStart>& starts_off_plateaus() const;
  [[nodiscard]] End furthest(Joints& joints, double sign, double drop,
                             const std::vector<const ProfileStart*>& starts) const;
  [[nodiscard]] End over_trials(Joints& joints, double sign, double drop, End best) const;
  [[nodiscard]] bool is_held_back(const Joint& joint, const std::vector<std::size_t>& variants,
                                  double sign, const ProfilePoint& point) const;

  std::vector<const Problem*> problems_;
  std::vector<ProfileStart> starts_;  // the first is the top
  Matrix covariance_;                 // there; empty unless it is regular and has many axes
  Axes runaways_;                     // the effects that the top does not locate
  mutable std::optional<std::vector<ProfileStart>> off_plateaus_;
  double deepest_;
  Poll poll_;
};

}  // namespace lps
