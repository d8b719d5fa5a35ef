// The posterior density, in coordinates without bounds in which it is nearly normal.
//
// A coefficient's coordinate is its working form plus an anchor, which R/bayes-anchors.R defines.
// An anchor reads only the coefficients before it, so it adds nothing to the Jacobian.
#pragma once

#include "estimate/likelihood.h"
#include "sample/unknown.h"

namespace lps::sample {

// The side is that of a model with two systems or two branches.
struct Position {
  int side = 0;
  Vector at;
};

// It has scratch space, so each thread needs a copy. The problem must outlive it.
class Target {
 public:
  Target(const Problem& problem, std::vector<Unknown> unknowns);

  [[nodiscard]] const Problem& problem() const { return *problem_; }
  [[nodiscard]] const std::vector<Unknown>& unknowns() const { return unknowns_; }
  [[nodiscard]] Axis size() const { return static_cast<Axis>(unknowns_.size()); }
  [[nodiscard]] int sides() const { return static_cast<int>(models_.size()); }
  [[nodiscard]] bool needs_main_thread() const { return likelihoods_[0].needs_main_thread(); }
  // Whether there is a gradient, and enough coefficients for it to be worth its cost.
  [[nodiscard]] bool uses_gradient() const;

  // Prior times likelihood; -Inf wherever either has no value.
  double log_density(const Position& position);
  double log_density(const Position& position, Vector& gradient);

  // It also sets what the next three return.
  double log_prior(const Position& position);
  [[nodiscard]] const Vector& working() const { return working_; }
  [[nodiscard]] const Vector& coefficients() const { return coefficients_; }
  [[nodiscard]] const Vector& anchors() const { return anchors_; }

  // A position at those working parameters, or near them if the prior rules them out.
  Position position_of(int side, const Vector& working);

 private:
  [[nodiscard]] double anchor(int side, const Unknown& unknown) const;
  void add_anchor_slopes(int side, const Unknown& unknown, double weight);
  double place(int side, Axis i, double coordinate);

  const Problem* problem_;
  std::vector<Unknown> unknowns_;
  std::vector<const Model*> models_;
  std::vector<Likelihood> likelihoods_;
  Vector working_, coefficients_, anchors_;
  Vector by_working_;  // a gradient
};

}  // namespace lps::sample
