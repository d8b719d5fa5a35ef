// Beta, the parameter that is most often a vector, read in the loop that uses it.
#pragma once

#include "kernel/vector_parameters.h"

namespace lps {
inline namespace LPS_TARGET {

// For a block of a simple call.
class BetaStream {
 public:
  // `spare` has room for a block.
  LPS_INLINE BetaStream(const VectorParameters& parameters, const Call& call, std::size_t first,
                        std::size_t count, double* spare)
      : delta_(parameters.column(kDelta)[0]) {
    if (parameters.column(kBeta).varies) {
      betas_ = whole_packs(call.parameters[kBeta], first, count, spare);
    } else {
      beta = parameters.column(kBeta)[0];
      share = parameters.share()[0];
    }
  }

  LPS_INLINE void move_to(std::size_t pack) {
    if (betas_ == nullptr) return;
    prefetch(betas_ + pack * kLanes, kBlockValues);
    beta = load(betas_ + pack * kLanes);
    share = Lindley::share(beta, delta_);
    room = min(beta * (kSmallest / kLeastParameter), kLargestParameter - beta);
  }

  Pack beta = constant<Pack>(1.0);
  Pack share = beta;
  Pack room = beta;  // below kSmallest unless beta is ordinary

 private:
  Pack delta_;
  const double* betas_ = nullptr;
};

}  // namespace LPS_TARGET
}  // namespace lps
