#include "interval/trials.h"

#include <cmath>

#include "math/target.h"

namespace lps {

bool searches_trials(const Problem& problem) {
  return problem.variants.size() > 1 && problem.variants[0].side == problem.variants[1].side;
}

double height_at_trials(const Problem& problem, double log_m, const Poll& poll) {
  Problem held{problem.terms, problem.spread, problem.covariates, {}, {}};
  for (const Model& variant : problem.variants) {
    if (std::abs(variant.held[kM] - log_m) < 1e-9) held.variants.push_back(variant);
  }
  if (held.variants.empty()) return -kInfinity;
  const std::vector<Optimum> optima = search(held, {}, true, poll);
  return optima.empty() ? -kInfinity : optima.front().value;
}

double trials_limit(const Problem& problem, double sign, double cutoff, const Poll& poll) {
  const long most = std::lround(std::exp(problem.variants.back().held[kM]));
  for (long k = 0; k < most; ++k) {
    const double log_m = std::log(static_cast<double>(sign > 0.0 ? most - k : k + 1));
    if (height_at_trials(problem, log_m, poll) < cutoff) continue;
    if (sign > 0.0 && k == 0) return kInfinity;
    return log_m;
  }
  return kNaN;
}

}  // namespace lps
