#include "sample/hamiltonian.h"

#include <numeric>

#include "estimate/curvature.h"

namespace lps::sample {
namespace {

constexpr int kGradientCost = 6;  // in values
constexpr double kMostSteps = 200.0;
constexpr double kDivergence = 50.0;  // a range of energy beyond which a trajectory is given up

// A power of a positive definite matrix.
Matrix matrix_power(const Matrix& matrix, double power) {
  Axes all(matrix.rows());
  std::iota(all.begin(), all.end(), 0);
  const Curvature eigen = curvature_among(-matrix, all);
  return covariance_along(eigen.directions, eigen.values.cwiseMax(1e-12).array().pow(power));
}

// B' A B.
Matrix sandwiched(const Matrix& inner, const Matrix& outer) {
  const Matrix half = inner.lazyProduct(outer);
  return outer.transpose().lazyProduct(half);
}

}  // namespace

int Dynamics::cost() const {
  return kGradientCost * static_cast<int>(std::min(std::ceil(duration / step), kMostSteps) + 1.0);
}

// The covariance S solves S G S = C, for the covariances C of the positions and G of the gradients
// (it is the nearest in Fisher divergence). For a normal posterior it is exact from few more draws
// than dimensions, where C alone would need hundreds of times as many.
Dynamics Dynamics::refitted(const Sample& sample, const Matrix& gradients) const {
  const Axis size = sample.at.rows();
  Moments positions(size);
  Moments slopes(size);
  Vector z(size);
  for (Axis i = 0; i < sample.size(); ++i) {
    if (sample.sides[i] != normal.centre.side) continue;
    normal.distance(sample.at.col(i), z);
    positions.add(1.0, z);
    normal.standard_gradient(gradients.col(i), z);
    slopes.add(1.0, z);
  }
  if (positions.total < 20.0) return *this;
  // The present law counts as a few more draws.
  const double memory = 2.0 + 0.1 * static_cast<double>(size);
  const auto covariance = [&](const Moments& sums) -> Matrix {
    return (sums.squares() + memory * Matrix::Identity(size, size)) / (sums.total + memory);
  };
  const Matrix root = matrix_power(covariance(positions), 0.5);
  const Matrix matched = sandwiched(matrix_power(sandwiched(covariance(slopes), root), -0.5), root);
  Position centre = normal.centre;
  normal.displace((positions.first + matched.lazyProduct(slopes.first)) / positions.total,
                  centre.at);
  Dynamics next{Component(centre, sandwiched(matched, normal.root), 1.0), step};
  // A coordinate with a long tail is wider than that law, and takes longer to cross.
  const Vector variances = sandwiched(covariance(positions), normal.root).diagonal();
  next.duration *= std::sqrt(variances.cwiseQuotient(next.normal.scatter.diagonal()).maxCoeff());
  return next.normal.root.allFinite() && std::isfinite(next.duration) ? next : *this;
}

double follow_trajectory(Target& target, const Dynamics& dynamics, Random& random,
                         PhasePoint& point) {
  // Random times avoid resonance, and the shorter steps reach into narrow corners.
  const double duration = dynamics.duration * (0.7 + 0.6 * random.uniform());
  const double wanted = dynamics.step * std::exp(0.5 - random.uniform());
  const int steps = static_cast<int>(std::min(std::ceil(duration / wanted), kMostSteps));
  const double step = std::min(wanted, duration / steps);
  const double cosine = std::cos(step);
  const double sine = std::sin(step);

  const Component& normal = dynamics.normal;
  const Axis size = target.size();
  Vector z(size);
  Vector momentum(size);
  Vector force(size);
  normal.distance(point.position.at, z);
  for (Axis j = 0; j < size; ++j) momentum[j] = random.normal();
  const auto energy = [&] { return 0.5 * momentum.squaredNorm() - point.log_density; };
  const double start = energy();
  double least = start;
  double most = start;
  normal.standard_gradient(point.gradient, force);
  for (int i = 0; i < steps; ++i) {
    momentum += 0.5 * step * (force + z);
    force = cosine * z + sine * momentum;
    momentum = cosine * momentum - sine * z;
    z.swap(force);
    point.position.at = normal.centre.at;
    normal.displace(z, point.position.at);
    point.log_density = target.log_density(point.position, point.gradient);
    if (point.log_density == -kInfinity) return 0.0;
    normal.standard_gradient(point.gradient, force);
    momentum += 0.5 * step * (force + z);
    // The reverse trajectory has the same range, so giving up keeps the balance.
    least = std::min(least, energy());
    most = std::max(most, energy());
    if (!(most - least < kDivergence)) return 0.0;
  }
  return std::exp(std::min(start - energy(), 0.0));
}

}  // namespace lps::sample
