// The vector tier of log_law() and of restage().
#pragma once

#include "family/start.h"
#include "kernel/staging.h"
#include "kernel/vector_parameters.h"
#include "kernel/vector_results.h"

namespace lps {
inline namespace LPS_TARGET {

// Writes the logarithms of up to `count` trusted lanes, and returns the other lanes among those.
// `log_x` is subtracted from the density's and the hazard's.
LPS_INLINE unsigned store_logs(const Law<Pack>& law, Pack least, Pack log_x, std::size_t count,
                               LogLaw* out) {
  const Pack pdf = log(law.density) - log_x;
  const Pack hazard = log(law.density / law.survival) - log_x;
  const Pack cdf = log_tail(law.cdf, law.survival);
  const Pack survival = log_tail(law.survival, law.cdf);
  const unsigned wanted = count < kLanes ? (1U << count) - 1U : kAllLanes;
  const unsigned trusted = trusted_lanes(least, hazard + cdf) & wanted;
  for (std::size_t lane = 0; lane < kLanes; ++lane) {
    if ((trusted >> lane & 1U) != 0)
      out[lane] = {pdf[lane], cdf[lane], survival[lane], hazard[lane]};
  }
  return wanted & ~trusted;
}

inline void log_law_blocks(const Call& call, std::size_t first, std::size_t last, LogLaw* out) {
  VectorParameters parameters(call);
  const Plan& plan = parameters.plan();
  Law<Pack> laws[kBlockPacks];
  Pack least[kBlockPacks];
  Pack log_x[kBlockPacks];
  double spare[kBlockValues];
  for (; first < last; first += kBlockValues) {
    const std::size_t count = std::min(kBlockValues, last - first);
    const double* at = whole_packs(call.at, first, count, spare);
    const Block<Pack> block{laws, least, packs_for(count)};
    parameters.load_block(first, count);
    for (std::size_t i = 0; i < block.size; ++i) {
      log_x[i] = load(at + i * kLanes);
      least[i] = parameters.trust()[i];
    }
    with_item<ClockPass>(Clocks{}, plan.clock, log_x, parameters.log_beta(),
                         parameters.column(kAlpha), block);
    add_t(plan, block);
    run_start<Need::both>(plan, parameters.shapes(), block);
    run_plan<Need::both>(plan, parameters.shapes(), block);
    for (std::size_t i = 0; i < block.size; ++i) {
      std::size_t k = first + i * kLanes;
      for (unsigned left = store_logs(laws[i], least[i], log_x[i], last - k, out + k); left != 0;
           left >>= 1U, ++k) {
        if ((left & 1U) != 0) out[k] = exact_log_law(member_at(call, k), at[k - first]);
      }
    }
  }
}

inline void restage_blocks(const Staging& staging, LogLaw* logs, std::size_t n) {
  const Regression& regression = staging.regression;
  const Plan plan = with_regression({}, regression);
  Law<Pack> laws[kBlockPacks];
  Pack least[kBlockPacks];
  Pack effect[kBlockPacks];
  Pack cure[kBlockPacks];
  double spare[2][kBlockValues];
  Shapes<Pack> shapes{};
  shapes[kLevel] = {effect, staging.level.size > 1};
  shapes[kCure] = {cure, staging.cure.size > 1};
  for (std::size_t first = 0; first < n; first += kBlockValues) {
    const std::size_t count = std::min(kBlockValues, n - first);
    const double* levels = whole_packs(staging.level, first, count, spare[0]);
    const double* logits = whole_packs(staging.cure, first, count, spare[1]);
    const Block<Pack> block{laws, least, packs_for(count)};
    for (std::size_t i = 0; i < block.size; ++i) {
      Law<Pack> given{};
      for (std::size_t lane = 0; lane < kLanes; ++lane) {
        const LogLaw& one = logs[std::min(n - 1, first + i * kLanes + lane)];
        given.cdf[lane] = one.cdf;
        given.survival[lane] = one.survival;
        given.density[lane] = one.pdf;
      }
      const Pack level = load(levels + i * kLanes);
      const Pack logit = load(logits + i * kLanes);
      effect[i] = is_logarithm(kLevel, regression) ? exp(level) : level;
      cure[i] = is_logarithm(kCure, regression) ? exp(logit) : logit;
      keep<Need::both>(block, i, {exp(given.cdf), exp(given.survival), exp(given.density)},
                       600.0 - max(given.density, abs(level)));
    }
    run_plan<Need::both>(plan, shapes, block);
    for (std::size_t i = 0; i < block.size; ++i) {
      std::size_t k = first + i * kLanes;
      for (unsigned left = store_logs(laws[i], least[i], Pack{}, n - k, logs + k); left != 0;
           left >>= 1U, ++k) {
        if ((left & 1U) != 0) logs[k] = exact_restage(staging, k, logs[k]);
      }
    }
  }
}

}  // namespace LPS_TARGET
}  // namespace lps
