// What is to be estimated. Its parameters are ordered as `Parameter`, then the cure, then the
// effects. Working parameters are what a fit stores: eta for lambda, the logit of the cure, the
// logarithms of the others, and the effects as they are.
#pragma once

#include <Eigen/Core>
#include <algorithm>
#include <vector>

#include "family/parameters.h"

namespace lps {

using Vector = Eigen::VectorXd;
using Matrix = Eigen::MatrixXd;
using Axis = Eigen::Index;
using Axes = std::vector<Axis>;  // ascending

constexpr Axis kFirstEffect = kCure + 1;

inline bool contains(const Axes& axes, Axis axis) {
  return std::find(axes.begin(), axes.end(), axis) != axes.end();
}

inline Axes without(Axes axes, Axis axis) {
  axes.erase(std::remove(axes.begin(), axes.end(), axis), axes.end());
  return axes;
}

struct Model {
  Choices choices;
  Regression regression;
  Axes free;
  Vector held;  // working parameters; those of free axes are ignored
  bool signed_lambda = false;
  int side = 0;                  // of a model that has two systems or two clocks
  bool nears_lognormal = false;  // a generalized gamma law, whose kappa may run very high
};

// The terms hold each covariate less its centre, over its scale.
struct Covariates {
  Vector centre, scale;
  std::vector<std::uint8_t> targets;  // the slot that each adds to
};

}  // namespace lps
