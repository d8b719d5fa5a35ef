#include "estimate/extent.h"

#include <cmath>
#include <map>
#include <numeric>

#include "math/target.h"

namespace lps {
namespace {

// Seeds may lie this far below the cut-off, since the search's stops are far apart.
constexpr double kSeedMargin = 1.5;
constexpr int kMostTries = 4;

std::size_t variant_of(const Problem& problem, int side, const Vector& at) {
  if (problem.variants.size() == 1) return 0;
  std::size_t best = 0;
  const auto distance = [&](std::size_t k) {
    const Model& variant = problem.variants[k];
    return std::abs(variant.held[kM] - at[kM]) + (variant.side == std::max(side, 0) ? 0.0 : 1e3);
  };
  for (std::size_t k = 1; k < problem.variants.size(); ++k)
    best = distance(k) < distance(best) ? k : best;
  return best;
}

}  // namespace

Extent::Extent(const std::vector<Fit>& fits, double drop, Poll poll)
    : drop_(drop), poll_(std::move(poll)) {
  Seed top{{}, {Vector(0), 0.0, {}, {}}, {}, {}};
  std::vector<double> heights;
  for (const Fit& fit : fits) {
    const Problem& problem = *problems_.emplace_back(fit.problem);
    top.variants.push_back(variant_of(problem, fit.top.side, fit.top.working));
    const Coordinates box(problem.variants[top.variants.back()], problem.spread,
                          problem.covariates);
    const Point own = Objective(problem.terms, box, poll_)(box.from_working(fit.top.working), {});
    top.point.at = (Vector(top.point.at.size() + own.at.size()) << top.point.at, own.at).finished();
    top.point.value += heights.emplace_back(own.value);
  }
  seeds_.push_back(top);
  Axis first = 0;
  for (std::size_t k = 0; k < fits.size(); first += fits[k++].top.working.size()) {
    if (fits[k].global) sow(k, first, heights[k]);
  }
}

// Keeps the highest point that the search visits in each cell of the shapes.
void Extent::sow(std::size_t fit, Axis first, double own_top) {
  const Seed top = seeds_.front();
  const Axis size = top.point.at.size();
  std::map<std::vector<long>, Seed> cells;
  Problem watched = *problems_[fit];
  watched.penalty = [&](const Coordinates& box, const Axes& moving, Point& point) {
    const Axis own = point.at.size();
    Seed seed{top.variants, {top.point.at, point.value, {}, {}}, {}, Vector::Zero(own + 1)};
    for (const Axis axis : box.model().free) {
      const Role role = box.chart().role(axis);
      const bool scanned = role != Role::slope && role != Role::hill;
      if (scanned) seed.shapes[axis] = point.at[axis];
      if (!scanned && contains(moving, axis)) seed.loose.push_back(first + axis);
    }
    if (watched.variants.size() > 1) seed.shapes[kM] = 2.0 * point.at[kM];
    seed.shapes[own] = 100.0 * (box.model().side + 2.0 * static_cast<double>(fit));
    std::vector<long> cell;
    for (Axis j = 0; j <= own; ++j) cell.push_back(std::lround(2.5 * seed.shapes[j]));
    const auto known = cells.find(cell);
    if (known != cells.end() && known->second.point.value >= point.value) return;
    seed.variants[fit] = variant_of(watched, box.model().side, point.at);
    seed.point.at.segment(first, own) = point.at;
    seed.point.hessian = Matrix::Zero(size, size);
    seed.point.hessian.block(first, first, own, own) = point.hessian;
    cells[cell] = std::move(seed);
  };
  // On many rows the search sees a condensed sum, whose level is its own.
  if (std::optional<Terms> few = condense(watched.terms)) watched.terms = std::move(*few);
  const Penalty record = watched.penalty;
  double highest = -kInfinity;
  watched.penalty = [&](const Coordinates& box, const Axes& moving, Point& point) {
    highest = std::max(highest, point.value);
    if (point.value > highest - drop_ - kSeedMargin) record(box, moving, point);
  };
  search(watched, {}, true, poll_);
  const double level = watched.terms.rows() < problems_[fit]->terms.rows() ? highest : own_top;
  for (auto& cell : cells) {
    Seed& seed = cell.second;
    if (seed.point.value < level - drop_ - kSeedMargin) continue;
    seed.point.value += top.point.value - level;
    seeds_.push_back(std::move(seed));
  }
}

// A quantity that is infinite at the top may be finite where some parameter is at an extreme.
std::vector<Extent::Seed> Extent::seeds_at_extremes(const Quantity& like) const {
  std::vector<Seed> seeds;
  const Seed& top = seeds_.front();
  for (std::size_t fit = 0; fit < problems_.size(); ++fit) {
    const Problem& problem = *problems_[fit];
    const Coordinates box(problem.variants[top.variants[fit]], problem.spread, problem.covariates);
    for (const Axis slot : box.model().free) {
      if (box.owner(slot) != slot) continue;
      const auto predictor = [&](const std::vector<Setting>& settings) {
        const Vector& working = settings[fit].working;
        double sum = working[slot];
        const Axis first_effect = box.model().first_effect();
        for (Axis axis = first_effect; axis < working.size(); ++axis) {
          if (axis != slot && box.owner(axis) == slot)
            sum += working[axis] * like.rows[fit][axis - first_effect];
        }
        return sum;
      };
      const Quantity parameter{predictor, like.rows};
      const Joint joint(problems_, top.variants, parameter, poll_);
      const double origin = joint.value(top.point.at);
      for (const double sign : {-1.0, 1.0}) {
        if (!std::isfinite(origin)) continue;
        const Foothold end =
            Walk(joint, sign, top.point.value, 0.99 * drop_).from(top.point.at, sign * origin).last;
        seeds.push_back({top.variants, {end.at, end.height, {}, {}}, {}, {}});
      }
    }
  }
  return seeds;
}

double Extent::limit(const Quantity& quantity, double sign, const std::vector<Seed>& seeds) const {
  const Seed& top = seeds_.front();
  const double cutoff = top.point.value - drop_;
  std::map<std::vector<std::size_t>, Joint> joints;
  const auto joint_of = [&](const Seed& seed) -> const Joint& {
    return joints.try_emplace(seed.variants, problems_, seed.variants, quantity, poll_)
        .first->second;
  };

  // How far the quantity would get from each seed, with its shapes held.
  std::vector<double> own(seeds.size());
  std::vector<double> promise(seeds.size());
  for (std::size_t i = 0; i < seeds.size(); ++i) {
    const Seed& seed = seeds[i];
    const Point there = joint_of(seed).shape(seed.point.at, false).point;
    own[i] = sign * there.value;
    const double room = seed.point.value - cutoff;
    if (own[i] == kInfinity && room >= 0.0) return kInfinity;
    const double error =
        seed.loose.empty() ? 0.0 : rough_error(seed.point, there.gradient, seed.loose);
    promise[i] = own[i] + error * std::copysign(std::sqrt(2.0 * std::abs(room)), room);
    if (!std::isfinite(promise[i])) promise[i] = -kInfinity;
  }
  std::vector<std::size_t> order(seeds.size());
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin() + (std::isfinite(own[0]) ? 1 : 0), order.end(),
                   [&](std::size_t a, std::size_t b) { return promise[a] > promise[b]; });
  const auto is_outdone = [&](std::size_t i) {
    return std::any_of(order.begin() + 1, order.end(), [&](std::size_t j) {
      const Vector& shapes = seeds[i].shapes;
      return promise[j] > promise[i] && shapes.size() > 0 &&
             seeds[j].shapes.size() == shapes.size() && (seeds[j].shapes - shapes).norm() < 2.6;
    });
  };

