// Loops that work on several Packs abreast. A formula is mostly one chain of dependent operations,
// too long for the processor to look past it to the next Pack, so its units would stand idle.
#pragma once

#include "math/pack.h"

namespace lps {
inline namespace LPS_TARGET {

// More would spill from the registers.
constexpr std::size_t kPacksAbreast = 4;

// keep(i, work(i)) for each i below `size`. All of a group's work comes before any of it is kept,
// which leaves the compiler free to interleave it. So `work` must not store or branch.
template <class T = Pack, class Work, class Keep>
LPS_INLINE void abreast(std::size_t size, const Work& work, const Keep& keep) {
  constexpr std::size_t group = kPacksAbreast;
  std::size_t first = 0;
  // A number with derivatives has chains enough of its own.
  if constexpr (std::is_same_v<T, Pack>) {
    for (; first + group <= size; first += group) {
      decltype(work(first)) results[group];
      LPS_UNROLL
      for (std::size_t k = 0; k < group; ++k) results[k] = work(first + k);
      LPS_UNROLL
      for (std::size_t k = 0; k < group; ++k) keep(first + k, results[k]);
    }
  }
  for (; first < size; ++first) keep(first, work(first));
}

template <class T, class Work>
LPS_INLINE void fill_abreast(T* out, std::size_t size, const Work& work) {
  abreast<T>(size, work, [&](std::size_t i, const T& result) LPS_LAMBDA { out[i] = result; });
}

}  // namespace LPS_TARGET
}  // namespace lps
