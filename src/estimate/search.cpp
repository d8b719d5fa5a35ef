#include "estimate/search.h"

#include <algorithm>
#include <cmath>
#include <deque>
#include <map>
#include <utility>

#include "estimate/profile.h"

namespace lps {
namespace {

constexpr std::size_t kAnchorsPerSubModel = 3;
constexpr std::size_t kMostOptima = 8;
constexpr std::size_t kMostScannedEffects = 4;
constexpr double kShortStep = 0.02;

template <class T>
void sort_by_value(std::vector<T>& items) {
  std::stable_sort(items.begin(), items.end(),
                   [](const T& a, const T& b) { return a.value > b.value; });
}

// A model's maxima come from its sub-models': from each of theirs, the profile along the missing
// shape is scanned for peaks. So no model fits worse than one that it contains.
class Scan {
 public:
  explicit Scan(const Objective& objective)
      : objective_(objective), box_(objective.coordinates().chart()) {}

  const std::vector<Point>& maxima(const Axes& moving) {
    if (const auto known = known_.find(moving); known != known_.end()) return known->second;
    std::vector<Point> found;
    Axes freed;  // the shapes that have been scanned from a sub-model
    for (Axis slot = 0; slot < first_effect(); ++slot) {
      if (box_.role(slot) == Role::slope) continue;
      const Axes rest = without_effects_on(slot, moving);
      if (rest.size() < moving.size()) scan_from(rest, -1, moving, found);
      if (!contains(moving, slot) || box_.role(slot) == Role::share) continue;
      scan_from(without(rest, slot), slot, moving, found);
      freed.push_back(slot);
      if (box_.role(slot) == Role::hill)
        add(objective_(box_.matched_spread(), moving), moving, found);
    }
    if (freed.empty()) {
      for (const Vector& seed : objective_.seeds(moving))
        add(objective_(seed, moving), moving, found);
    }
    // Then across the best point, until that stays the best.
    const Axes crossed = worth_crossing(moving, freed);
    for (int round = 0; round < 3 && !crossed.empty() && !found.empty(); ++round) {
      const Point best = found.front();
      for (const Axis axis : crossed) scan(best.at, axis, moving, found);
      if (found.front().value < best.value + 1e-3) break;
    }
    return known_[moving] = std::move(found);
  }

  // The maxima that those at a whole m one less lead to.
  [[nodiscard]] std::vector<Point> maxima_after(const std::vector<Point>& before) const {
    const Model& model = box_.model();
    std::vector<Point> found;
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
    return found;
  }

 private:
  [[nodiscard]] Axis first_effect() const { return box_.model().first_effect(); }

  [[nodiscard]] Axes without_effects_on(Axis slot, Axes axes) const {
    const auto on_slot = [&](Axis axis) { return axis != slot && box_.owner(axis) == slot; };
    axes.erase(std::remove_if(axes.begin(), axes.end(), on_slot), axes.end());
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

  void scan_from(const Axes& sub_model, Axis axis, const Axes& moving, std::vector<Point>& found) {
    const std::vector<Point>& anchors = maxima(sub_model);
    for (std::size_t i = 0; i < std::min(anchors.size(), kAnchorsPerSubModel); ++i) {
      scan(anchors[i].at, axis, moving, found);
    }
  }

  // With no axis, or along a hill, one climb serves.
  void scan(const Vector& anchor, Axis axis, const Axes& moving, std::vector<Point>& found) const {
    if (axis < 0 || box_.role(axis) == Role::hill)
      return add(objective_(anchor, moving), moving, found);
    for (Point& peak : profile_peaks(objective_, anchor, axis, moving)) {
      add(std::move(peak), moving, found);
    }
  }

  void add(Point start, const Axes& moving, std::vector<Point>& found) const {
    // A slow creep along a ridge is left to the verdict, and so are the last digits.
    const bool exact = objective_.coordinates().is_exact();
    const Effort effort{10.0 * objective_.noise(), 400, 2e-3, exact ? kShortStep : 0.0};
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
      return gap < 1e3 * objective_.noise() ||
             (gap < 1e-3 && std::all_of(moving.begin(), moving.end(), is_near));
    };
    if (!std::isfinite(top.value) || std::any_of(found.begin(), found.end(), same)) return;
    found.push_back(std::move(top));
    sort_by_value(found);
    while (found.back().value < found.front().value - objective_.hopeless_drop()) found.pop_back();
  }

