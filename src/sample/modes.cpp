#include "sample/modes.h"

#include <map>
#include <numeric>
#include <utility>

#include "estimate/curvature.h"

namespace lps::sample {
namespace {

constexpr std::size_t kMostSeeds = 200;
constexpr std::size_t kMostRidges = 8;
constexpr double kNegligible = 14.0;  // in log mass, below the largest

struct Seed {
  Position position;
  double height;
};

// One side of the posterior, with derivatives by differences.
class Hills : public Surface {
 public:
  Hills(Target& target, int side, const Poll& poll)
      : target_(target),
        side_(side),
        poll_(poll),
        lower_(Vector::Constant(target.size(), -kInfinity)),
        upper_(-lower_) {}

  Point operator()(Vector at, const Axes& moving) const override {
    constexpr double step = 2e-4;
    Position moved{side_, at};
    const Axis size = at.size();
    Point point{std::move(at), target_.log_density(moved), Vector::Zero(size),
                Matrix::Zero(size, size)};
    const auto rise = [&](Axis i, Axis j, double by) {
      moved.at = point.at;
      moved.at[i] += by;
      if (j != i) moved.at[j] += by;
      return (target_.log_density(moved) - point.value) / step;
    };
    for (const Axis i : moving) {
      poll_();
      const double ahead = rise(i, i, step);
      const double behind = rise(i, i, -step);
      point.gradient[i] = 0.5 * (ahead - behind);
      point.hessian(i, i) = (ahead + behind) / step;
      for (const Axis j : moving) {
        if (j >= i) break;
        const double both = (rise(i, j, step) + rise(i, j, -step)) / step;
        point.hessian(i, j) = point.hessian(j, i) =
            0.5 * (both - point.hessian(i, i) - point.hessian(j, j));
      }
    }
    // Beside impossible values a climb stops, and the fitting finds the spread.
    if (!std::isfinite(point.hessian.sum())) {
      point.gradient.setZero();
      point.hessian = -100.0 * Matrix::Identity(size, size);
    }
    return point;
  }

  [[nodiscard]] const Vector& lower() const override { return lower_; }
  [[nodiscard]] const Vector& upper() const override { return upper_; }
  [[nodiscard]] double noise() const override { return 1e-8; }

 private:
  Target& target_;
  int side_;
  const Poll& poll_;
  Vector lower_, upper_;
};

// The peaks, and then the highest point that the search visits in each cell of the parameters.
std::vector<Seed> seeds_of(Target& target, const std::vector<Guess>& peaks, const Poll& poll) {
  std::map<std::vector<long>, Seed> cells;
  Problem watched = target.problem();
  if (std::optional<Terms> few = condense(watched.terms)) watched.terms = std::move(*few);
  watched.penalty = [&](const Coordinates& box, const Axes& /*moving*/, Point& point) {
    Seed seed{target.position_of(box.model().side, box.to_working(point.at)), point.value};
    seed.height += target.log_prior(seed.position);
    if (!std::isfinite(seed.height)) return;
    std::vector<long> cell{seed.position.side};
    for (Axis i = 0; i < target.size(); ++i) {
      if (!target.is_effect(target.unknowns()[i].axis))
        cell.push_back(std::lround(1.5 * seed.position.at[i]));
    }
    const auto [known, is_new] = cells.try_emplace(cell, seed);
    if (!is_new && known->second.height < seed.height) known->second = std::move(seed);
  };
  search(watched, {}, true, poll);

  std::multimap<double, Position, std::greater<>> by_height;
  for (auto& cell : cells) by_height.emplace(cell.second.height, std::move(cell.second.position));
  std::vector<Seed> seeds;
  const auto add = [&](const Position& position) {
    poll();
    const double height = target.log_density(position);
    if (height > -kInfinity) seeds.push_back({position, height});
  };
  for (const Guess& peak : peaks) add(target.position_of(std::max(peak.side, 0), peak.working));
  for (const auto& visited : by_height) {
    if (seeds.size() < kMostSeeds) add(visited.second);
  }
  for (int side = 0; side < target.sides(); ++side) add({side, Vector::Zero(target.size())});
  return seeds;
}

// The normal law with the point's curvature, but no wider than a deviation of `reach`.
Component fitted_to(const Point& point, int side, double reach) {
  Axes all(point.at.size());
  std::iota(all.begin(), all.end(), 0);
  const Curvature curvature = curvature_among(point.hessian, all);
  const Vector variances = curvature.values.cwiseAbs().cwiseMax(1.0 / reach / reach).cwiseInverse();
  Component component({side, point.at}, covariance_along(curvature.directions, variances), 0.0);
  component.share = point.value + component.log_volume;  // a logarithm, until all are known
  return component;
}

double distance_from(const std::vector<Component>& components, const Position& position) {
  Vector scratch(position.at.size());
  double least = kInfinity;
  for (const Component& one : components) {
    if (one.centre.side == position.side)
      least = std::min(least, one.distance(position.at, scratch));
  }
  return least;
}

}  // namespace

std::vector<Component> cover_modes(Target& target, const std::vector<Guess>& peaks,
                                   const Poll& poll) {
  const std::vector<Seed> seeds = seeds_of(target, peaks, poll);
  Axes smooth;
  for (Axis i = 0; i < target.size(); ++i) {
    if (!target.unknowns()[i].is_whole()) smooth.push_back(i);
  }
  // A climb costs the square of the dimension at each step.
  Axis climbs = static_cast<Axis>(peaks.size()) +
                std::clamp<Axis>(1000 / (target.size() * target.size()), 2, 20);
  std::vector<Component> found;
  std::vector<Component> tried;
  double top = -kInfinity;
  for (const Seed& seed : seeds) {
    if (distance_from(found, seed.position) < 9.0 || distance_from(tried, seed.position) < 9.0)
      continue;
    if (climbs-- <= 0) break;
    const int side = seed.position.side;
    const Hills hills(target, side, poll);
    const Point start = hills(seed.position.at, smooth);
    tried.push_back(fitted_to(start, side, 0.7));
    const Point mode = climb(hills, start, smooth, smooth, {1e-3, 60}).point;
    if (distance_from(found, {side, mode.at}) < 1.0) continue;
    found.push_back(fitted_to(mode, side, 2.0));
    found.back().is_mode = true;
    top = std::max(top, mode.value);
  }
  // A ridge is where the posterior stands higher than the components so far would have it.
  const std::size_t most = found.size() + kMostRidges;
  for (const Seed& seed : seeds) {
    const double drop = top - seed.height;
    if (found.size() >= most || drop > kNegligible ||
        distance_from(found, seed.position) < 6.0 + 3.0 * drop)
      continue;
    const int side = seed.position.side;
    found.push_back(fitted_to(Hills(target, side, poll)(seed.position.at, smooth), side, 1.0));
  }

  double largest = -kInfinity;
  for (const Component& one : found) largest = std::max(largest, one.share);
  std::vector<Component> kept;
  for (Component& one : found) {
    if (!(one.share > largest - kNegligible)) continue;
    // These masses are rough, so the small get more than their due.
    one.share = std::max(std::exp(0.5 * (one.share - largest)), 0.03);
    kept.push_back(std::move(one));
  }
  return kept;
}

}  // namespace lps::sample
