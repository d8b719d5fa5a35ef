// A weighted sum of terms with its derivatives, as plain data. The likelihood under any censoring,
// and every other estimator's objective, is such a sum.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>

#include "family/parameters.h"
#include "family/plan.h"
#include "kernel/segments.h"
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

// A function of one input.
using Curve = Jet<double, 1>;

// A row has log t = slots[kBeta] + log H(x / exp(centre)), log beta = slots[kBeta] - tilt, and
// delta / beta^r = slots[kDelta] * exp(log_odds), where r is the baseline's delta_power. The other
// slots hold what their steps take. Each column of covariates adds to its target slot, which then
// `varies` and is given in working form. What it adds to log beta, it takes r times from log_odds.
// In a `scaled` model, x is also over exp(log_scale).
struct TermParameters {
  std::array<Curve, kSlots> slots{};      // each in its own variable
  Curve odds_by_beta{}, odds_by_alpha{};  // their sum is log_odds
  Curve log_scale{};
  Curve tilt{};  // in alpha's variable; only a polynomial start reads it
};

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

struct TermTask {
  TermColumns columns;
  const TermModel* model;
  const TermParameters* parameters;
  bool ordinary;  // whether the parameters suit the vector tier
  Segments segments{};
  // The effects whose derivatives are wanted. Their targets are among the directions.
  const std::size_t* moving = nullptr;
  std::size_t moving_count = 0;
  bool with_hessian = false;
  // Where each row's weighted term, or its slopes, are kept before the rows are added up. Each is
  // null, or has room for padded_rows(). The slopes have a column for each direction.
  double* row_terms = nullptr;
  double* row_slopes = nullptr;
  std::size_t slope_stride = 0;
};

// A term's derivatives are laid out as parts: the slopes, and then the pairs of directions i >= j.
constexpr int parts_in(int directions) { return directions + pair_index(directions, 0); }
constexpr int part_of_pair(int directions, int i, int j) { return directions + pair_index(i, j); }
constexpr int kMostParts = parts_in(kMostDirections);

// The passes carry two directions, even if fewer are wanted.
inline int part_directions(const TermTask& task) { return std::max(task.segments.directions, 2); }

inline int part_count(const TermTask& task) {
  return task.with_hessian ? parts_in(part_directions(task)) : part_directions(task);
}

// A kernel adds to these, in the directions and then the moving effects. The Hessian is a square by
// columns, of which it takes the upper triangle.
struct TermSum {
  double* gradient;
  double* hessian;
};

// One unweighted term and its parts, by the scalar tier.
double exact_term(const TermTask& task, std::size_t row, double* parts);

// The same without derivatives.
double exact_value(const TermTask& task, std::size_t row);

}  // namespace lps
