// Draws from a posterior, with nothing to tune.
//
// A mixture of t laws starts on the modes and ridges, and is fitted to the posterior by importance
// sampling. The chains then jump to independent draws from it, which crosses between modes at once.
// Where it fits badly, as in many dimensions, they also take local steps, the mixture is fitted
// again to trial runs, and only every so many sweeps are kept. Nothing adapts in the run that is
// returned.
#pragma once

#include <memory>

#include "sample/chains.h"
#include "sample/estimates.h"

namespace lps::sample {

struct Request {
  Axis chains, length;
  std::uint64_t seed;
};

struct Run {
  Sample draws;     // one chain after another
  Vector proposed;  // the log ratios at as many draws from the mixture
  Pace pace;
  double efficiency;
};

// Null if no point is found at which the posterior has a density.
std::unique_ptr<Run> draw_posterior(Target& target, const std::vector<Guess>& peaks,
                                    const Request& request, const Poll& poll);

}  // namespace lps::sample
