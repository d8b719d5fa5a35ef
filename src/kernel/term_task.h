// A weighted sum of terms with its derivatives, as plain data. The likelihood under any censoring,
// and every other estimator's objective, is such a sum.
#pragma once

#include <cstddef>
#include <cstdint>

#include "family/parameters.h"
#include "family/plan.h"
#include "math/jet_type.h"

namespace lps {

enum class TermKind : std::uint8_t {
  density,   // log of the density of log X
  excess,    // log(that density + other * S(x)), for a background hazard of other / x
  survival,  // log S(x)
  cdf,       // log F(x)
  interval,  // log(F(other) - F(x))
  square,    // -(F(x) - other)^2
  hazard     // log(x h(x))
};

// One number per row, or one for all. Read in place, since the rows may be many millions.
struct RowValues {
  const double* data = nullptr;
  bool varies = true;
  double operator[](std::size_t row) const { return data[varies ? row : 0]; }
};

// Covariates are padded with zeros to a multiple of the widest Pack.
constexpr std::size_t padded_rows(std::size_t rows) { return (rows + 7) / 8 * 8; }

struct TermColumns {
  TermKind kind = TermKind::density;
  std::size_t rows = 0;
  RowValues log_x;
  RowValues other;  // a log time for an interval; null for the kinds that have none
  RowValues weight;
  double sign = 1.0;                   // of every weight
  const double* covariates = nullptr;  // one column after another
};

// Of a group's weighted log x. The squares are about a given origin.
struct LogSummary {
  double weight, sum, squares, least, most;
};

// A row has log t = slots[kBeta] + log H(x / exp(centre)), log beta = slots[kBeta] - tilt, and
// delta / beta^r = slots[kDelta] * exp(log_odds), where r is the baseline's delta_power. The other
// slots hold what their steps take. Each column of covariates adds to its target slot, which then
// `varies` and is given in working form. What it adds to log beta, it takes r times from log_odds.
// In a `scaled` model, x is also over exp(log_scale).
template <class T>
struct TermParameters {
  T slots[kSlots];
  T log_odds;
  T log_scale;
  T tilt;  // only a polynomial start reads it
};

// The direction of log_scale, after those of the slots.
constexpr std::size_t kScale = kSlots;

struct TermModel {
  Plan plan;  // with stages 5 and 6
  Regression regression;
  double centre = 0.0;
  bool scaled = false;
  std::array<bool, kSlots> varies{};
  const double* effects = nullptr;
  const std::uint8_t* targets = nullptr;
  std::size_t effect_count = 0;
};

// An effect whose derivatives are wanted. They are those of the direction that moves its target.
struct MovingEffect {
  std::size_t column;
  int direction;
};

template <int N>
struct TermTask {
  TermColumns columns;
  TermModel model;
  TermParameters<Jet<double, N>> parameters;
  const MovingEffect* moving;
  std::size_t moving_count;
  bool ordinary;  // whether the parameters suit the vector tier
  // Where each row's weighted term, or its slope in each direction, is kept before the rows are
  // added up. Each is null, or has room for padded_rows().
  double* row_terms = nullptr;
  std::array<double*, N> row_slopes{};
  bool two_effects = true;  // whether the effects' second derivatives are wanted
};

// A kernel adds to these. The last three are the derivatives that involve the p moving effects:
// p, p x N and p x p numbers, the last in its lower triangle.
template <int N>
struct TermSum {
  Jet<double, N> total;
  double* by_effect;
  double* by_effect_and_direction;
  double* by_two_effects;
};

// One unweighted term, by the scalar tier.
template <int N>
Jet<double, N> exact_term(const TermTask<N>& task, std::size_t row);

// The same without derivatives.
double exact_value(const TermTask<2>& task, std::size_t row);

}  // namespace lps
