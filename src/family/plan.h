// How a member starts, and the steps that it takes after that, in order.
#pragma once

#include "family/member.h"

namespace lps {

enum class StepKind : std::uint8_t {
  series,
  power,
  generator,
  inverse_generator,
  mixture,
  nonmixture
};

struct PlannedStep {
  StepKind kind;
  Strength strength;
  bool on_cdf;              // else on the survival function; a negative strength swaps the two
  bool inverted = false;    // take the strength's reciprocal
  std::uint8_t series = 0;  // whose step it is, for that kind
};

// At delta = 0 Lindley's baseline is the exponential law. A generator that acts on its exp(-t) at
// once makes it a gamma law, which is taken in one go, since exp(-t) underflows for a large kappa.
enum class Start : std::uint8_t { baseline, exponential, gamma };

struct Plan {
  std::array<PlannedStep, 6> steps{};
  std::size_t size = 0;
  Start start = Start::baseline;
  std::uint8_t baseline = 0;
  std::uint8_t clock = 0;
  bool reversed = false;
  bool mixed = false;   // whether the start reads the exponential share
  bool needs_t = true;  // and not only log t

  void add(const PlannedStep& step) { steps[size++] = step; }
};

// Which parameters may differ from the value that turns them off, which for delta is 0.
struct Active {
  bool eta, m, gamma, kappa, delta;
};

// It counts delta as on, so that every stage is a step of its own.
Active active_in(const Member& member);

Plan make_plan(const Choices& choices, const Active& active);

// Adds stages 5 and 6. An effect on beta or on time is no step.
Plan with_regression(Plan plan, const Regression& regression);

// The plan that undoes the steps of `forward`, which has no cure.
Plan inverse_plan(const Plan& forward);

}  // namespace lps
