// The combined recursive generator MRG32k3a (L'Ecuyer, 1999), giving the uniform values that R's
// gives.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>

namespace lps {

struct Lecuyer {
  static constexpr int kKind = 7;  // R's number for it

  // The last three terms of each recurrence, the oldest first.
  std::array<std::uint32_t, 3> first, second;

  [[nodiscard]] bool is_seeded() const {
    return *std::max_element(first.begin(), first.end()) < kFirstModulus &&
           *std::max_element(second.begin(), second.end()) < kSecondModulus;
  }

  void fill(double* out, std::size_t count) {
    for (std::size_t i = 0; i < count; ++i) {
      const std::uint32_t one =
          next<kFirstModulus>(first, 1403580U * std::uint64_t{first[1]}, 810728U);
      const std::uint32_t other =
          next<kSecondModulus>(second, 527612U * std::uint64_t{second[2]}, 1370589U);
      // A product, since a branch here would be mispredicted half the time.
      const std::uint32_t gap =
          one - other + kFirstModulus * static_cast<std::uint32_t>(one <= other);
      out[i] = gap * (1.0 / (kFirstModulus + 1.0));
    }
  }

 private:
  static constexpr std::uint32_t kFirstModulus = 4294967087U;
  static constexpr std::uint32_t kSecondModulus = 4294944443U;

  // The new term is `added` less a multiple of the oldest.
  template <std::uint32_t Modulus>
  static std::uint32_t next(std::array<std::uint32_t, 3>& terms, std::uint64_t added,
                            std::uint64_t multiple) {
    const auto term =
        static_cast<std::uint32_t>((added + multiple * (Modulus - terms[0])) % Modulus);
    terms = {terms[1], terms[2], term};
    return term;
  }
};

}  // namespace lps
