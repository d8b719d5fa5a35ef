// What is to be estimated. Its axes are the law's parameters, then the cure, then the effects.
// Working parameters are what a fit stores: in the family, eta for lambda and the logarithms of the
// others; the cure under its link; and the effects as they are.
#pragma once

#include <Eigen/Core>
#include <algorithm>
#include <cmath>
#include <memory>
#include <vector>

#include "family/frailty_kind.h"
#include "family/plan.h"

namespace lps {

using Vector = Eigen::VectorXd;
using Matrix = Eigen::MatrixXd;
using Axis = Eigen::Index;
using Axes = std::vector<Axis>;  // ascending

constexpr Axis kFirstEffect = kCure + 1;  // in the family

struct CustomLaw;

inline bool contains(const Axes& axes, Axis axis) {
  return std::find(axes.begin(), axes.end(), axis) != axes.end();
}

inline Axes without(Axes axes, Axis axis) {
  axes.erase(std::remove(axes.begin(), axes.end(), axis), axes.end());
  return axes;
}

// What the rows share where covariates act on a power alpha. With beta, their curves cross at time
// 1. With a scale s, t = (x / s)^alpha; with Prentice's mu, t = kappa (x / exp(mu))^alpha.
enum class Shared : std::uint8_t { beta, scale, mu };

struct Model {
  Choices choices;
  Regression regression;
  Axes free;
  Vector held;  // working parameters; those of free axes are ignored
  bool signed_lambda = false;
  int side = 0;                  // of a model that has two systems or two clocks
  bool nears_lognormal = false;  // a generalized gamma law, whose kappa may run very high
  std::shared_ptr<const CustomLaw> custom{};  // a user's law, in the place of the family's
  Axis parameters = kParameterCount;
  Shared shared = Shared::beta;
  Frailty frailty = Frailty::none;  // its variance is the last axis
  bool cumulative = false;          // whether units age through their rows under a time effect

  // Whether t has the exponential law, whatever the free parameters are.
  [[nodiscard]] bool is_exponential() const {
    const Plan plan = make_plan(choices, active_where([this](std::size_t j, double off) {
                                  const auto axis = static_cast<Axis>(j);
                                  return contains(free, axis) || held[axis] != off;
                                }));
    return plan.start == Start::exponential && plan.size == 0;
  }

  // The log t at which the rows' curves cross, unless they share beta.
  template <class T>
  [[nodiscard]] T crossing(const T& log_kappa) const {
    return shared == Shared::mu ? log_kappa : T{};
  }

  [[nodiscard]] Axis cure_axis() const { return parameters; }
  // It is also the number of the slot that the main effects add to, as kLevel is in the family.
  [[nodiscard]] Axis first_effect() const { return parameters + 1; }
};

// The terms hold each covariate less its centre, over its scale.
struct Covariates {
  Vector centre, scale;
  std::vector<std::uint8_t> targets;  // the slot that each adds to
};

// The working value of each slot of a family's model, in a row with those covariates.
inline std::array<double, kSlots> row_slots(const Model& model, const Covariates& covariates,
                                            const Vector& working, const Vector& row) {
  std::array<double, kSlots> slots{};
  std::copy_n(working.data(), kFirstEffect, slots.begin());
  for (Axis e = 0; e < row.size(); ++e)
    slots[covariates.targets[static_cast<std::size_t>(e)]] += row[e] * working[kFirstEffect + e];
  if (model.shared == Shared::beta) return slots;
  const double turn = std::expm1(slots[kAlpha] - working[kAlpha]) *
                      (working[kBeta] - model.crossing(working[kKappa]));
  slots[kBeta] += turn;
  slots[kDelta] += turn * model.choices.delta_power();
  return slots;
}

}  // namespace lps
