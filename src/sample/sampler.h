// Draws from a posterior, with nothing to tune.
//
// A mixture of t laws starts on the modes and ridges. The chains jump to independent draws from it,
// which crosses between modes at once. In few dimensions importance sampling fits it so closely
// that jumps are enough. Otherwise the chains also take local steps: those of a random walk, and
// Hamiltonian trajectories if there is a gradient. Trial runs fit the mixture and size those steps.
// Nothing adapts in the run that is returned.
#pragma once

#include <memory>

#include "sample/chains.h"
#include "sample/estimates.h"

namespace lps::sample {

// Called on the calling thread, with the share of a run that is done.
using Progress = std::function<void(double)>;

struct Request {
  Axis chains, length;
  std::uint64_t seed;
  Progress progress;
};

struct Run {
  Sample draws;     // one chain after another
  Vector proposed;  // the log ratios at as many draws from the mixture
  Schedule schedule;
  double efficiency;
};

// Null if no point is found at which the posterior has a density.
std::unique_ptr<Run> draw_posterior(Target& target, const std::vector<Guess>& peaks,
                                    const Request& request, const Poll& poll);

}  // namespace lps::sample