  const double origin = own[order[0]];
  Walk::End best{-kInfinity, {}, {}};
  int tries = 0;
  for (const std::size_t i : order) {
    if (promise[i] == -kInfinity && i > 0) break;
    const bool has_end = best.quantity > -kInfinity;
    if (has_end && (promise[i] < origin + 0.5 * (best.quantity - origin) || is_outdone(i)))
      continue;
    if (!std::isfinite(own[i]) || tries++ > kMostTries || best.quantity == kInfinity) continue;
    Walk walk(joint_of(seeds[i]), sign, top.point.value, drop_);
    Vector start = seeds[i].point.at;
    if (has_end && !(own[i] > best.quantity && seeds[i].point.value >= cutoff)) {
      // The spring that holds the best end shows whether this hill is higher there.
      const auto energy = [&best](const Foothold& one) {
        return one.height -
               0.5 * best.spring.stiffness * std::pow(best.spring.anchor - one.quantity, 2);
      };
      const Foothold rival = walk.pulled(start, best.spring);
      if (!(energy(rival) > energy(best.last) + 1e-6)) continue;
      start = rival.at;
    }
    Walk::End end = walk.from(start, origin);
    if (end.quantity > best.quantity) best = std::move(end);
  }
  return best.quantity;
}

std::pair<double, double> Extent::limits(const Quantity& quantity) const {
  const Seed& top = seeds_.front();
  const double estimate = Joint(problems_, top.variants, quantity, poll_).value(top.point.at);
  if (std::isnan(estimate)) return {kNaN, kNaN};
  if (std::isfinite(estimate))
    return {-limit(quantity, -1.0, seeds_), limit(quantity, 1.0, seeds_)};
  std::vector<Seed> seeds = seeds_;
  for (Seed& seed : seeds_at_extremes(quantity)) seeds.push_back(std::move(seed));
  return {-limit(quantity, -1.0, seeds), limit(quantity, 1.0, seeds)};
}

}  // namespace lps
