// The vector tier of log_law().
#pragma once

#include "family/lindley.h"
#include "kernel/vector_parameters.h"
#include "kernel/vector_results.h"

namespace lps {
inline namespace LPS_TARGET {

inline void log_law_blocks(const Member& member, const double* log_x, std::size_t n, LogLaw* out) {
  Call call;
  call.member = member;
  call.at.doubles = log_x;
  call.at.size = n;
  const VectorParameters parameters(call);
  Law<Pack> laws[kBlockPacks];
  Pack least[kBlockPacks];
  double spare[kBlockValues];
  for (std::size_t first = 0; first < n; first += kBlockValues) {
    const std::size_t count = std::min(kBlockValues, n - first);
    const double* at = whole_packs(call.at, first, count, spare);
    const Block<Pack> block{laws, least, packs_for(count)};
    for (std::size_t i = 0; i < block.size; ++i) {
      const Pack t = member.beta * exp(member.alpha * load(at + i * kLanes));
      keep<Need::both>(block, i, baseline(t, member.alpha * t, parameters.share()[0]),
                       parameters.trust()[0]);
    }
    run_plan<Need::both>(parameters.plan(), parameters.shapes(), block);
    for (std::size_t i = 0; i < block.size; ++i) {
      const Law<Pack>& law = laws[i];
      const Pack position = load(at + i * kLanes);  // the density is that of log X so far
      const Pack pdf = log(law.density) - position;
      const Pack hazard = log(law.density / law.survival) - position;
      const Pack cdf = log_tail(law.cdf, law.survival);
      const Pack survival = log_tail(law.survival, law.cdf);
      const unsigned trusted = trusted_lanes(least[i], hazard + cdf);
      for (std::size_t lane = 0; lane < kLanes && i * kLanes + lane < count; ++lane) {
        out[first + i * kLanes + lane] =
            (trusted >> lane & 1U) != 0 ? LogLaw{pdf[lane], cdf[lane], survival[lane], hazard[lane]}
                                        : exact_log_law(member, position[lane]);
      }
    }
  }
}

}  // namespace LPS_TARGET
}  // namespace lps
