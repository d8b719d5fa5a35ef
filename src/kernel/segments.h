// Where a term's chain of passes is cut, so that each part has two inputs.
//
// The passes carry derivatives in two directions. With more, each segment is differentiated in its
// own inputs, usually the law so far and one parameter, and the chain rule joins the segments. The
// work is then about that of one run through the chain, however many parameters move.
#pragma once

#include <array>
#include <cstddef>

#include "family/plan.h"

namespace lps {

// An input is a slot, the shared scale, or a number that an earlier segment has left.
enum Input : std::size_t {  // NOLINT(performance-enum-size): an array index
  kScale = kSlots,
  kState,       // log t after the clock; later, the logarithm of the smaller tail
  kShare,       // the logarithm of the exponential share in Lindley's law
  kLogDensity,  // over the smaller tail
  kWidth,       // how far the state at an interval's upper end lies from that at its lower
  kNoInput
};

constexpr std::size_t kMostDirections = kScale + 1;

using Inputs = unsigned;

constexpr Inputs only(std::size_t input) { return 1U << input; }

// The passes are the clock, the start, and the plan's steps.
constexpr std::size_t kStartPass = 1;
constexpr std::size_t kFirstStepPass = 2;

struct Segment {
  std::size_t end;  // one past its last pass
  Inputs inputs;    // if there are over two, it runs once for each pair
};

struct Segments {
  Inputs moving = 0;
  int directions = 0;
  std::array<int, kMostDirections> place{};  // of each moving input among the directions
  std::array<Segment, kFirstStepPass + kMostSteps> list{};
  std::size_t size = 0;
  Inputs of_share = 0;  // unless no segment takes kShare
};

struct TermModel;
struct TermParameters;

Segments plan_segments(const TermModel& model, const TermParameters& parameters, Inputs moving);

}  // namespace lps
