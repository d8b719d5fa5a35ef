#include "interval/calibration.h"

#include <cmath>

#include "math/target.h"

namespace lps {

std::vector<double> simulated_drops(std::vector<ConfidenceRegion::Fit> fits,
                                    const std::vector<Quantity>& quantities,
                                    const std::vector<double>& truths, double least,
                                    const Poll& poll) {
  std::vector<double> drops(quantities.size(), kNaN);
  std::vector<const Problem*> problems;
  std::vector<std::size_t> variants;
  Vector truth(0);
  double top = 0.0;
  double at_truth = 0.0;
  for (ConfidenceRegion::Fit& fit : fits) {
    const Problem& problem = *problems.emplace_back(fit.problem);
    variants.push_back(variant_at(problem, fit.top.side, fit.top.working));
    const Coordinates box(problem.variants[variants.back()], problem.spread, problem.covariates);
    const Point own = Objective(problem.terms, box, poll)(box.from_working(fit.top.working), {});
    truth = (Vector(truth.size() + own.at.size()) << truth, own.at).finished();
    at_truth += own.value;
    const std::vector<Optimum> optima =
        search(problem, fit.global ? std::vector<Guess>{} : std::vector{fit.top}, fit.global, poll);
    if (optima.empty()) return drops;
    top += optima.front().value;
    fit.top = {optima.front().working, problem.variants[optima.front().variant].side};
    // The truth is a better start than any that a second search would give.
    fit.global = false;
  }

  // Only large drops matter, and any point with the true value bounds one from above. So most
  // samples are done with at the truth itself, and most others after a climb from there.
  const double enough = top - least;
  std::optional<ConfidenceRegion> region;
  for (std::size_t j = 0; j < quantities.size(); ++j) {
    double height = std::isfinite(truths[j]) ? at_truth : top;
    if (height < enough) {
      const Joint joint(problems, variants, quantities[j], poll);
      height = std::max(
          height, ProfilePath(joint, 1.0, top, least).to_value(truth, truths[j], enough).height);
    }
    if (height < enough) {
      if (!region) region.emplace(fits, std::min(top - height, 4.0 * least), poll);
      height = std::max(height, region->height(quantities[j], truths[j], enough).value);
    }
    drops[j] = std::max(top - height, least);
  }
  return drops;
}

}  // namespace lps
