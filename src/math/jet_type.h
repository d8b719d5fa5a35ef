// A number with its first and second derivatives in N directions. Plain data, so that it can pass
// between the copies of the code for different instruction sets; jet.h has the arithmetic.
#pragma once

namespace lps {

// Where the second derivative in directions i >= j stands.
constexpr int pair_index(int i, int j) { return i * (i + 1) / 2 + j; }

template <int N>
constexpr int kPairs = pair_index(N, 0);

// The two directions of pair K.
constexpr int later_of(int k, int i = 0) {
  return k < pair_index(i + 1, 0) ? i : later_of(k, i + 1);
}
template <int K>
constexpr int kLater = later_of(K);
template <int K>
constexpr int kEarlier = K - kPairs<kLater<K>>;

template <class V, int N>
struct Jet {
  V value;
  V first[N];
  V second[kPairs<N>];
};

}  // namespace lps
