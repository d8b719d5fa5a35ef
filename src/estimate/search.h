// The search for every maximum of an objective. It is deterministic.
#pragma once

#include <vector>

#include "estimate/verdict.h"

namespace lps {

struct Problem {
  Terms terms;
  Spread spread;
  Covariates covariates;
  // Variants of one model that differ in a whole-number m, in the system or in the clock.
  std::vector<Model> variants;
  Penalty penalty;
};

struct Guess {
  Vector working;
  int side = -1;  // that of the variants which it suits, or -1 for all
};

// A point in the coordinates of one of the problem's variants.
struct Candidate {
  std::size_t variant;
  Vector at;
  double value;
  Vector start;  // of the climb that reached it
};

// Rough maxima from the scan of the whole region, for another optimiser to climb to.
std::vector<Candidate> scan_region(const Problem& problem, const Poll& poll);

// The distinct maxima, highest first. Each start gets a local climb;
// `global` adds the scan of the whole region.
std::vector<Optimum> search(const Problem& problem, std::vector<Guess> starts, bool global,
                            const Poll& poll);

}  // namespace lps
