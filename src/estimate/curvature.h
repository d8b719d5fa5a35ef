// Minus a Hessian among some axes, factorised. Vectors and matrices are those of the full space,
// and zero on the other axes.
#pragma once

#include "estimate/model.h"
#include "estimate/short_list.h"

namespace lps {

double dot(const double* a, const double* b, Axis size);

// For the inner loops. Compilers turn Eigen's Zero() into calloc(), which for small blocks is
// several times slower than malloc().
Vector zeros(Axis size);
Matrix zeros(Axis rows, Axis columns);

// Far cheaper than eigenvectors, and unharmed by axes of very different scales.
class Cholesky {
 public:
  // The axes must outlive it.
  Cholesky(const Matrix& hessian, const Axes& axes);
  Cholesky(const Matrix& hessian, Axes&& axes) = delete;

  // Whether every direction curves down. Only then may solve() be called.
  [[nodiscard]] bool holds() const { return holds_; }
  [[nodiscard]] Vector solve(const Eigen::Ref<const Vector>& right) const;

 private:
  const Axes& axes_;
  ShortList<double, 64> room_;
  Eigen::Map<Matrix> upper_;
  bool holds_ = true;
};

// Curvatures along orthogonal directions.
struct Curvature {
  Vector values;
  Matrix directions;
};

Curvature curvature_among(const Matrix& hessian, const Axes& axes);

// The sum over the directions, each with its variance.
Matrix covariance_along(const Matrix& directions, const Vector& variances);

// The inverse. A direction without downward curvature gets a huge variance.
Matrix covariance_among(const Matrix& hessian, const Axes& axes);

// How the top among the axes moves with another axis.
Vector drift_among(const Matrix& hessian, const Axes& axes, Axis other);

}  // namespace lps
