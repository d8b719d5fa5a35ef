// A block of laws with its parameters, and the watch that the vector tier keeps on their range.
#pragma once

#include "family/law.h"
#include "family/plan.h"
#include "math/abreast.h"

namespace lps {
inline namespace LPS_TARGET {

// One value for the whole block, or one per law.
template <class T>
struct Column {
  const T* data;
  bool varies;
  // A product, since a branch would come between Packs that are worked on abreast.
  LPS_INLINE const T& operator[](std::size_t i) const { return data[i * varies]; }
};

// What the stages take, slot by slot: log beta, eta, delta / beta^delta_power, the other parameters
// themselves, and the strengths of stages 5 and 6. Only those that a plan reads need be there.
template <class T>
struct Shapes {
  Column<T> slots[kSlots];
  Column<T> share;  // of the exponential law in Lindley's
  double delta_power;

  LPS_INLINE Column<T>& operator[](std::size_t slot) { return slots[slot]; }
  LPS_INLINE const Column<T>& operator[](std::size_t slot) const { return slots[slot]; }
};

template <class T>
struct Block {
  Law<T>* laws;
  Lanes<T>* least;  // the smallest tail or density so far
  std::size_t size;
};

enum class Need : std::uint8_t { density, tails, both };

// A NaN leaves `least` as it was, and travels on in the law itself.
template <Need need, class T>
LPS_INLINE void watch(const Block<T>& block, std::size_t i, const T& u, const T& v,
                      const T& density, Lanes<T> least) {
  if constexpr (std::is_same_v<Lanes<T>, Pack>) {
    if constexpr (need != Need::density) least = min(value(u) * value(v), least);
    if constexpr (need != Need::tails) least = min(value(density), least);
    block.least[i] = least;
  }
}

template <Need need, class T>
LPS_INLINE void keep(const Block<T>& block, std::size_t i, const Law<T>& law, Lanes<T> least) {
  if constexpr (need != Need::density) {
    block.laws[i].cdf = law.cdf;
    block.laws[i].survival = law.survival;
  }
  if constexpr (need != Need::tails) block.laws[i].density = law.density;
  watch<need>(block, i, law.cdf, law.survival, law.density, least);
}

// An infinite or NaN result is never trusted, whatever `least` says.
LPS_INLINE unsigned trusted_lanes(Pack least, Pack result) {
  return lanes_above(least + 0.0 * result, constant<Pack>(kSmallest));
}

// Between the clock and the baseline, a law's three places hold its Instant.
template <class T>
LPS_INLINE void set_instant(Law<T>& law, const Instant<T>& now) {
  law = {now.log_t, now.t, now.pace};
}

template <class T>
LPS_INLINE Instant<T> instant_in(const Law<T>& law) {
  return {law.cdf, law.survival, law.density};
}

// Keeps the baseline's law.
template <Need need, class T>
LPS_INLINE void begin_with(bool reversed, const Block<T>& block, std::size_t i, const Law<T>& law) {
  Law<T>& out = block.laws[i];
  if constexpr (need != Need::density) {
    out.*tail_of<T>(!reversed) = law.cdf;
    out.*tail_of<T>(reversed) = law.survival;
  }
  if constexpr (need != Need::tails) out.density = law.density;
  watch<need>(block, i, law.cdf, law.survival, law.density, block.least[i]);
}

// Far out, a part of the exponent in exp(-depth) is held back, so that the rest does not underflow.
constexpr double kShownDepth = 200.0;

// Returns the part that is shown.
template <class T>
LPS_INLINE T hold_back(const T& depth, T& hidden) {
  const auto far = value(depth) > kShownDepth;
  hidden = select(far, depth - kShownDepth, T{});
  return select(far, constant<T>(kShownDepth), depth);
}

// Sets one part of each law to work(i).
template <class T, class Work>
LPS_INLINE void set_each(const Block<T>& block, T Law<T>::*part, const Work& work) {
  abreast<T>(block.size, work,
             [&](std::size_t i, const T& result) LPS_LAMBDA { block.laws[i].*part = result; });
}

}  // namespace LPS_TARGET
}  // namespace lps
