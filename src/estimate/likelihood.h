// The log likelihood as a function of the working parameters, with its gradient if that is wanted.
//
// Any model can be reached through its chart, which holds a point to the search's region. Where the
// chart is the family's plain sum of rows, the kernels are called directly: that has no region and
// forms no Hessian, so its cost is linear in the number of effects.
#pragma once

#include <array>
#include <vector>

#include "estimate/search.h"
#include "math/target.h"

namespace lps {

// It has scratch space, so each thread needs a copy. The problem must outlive it.
class Likelihood {
 public:
  // The `unknown` axes are those that will differ from the model's held values.
  Likelihood(const Problem& problem, const Model& model, Axes unknown);

  [[nodiscard]] bool has_gradient() const { return coordinates_.is_exact(); }
  // A chart may call R, or start threads of its own.
  [[nodiscard]] bool needs_main_thread() const { return !is_direct_; }

  double operator()(const Vector& working);
  // Sets the gradient along the model's free axes, unless the result is not finite.
  double operator()(const Vector& working, Vector& gradient);

  // The weighted terms that it adds up, but for the constant.
  Vector terms(const Vector& working);

 private:
  Vector in_chart(const Vector& working);
  double chart_sum(const Vector& working);
  double chart_gradient(const Vector& working, Vector& gradient);

  bool set_parameters(const Vector& working);
  double direct_sum(const Vector& working, double* row_terms);
  double direct_gradient(const Vector& working, Vector& gradient);

  const Problem* problem_;
  Coordinates coordinates_;
  Axes unknown_;
  bool is_direct_;
  double highest_ = -kInfinity;  // of the chart's sums so far

  TermModel model_;
  TermParameters parameters_;
  Segments segments_;
  Vector effects_;                   // per scale of their covariates
  std::vector<std::size_t> moving_;  // the effects on slots that move
  std::vector<double> sums_;         // the slopes in the directions, and then in those effects
};

}  // namespace lps
