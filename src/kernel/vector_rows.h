// Reading the rows of a sample into Packs, and what is wanted of their times before any law is.
#pragma once

#include "kernel/term_task.h"
#include "kernel/vector_results.h"

namespace lps {
inline namespace LPS_TARGET {

LPS_INLINE double sum_lanes(Pack x) {
  double parts[kLanes];
  store(parts, x);
  LPS_UNROLL
  for (std::size_t half = kLanes / 2; half > 0; half /= 2) {
    LPS_UNROLL
    for (std::size_t lane = 0; lane < half; ++lane) parts[lane] += parts[lane + half];
  }
  return parts[0];
}

// Lanes past the last row take `padding`.
LPS_INLINE Pack pack_at(const RowValues& values, std::size_t row, std::size_t rows,
                        double padding) {
  if (row + kLanes <= rows)
    return values.varies ? load(values.data + row) : constant<Pack>(*values.data);
  Pack x = constant<Pack>(padding);
  for (std::size_t lane = 0; row + lane < rows; ++lane) x[lane] = values[row + lane];
  return x;
}

inline void take_logs(const double* x, std::size_t rows, double* log_x) {
  for (std::size_t row = 0; row < rows; row += kLanes) {
    const Pack time = pack_at({x}, row, rows, 1.0);
    const Pack logs = log(time);
    store(log_x + row, logs);
    const unsigned trusted = trusted_lanes(time, logs);
    for (std::size_t lane = 0; lane < kLanes && trusted != kAllLanes; ++lane) {
      if ((trusted >> lane & 1U) == 0) log_x[row + lane] = std::log(x[row + lane]);
    }
  }
}

inline LogSummary summarise_logs(const TermColumns& columns, double origin) {
  constexpr std::size_t piece = 2048;  // summed apart, so that rounding errors do not pile up
  const double first = columns.log_x[0];
  LogSummary all{0.0, 0.0, 0.0, first, first};
  Pack least = constant<Pack>(first);
  Pack most = least;
  for (std::size_t row = 0; row < columns.rows;) {
    Pack weights{};
    Pack sum{};
    Pack squares{};
    for (const std::size_t end = std::min(columns.rows, row + piece); row < end; row += kLanes) {
      const Pack log_x = pack_at(columns.log_x, row, columns.rows, first);
      const Pack weight = pack_at(columns.weight, row, columns.rows, 0.0);
      weights += weight;
      sum += weight * log_x;
      squares += weight * (log_x - origin) * (log_x - origin);
      least = min(log_x, least);
      most = max(log_x, most);
    }
    all.weight += sum_lanes(weights);
    all.sum += sum_lanes(sum);
    all.squares += sum_lanes(squares);
  }
  for (std::size_t lane = 0; lane < kLanes; ++lane) {
    all.least = min(least[lane], all.least);
    all.most = max(most[lane], all.most);
  }
  return all;
}

}  // namespace LPS_TARGET
}  // namespace lps
