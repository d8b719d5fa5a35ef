#include "estimate/curvature.h"

#include <Eigen/Eigenvalues>
#include <cmath>

#include "math/target.h"

namespace lps {
namespace {

constexpr double kLeastCurvature = 1e-14;

LPS_NOINLINE void clear(double* numbers, Axis count) { std::fill_n(numbers, count, 0.0); }

Axis count_of(const Axes& axes) { return static_cast<Axis>(axes.size()); }

void copy_block(const Matrix& hessian, const Axes& axes, double* block) {
  for (const Axis column : axes) {
    for (const Axis row : axes) *block++ = -hessian(row, column);
  }
}

}  // namespace

// Four sums side by side, so that no addition waits for the last.
double dot(const double* a, const double* b, Axis size) {
  double sums[4] = {};
  Axis i = 0;
  for (; i + 4 <= size; i += 4) {
    for (Axis k = 0; k < 4; ++k) sums[k] += a[i + k] * b[i + k];
  }
  for (; i < size; ++i) sums[0] += a[i] * b[i];
  return (sums[0] + sums[1]) + (sums[2] + sums[3]);
}

Vector zeros(Axis size) {
  Vector x(size);
  clear(x.data(), size);
  return x;
}

Matrix zeros(Axis rows, Axis columns) {
  Matrix x(rows, columns);
  clear(x.data(), x.size());
  return x;
}

Cholesky::Cholesky(const Matrix& hessian, const Axes& axes)
    : axes_(axes),
      room_(axes.size() * axes.size()),
      upper_(room_.begin(), count_of(axes), count_of(axes)) {
  copy_block(hessian, axes, upper_.data());
  for (Axis j = 0; j < upper_.cols() && holds_; ++j) {
    double* column = &upper_(0, j);
    for (Axis i = 0; i < j; ++i) {
      column[i] = (column[i] - dot(&upper_(0, i), column, i)) / upper_(i, i);
    }
    const double rest = column[j] - dot(column, column, j);
    holds_ = rest > kLeastCurvature * std::max(1.0, column[j]);
    column[j] = std::sqrt(rest);
  }
}

Vector Cholesky::solve(const Eigen::Ref<const Vector>& right) const {
  const Axis size = upper_.cols();
  Vector x = zeros(right.size());
  for (Axis j = 0; j < size; ++j) {
    double known = 0.0;
    for (Axis i = 0; i < j; ++i) known += upper_(i, j) * x[axes_[i]];
    x[axes_[j]] = (right[axes_[j]] - known) / upper_(j, j);
  }
  for (Axis j = size; j-- > 0;) {
    const double own = x[axes_[j]] /= upper_(j, j);
    for (Axis i = 0; i < j; ++i) x[axes_[i]] -= own * upper_(i, j);
  }
  return x;
}

Curvature curvature_among(const Matrix& hessian, const Axes& axes) {
  const Axis size = count_of(axes);
  Matrix block(size, size);
  copy_block(hessian, axes, block.data());
  Curvature curvature{block.diagonal(), zeros(hessian.rows(), size)};
  if (size == 1) curvature.directions(axes[0], 0) = 1.0;
  if (size <= 1) return curvature;
  const Eigen::SelfAdjointEigenSolver<Matrix> solver(block);
  curvature.values = solver.eigenvalues();
  for (Axis i = 0; i < size; ++i) curvature.directions.row(axes[i]) = solver.eigenvectors().row(i);
  return curvature;
}

Matrix covariance_along(const Matrix& directions, const Vector& variances) {
  const Matrix scaled = directions * variances.asDiagonal();
  return scaled.lazyProduct(directions.transpose());
}

Matrix covariance_among(const Matrix& hessian, const Axes& axes) {
  const Axis size = hessian.rows();
  if (const Cholesky concave(hessian, axes); concave.holds()) {
    Matrix covariance = zeros(size, size);
    for (const Axis axis : axes) covariance.col(axis) = concave.solve(Vector::Unit(size, axis));
    return covariance;
  }
  const Curvature curvature = curvature_among(hessian, axes);
  return covariance_along(curvature.directions,
                          curvature.values.cwiseMax(kLeastCurvature).cwiseInverse());
}

Vector drift_among(const Matrix& hessian, const Axes& axes, Axis other) {
  const Cholesky concave(hessian, axes);
  if (concave.holds()) return concave.solve(hessian.col(other));
  return covariance_among(hessian, axes).lazyProduct(hessian.col(other));
}

}  // namespace lps
