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

template <class T>
struct Shapes {
  Column<T> share, eta, m, gamma, kappa;
  Column<T> effect{}, cure{};  // the strengths of stages 5 and 6
};

// Vector code is trusted while every tail and density stays above kSmallest, and no parameter
// exceeds kLargestParameter: then no factor can lift an underflowed number back into view.
constexpr double kSmallest = 1e-270;
constexpr double kLargestParameter = 1e15;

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

// Sets one part of each law to work(i).
template <class T, class Work>
LPS_INLINE void set_each(const Block<T>& block, T Law<T>::*part, const Work& work) {
  abreast<T>(block.size, work,
             [&](std::size_t i, const T& result) LPS_LAMBDA { block.laws[i].*part = result; });
}

}  // namespace LPS_TARGET
}  // namespace lps
