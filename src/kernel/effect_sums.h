// The chain rule, from the rows' derivatives in their linear predictors to those in the effects.
#pragma once

#include "kernel/vector_rows.h"

namespace lps {
inline namespace LPS_TARGET {

// Four sums side by side, so that no addition waits for the last.
LPS_INLINE double dot(const Pack* a, const double* b, std::size_t packs) {
  Pack sums[4] = {};
  std::size_t i = 0;
  for (; i + 4 <= packs; i += 4) {
    LPS_UNROLL
    for (std::size_t k = 0; k < 4; ++k) sums[k] += a[i + k] * load(b + (i + k) * kLanes);
  }
  for (; i < packs; ++i) sums[0] += a[i] * load(b + i * kLanes);
  return sum_lanes((sums[0] + sums[1]) + (sums[2] + sums[3]));
}

// It gathers the weighted parts of several blocks, since each sum over the lanes takes long.
class EffectSums {
 public:
  LPS_INLINE explicit EffectSums(const TermTask& task)
      : task_(task), stride_(std::min(kMostPacks, kRoom / part_count(task))) {}

  [[nodiscard]] LPS_INLINE std::size_t most_packs() const { return stride_; }
  LPS_INLINE Pack* part(int k) { return room_ + k * stride_; }

  // `first` is the row of the first Pack.
  void add(std::size_t first, std::size_t packs, const TermSum& sum) {
    const int directions = task_.segments.directions;
    const std::size_t size = directions + task_.moving_count;
    for (std::size_t e = 0; e < task_.moving_count; ++e) {
      const int own = direction_of(e);
      const double* x = covariate(e) + first;
      sum.gradient[directions + e] += dot(part(own), x, packs);
      if (!task_.with_hessian) continue;
      double* column = sum.hessian + (directions + e) * size;
      for (int j = 0; j < directions; ++j) column[j] += dot(bend(own, j), x, packs);
      Pack scaled[kMostPacks];
      for (std::size_t f = 0; f <= e; ++f) {
        if (f == 0 || direction_of(f) != direction_of(f - 1)) {
          const Pack* both = bend(own, direction_of(f));
          for (std::size_t i = 0; i < packs; ++i) scaled[i] = both[i] * load(x + i * kLanes);
        }
        column[directions + f] += dot(scaled, covariate(f) + first, packs);
      }
    }
  }

 private:
  static constexpr std::size_t kMostPacks = 32;
  static constexpr std::size_t kRoom = 8 * kMostParts;

  [[nodiscard]] LPS_INLINE int direction_of(std::size_t e) const {
    return task_.segments.place[task_.model->targets[task_.moving[e]]];
  }
  [[nodiscard]] LPS_INLINE const double* covariate(std::size_t e) const {
    return task_.columns.covariates + task_.moving[e] * padded_rows(task_.columns.rows);
  }
  LPS_INLINE const Pack* bend(int i, int j) {
    return part(part_of_pair(part_directions(task_), std::max(i, j), std::min(i, j)));
  }

  Pack room_[kRoom];
  const TermTask& task_;
  std::size_t stride_;
};

}  // namespace LPS_TARGET
}  // namespace lps
