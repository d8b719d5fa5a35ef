// Races the package's exp and log against a design for AVX-512 alone: getexp and scalef, 16-entry
// tables held in registers, shorter polynomials, and no division.
//   g++ -std=c++17 -O2 -mavx512f -mavx512dq -mfma -Isrc tools/bench/tables.cpp -o tables; ./tables
#define LPS_TARGET avx512
#define LPS_LANES 8

#include <chrono>
#include <cstdio>
#include <random>

#include "math/elementary.h"

namespace {

using namespace lps;
using Table = std::array<double, 16>;

// Adding this rounds to sixteenths, whose count then stands in the low bits.
constexpr double kSixteenths = 0x1.8p48;

// (r - log(1 + r)) / r^2
constexpr Polynomial<20> log_remainder_series() {
  Polynomial<20> series{};
  for (int n = 0; n < 20; ++n) series.coefficient[n] = (n % 2 == 0 ? 1.0 : -1.0) / (n + 2);
  return series;
}

constexpr auto kShortExp = economise<6>(exp_remainder_series(), kLog2 / 32);
constexpr auto kShortLog = economise<9>(log_remainder_series(), 1.0 / 24);

Table powers, power_errors, inverses, logarithms;

void fill_tables() {
  for (int j = 0; j < 16; ++j) {
    const long double power = std::exp2(j / 16.0L);
    powers[j] = static_cast<double>(power);
    power_errors[j] = static_cast<double>(power / powers[j] - 1.0L);
  }
  for (int j = 12; j <= 24; ++j) {
    inverses[j % 16] = 16.0 / j;
    logarithms[j % 16] = static_cast<double>(-std::log(static_cast<long double>(16.0 / j)));
  }
}

LPS_INLINE Pack look_up(const Table& table, Pack index) {
  return _mm512_permutex2var_pd(load(table.data()), bit_cast<__m512i>(index), load(&table[8]));
}

template <bool less_one>
LPS_INLINE Pack table_exp(Pack z) {
  z = min(constant<Pack>(709.5), max(constant<Pack>(-709.0), z));
  const Pack index = z * (1.0 / kLog2) + kSixteenths;
  const Pack k = index - kSixteenths;
  const Pack r = (z - k * kLog2High) - k * kLog2Low;
  const Pack grown = r + r * r * value_at(kShortExp, r);
  const Pack scale = _mm512_maskz_scalef_pd(kAllLanes, look_up(powers, index), k);
  if constexpr (less_one) return (scale - 1.0) + scale * (grown + look_up(power_errors, index));
  return scale + scale * grown;
}

LPS_INLINE Pack table_log1p(Pack y, Pack y_less_one) {
  const Pack k = _mm512_maskz_getexp_pd(kAllLanes, y * (4.0 / 3.0));
  const Pack fraction = _mm512_maskz_scalef_pd(kAllLanes, y, -k);
  const Pack index = fraction + kSixteenths;
  const Pack inverse = look_up(inverses, index);
  const Pack r = select(k == 0.0, y_less_one, fraction - 1.0) * inverse + (inverse - 1.0);
  return (k * kLog2High + look_up(logarithms, index)) +
         (r - (r * r * value_at(kShortLog, r) - k * kLog2Low));
}

constexpr std::size_t kValues = 512;

struct Score {
  double nanoseconds = kInfinity, error = 0.0;

  template <class Function, class Exact>
  void run(const double* in, Function f, Exact exact) {
    constexpr int rounds = 50;
    alignas(64) double out[kValues];
    const auto start = std::chrono::steady_clock::now();
    for (int round = 0; round < rounds; ++round) {
      for (std::size_t i = 0; i < kValues; i += kLanes) store(out + i, f(load(in + i)));
      __asm__ volatile("" : : "r"(out) : "memory");
    }
    const std::chrono::duration<double, std::nano> taken = std::chrono::steady_clock::now() - start;
    nanoseconds = std::min(nanoseconds, taken.count() / (rounds * kValues));
    for (std::size_t i = 0; i < kValues; ++i) {
      error = std::max(error, static_cast<double>(std::abs(out[i] / exact(in[i]) - 1.0L)));
    }
  }
};

template <class Ours, class Tabled, class Exact>
void race(const char* name, double low, double high, Ours ours, Tabled tabled, Exact exact) {
  std::mt19937_64 generator(1);
  std::uniform_real_distribution<double> uniform(low, high);
  alignas(64) double in[kValues];
  Score first;
  Score second;
  for (int run = 0; run < 2000; ++run) {
    for (double& x : in) x = uniform(generator);
    first.run(in, ours, exact);
    second.run(in, tabled, exact);
  }
  std::printf("%-8s %8.2f %8.2f %10.1e %10.1e\n", name, first.nanoseconds, second.nanoseconds,
              first.error, second.error);
}

}  // namespace

int main() {
  fill_tables();
  std::printf("%-8s %8s %8s %10s %10s\n", "", "ns", "tabled", "error", "tabled");
  race(
      "exp", -5, 5, [](Pack x) { return lps::exp(x); }, [](Pack x) { return table_exp<false>(x); },
      [](long double x) { return std::exp(x); });
  race(
      "expm1", -1, 1, [](Pack x) { return lps::expm1(x); },
      [](Pack x) { return table_exp<true>(x); }, [](long double x) { return std::expm1(x); });
  race(
      "log", 0, 3, [](Pack x) { return lps::log(x); },
      [](Pack x) { return table_log1p(x, x - 1.0); }, [](long double x) { return std::log(x); });
  race(
      "log1p", -0.5, 1, [](Pack x) { return lps::log1p(x); },
      [](Pack x) { return table_log1p(1.0 + x, x); }, [](long double x) { return std::log1p(x); });
  const auto divide = [](auto x) { return 1.7 / x; };
  race("division", 1, 3, divide, divide, [](long double x) { return 1.7 / x; });
}
