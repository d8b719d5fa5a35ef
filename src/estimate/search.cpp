#include "estimate/search.h"

#include <algorithm>
#include <cmath>
#include <deque>
#include <utility>

#include "estimate/bins.h"
#include "estimate/scan.h"
#include "math/target.h"

namespace lps {
namespace {

constexpr std::size_t kMostOptima = 8;
constexpr int kLongestStride = 32;  // in a whole m

// The variant with the next whole m in that direction, or else the variant itself.
std::size_t neighbour(const Problem& problem, std::size_t variant, bool upwards) {
  const std::size_t next = upwards ? variant + 1 : variant - 1;
  const std::vector<Model>& all = problem.variants;
  return next < all.size() && all[next].side == all[variant].side ? next : variant;
}

// The first variant of the same side.
std::size_t least_m(const Problem& problem, std::size_t variant) {
  while (neighbour(problem, variant, false) != variant) --variant;
  return variant;
}

// Among whole values of m, these ratios lie between those that are scanned, and climbed.
constexpr double kScannedMRatio = 5.0;
constexpr double kClimbedMRatio = 1.15;

// The first few differ the most, so 1, 2 and 4 are all scanned.
double scanned_ratio(const Model& model) {
  constexpr double few = 4.5;
  constexpr double under_twice = 1.9;
  return model.held[kM] < std::log(few) ? under_twice : kScannedMRatio;
}

// A law changes ever more slowly with a whole m. So a variant is passed over unless it is the first
// or the last of its side, or its m is so many times that of an `earlier` one.
bool is_due(const Problem& problem, std::size_t variant, std::size_t earlier, double times) {
  return neighbour(problem, variant, false) == variant ||
         neighbour(problem, variant, true) == variant ||
         problem.variants[variant].held[kM] > problem.variants[earlier].held[kM] + std::log(times);
}

// Whether two variants differ only in m, and the scan climbs no other between them.
bool are_adjacent(const Problem& problem, std::size_t one, std::size_t other) {
  const auto [low, high] = std::minmax(one, other);
  return low != high && problem.variants[low].side == problem.variants[high].side &&
         (high == low + 1 || !is_due(problem, high - 1, low, kClimbedMRatio));
}

// Keeps the sub-models without the series for the next m, which does nothing in them.
void carry_over(KnownMaxima& known, const Model& next, bool same_side) {
  const bool m_is_idle = same_side && next.choices.series_row().off_at_one &&
                         contains(next.free, kLambda) && !next.signed_lambda;
  for (auto one = known.begin(); one != known.end();) {
    for (Peak& peak : one->second) peak.at[kM] = next.held[kM];
    one = m_is_idle && !contains(one->first, kLambda) ? std::next(one) : known.erase(one);
  }
}

// Whether the model has a parameter beyond a scale and a power.
bool needs_profiles(const Model& model) {
  return std::any_of(model.free.begin(), model.free.end(), [](Axis axis) {
    return axis != kBeta && axis != kAlpha && axis < kFirstEffect;
  });
}

// The terms that the scans run on, if they are not the problem's own.
std::optional<Terms> terms_to_scan(const Problem& problem) {
  const Model& model = problem.variants.front();
  if (model.custom) return condense(problem.terms);
  if (needs_profiles(model)) {
    if (std::optional<Terms> bins = binned_by_pattern(problem.terms)) return bins;
  }
  std::optional<Terms> few = condense(problem.terms);
  // Only a long search repays the sorting.
  const bool is_long = problem.variants.size() > 2 || contains(model.free, kKappa) ||
                       contains(model.free, kNu) ||
                       (contains(model.free, kLambda) && contains(model.free, kGamma));
  return is_long ? in_order(few ? *few : problem.terms) : std::move(few);
}

// Whether the scanned terms are bins, which keep the sum's shape, and far fewer than the rows.
bool mirrors_cheaply(const Terms& few, const Problem& problem) {
  const auto is_binned = [](const TermGroup& group) { return group.other.data == nullptr; };
  return few.effects == 0 && !problem.variants.front().custom &&
         8 * few.rows() < problem.terms.rows() &&
         std::all_of(few.groups.begin(), few.groups.end(), is_binned);
}

// Keeps the highest, less those that only lead up to a higher one at the next m.
std::vector<Candidate> shortlist(const Problem& problem, std::vector<Candidate> all, double level) {
  sort_by_value(all);
  // Without exact derivatives, climbs along one ridge stop at different heights.
  if (problem.variants.front().custom) level = std::max(level, 1e-2);
  std::vector<Candidate> kept;
  for (auto one = all.begin(); one != all.end() && kept.size() < kMostOptima; ++one) {
    const auto covers = [&](const Candidate& higher) {
      const bool adjacent = are_adjacent(problem, higher.variant, one->variant);
      const bool follows = higher.start.size() > 0 && higher.start[kBeta] == one->at[kBeta];
      return higher.value - one->value < level ||
             (adjacent && (follows || std::abs(higher.at[kBeta] - one->at[kBeta]) < 0.5));
    };
    if (std::none_of(all.begin(), one, covers)) kept.push_back(*one);
  }
  return kept;
}

// Settles a candidate on the terms, where a neighbouring m may prove higher.
Optimum confirm(const Problem& problem, const Terms& terms, const std::deque<Coordinates>& boxes,
                Candidate candidate, double level, double& highest, const Poll& poll) {
  const auto settle_at = [&](std::size_t variant) {
    Vector at = candidate.at;
    if (variant != candidate.variant) at[kM] = problem.variants[variant].held[kM];
    Optimum optimum =
        settle_beside(Objective(terms, boxes[variant], poll, problem.penalty), at, highest);
    highest = std::max(highest, optimum.value);
    return optimum;
  };
  Optimum best = settle_at(candidate.variant);
  const auto improves = [&](bool upwards, int stride) {
    std::size_t next = candidate.variant;
    for (int step = 0; step < stride; ++step) next = neighbour(problem, next, upwards);
    if (next == candidate.variant) return false;
    candidate.at = best.at;
    Optimum moved = settle_at(next);
    if (!(moved.value > best.value + level)) return false;
    best = std::move(moved);
    candidate.variant = next;
    return true;
  };
  // The strides grow while they rise, and then shrink.
  for (int round = 0, stride = 1; round < 100 && stride > 0; ++round) {
    const bool rose = improves(true, stride) || improves(false, stride);
    stride = rose ? std::min(2 * stride, kLongestStride) : stride / 2;
  }
  best.variant = candidate.variant;
  // The binomial series is off at m = 1 and at lambda = 0, whatever the other is. Rounding must not
  // choose among those points.
  const std::size_t least = least_m(problem, best.variant);
  const bool searches_m = neighbour(problem, least, true) != least;
  if (searches_m && problem.variants[least].choices.series_row().off_at_one &&
      contains(problem.variants[least].free, kLambda) &&
      (best.variant == least) != (best.at[kLambda] == 0.0)) {
    candidate.at = best.at;
    candidate.at[kLambda] = 0.0;
    Optimum off = settle_at(least);
    off.variant = least;
    if (off.value > best.value - level && off.at[kLambda] == 0.0) return off;
  }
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

std::deque<Coordinates> boxes_of(const Problem& problem) {
  std::deque<Coordinates> boxes;
  for (const Model& variant : problem.variants)
    boxes.emplace_back(variant, problem.spread, problem.covariates);
  return boxes;
}

// Heights closer than this are level.
double level_of(const Problem& problem, const Coordinates& box, const Poll& poll) {
  return 1e3 * Objective(problem.terms, box, poll, problem.penalty).noise();
}

std::vector<Candidate> scan_variants(const Problem& problem, const Terms& terms,
                                     const std::deque<Coordinates>& boxes, const Poll& poll) {
  std::vector<Candidate> candidates;
  std::vector<Peak> tops;
  KnownMaxima known;
  std::size_t scanned = 0;
  std::size_t climbed = 0;
  for (std::size_t index = 0; index < boxes.size(); ++index) {
    const Objective objective(terms, boxes[index], poll, problem.penalty);
    const Model& model = problem.variants[index];
    if (tops.empty() || is_due(problem, index, scanned, scanned_ratio(model))) {
      if (index > 0) carry_over(known, model, model.side == problem.variants[scanned].side);
      tops = scan_maxima(objective, known);
      scanned = index;
    } else if (is_due(problem, index, climbed, kClimbedMRatio)) {
      tops = maxima_after(objective, tops);
    } else {
      continue;
    }
    climbed = index;
    for (const Peak& top : tops) candidates.push_back({index, top.at, top.value, top.start});
  }
  return shortlist(problem, std::move(candidates), level_of(problem, boxes.front(), poll));
}

}  // namespace

std::vector<Candidate> scan_region(const Problem& problem, const Poll& poll) {
  const std::optional<Terms> few = terms_to_scan(problem);
  return scan_variants(problem, few ? *few : problem.terms, boxes_of(problem), poll);
}

std::vector<Optimum> search(const Problem& problem, std::vector<Guess> starts, bool global,
                            const Poll& poll) {
  if (std::optional<Terms> near = global ? without_far_rows(problem.terms) : std::nullopt) {
    const Problem tame{std::move(*near), problem.spread, problem.covariates, problem.variants,
                       problem.penalty};
    for (const Optimum& optimum : search(tame, {}, true, poll)) {
      starts.push_back({optimum.working, problem.variants[optimum.variant].side});
    }
  }
  const std::deque<Coordinates> boxes = boxes_of(problem);
  const double level = level_of(problem, boxes.front(), poll);
  std::vector<Optimum> optima;
  for (std::size_t index = 0; index < boxes.size(); ++index) {
    const Coordinates& box = boxes[index];
    for (const Guess& start : starts) {
      if (start.side >= 0 && start.side != box.model().side) continue;
      const Objective whole(problem.terms, box, poll, problem.penalty);
      optima.push_back(settle(whole, box.from_working(start.working)));
      optima.back().variant = index;
    }
  }
  if (!global) return distinct(std::move(optima), level);
  const std::optional<Terms> few = terms_to_scan(problem);
  std::vector<Candidate> candidates =
      scan_variants(problem, few ? *few : problem.terms, boxes, poll);
  // A climb along a ridge, or through the values of m, can take a thousand steps, and often ends at
  // another candidate. Taking those on the bins makes eleb on 200,000 values 15 times faster.
  if (few && mirrors_cheaply(*few, problem)) {
    double highest = -kInfinity;
    for (Candidate& candidate : candidates) {
      const Optimum top = confirm(problem, *few, boxes, candidate, level, highest, poll);
      candidate = {top.variant, top.at, top.value, {}};
    }
    candidates = shortlist(problem, std::move(candidates), level);
  }
  double highest = -kInfinity;
  for (const Candidate& candidate : candidates) {
    optima.push_back(confirm(problem, problem.terms, boxes, candidate, level, highest, poll));
  }
  return distinct(std::move(optima), level);
}

}  // namespace lps
