#include "sample/mixture.h"

#include <Eigen/Cholesky>
#include <limits>
#include <tuple>
#include <utility>

#include "estimate/curvature.h"

namespace lps::sample {
namespace {

constexpr std::size_t kMostComponents = 14;
constexpr int kFittingSteps = 4;
constexpr double kLeastShare = 0.003;
constexpr double kGuardShare = 0.03;

double short_dot(const double* a, const double* b, Axis size) {
  if (size > 8) return dot(a, b, size);
  double sum = 0.0;
  for (Axis i = 0; i < size; ++i) sum += a[i] * b[i];
  return sum;
}

double whole_power(double x, int exponent) {
  double power = 1.0;
  for (; exponent > 0; exponent /= 2, x *= x) power *= exponent % 2 == 1 ? x : 1.0;
  return power;
}

// Adds a wide component over each side, for the tails that the sample has not shown.
std::vector<Component> guarded(std::vector<Component> all) {
  const std::size_t count = all.size();
  const Axis size = all.front().scatter.rows();
  const Vector origin = all.front().centre.at;
  for (const int side : {0, 1}) {
    Moments centres(size);
    Matrix within = Matrix::Zero(size, size);
    for (std::size_t k = 0; k < count; ++k) {
      if (all[k].centre.side != side) continue;
      centres.add(all[k].share, all[k].centre.at - origin);
      within += all[k].share * all[k].scatter;
    }
    if (centres.total == 0.0) continue;
    const double widening = (1.0 + 8.0 / static_cast<double>(size)) / centres.total;
    all.emplace_back(Position{side, origin + centres.first / centres.total},
                     widening * (within + centres.squares()), kGuardShare * centres.total);
    all.back().is_guard = true;
  }
  return all;
}

}  // namespace

Component::Component(Position middle, const Matrix& spread, double weight)
    : centre(std::move(middle)), scatter(spread), share(weight) {
  // Rounding may have cost the scatter its rank, which a heavier diagonal restores.
  Eigen::LLT<Matrix> cholesky(scatter);
  for (int power = -14; power <= 0 && cholesky.info() != Eigen::Success; power += 2) {
    scatter.diagonal() *= 1.0 + std::pow(10.0, power);
    cholesky.compute(scatter);
  }
  root = cholesky.matrixU();
  log_volume = root.diagonal().array().log().sum();
  inverse_root = Matrix::Identity(root.rows(), root.cols());
  for (Axis j = 0; j < root.cols(); ++j) {
    for (Axis i = 0; i < j; ++i) inverse_root.col(j) -= root(i, j) * inverse_root.col(i);
    inverse_root.col(j) /= root(j, j);
  }
}

double Component::distance(const Eigen::Ref<const Vector>& at, Vector& z) const {
  double sum = 0.0;
  z = at - centre.at;
  for (Axis j = at.size(); j-- > 0;) {
    z[j] = short_dot(&inverse_root(0, j), z.data(), j + 1);
    sum += z[j] * z[j];
  }
  return sum;
}

void Component::displace(const Vector& z, Vector& at) const {
  for (Axis j = 0; j < at.size(); ++j) at[j] += short_dot(&root(0, j), z.data(), j + 1);
}

void Component::standard_gradient(const Eigen::Ref<const Vector>& gradient, Vector& by_z) const {
  by_z.setZero();
  for (Axis j = 0; j < by_z.size(); ++j) {
    const double slope = gradient[j];
    for (Axis i = 0; i <= j; ++i) by_z[i] += root(i, j) * slope;
  }
}

Mixture::Mixture(std::vector<Component> components)
    : components_(std::move(components)),
      freedom_(10 + static_cast<int>(components_.front().scatter.rows())),
      shares_(components_.size()),
      heights_(components_.size()),
      parts_(components_.size()),
      distances_(components_.size()),
      scratch_(components_.front().scatter.rows()) {
  double least_volume = kInfinity;
  for (const Component& one : components_) least_volume = std::min(least_volume, one.log_volume);
  for (Axis k = 0; k < shares_.size(); ++k) {
    shares_[k] = components_[k].share;
    heights_[k] = shares_[k] * std::exp(least_volume - components_[k].log_volume);
  }
  const double half = 0.5 * static_cast<double>(scratch_.size());
  log_unit_ = std::lgamma(0.5 * freedom_ + half) - std::lgamma(0.5 * freedom_) -
              half * std::log(freedom_ * std::acos(-1.0)) - least_volume - std::log(shares_.sum());
  shares_ /= shares_.sum();
}

Component Mixture::heaviest_on(int side) const {
  const auto rank = [side](const Component& one) {
    return std::make_tuple(one.centre.side == side, one.is_mode, one.share);
  };
  Component heaviest =
      *std::max_element(components_.begin(), components_.end(),
                        [&](const Component& a, const Component& b) { return rank(a) < rank(b); });
  heaviest.centre.side = side;
  return heaviest;
}

double Mixture::weigh(const Position& position) {
  const int exponent = (freedom_ + static_cast<int>(scratch_.size())) / 2;
  double sum = std::numeric_limits<double>::min();
  for (Axis k = 0; k < parts_.size(); ++k) {
    const Component& one = components_[k];
    distances_[k] =
        one.centre.side == position.side ? one.distance(position.at, scratch_) : kInfinity;
    sum += parts_[k] = heights_[k] * whole_power(freedom_ / (freedom_ + distances_[k]), exponent);
  }
  return sum;
}

double Mixture::log_density(const Position& position) {
  return log_unit_ + std::log(weigh(position));
}

// Adds normal noise to the position: `size` times the component's.
void Mixture::scatter_from(const Component& component, double size, Random& random, Position& to) {
  to.side = component.centre.side;
  for (Axis j = 0; j < scratch_.size(); ++j) scratch_[j] = size * random.normal();
  component.displace(scratch_, to.at);
}

void Mixture::draw(Random& random, Position& to) {
  const Component& one = components_[pick(shares_, random.uniform())];
  to.at = one.centre.at;
  scatter_from(one, std::sqrt(freedom_ / random.chi_squared(freedom_)), random, to);
}

void Mixture::draw_near(const Position& from, double step, Random& random, Position& to) {
  const double density = weigh(from);
  const Axis k = pick(parts_, density * random.uniform());
  const Component& one = components_[k];
  const double variance =
      (freedom_ + distances_[k]) / random.chi_squared(freedom_ + static_cast<double>(to.at.size()));
  to.at = one.centre.at + std::sqrt(1.0 - step * step) * (from.at - one.centre.at);
  scatter_from(one, step * std::sqrt(variance), random, to);
}

// Each component is held towards what it was `before`, as if that had been seen in a few points.
std::vector<Component> Mixture::improved(const Sample& sample, const Vector& masses,
                                         const std::vector<Component>& before) {
  const Axis size = scratch_.size();
  const auto dimensions = static_cast<double>(size);
  std::vector<Moments> sums(components_.size(), Moments(size));
  Vector held = Vector::Zero(parts_.size());
  Position position = sample[0];
  Vector offset(size);
  for (Axis i = 0; i < sample.size(); ++i) {
    if (masses[i] < 1e-4) continue;
    position.side = sample.sides[i];
    position.at = sample.at.col(i);
    const double unit = masses[i] / weigh(position);
    for (Axis k = 0; k < parts_.size(); ++k) {
      const double mass = unit * parts_[k];
      if (mass < 1e-4) continue;
      held[k] += mass;
      offset = position.at - before[k].centre.at;
      sums[k].add(mass * (freedom_ + dimensions) / (freedom_ + distances_[k]), offset);
    }
  }
  const double memory = 1.0 + dimensions * (1.0 + 0.25 * dimensions);
  std::vector<Component> after;
  for (Axis k = 0; k < parts_.size(); ++k) {
    const Component& old = before[k];
    sums[k].total += 1.0 + dimensions;
    after.emplace_back(Position{old.centre.side, old.centre.at + sums[k].first / sums[k].total},
                       (sums[k].squares() + memory * old.scatter) / (held[k] + memory),
                       std::max(held[k] / masses.sum(), 0.99 * kLeastShare));
    after.back().is_mode = old.is_mode;
  }
  return after;
}

Mixture Mixture::with(std::vector<Component> more) const {
  more.insert(more.end(), components_.begin(), components_.end());
  return Mixture(std::move(more));
}

Mixture Mixture::about(std::vector<Component> others) const {
  for (const Component& one : components_) {
    if (one.is_mode) others.emplace_back(one).share = kGuardShare;
  }
  return Mixture(std::move(others));
}

Mixture Mixture::refitted(const Sample& sample, const Vector& masses) const {
  std::vector<Component> before;
  for (const Component& one : components_) {
    if (!one.is_guard && (one.is_mode || one.share >= kLeastShare)) before.push_back(one);
  }
  const auto dimensions = static_cast<double>(scratch_.size());
  const double bearable = masses.sum() / (20.0 + dimensions * (10.0 + dimensions));
  if (before.size() < kMostComponents && static_cast<double>(before.size()) + 1.0 <= bearable) {
    Axis worst = 0;
    sample.log_ratios.maxCoeff(&worst);
    Position gap = sample[worst];
    Mixture present(before);
    present.weigh(gap);
    Axis k = 0;
    present.parts_.maxCoeff(&k);
    // In many dimensions every point is far from all the others.
    const Vector& nearest = before[k].centre.at;
    const Vector shift = std::min(1.0, 2.0 / std::sqrt(dimensions)) * (gap.at - nearest);
    gap.at = nearest + shift;
    const Matrix scatter = before[k].scatter;
    before.emplace_back(gap, scatter, 0.1);
  }
  std::vector<Component> after = before;
  for (int step = 0; step < kFittingSteps; ++step)
    after = Mixture(after).improved(sample, masses, before);
  return Mixture(guarded(std::move(after)));
}

}  // namespace lps::sample
