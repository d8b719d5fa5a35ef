#include "estimate/scan.h"

#include <cmath>
#include <utility>

#include "estimate/profile.h"

namespace lps {
namespace {

constexpr std::size_t kAnchorsPerSubModel = 3;
constexpr std::size_t kMostScannedEffects = 4;
constexpr double kShortStep = 0.02;

// One model's maxima so far, highest first.
struct Found {
  std::vector<Peak> peaks;
  // The axis of each profile that ran over a maximum, with that maximum's height.
  std::vector<std::pair<Axis, double>> profiled;

  [[nodiscard]] bool has_profile(Axis axis, double height) const {
    return std::any_of(profiled.begin(), profiled.end(), [&](const auto& one) {
      return one.first == axis && std::abs(one.second - height) < 1e-3;
    });
  }
};

class Scan {
 public:
  Scan(const Objective& objective, KnownMaxima& known)
      : objective_(objective), box_(objective.coordinates().chart()), known_(known) {}

  const std::vector<Peak>& maxima(const Axes& moving) {
    if (const auto known = known_.find(moving); known != known_.end()) return known->second;
    Found found;
    Axes freed;  // the shapes that have been scanned from a sub-model
    for (Axis slot = 0; slot < first_effect(); ++slot) {
      if (box_.role(slot) == Role::slope) continue;
      const Axes rest = without_effects_on(slot, moving);
      if (rest.size() < moving.size()) scan_from(rest, -1, moving, found);
      if (!contains(moving, slot) || box_.role(slot) == Role::share) continue;
      scan_from(without(rest, slot), slot, moving, found);
      freed.push_back(slot);
      // With a shape, this start would lead where the scans from the hill's top do.
      if (box_.role(slot) == Role::hill && !has_shape(moving))
        add(objective_(box_.matched_spread(), moving), moving, found);
    }
    // Large hazard or odds ratios can do a shape's work, and then hide it from the scans above.
    if (!freed.empty() && moving == box_.model().free) {
      const Axes plain = without_bending_effects(moving);
      if (plain.size() < moving.size()) scan_from(plain, -1, moving, found);
    }
    if (freed.empty()) {
      for (const Vector& seed : objective_.seeds(moving))
        add(objective_(seed, moving), moving, found);
    }
    // Then across the best point, until that stays the best.
    const Axes crossed = worth_crossing(moving, freed);
    for (int round = 0; round < 3 && !crossed.empty() && !found.peaks.empty(); ++round) {
      const Point best = found.peaks.front();
      for (const Axis axis : crossed) {
        if (!found.has_profile(axis, best.value)) scan(best.at, axis, moving, found);
      }
      if (found.peaks.front().value < best.value + 1e-3) break;
    }
    if (moving == box_.model().free && !found.peaks.empty() && objective_.coordinates().is_exact())
      cross_with_shapes_held(crossed, found);
    return known_[moving] = std::move(found.peaks);
  }

  [[nodiscard]] std::vector<Peak> maxima_after(const std::vector<Peak>& before) const {
    const Model& model = box_.model();
    Found found;
    for (const Point& top : before) {
      Vector at = top.at;
      at[kM] = model.held[kM];
      Point start = objective_(at, model.free);
      // Towards Poisson's series, it is m * eta that stays.
      if (contains(model.free, kLambda) && at[kLambda] != 0.0) {
        at[kLambda] *= std::exp(top.at[kM] - at[kM]);
        Point scaled = objective_(at, model.free);
        if (scaled.value > start.value) start = std::move(scaled);
      }
      add(std::move(start), model.free, found);
    }
    return std::move(found.peaks);
  }

 private:
  [[nodiscard]] Axis first_effect() const { return box_.model().first_effect(); }

  [[nodiscard]] Axes without_effects_on(Axis slot, Axes axes) const {
    const auto on_slot = [&](Axis axis) { return axis != slot && box_.owner(axis) == slot; };
    axes.erase(std::remove_if(axes.begin(), axes.end(), on_slot), axes.end());
    return axes;
  }

  [[nodiscard]] bool has_shape(const Axes& axes) const {
    return std::any_of(axes.begin(), axes.end(),
                       [&](Axis axis) { return box_.role(axis) == Role::shape; });
  }

  // Of the effects that are slopes, only those have a grid.
  [[nodiscard]] Axes without_bending_effects(Axes axes) const {
    const auto bends = [&](Axis axis) {
      return axis >= first_effect() && box_.role(axis) == Role::slope &&
             !box_.grid(axis, 0.0).empty();
    };
    axes.erase(std::remove_if(axes.begin(), axes.end(), bends), axes.end());
    return axes;
  }

  // A lone shape has just been scanned. Of the effects, only so many are.
  [[nodiscard]] Axes worth_crossing(const Axes& moving, const Axes& freed) const {
    Axes crossed;
    std::size_t effects = 0;
    for (const Axis axis : moving) {
      if (objective_.coordinates().is(axis, kBeta) || box_.role(axis) == Role::hill ||
          box_.grid(axis, 0.0).empty()) {
        continue;
      }
      if (axis < first_effect() || ++effects <= kMostScannedEffects) crossed.push_back(axis);
    }
    return freed.size() == 1 && crossed == freed ? Axes{} : crossed;
  }