  const Objective& objective_;
  const Chart& box_;
  std::map<Axes, std::vector<Point>> known_;
};

struct Candidate {
  std::size_t variant;
  Vector at;
  double value;
};

// The variant with the next whole m in that direction, or else the variant itself.
std::size_t neighbour(const Problem& problem, std::size_t variant, bool upwards) {
  const std::size_t next = upwards ? variant + 1 : variant - 1;
  const std::vector<Model>& all = problem.variants;
  return next < all.size() && all[next].side == all[variant].side ? next : variant;
}

// A law changes ever more slowly with a whole m, so only some are scanned afresh: the first three,
// the last, and any that is well beyond the one `scanned` before.
bool needs_scan(const Problem& problem, std::size_t variant, std::size_t scanned) {
  if (neighbour(problem, variant, false) == variant) return true;
  const double log_m = problem.variants[variant].held[kM];
  return log_m < std::log(3.5) || neighbour(problem, variant, true) == variant ||
         log_m > problem.variants[scanned].held[kM] + std::log(1.8);
}

// The terms that the scans run on, if they are not the problem's own.
std::optional<Terms> terms_to_scan(const Problem& problem) {
  std::optional<Terms> few = condense(problem.terms);
  const Model& model = problem.variants.front();
  if (model.custom) return few;
  // Only a long search repays the sorting.
  const bool is_long = problem.variants.size() > 2 || contains(model.free, kKappa) ||
                       (contains(model.free, kLambda) && contains(model.free, kGamma));
  return is_long ? in_order(few ? *few : problem.terms) : std::move(few);
}

// Keeps the highest, less those that only lead up to a higher one at the next m.
std::vector<Candidate> shortlist(const Problem& problem, std::vector<Candidate> all, double level) {
  sort_by_value(all);
  // Without exact derivatives, climbs along one ridge stop at different heights.
  if (problem.variants.front().custom) level = std::max(level, 1e-2);
  std::vector<Candidate> kept;
  for (auto one = all.begin(); one != all.end() && kept.size() < kMostOptima; ++one) {
    const auto covers = [&](const Candidate& higher) {
      const bool adjacent = higher.variant != one->variant &&
                            (higher.variant == neighbour(problem, one->variant, true) ||
                             higher.variant == neighbour(problem, one->variant, false));
      return higher.value - one->value < level ||
             (adjacent && std::abs(higher.at[kBeta] - one->at[kBeta]) < 0.5);
    };
    if (std::none_of(all.begin(), one, covers)) kept.push_back(*one);
  }
  return kept;
}

// Settles a candidate on all the terms, where a neighbouring m may prove higher.
Optimum confirm(const Problem& problem, const std::deque<Coordinates>& boxes, Candidate candidate,
                double level, const Poll& poll) {
  const auto settle_at = [&](std::size_t variant) {
    Vector at = candidate.at;
    if (variant != candidate.variant) at[kM] = problem.variants[variant].held[kM];
    return settle(Objective(problem.terms, boxes[variant], poll, problem.penalty), at);
  };
  Optimum best = settle_at(candidate.variant);
  for (const bool upwards : {true, false}) {
    while (neighbour(problem, candidate.variant, upwards) != candidate.variant) {
      const std::size_t next = neighbour(problem, candidate.variant, upwards);
      candidate.at = best.at;
      Optimum moved = settle_at(next);
      if (!(moved.value > best.value + level)) break;
      best = std::move(moved);
      candidate.variant = next;
    }
  }
  best.variant = candidate.variant;
  return best;
}

// Of maxima that are level with each other, the simplest kind stands for all.
std::vector<Optimum> distinct(std::vector<Optimum> optima, double level) {
  sort_by_value(optima);
  std::vector<Optimum> kept;
  for (Optimum& optimum : optima) {
    if (optimum.status == Status::failed) continue;
    if (kept.empty() || kept.back().value - optimum.value > level) {
      kept.push_back(std::move(optimum));
    } else if (optimum.status == Status::boundary && kept.back().status != Status::boundary) {
      kept.back() = std::move(optimum);
    }
  }
  return kept;
}

}  // namespace

std::vector<Optimum> search(const Problem& problem, std::vector<Guess> starts, bool global,
                            const Poll& poll) {
  if (std::optional<Terms> near = global ? without_far_rows(problem.terms) : std::nullopt) {
    const Problem tame{std::move(*near), problem.spread, problem.covariates, problem.variants,
                       problem.penalty};
    for (const Optimum& optimum : search(tame, {}, true, poll)) {
      starts.push_back({optimum.working, problem.variants[optimum.variant].side});
    }
  }
  const std::optional<Terms> few = global ? terms_to_scan(problem) : std::nullopt;
  std::deque<Coordinates> boxes;
  std::vector<Candidate> candidates;
  std::vector<Optimum> optima;
  double level = 0.0;
  std::vector<Point> tops;
  std::size_t last_scanned = 0;
  for (const Model& variant : problem.variants) {
    const Coordinates& box = boxes.emplace_back(variant, problem.spread, problem.covariates);
    const Objective whole(problem.terms, box, poll, problem.penalty);
    level = 1e3 * whole.noise();
    for (const Guess& start : starts) {
      if (start.side >= 0 && start.side != variant.side) continue;
      optima.push_back(settle(whole, box.from_working(start.working)));
      optima.back().variant = boxes.size() - 1;
    }
    if (!global) continue;
    const Objective scanned(few ? *few : problem.terms, box, poll, problem.penalty);
    Scan scan(scanned);
    const std::size_t index = boxes.size() - 1;
    if (tops.empty() || needs_scan(problem, index, last_scanned)) last_scanned = index;
    tops = last_scanned == index ? scan.maxima(variant.free) : scan.maxima_after(tops);
    for (const Point& top : tops) candidates.push_back({index, top.at, top.value});
  }
  for (const Candidate& candidate : shortlist(problem, std::move(candidates), level)) {
    optima.push_back(confirm(problem, boxes, candidate, level, poll));
  }
  return distinct(std::move(optima), level);
}

}  // namespace lps
