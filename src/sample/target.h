// The posterior density, in coordinates without bounds in which it is nearly normal.
//
// A parameter's coordinate is its working form plus an anchor: what the effects add to it at
// typical covariates, and whatever takes the unit of time out of it. So beta's is log t at a
// typical time, delta's is log(delta / beta), and a rate alpha's is log(alpha x). An effect's
// anchor takes out its prior correlation with the others. An anchor reads only the coordinates
// before it, so it adds nothing to the Jacobian. The default priors are normal in these.
#pragma once

#include "sample/likelihood.h"
#include "sample/unknown.h"

namespace lps::sample {

// The side is that of a model with two systems or two branches.
struct Position {
  int side = 0;
  Vector at;
};

struct Typical {
  double log_time;
  Vector covariates;
};

// It has scratch space, so each thread needs a copy. The problem must outlive it.
class Target {
 public:
  Target(const Problem& problem, std::vector<Unknown> unknowns, Typical typical);

  [[nodiscard]] const Problem& problem() const { return *problem_; }
  [[nodiscard]] const std::vector<Unknown>& unknowns() const { return unknowns_; }
  [[nodiscard]] Axis size() const { return static_cast<Axis>(unknowns_.size()); }
  [[nodiscard]] bool is_effect(Axis axis) const { return axis >= models_[0]->first_effect(); }
  [[nodiscard]] bool calls_r() const { return models_[0]->custom != nullptr; }
  [[nodiscard]] int sides() const { return static_cast<int>(models_.size()); }

  // Prior times likelihood; -Inf wherever either has no value.
  double log_density(const Position& position);

  // It also sets what the next three return.
  double log_prior(const Position& position);
  [[nodiscard]] const Vector& working() const { return working_; }
  [[nodiscard]] const Vector& coefficients() const { return coefficients_; }
  [[nodiscard]] const Vector& anchors() const { return anchors_; }

  // A position at those working parameters, or near them if the prior rules them out.
  Position position_of(int side, const Vector& working);

 private:
  [[nodiscard]] double moved(Axis slot) const;
  [[nodiscard]] double anchor(const Model& model, const Unknown& unknown) const;
  double place(const Model& model, Axis i, double coordinate);

  const Problem* problem_;
  std::vector<Unknown> unknowns_;
  Typical typical_;
  Axes order_;  // in which the unknowns are placed
  std::vector<const Model*> models_;
  std::vector<Likelihood> likelihoods_;
  Vector working_, coefficients_, anchors_;
};

}  // namespace lps::sample