  // Along a profile the other shapes may drift to a limit in which they do nothing, and from which
  // no climb returns. Where a shape has effects, that can hide a peak. So each axis is crossed once
  // more with the other shapes held, short of such limits.
  void cross_with_shapes_held(const Axes& crossed, Found& found) const {
    const auto is_side_effect = [&](Axis axis) { return box_.role(axis) == Role::side_effect; };
    if (std::none_of(crossed.begin(), crossed.end(), is_side_effect)) return;
    const Axes& moving = box_.model().free;
    for (const Axis axis : crossed) {
      Vector anchor = found.peaks.front().at;
      Axes others = moving;
      for (const Axis shape : crossed) {
        if (shape == axis || box_.owner(shape) != shape) continue;
        others = without(others, shape);
        anchor[shape] = short_of_limits(shape, anchor[shape]);
      }
      std::vector<Point> starts;
      if (others.size() < moving.size()) starts = profile_peaks(objective_, anchor, axis, others);
      if (is_side_effect(axis)) starts.push_back(mirrored(anchor, without(others, axis)));
      for (const Point& start : starts) add(objective_(start.at, moving), moving, found);
    }
  }

  // A main effect and one on a shape can cancel with either sign, however large they are. This
  // turns the effects round, and climbs along the given axes.
  [[nodiscard]] Point mirrored(Vector at, const Axes& axes) const {
    for (const Axis axis : box_.model().free) {
      if (box_.owner(axis) != axis) at[axis] = -at[axis];
    }
    return climb(objective_, objective_(at, axes), axes, axes, kScanEffort).point;
  }

  // Within the inner half of the grid's stops on each side of 0.
  [[nodiscard]] double short_of_limits(Axis shape, double coordinate) const {
    const std::vector<double> grid = box_.grid(shape, coordinate);
    const auto zero = std::lower_bound(grid.begin(), grid.end() - 1, 0.0);
    return std::clamp(coordinate, *(zero - (zero - grid.begin()) / 2),
                      *(zero + (grid.end() - zero) / 2));
  }

  void scan_from(const Axes& sub_model, Axis axis, const Axes& moving, Found& found) {
    const std::vector<Peak>& anchors = maxima(sub_model);
    for (std::size_t i = 0; i < std::min(anchors.size(), kAnchorsPerSubModel); ++i) {
      scan(anchors[i].at, axis, moving, found);
    }
  }

  // With no axis, or along a hill, one climb serves.
  void scan(const Vector& anchor, Axis axis, const Axes& moving, Found& found) const {
    if (axis < 0 || box_.role(axis) == Role::hill) {
      add(objective_(anchor, moving), moving, found);
      return;
    }
    for (Point& peak : profile_peaks(objective_, anchor, axis, moving)) {
      const double stop = peak.value;
      const double top = add(std::move(peak), moving, found);
      // After a long climb, the maximum may lie on another branch of the profile.
      if (top - stop < 1.0) found.profiled.emplace_back(axis, top);
    }
  }

  // Climbs from the start, keeps the top if it is new, and returns its height.
  double add(Point start, const Axes& moving, Found& found) const {
    std::vector<Peak>& peaks = found.peaks;
    // A slow rise along a ridge is left to the verdict, and so are the last digits.
    const bool exact = objective_.coordinates().is_exact();
    Effort effort{10.0 * objective_.noise(), 400, 2e-3, exact ? kShortStep : 0.0};
    if (!peaks.empty()) effort.rival = peaks.front().value;
    Vector from = start.at;
    Climb last = climb(objective_, std::move(start), moving, moving, effort);
    Point& top = last.point;
    if (last.converged && last.step.norm() < effort.short_step) {
      top.at = box_.clamp(top.at + last.step);
      top.value += last.gain;
    }
    const auto same = [&](const Point& other) {
      const double gap = std::abs(other.value - top.value);
      const auto is_near = [&](Axis axis) {
        return std::abs(other.at[axis] - top.at[axis]) < effort.short_step;
      };
      // Climbs that were given up stop at slightly different heights of one ridge.
      const double level = last.converged ? 1e3 * objective_.noise()
                                          : 0.01 * (0.2 + std::max(0.0, effort.rival - top.value));
      return gap < level || (gap < 1e-3 && std::all_of(moving.begin(), moving.end(), is_near));
    };
    const double height = top.value;
    if (!std::isfinite(height)) return height;
    const auto twin = std::find_if(peaks.begin(), peaks.end(), same);
    if (twin == peaks.end()) {
      peaks.push_back({std::move(top), std::move(from)});
    } else if (height > twin->value + 1e3 * objective_.noise()) {
      *twin = {std::move(top), std::move(from)};
    }
    sort_by_value(peaks);
    while (peaks.back().value < peaks.front().value - objective_.hopeless_drop()) peaks.pop_back();
    return height;
  }

  const Objective& objective_;
  const Chart& box_;
  KnownMaxima& known_;
};

}  // namespace

std::vector<Peak> scan_maxima(const Objective& objective, KnownMaxima& known) {
  return Scan(objective, known).maxima(objective.coordinates().model().free);
}

std::vector<Peak> maxima_after(const Objective& objective, const std::vector<Peak>& before) {
  KnownMaxima none;
  return Scan(objective, none).maxima_after(before);
}

}  // namespace lps
