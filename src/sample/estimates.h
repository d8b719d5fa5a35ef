// What the sampler reads from its own draws: how much they are worth, and the evidence.
#pragma once

#include "sample/mixture.h"

namespace lps::sample {

inline Vector ratios_from(const Vector& log_ratios, double log_unit) {
  return log_ratios.unaryExpr([log_unit](double x) { return std::exp(x - log_unit); });
}

inline double effective_size(const Vector& weights) {
  return weights.sum() * weights.sum() / weights.squaredNorm();
}

inline double variance_of(const Vector& x) {
  return (x.array() - x.mean()).square().sum() / static_cast<double>(x.size());
}

// The worth of one draw, in independent ones, from the means of batches within each chain. It sets
// the pace; what is reported to the user comes from the posterior package.
inline double efficiency_of(const Vector& series, Axis chains) {
  const Axis length = series.size() / chains;
  const Axis batch = std::max<Axis>(1, static_cast<Axis>(std::sqrt(static_cast<double>(length))));
  const Axis batches = std::max<Axis>(1, length / batch);
  Vector means(chains * batches);
  for (Axis k = 0; k < means.size(); ++k)
    means[k] = series.segment(k / batches * length + k % batches * batch, batch).mean();
  const double worth = variance_of(series) / (static_cast<double>(batch) * variance_of(means));
  return std::isnan(worth) ? 0.0 : std::min(worth, 1.0);
}

// That of the worst coordinate.
inline double efficiency_of(const Sample& sample, Axis chains) {
  double least = efficiency_of(sample.log_densities, chains);
  for (Axis j = 0; j < sample.at.rows(); ++j)
    least = std::min(least, efficiency_of(Vector(sample.at.row(j)), chains));
  return least;
}

struct Evidence {
  double logarithm, error;
};

// Meng and Wong's (1996) bridge between as many draws of the posterior as of the mixture, from the
// log ratios at each. Unlike plain importance sampling, its terms are bounded.
inline Evidence bridge(const Vector& drawn, const Vector& proposed, double efficiency) {
  const double log_unit = drawn.mean();
  const Vector at_draws = ratios_from(drawn, log_unit);
  const Vector at_proposals = ratios_from(proposed, log_unit).cwiseMin(1e300);
  double evidence = 1.0;
  Vector above;
  Vector below;
  for (int iteration = 0; iteration < 200; ++iteration) {
    above = at_proposals.array() / (at_proposals.array() + evidence);
    below = evidence / (at_draws.array() + evidence);
    const double change = above.mean() / below.mean();
    evidence *= change;
    if (!(std::abs(change - 1.0) > 1e-5)) break;
  }
  const double variance = variance_of(above) / std::pow(above.mean(), 2) +
                          variance_of(below) / std::pow(below.mean(), 2) / efficiency;
  return {log_unit + std::log(evidence), std::sqrt(variance / static_cast<double>(drawn.size()))};
}

}  // namespace lps::sample
