// Beta, the parameter that is most often a vector, read in the loop that uses it.
#pragma once

#include "kernel/vector_parameters.h"

namespace lps {
inline namespace LPS_TARGET {

// For a block of a simple call. It reads one group of Packs ahead of the loop.
class BetaStream {
 public:
  // Beta is NaN unless it is ordinary, which sends its lane to the scalar tier.
  struct Item {
    Pack beta, share;
  };
  struct Room {
    Item items[kBlockPacks];
    double betas[kBlockValues];
  };

  LPS_INLINE BetaStream(const VectorParameters& parameters, const Call& call, std::size_t first,
                        std::size_t count, Room& room)
      : delta_(parameters.column(kDelta)[0]),
        items_(room.items),
        varies_(parameters.column(kBeta).varies) {
    if (varies_) {
      betas_ = whole_packs(call.parameters[kBeta], first, count, room.betas);
      packs_ = packs_for(count);
      for (std::size_t pack = 0; pack < kPacksAbreast; ++pack) read(pack);
    } else {
      items_[0] = {parameters.column(kBeta)[0], parameters.share()[0]};
    }
  }

  LPS_INLINE const Item& operator[](std::size_t pack) const {
    return Column<Item>{items_, varies_}[pack];
  }
  LPS_INLINE void leave(std::size_t pack) const { read(pack + kPacksAbreast); }

 private:
  LPS_INLINE void read(std::size_t pack) const {
    if (pack >= packs_) return;
    prefetch(betas_ + pack * kLanes, kBlockValues);
    const Pack beta = load(betas_ + pack * kLanes);
    const auto ordinary = is_within(beta, kLeastParameter, kLargestParameter);
    items_[pack] = {select(ordinary, beta, constant<Pack>(kNaN)), Lindley::share(beta, delta_)};
  }

  Pack delta_;
  Item* items_;
  const double* betas_ = nullptr;
  std::size_t packs_ = 0;  // that are to be read
  bool varies_;
};

}  // namespace LPS_TARGET
}  // namespace lps
