// The Mersenne Twister (Matsumoto and Nishimura, 1998), giving the uniform values that R's gives.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>

namespace lps {

struct Twister {
  static constexpr int kKind = 3;  // R's number for it
  static constexpr std::size_t kWords = 624;

  std::uint32_t position;
  std::array<std::uint32_t, kWords> words;

  // R takes a position past the end for a state that is not yet seeded.
  [[nodiscard]] bool is_seeded() const { return position <= kWords; }

  void fill(double* out, std::size_t count) {
    while (count > 0) {
      if (position >= kWords) twist();
      std::array<double, kWords> batch;
      for (std::size_t i = 0; i < kWords; ++i) batch[i] = uniform(words[i]);
      const std::size_t taken = std::min(count, kWords - position);
      out = std::copy_n(batch.begin() + position, taken, out);
      position += static_cast<std::uint32_t>(taken);
      count -= taken;
    }
  }

 private:
  // R moves a 0 to half of 1 / (2^32 - 1), which it writes with these digits.
  static double uniform(std::uint32_t word) {
    word ^= word >> 11U;
    word ^= (word << 7U) & 0x9d2c5680U;
    word ^= (word << 15U) & 0xefc60000U;
    word ^= word >> 18U;
    // Vector instructions convert only signed words.
    const double centred = static_cast<std::int32_t>(word ^ 0x80000000U);
    const double share = centred * 0x1p-32 + 0.5;
    return share + (share == 0.0 ? 0.5 * 2.328306437080797e-10 : 0.0);
  }

  static std::uint32_t mixed(std::uint32_t own, std::uint32_t next, std::uint32_t far) {
    const std::uint32_t joined = (own & 0x80000000U) | (next & 0x7fffffffU);
    return far ^ (joined >> 1U) ^ ((0U - (joined & 1U)) & 0x9908b0dfU);
  }

  // The new words continue the old ones, so that one loop of a fixed length makes them all.
  void twist() {
    std::array<std::uint32_t, 2 * kWords> run;
    std::copy(words.begin(), words.end(), run.begin());
    for (std::size_t i = 0; i < kWords; ++i)
      run[kWords + i] = mixed(run[i], run[i + 1], run[i + 397]);
    std::copy_n(run.begin() + kWords, kWords, words.begin());
    position = 0;
  }
};

}  // namespace lps
