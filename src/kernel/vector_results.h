// From a Pack of laws to the numbers that a function returns.
#pragma once

#include "kernel/exact.h"
#include "kernel/vector_parameters.h"

namespace lps {
inline namespace LPS_TARGET {

template <bool logarithm>
struct DensityOf {
  static constexpr Need need = Need::density;
  LPS_INLINE static Pack from(const Law<Pack>& law) {
    return logarithm ? log(law.density) : law.density;
  }
};

template <bool logarithm>
struct HazardOf {
  static constexpr Need need = Need::both;
  LPS_INLINE static Pack from(const Law<Pack>& law) {
    const Pack rate = law.density / law.survival;
    return logarithm ? log(rate) : rate;
  }
};

template <bool logarithm>
struct CumulativeHazardOf {
  static constexpr Need need = Need::tails;
  LPS_INLINE static Pack from(const Law<Pack>& law) {
    const Pack total = -log_tail(law.survival, law.cdf);
    return logarithm ? log(total) : total;
  }
};

// The larger tail comes from the smaller, so that it is monotone and never exceeds 1.
template <bool lower, bool logarithm>
struct TailOf {
  static constexpr Need need = Need::tails;
  LPS_INLINE static Pack from(const Law<Pack>& law) {
    const Pack u = lower ? law.cdf : law.survival;
    const Pack v = lower ? law.survival : law.cdf;
    return logarithm ? log_tail(u, v) : select(u < v, u, 1.0 - v);
  }
};

// The inverse passes leave the quantile in the density's place.
using QuantileOf = DensityOf<false>;

struct Outcome {
  Pack result, least;
};

struct Idle {
  LPS_INLINE void operator()(std::size_t /*pack*/) const {}
};

// Where a block's results go. Lanes that are not trusted are redone by the scalar tier.
struct Destination {
  const Call* call;
  double* out;
  std::size_t first, count;
  bool* invalid;

  // Takes the Outcome of work(i) for each Pack, and calls then(i). Lanes for the scalar tier wait
  // until the end, since a call in the loop would drive its constants out of the registers.
  template <class Work, class Then = Idle>
  LPS_INLINE void put_each(const Work& work, const Then& then = {}) const {
    Waiting waiting[kBlockPacks];
    std::size_t waits = 0;
    abreast(packs_for(count), work, [&](std::size_t pack, const Outcome& outcome) LPS_LAMBDA {
      const unsigned trusted = trusted_lanes(outcome.least, outcome.result);
      const bool whole = trusted == kAllLanes && pack < count / kLanes;
      if (__builtin_expect(static_cast<long>(whole), 1) != 0) {
        store(out + pack * kLanes, outcome.result);
      } else {
        waiting[waits++] = {outcome.result, pack, trusted};
      }
      then(pack);
    });
    for (std::size_t k = 0; k < waits; ++k) put_by_lane(*this, waiting[k]);
  }

 private:
  struct Waiting {
    Pack result;
    std::size_t pack;
    unsigned trusted;
  };

  LPS_NOINLINE static void put_by_lane(Destination to, const Waiting& one) {
    for (std::size_t lane = 0, i = one.pack * kLanes; lane < kLanes && i < to.count; ++lane, ++i) {
      const bool trusted = (one.trusted >> lane & 1U) != 0;
      to.out[i] = trusted ? one.result[lane] : exact_element(*to.call, to.first + i, *to.invalid);
    }
  }
};

}  // namespace LPS_TARGET
}  // namespace lps
