// The derivatives of one number for each row of a block, in any number of directions.
#pragma once

#include "kernel/term_task.h"
#include "math/pack.h"

namespace lps {
inline namespace LPS_TARGET {

// Where a tail has underflowed its logarithm's slope may overflow, and then counts for nothing. The
// vector tier gets NaN there, and hands the row on.
LPS_INLINE double times_slope(double x, double slope) { return x == 0.0 ? 0.0 : x * slope; }
LPS_INLINE Pack times_slope(Pack x, Pack slope) { return x * slope; }

// Loops over a block's few rows are so short that their own upkeep would cost as much as the work.
template <std::size_t Capacity, class Work>
LPS_INLINE void each_row(std::size_t rows, const Work& work) {
  if (rows == Capacity) {
    LPS_UNROLL
    for (std::size_t i = 0; i < Capacity; ++i) work(i);
  } else {
    for (std::size_t i = 0; i < rows && i < Capacity; ++i) work(i);
  }
}

// A part is a slope or a second derivative, in the order of part_of_pair(). Most are 0 for most of
// the chain, and those are neither stored nor read.
template <class V, std::size_t Capacity>
class Partials {
 public:
  // A number that a function takes: one with partials of its own, or else a direction itself.
  struct Argument {
    const Partials* partials;
    int direction;

    [[nodiscard]] LPS_INLINE bool moves_with(int i) const {
      return partials == nullptr ? i == direction : partials->known_[i];
    }
    // Null stands for 1.
    [[nodiscard]] LPS_INLINE const V* slope(int i) const {
      return partials == nullptr ? nullptr : partials->part(i);
    }
  };

  // `room` has `stride` rows for each of so many parts.
  LPS_INLINE void attach(V* room, std::size_t stride, int directions, int parts) {
    room_ = room;
    stride_ = stride;
    directions_ = directions;
    parts_ = parts;
  }

  LPS_INLINE void clear(std::size_t rows) {
    rows_ = rows;
    std::memset(known_, 0, sizeof known_);
  }

  [[nodiscard]] LPS_INLINE V* part(int k) const { return room_ + k * stride_; }

  // After this every part may be read.
  LPS_INLINE void fill_with_zeros() {
    for (int k = 0; k < parts_; ++k) {
      for (std::size_t i = 0; i < rows_ && !known_[k]; ++i) part(k)[i] = V{};
    }
  }

  LPS_NOINLINE void add_multiple(const V* factor, const Partials& x) {
    for (int k = 0; k < parts_; ++k) {
      if (x.known_[k]) add(k, factor, x.part(k));
    }
  }

  // Adds a function of x, given by its two derivatives.
  LPS_INLINE void add_function(const V* slope, const V* curvature, const Argument& x) {
    if (x.partials == nullptr) {
      add_part(x.direction, slope);
      if (has_pairs()) add_part(part_of_pair(directions_, x.direction, x.direction), curvature);
    } else {
      add_multiple(slope, *x.partials);
      if (has_pairs()) add_outer(curvature, x, x);
    }
  }

  // Adds what a function of x and y has beyond those of each alone. Of two directions, y is the
  // later.
  LPS_INLINE void add_interaction(const V* mixed, const Argument& x, const Argument& y) {
    if (!has_pairs()) return;
    if (x.partials == nullptr && y.partials == nullptr)
      return add_part(part_of_pair(directions_, y.direction, x.direction), mixed);
    add_outer(mixed, x, y);
    add_outer(mixed, y, x);
  }

 private:
  [[nodiscard]] LPS_INLINE bool has_pairs() const { return parts_ > directions_; }

  LPS_INLINE void multiply(const V* x, const V* slope, V* to) const {
    each_row<Capacity>(rows_,
                       [&](std::size_t i) LPS_LAMBDA { to[i] = times_slope(x[i], slope[i]); });
  }

  LPS_NOINLINE void add_part(int k, const V* x) {
    V* to = part(k);
    if (known_[k]) {
      each_row<Capacity>(rows_, [&](std::size_t i) LPS_LAMBDA { to[i] += x[i]; });
    } else {
      each_row<Capacity>(rows_, [&](std::size_t i) LPS_LAMBDA { to[i] = x[i]; });
    }
    known_[k] = true;
  }

  LPS_INLINE void add(int k, const V* x, const V* slope) {
    V* to = part(k);
    if (known_[k]) {
      each_row<Capacity>(rows_,
                         [&](std::size_t i) LPS_LAMBDA { to[i] += times_slope(x[i], slope[i]); });
    } else {
      multiply(x, slope, to);
    }
    known_[k] = true;
  }

  // To the second derivative in i >= j, adds the weight times x's slope in i and y's in j.
  LPS_NOINLINE void add_outer(const V* weight, const Argument& x, const Argument& y) {
    for (int i = 0; i < directions_; ++i) {
      if (!x.moves_with(i)) continue;
      V room[Capacity];
      const V* slope = x.slope(i);
      const V* scaled = slope == nullptr ? weight : nullptr;
      for (int j = 0; j <= i; ++j) {
        if (!y.moves_with(j)) continue;
        if (scaled == nullptr) {
          multiply(weight, slope, room);
          scaled = room;
        }
        const int k = part_of_pair(directions_, i, j);
        y.partials == nullptr ? add_part(k, scaled) : add(k, scaled, y.slope(j));
      }
    }
  }

  V* room_;
  std::size_t stride_, rows_;
  int directions_, parts_;
  bool known_[kMostParts];
};

}  // namespace LPS_TARGET
}  // namespace lps
