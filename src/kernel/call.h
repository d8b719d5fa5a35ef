// One call of a distribution function, as plain data.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

#include "family/parameters.h"
#include "kernel/log_law.h"

namespace lps {

enum class Function : std::uint8_t { density, probability, quantile, hazard, cumulative_hazard };

struct Request {
  Function function = Function::density;
  bool lower_tail = true;
  bool log = false;
  bool log_quantile = false;  // return the quantile's logarithm
};

// An argument that repeats as R's do. Whole numbers are read in place, to spare a copy.
struct Recycled {
  const double* doubles = nullptr;
  const int* integers = nullptr;
  double missing = 0.0;  // what a missing integer becomes
  std::size_t size = 1;

  // Copies `count` elements, starting from element `first` of the repeated sequence.
  void copy(std::size_t first, std::size_t count, double* out) const;

  [[nodiscard]] double at(std::size_t i) const {
    if (doubles != nullptr && i < size) return doubles[i];
    double one = 0.0;
    copy(i, 1, &one);
    return one;
  }
};

struct Call {
  Request request;
  Recycled at;
  // Either `member` is valid and serves every element, or `parameters` are read and checked
  // element by element and only its choices count.
  bool one_member = true;
  Member member;
  std::array<Recycled, kParameterCount> parameters;
  // Those that have data replace the one member's parameters, element by element. They are in
  // working form: eta, and the logarithms of the others.
  std::array<Recycled, kParameterCount> working;
  double* out = nullptr;  // may be `at` itself
};

// The one member, with element i's working parameters. Its log beta is NaN if any of them is.
Member member_at(const Call& call, std::size_t i);

// Element i, by the scalar tier. Sets `invalid` if it is NaN although no argument was.
double exact_element(const Call& call, std::size_t i, bool& invalid);

// Fills elements [first, last), on as many threads as pay. Returns whether any was invalid.
bool evaluate(const Call& call, std::size_t first, std::size_t last);

// log_law() for a call with one member, whose argument is log x.
void log_law(const Call& call, std::size_t first, std::size_t last, LogLaw* out);

}  // namespace lps
