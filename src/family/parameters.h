// The table of parameters. All that the kernels, the search and R know of one is its row.
#pragma once

#include <array>
#include <cstddef>
#include <limits>

#include "family/member.h"

namespace lps {

// The positions of the rows. A new parameter goes last.
enum Parameter : std::size_t {  // NOLINT(performance-enum-size): an array index
  kBeta,
  kLambda,
  kAlpha,
  kDelta,
  kGamma,
  kKappa,
  kM,
  kNu,
  kParameterCount
};

enum class Stage : std::uint8_t { clock, baseline, exponent, series, generator };

// The working form: the logarithm, or the series' own eta.
enum class Link : std::uint8_t { log, series };

// A power is positive, and multiplies the power of x at which a tail vanishes. So does a gamma
// shape, which has a largest value. `chosen` leaves the range to the series' row.
enum class Domain : std::uint8_t { positive, nonnegative, power, gamma_shape, chosen };

// Beyond this, rounding in t costs a gamma law more than four digits.
constexpr double kLargestShape = 1e8;

// Where a scan stops, either side of 0 in the search's coordinate. Zeros fill the end.
using Grid = std::array<double, 15>;
constexpr Grid kLogGrid{0.5, 1.0, 1.5, 2.0, 2.5, 3.1, 3.8, 4.7, 5.8, 7.5};
constexpr Grid kEtaGrid{0.5, 1.1, 1.9, 3, 4.4, 6, 8, 10, 12.5, 15, 17.5, 20, 22.5, 25, 27.5};
constexpr Grid kDeltaGrid{0.05, 0.2, 0.5, 1.0, 1.7, 2.7, 4.0, 6.0, 9.0, 14.0, 24.0, 45.0};

// The ends of the search along a coordinate, which estimate/family_chart.h defines.
struct Span {
  double lower, upper;
};

constexpr Span powers_of_ten(int lower, int upper) {
  constexpr double log_ten = 2.302585092994045684;
  return {lower * log_ten, upper * log_ten};
}

struct ParameterRow {
  const char* name;
  double Member::*field;
  Stage stage;
  Link link;
  Domain domain;
  double usual;  // where it is not given
  double off;    // where its stage drops out of the plan
  Span search;
  Grid grid;
  double prior_sd;  // of the default normal prior on its working form
};

constexpr double kNone = std::numeric_limits<double>::quiet_NaN();

// The log-linked parameters are off at 1 or at 0. At delta's upper end the exponential share is
// nothing, even beside t = exp(-60).
// clang-format off
inline constexpr std::array<ParameterRow, kParameterCount> kParameters{{
  // name    field           stage             link          domain
  //   usual  off    search                grid        prior
  {"beta",   &Member::beta,  Stage::clock,     Link::log,    Domain::positive,
       kNone, kNone, {-60, 12},            kLogGrid,   5},
  {"lambda", &Member::eta,   Stage::series,    Link::series, Domain::chosen,
       0,     0,     {0, 30},              kEtaGrid,   5},
  {"alpha",  &Member::alpha, Stage::clock,     Link::log,    Domain::power,
       1,     1,     powers_of_ten(-2, 2), kLogGrid,   2},
  {"delta",  &Member::delta, Stage::baseline,  Link::log,    Domain::nonnegative,
       1,     0,     {0, 80},              kDeltaGrid, 2},
  {"gamma",  &Member::gamma, Stage::exponent,  Link::log,    Domain::power,
       1,     1,     powers_of_ten(-3, 4), kLogGrid,   2},
  {"kappa",  &Member::kappa, Stage::generator, Link::log,    Domain::gamma_shape,
       1,     1,     powers_of_ten(-3, 3), kLogGrid,   2},
  {"m",      &Member::m,     Stage::series,    Link::log,    Domain::chosen,
       1,     1,     powers_of_ten(-3, 3), kLogGrid,   2},
  {"nu",     &Member::nu,    Stage::baseline,  Link::log,    Domain::gamma_shape,
       1,     1,     powers_of_ten(-3, 3), kLogGrid,   2},
}};
// clang-format on

// Every saved model and member knows these. A later parameter is off where it is not named, and
// only a model that has it reserves its name.
constexpr std::size_t kFirstParameters = kM + 1;

// A row's linear predictors are the parameters' working forms, and two more.
constexpr std::size_t kCure = kParameterCount;
constexpr std::size_t kLevel = kCure + 1;  // of an effect on time, hazard or odds
constexpr std::size_t kSlots = kLevel + 1;

// Whether a slot's working form is the logarithm of what the kernels use. They use log beta.
constexpr bool is_logarithm(std::size_t slot, const Regression& regression) {
  if (slot == kLevel) return regression.effect == Effect::hazard;
  if (slot == kCure) {
    return regression.cure == Cure::mixture || regression.cure_link == CureLink::loglog;
  }
  return slot != kBeta && kParameters[slot].link == Link::log;
}

using ParameterValues = std::array<double, kParameterCount>;

inline constexpr ParameterValues kUsualValues = [] {
  ParameterValues values{};
  for (std::size_t j = 0; j < kParameterCount; ++j) values[j] = kParameters[j].usual;
  return values;
}();

inline constexpr auto kParameterNames = [] {
  std::array<const char*, kParameterCount> names{};
  for (std::size_t j = 0; j < kParameterCount; ++j) names[j] = kParameters[j].name;
  return names;
}();

// The values that a parameter takes under some choices.
struct Range {
  bool absent = false;  // from the chosen baseline, so that only its usual value serves
  bool any_sign = false;
  bool with_zero = false;
  bool whole = false;
  double most = std::numeric_limits<double>::infinity();
  double edge = 0.0;  // as in SeriesRow
};

Range range_of(const Choices& choices, std::size_t parameter);

// The rule that `value` breaks, in words, or null.
const char* broken_rule(const Choices& choices, std::size_t parameter, double value);

double eta_from_lambda(const SeriesRow& series, double lambda);
double lambda_from_eta(const SeriesRow& series, double eta);

// The working form of a parameter's value: eta, or its logarithm.
double working_form(const Choices& choices, std::size_t parameter, double value);

// The logit of a cured share, from its working form.
double cure_logit(CureLink link, double working);

// The same law, with a clock whose rate is 0 replaced by the power clock.
Member simplified(Member member);

// Its clock and baseline alone.
Member without_steps(Member member);

Member make_member(const Choices& choices, const ParameterValues& values);

}  // namespace lps
