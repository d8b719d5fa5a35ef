// A chain's own random numbers, which do not depend on the thread that it runs on. The standard
// fixes the engine but not its distributions, so those are written out.
#pragma once

#include <cmath>
#include <cstdint>
#include <random>

namespace lps::sample {

class Random {
 public:
  explicit Random(std::uint64_t seed) : engine_(seed) {}

  [[nodiscard]] Random spawn() { return Random(engine_()); }

  // Never 0 or 1.
  double uniform() { return (static_cast<double>(engine_() >> 12U) + 0.5) * 0x1p-52; }

  // Marsaglia's polar method, which yields two at a time.
  double normal() {
    has_spare_ = !has_spare_;
    if (!has_spare_) return spare_;
    while (true) {
      const double x = 2.0 * uniform() - 1.0;
      const double y = 2.0 * uniform() - 1.0;
      const double square = x * x + y * y;
      if (square >= 1.0) continue;
      const double scale = std::sqrt(-2.0 * std::log(square) / square);
      spare_ = y * scale;
      return x * scale;
    }
  }

  // Marsaglia and Tsang (2000), for two or more degrees of freedom.
  double chi_squared(double freedom) {
    const double d = 0.5 * freedom - 1.0 / 3.0;
    while (true) {
      const double x = normal();
      const double root = 1.0 + x / std::sqrt(9.0 * d);
      if (root <= 0.0) continue;
      const double v = root * root * root;
      const double u = uniform();
      if (u < 1.0 - 0.0331 * x * x * x * x ||
          std::log(u) < 0.5 * x * x + d * (1.0 - v + std::log(v))) {
        return 2.0 * d * v;
      }
    }
  }

 private:
  std::mt19937_64 engine_;
  double spare_ = 0.0;
  bool has_spare_ = false;
};

}  // namespace lps::sample
