// Hamiltonian Monte Carlo about a normal approximation to the posterior.
//
// The motion under that normal law is a rotation, which is taken exactly ("split" steps).
// Only what the posterior adds to it is integrated in steps, so a nearly normal posterior needs one
// or two gradients for an independent draw, whatever its dimension.
#pragma once

#include "sample/mixture.h"

namespace lps::sample {

// For one side of the posterior.
struct Dynamics {
  Component normal;
  double step = 0.4;
  double duration = 1.6;  // a quarter turn, over which a normal law forgets where it was

  // Of a trajectory, in values of the likelihood.
  [[nodiscard]] int cost() const;

  // With the normal law that best matches the sample's positions and gradients on this side.
  [[nodiscard]] Dynamics refitted(const Sample& sample, const Matrix& gradients) const;
};

struct PhasePoint {
  Position position;
  double log_density;
  Vector gradient;
};

// Moves the point to the end of a trajectory, and returns the probability of accepting that.
double follow_trajectory(Target& target, const Dynamics& dynamics, Random& random,
                         PhasePoint& point);

}  // namespace lps::sample
