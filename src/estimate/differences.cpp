#include "estimate/differences.h"

#include <cmath>
#include <numeric>
#include <optional>

#include "estimate/curvature.h"

namespace lps {
namespace {

struct Aim {
  double bend;     // the second difference of the sum
  double longest;  // step
  double slack;    // the factor by which a step may miss
};

Aim aim_for(Accuracy accuracy, double size) {
  if (accuracy == Accuracy::fine) return {4e-4 + 1e-7 * size, 0.01, 2.0};
  return accuracy == Accuracy::smoothed ? Aim{2.0, 1.0, 1.5} : Aim{1e-6 * size, 3e-3, 8.0};
}

// Steps along orthogonal directions.
struct Basis {
  Matrix directions;
  Vector lengths;

  [[nodiscard]] Vector step(int j) const { return directions.col(j) * lengths[j]; }
  [[nodiscard]] Matrix inverse() const {
    return lengths.cwiseInverse().asDiagonal() * directions.transpose();
  }
};

Basis principal_steps(const Matrix& hessian, const Aim& aim) {
  Axes all(static_cast<std::size_t>(hessian.rows()));
  std::iota(all.begin(), all.end(), 0);
  const Curvature curvature = curvature_among(hessian, all);
  return {curvature.directions,
          (aim.bend / curvature.values.array().abs()).sqrt().min(aim.longest)};
}

// The rises on either side along each step.
struct Cross {
  std::vector<Vector> up, down;
};

// Stretches each step until it meets the aim. Fails if a wall comes before the sum has bent.
std::optional<Cross> fit_steps(const Rise& rise, const Aim& aim, Basis& basis) {
  Cross cross;
  for (int j = 0; j < basis.lengths.size(); ++j) {
    Vector& up = cross.up.emplace_back();
    Vector& down = cross.down.emplace_back();
    double& length = basis.lengths[j];
    double longest = aim.longest;
    double bend = 0.0;
    for (int attempt = 0;; ++attempt) {
      up = rise(basis.step(j));
      down = rise(-basis.step(j));
      bend = std::abs(up.sum() + down.sum());
      const bool walled = !std::isfinite(bend);
      if (walled) longest = length / 16.0;
      const double wanted =
          walled ? longest : std::min(longest, length * std::max(std::sqrt(aim.bend / bend), 0.01));
      if (attempt == 9 || (wanted < length * aim.slack && wanted > length / aim.slack)) break;
      length = wanted;
    }
    if (!std::isfinite(bend) || (longest < aim.longest && bend < 1e-4 * aim.bend)) return {};
  }
  return cross;
}

// In units of the steps. A mixed difference from one corner saves a call, and loses an order.
RowDerivatives along_steps(const Rise& rise, const Basis& basis, const Cross& cross,
                           bool both_corners) {
  const auto count = static_cast<int>(basis.lengths.size());
  const Axis rows = cross.up[0].size();
  RowDerivatives found;
  found.first.resize(rows, count);
  found.second.resize(rows, pair_index(count, 0));
  for (int i = 0; i < count; ++i) {
    found.first.col(i) = 0.5 * (cross.up[i] - cross.down[i]);
    found.second.col(pair_index(i, i)) = cross.up[i] + cross.down[i];
    for (int j = 0; j < i; ++j) {
      const Vector corner = basis.step(i) + basis.step(j);
      Vector mixed = rise(corner) - cross.up[i] - cross.up[j];
      if (both_corners) mixed = 0.5 * (mixed + rise(-corner) - cross.down[i] - cross.down[j]);
      found.second.col(pair_index(i, j)) = mixed;
    }
  }
  return found;
}

// Richardson's extrapolation from half the steps. False if the two differ as only a corner can.
bool extrapolate(const Rise& rise, Basis basis, const Aim& aim, RowDerivatives& whole) {
  basis.lengths *= 0.5;
  Cross cross;
  for (int j = 0; j < basis.lengths.size(); ++j) {
    cross.up.push_back(rise(basis.step(j)));
    cross.down.push_back(rise(-basis.step(j)));
  }
  const RowDerivatives half = along_steps(rise, basis, cross, true);
  const Matrix correction = (16.0 * half.second - 4.0 * whole.second) / 3.0;
  whole.first = (8.0 * half.first - whole.first) / 3.0;
  whole.second += correction;
  for (Axis k = 0; k < correction.cols(); ++k) {
    if (!(std::abs(correction.col(k).sum()) < 0.3 * aim.bend)) return false;
  }
  return true;
}

RowDerivatives in_variables(const RowDerivatives& along, const Basis& basis) {
  const Matrix inverse = basis.inverse();
  const auto count = static_cast<int>(inverse.rows());
  RowDerivatives found{along.first.lazyProduct(inverse),
                       Matrix::Zero(along.second.rows(), along.second.cols())};
  for (int a = 0; a < count; ++a) {
    for (int b = 0; b <= a; ++b) {
      for (int i = 0; i < count; ++i) {
        for (int j = 0; j <= i; ++j) {
          const double share =
              inverse(i, a) * inverse(j, b) + (i == j ? 0.0 : inverse(j, a) * inverse(i, b));
          found.second.col(pair_index(a, b)) += share * along.second.col(pair_index(i, j));
        }
      }
    }
  }
  return found;
}

}  // namespace

RowDerivatives differences(const Rise& rise, double size, Accuracy accuracy, Matrix& hessian) {
  const Aim aim = aim_for(accuracy, size);
  Basis basis = principal_steps(hessian, aim);
  for (int attempt = 0;; ++attempt) {
    const std::optional<Cross> cross = fit_steps(rise, aim, basis);
    if (!cross) return {};
    RowDerivatives along = along_steps(rise, basis, *cross, accuracy >= Accuracy::fine);
    if (accuracy == Accuracy::fine && !extrapolate(rise, basis, aim, along)) return {};
    RowDerivatives found = in_variables(along, basis);
    if (!std::isfinite(found.first.sum() + found.second.sum())) return {};
    for (int i = 0; i < hessian.rows(); ++i) {
      for (int j = 0; j <= i; ++j)
        hessian(i, j) = hessian(j, i) = found.second.col(pair_index(i, j)).sum();
    }
    // Steps that lay across a ridge were far too short to measure it.
    const Basis better = principal_steps(hessian, aim);
    const Matrix steps = better.directions * better.lengths.asDiagonal();
    const Matrix ratios = basis.inverse().lazyProduct(steps);
    if (attempt == 2 || ratios.norm() < 30.0) return found;
    basis = better;
  }
}

}  // namespace lps
