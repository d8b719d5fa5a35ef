// The block of a call that the vector tier is working on.
#pragma once

#include "kernel/vector_results.h"

namespace lps {
inline namespace LPS_TARGET {

class CallBlock {
 public:
  explicit CallBlock(const Call& call) : parameters_(call), call_(call) {}

  // Returns the block's arguments, as whole Packs. Its results set `invalid` if any element was.
  const double* move_to(std::size_t first, std::size_t count, bool& invalid) {
    destination_ = {&call_, call_.out + first, first, count, &invalid};
    parameters_.load_block(first, count);
    return whole_packs(call_.at, first, count, spare_);
  }

 protected:
  Block<Pack> block() { return {laws_, least_, packs_for(destination_.count)}; }

  template <class Result>
  LPS_NOINLINE void finish() {
    const Column<Pack> trust = parameters_.trust();
    const Destination to = destination_;
    to.put_each([&](std::size_t i) LPS_LAMBDA {
      return Outcome{Result::from(laws_[i]), least_[i] * trust[i]};
    });
  }

  VectorParameters parameters_;
  Law<Pack> laws_[kBlockPacks];
  Pack least_[kBlockPacks];
  double spare_[kBlockValues];
  const Call& call_;
  Destination destination_{};
};

}  // namespace LPS_TARGET
}  // namespace lps
