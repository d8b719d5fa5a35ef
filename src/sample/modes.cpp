#include "sample/modes.h"

#include <map>
#include <numeric>
#include <utility>

#include "estimate/curvature.h"
#include "estimate/differences.h"

namespace lps::sample {
namespace {

constexpr std::size_t kMostSeeds = 200;
constexpr std::size_t kMostRidges = 8;
constexpr double kNegligible = 14.0;  // in log mass, below the largest

struct Seed {
  Position position;
  double height;
};

// One side of the posterior. Its Hessian comes from differences of the gradient, or else of values.
class PosteriorSide : public Surface {
 public:
  PosteriorSide(Target& target, int side, const Poll& poll)
      : target_(target),
        side_(side),
        poll_(poll),
        lower_(Vector::Constant(target.size(), -kInfinity)),
        upper_(-lower_) {}

  Point operator()(Vector at, const Axes& moving) const override {
    const Axis size = at.size();
    Point point{std::move(at), 0.0, Vector::Zero(size), Matrix::Zero(size, size)};
    if (target_.uses_gradient()) {
      difference_gradients(point);
    } else {
      difference_values(point, moving);
    }
    // Beside impossible values a climb stops, and the fitting finds the spread.
    if (!std::isfinite(point.value + point.hessian.sum())) {
      point.gradient.setZero();
      point.hessian = -100.0 * Matrix::Identity(size, size);
    }
    return point;
  }

  [[nodiscard]] const Vector& lower() const override { return lower_; }
  [[nodiscard]] const Vector& upper() const override { return upper_; }
  [[nodiscard]] double noise() const override { return 1e-8; }

 private:
  void difference_gradients(Point& point) const {
    constexpr double step = 1e-5;
    Position moved{side_, point.at};
    point.value = target_.log_density(moved, point.gradient);
    Vector ahead = point.gradient;
    for (Axis i = 0; i < ahead.size() && point.value > -kInfinity; ++i) {
      poll_();
      moved.at[i] += step;
      if (target_.log_density(moved, ahead) == -kInfinity) ahead.setConstant(kInfinity);
      point.hessian.col(i) = (ahead - point.gradient) / step;
      moved.at[i] = point.at[i];
    }
    point.hessian = (0.5 * (point.hessian + point.hessian.transpose())).eval();
  }

  void difference_values(Point& point, const Axes& moving) const {
    point.value = target_.log_density({side_, point.at});
    if (moving.empty() || point.value == -kInfinity) return;
    const auto count = static_cast<Axis>(moving.size());
    const Rise rise = [&](const Vector& step) -> Vector {
      poll_();
      Position moved{side_, point.at};
      for (Axis i = 0; i < count; ++i) moved.at[moving[i]] += step[i];
      return Vector::Constant(1, target_.log_density(moved) - point.value);
    };
    if (last_hessian_.size() == 0) last_hessian_ = Matrix::Zero(count, count);
    const RowDerivatives found =
        differences(rise, 1.0 + std::abs(point.value), Accuracy::coarse, last_hessian_);
    if (found.first.size() == 0) return void(point.hessian.setConstant(kInfinity));
    for (Axis i = 0; i < count; ++i) {
      point.gradient[moving[i]] = found.first(0, i);
      for (Axis j = 0; j < count; ++j) point.hessian(moving[i], moving[j]) = last_hessian_(i, j);
    }
  }

  Target& target_;
  int side_;
  const Poll& poll_;
  Vector lower_, upper_;
  mutable Matrix last_hessian_;  // it sizes the next differences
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
      if (!target.unknowns()[i].is_effect) cell.push_back(std::lround(1.5 * seed.position.at[i]));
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
    const PosteriorSide surface(target, side, poll);
    const Point start = surface(seed.position.at, smooth);
    tried.push_back(fitted_to(start, side, 0.7));
    const Point mode = climb(surface, start, smooth, smooth, {1e-3, 60}).point;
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
    found.push_back(
        fitted_to(PosteriorSide(target, side, poll)(seed.position.at, smooth), side, 1.0));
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
