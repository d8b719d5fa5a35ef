// A mixture of multivariate t laws, which stands in for the posterior.
#pragma once

#include <vector>

#include "sample/random.h"
#include "sample/target.h"

namespace lps::sample {

// The weight in which that much of their running sum falls.
inline Axis pick(const Vector& weights, double position) {
  Axis k = 0;
  while (k + 1 < weights.size() && (position -= weights[k]) > 0.0) ++k;
  return k;
}

// Sums of weights, of weighted offsets from some origin, and of their products.
struct Moments {
  explicit Moments(Axis size) : first(Vector::Zero(size)), second(Matrix::Zero(size, size)) {}

  void add(double weight, const Vector& offset) {
    total += weight;
    for (Axis j = 0; j < offset.size(); ++j) {
      first[j] += weight * offset[j];
      for (Axis i = 0; i <= j; ++i) second(i, j) += weight * offset[j] * offset[i];
    }
  }

  // The sum of squares about the mean.
  [[nodiscard]] Matrix squares() const {
    Matrix all = second;
    for (Axis j = 0; j < all.cols(); ++j) {
      for (Axis i = 0; i <= j; ++i) all(j, i) = all(i, j) -= first[i] * first[j] / total;
    }
    return all;
  }

  double total = 0.0;
  Vector first;
  Matrix second;
};

struct Component {
  Component(Position middle, const Matrix& spread, double weight);

  // The squared distance from the centre, in units of the scatter. It sets the standard coordinates
  // z, in which the scatter is the identity.
  double distance(const Eigen::Ref<const Vector>& at, Vector& z) const;
  // Adds a displacement that is given in those coordinates.
  void displace(const Vector& z, Vector& at) const;
  void standard_gradient(const Eigen::Ref<const Vector>& gradient, Vector& by_z) const;

  Position centre;
  Matrix scatter;
  Matrix root;          // upper triangular
  Matrix inverse_root;  // with it, no standard coordinate waits for the last
  double log_volume = 0.0;
  double share;
  bool is_mode = false;   // kept however little it holds
  bool is_guard = false;  // a wide one that covers a whole side, and is never fitted
};

// Positions, one in each column.
struct Sample {
  Sample(Axis dimensions, Axis count)
      : at(dimensions, count), sides(count), log_densities(count), log_ratios(count) {}

  [[nodiscard]] Axis size() const { return at.cols(); }
  [[nodiscard]] Position operator[](Axis i) const { return {sides[i], at.col(i)}; }

  Matrix at;
  Eigen::VectorXi sides;
  Vector log_densities;
  Vector log_ratios;  // of the posterior's density to the mixture's
};

// It has scratch space, so each thread needs a copy.
class Mixture {
 public:
  explicit Mixture(std::vector<Component> components);

  [[nodiscard]] const std::vector<Component>& components() const { return components_; }
  // If the side has no component, one of the other side's stands in.
  [[nodiscard]] Component heaviest_on(int side) const;

  double log_density(const Position& position);
  void draw(Random& random, Position& to);

  // A move that is reversible under the mixture: a Crank-Nicolson step within one normal law, drawn
  // from those that make up the mixture at `from`. A `step` of 1 forgets where it was in that law.
  void draw_near(const Position& from, double step, Random& random, Position& to);

  // Some steps of EM on a sample with those masses, which sum to its effective size. One component
  // is added where the mixture falls shortest, if the sample can bear it.
  [[nodiscard]] Mixture refitted(const Sample& sample, const Vector& masses) const;

  // With more components, whose shares add to its own.
  [[nodiscard]] Mixture with(std::vector<Component> more) const;
  // Mainly those others. Its own modes keep a small share, in case a trial has missed one.
  [[nodiscard]] Mixture about(std::vector<Component> others) const;

 private:
  // Sets `distances_`, and `parts_` to the components' shares of the density, whose sum it returns.
  double weigh(const Position& position);
  void scatter_from(const Component& component, double size, Random& random, Position& to);
  [[nodiscard]] std::vector<Component> improved(const Sample& sample, const Vector& masses,
                                                const std::vector<Component>& before);

  std::vector<Component> components_;
  int freedom_;  // with the dimension it makes an even number, so no density needs a logarithm
  double log_unit_;
  Vector shares_, heights_;
  Vector parts_, distances_, scratch_;
};

}  // namespace lps::sample
