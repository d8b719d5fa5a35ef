// How a member starts, and the steps that it takes after that, in order.
#pragma once

#include "family/parameters.h"

namespace lps {

// Vector code is trusted while every tail and density stays above kSmallest, and no parameter
// exceeds kLargestParameter: then no factor can lift an underflowed number back into view.
constexpr double kSmallest = 1e-270;
constexpr double kLargestParameter = 1e15;

enum class StepKind : std::uint8_t {
  series,
  power,
  generator,
  inverse_generator,
  mixture,
  nonmixture
};

// The slot of the number that a step takes.
constexpr std::size_t slot_of(Strength strength) {
  constexpr std::size_t slots[] = {kLambda, kLambda, kLambda, kLevel, kM,
                                   kGamma,  kKappa,  kLevel,  kCure};
  return slots[static_cast<std::size_t>(strength)];
}

struct PlannedStep {
  StepKind kind;
  Strength strength;
  bool on_cdf;              // else on the survival function; a negative strength swaps the two
  bool inverted = false;    // take the strength's reciprocal
  std::uint8_t series = 0;  // whose step it is, for that kind
  CureLink link = CureLink::logit;
};

// At delta = 0 Lindley's baseline is the exponential law. A generator that acts on its exp(-t) at
// once makes it a gamma law, which is taken in one go, since exp(-t) underflows for a large kappa.
// With nu, Lindley's is a polynomial baseline like any other.
enum class Start : std::uint8_t { baseline, exponential, gamma, polynomial };

// One for each slot whose stage follows the baseline.
constexpr std::size_t kMostSteps = [] {
  std::size_t count = kSlots - kParameterCount;
  for (const ParameterRow& row : kParameters) count += row.stage > Stage::baseline ? 1 : 0;
  return count;
}();

struct Plan {
  std::array<PlannedStep, kMostSteps> steps{};
  std::size_t size = 0;
  Start start = Start::baseline;
  std::uint8_t baseline = 0;
  std::uint8_t clock = 0;
  bool reversed = false;
  bool mixed = false;                           // whether the start reads delta
  bool weighted = false;                        // whether it reads nu
  bool needs_t = true;                          // and not only log t
  const PolynomialTable* polynomial = nullptr;  // for that start; it lives with the choices

  void add(const PlannedStep& step) { steps.at(size++) = step; }
};

// Which parameters may differ from the value that turns them off.
using Active = std::array<bool, kParameterCount>;

// Where on(j, off) says whether parameter j may differ from `off`, in working form.
template <class On>
Active active_where(const On& on) {
  Active active{};
  for (std::size_t j = 0; j < kParameterCount; ++j) {
    const bool vanishes = kParameters[j].link == Link::log && kParameters[j].off == 0.0;
    active[j] = on(j, vanishes ? -std::numeric_limits<double>::infinity() : 0.0);
  }
  return active;
}

// It counts delta as on, so that every stage is a step of its own.
Active active_in(const Member& member);

Plan make_plan(const Choices& choices, const Active& active);

// Adds stages 5 and 6. An effect on beta or on time is no step.
Plan with_regression(Plan plan, const Regression& regression);

// The plan that undoes the steps of `forward`, which has no cure.
Plan inverse_plan(const Plan& forward);

}  // namespace lps
