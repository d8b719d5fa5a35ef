// What each baseline, clock and series says of itself, as plain data. registry.h lists them, and a
// member's choices are positions in those lists.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <string_view>
#include <vector>

namespace lps {

// How a tail vanishes as |log t| grows: as a power of t, as exp(-t), or as exp(-(log t)^2 / 2).
enum class Decay : std::uint8_t { power, exponential, lognormal };

struct BaselineRow {
  std::string_view name;
  Decay early, late;  // as t shrinks, and as it grows
};

struct ClockRow {
  std::string_view name;
  bool reversed;  // t falls as x grows, so the baseline's tails change places
  // Either alpha is a power, and log H = +-alpha log x. Or it is a rate, which may be 0, and H
  // starts as x and ends as exp(alpha x).
  bool alpha_is_rate;
};

// Which number a step takes. The first four may be negative, which moves it to the other tail.
enum class Strength : std::uint8_t { eta, minus_eta, m_eta, odds, m, gamma, kappa, hazard, cure };

constexpr bool is_signed(Strength strength) { return strength <= Strength::odds; }

enum class CountRule : std::uint8_t { unused, positive, whole };

// The step of the series with that name; "power" is the one step that is no series'.
struct SeriesPart {
  std::string_view step;
  Strength strength = Strength::eta;
};

struct SeriesRow {
  std::string_view name;
  // lambda stays on 0's side of this edge, and eta = -edge * log(1 - edge * lambda). With no edge,
  // written 0, eta is lambda.
  double edge;
  CountRule m;
  std::array<SeriesPart, 2> parts;
  std::string_view inverse;  // of a series with its own step: whose step undoes it
  bool off_at_one = false;   // whether m = 1 turns the series off, whatever lambda is
};

const std::vector<BaselineRow>& baseline_rows();
const std::vector<ClockRow>& clock_rows();
const std::vector<SeriesRow>& series_rows();

// The position of the row with that name, or else the number of rows.
template <class Row>
std::uint8_t find_row(const std::vector<Row>& rows, std::string_view name) {
  std::uint8_t i = 0;
  while (i < rows.size() && rows[i].name != name) ++i;
  return i;
}

}  // namespace lps
