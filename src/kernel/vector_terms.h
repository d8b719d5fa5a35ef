// The vector tier of a sum of terms. Lanes that leave the ordinary range go to the scalar tier.
#pragma once

#include "kernel/effect_sums.h"
#include "kernel/term_derivatives.h"

namespace lps {
inline namespace LPS_TARGET {

// A law with derivatives fills 18 registers, so these blocks are short.
constexpr std::size_t kTermPacks = 8;

using VectorDerivatives = TermDerivatives<Jet<Pack, 2>, kTermPacks>;

// What the covariates add to one slot, in so many Packs of rows.
template <std::size_t Packs>
LPS_INLINE void add_effects(const TermModel& model, std::size_t slot, const double* covariates,
                            std::size_t stride, Pack* offsets) {
  Pack sums[Packs] = {};
  for (std::size_t e = 0; e < model.effect_count; ++e) {
    if (model.targets[e] != slot) continue;
    LPS_UNROLL
    for (std::size_t k = 0; k < Packs; ++k)
      sums[k] += model.effects[e] * load(covariates + e * stride + k * kLanes);
  }
  LPS_UNROLL
  for (std::size_t k = 0; k < Packs; ++k) offsets[k] = sums[k];
}

template <std::size_t Capacity>
LPS_NOINLINE void load_rows(const TermColumns& columns, const TermModel& model, std::size_t first,
                            TermRows<Pack, Capacity>& rows) {
  for (std::size_t i = 0; i < rows.size; ++i) {
    const std::size_t row = first + i * kLanes;
    rows.log_x[i] = pack_at(columns.log_x, row, columns.rows, columns.log_x[row]);
    if (columns.other.data == nullptr) continue;
    rows.other[i] = pack_at(columns.other, row, columns.rows, columns.other[row]);
  }
  const std::size_t stride = padded_rows(columns.rows);
  for (std::size_t slot = 0; slot < kSlots; ++slot) {
    if (!model.varies[slot]) continue;
    const double* covariates = columns.covariates + first;
    Pack* offsets = rows.offsets[slot];
    std::size_t i = 0;
    for (; i + kPacksAbreast <= rows.size; i += kPacksAbreast)
      add_effects<kPacksAbreast>(model, slot, covariates + i * kLanes, stride, offsets + i);
    for (; i < rows.size; ++i)
      add_effects<1>(model, slot, covariates + i * kLanes, stride, offsets + i);
  }
}

// The sum without derivatives.
inline double sum_values(const TermTask& task, std::size_t first, std::size_t last) {
  constexpr std::size_t capacity = 256 / kLanes;
  const TermColumns& columns = task.columns;
  TermEvaluator<Pack, capacity> evaluator(task);
  TermRows<Pack, capacity> rows;
  Pack total{};
  for (; first < last; first += capacity * kLanes) {
    rows.size = std::min(capacity, packs_for(last - first));
    load_rows(columns, *task.model, first, rows);
    evaluator.run(rows);
    if (evaluator.goes_far()) evaluator.run(rows);
    for (std::size_t i = 0; i < rows.size; ++i) {
      const std::size_t row = first + i * kLanes;
      Pack term = evaluator.term(i);
      const unsigned trusted = task.ordinary ? trusted_lanes(evaluator.least(i), term) : 0U;
      for (std::size_t lane = 0; lane < kLanes && trusted != kAllLanes; ++lane) {
        if ((trusted >> lane & 1U) == 0)
          term[lane] = row + lane < columns.rows ? exact_value(task, row + lane) : 0.0;
      }
      term *= columns.sign * pack_at(columns.weight, row, columns.rows, 0.0);
      if (task.row_terms != nullptr) store(task.row_terms + row, term);
      total += term;
    }
  }
  return sum_lanes(total);
}

// Hands the lanes of one Pack that are not `trusted` to the scalar tier.
LPS_NOINLINE inline void repair_lanes(const TermTask& task, std::size_t first_row, unsigned trusted,
                                      std::size_t i, VectorDerivatives& terms) {
  for (std::size_t lane = 0; lane < kLanes; ++lane) {
    if ((trusted >> lane & 1U) != 0) continue;
    const std::size_t row = first_row + lane;
    double parts[kMostParts] = {};
    terms.values()[i][lane] = row < task.columns.rows ? exact_term(task, row, parts) : 0.0;
    for (int k = 0; k < part_count(task); ++k) terms.part(k)[i][lane] = parts[k];
  }
}

// Repairs the lanes that left the ordinary range, or have one of so many `parts` not finite.
LPS_INLINE void repair_block(const TermTask& task, std::size_t first, std::size_t packs, int parts,
                             VectorDerivatives& terms) {
  for (std::size_t i = 0; i < packs; ++i) {
    Pack size = terms.values()[i];
    for (int k = 0; k < parts; ++k) size += terms.part(k)[i];
    const unsigned trusted = task.ordinary ? trusted_lanes(terms.least(i), size) : 0U;
    if (trusted != kAllLanes) repair_lanes(task, first + i * kLanes, trusted, i, terms);
  }
}

// The sum of a block's weighted numbers. It keeps each, unless `kept` is null.
LPS_INLINE Pack weighted_sum(const Pack* numbers, const Pack* weights, std::size_t packs,
                             Pack* kept) {
  Pack sum{};
  if (kept == nullptr) {
    each_row<kTermPacks>(packs, [&](std::size_t i) LPS_LAMBDA { sum += numbers[i] * weights[i]; });
  } else {
    each_row<kTermPacks>(
        packs, [&](std::size_t i) LPS_LAMBDA { sum += kept[i] = numbers[i] * weights[i]; });
  }
  return sum;
}

LPS_INLINE void keep_slopes(const TermTask& task, std::size_t first, std::size_t packs,
                            EffectSums& weighted) {
  for (int j = 0; j < task.segments.directions; ++j) {
    double* slopes = task.row_slopes + j * task.slope_stride + first;
    for (std::size_t i = 0; i < packs; ++i) store(slopes + i * kLanes, weighted.part(j)[i]);
  }
}

LPS_INLINE void add_totals(const TermTask& task, const Pack* totals, const TermSum& sum) {
  const std::size_t size = task.segments.directions + task.moving_count;
  for (int i = 0; i < task.segments.directions; ++i) {
    sum.gradient[i] += sum_lanes(totals[i]);
    for (int j = 0; j <= i && task.with_hessian; ++j)
      sum.hessian[i * size + j] += sum_lanes(totals[part_of_pair(part_directions(task), i, j)]);
  }
}

// Returns the sum itself. `first` is a multiple of the widest Pack.
inline double sum_terms(const TermTask& task, std::size_t first, std::size_t last,
                        const TermSum& sum) {
  if (first >= last) return 0.0;
  const TermColumns& columns = task.columns;
  const int parts = part_count(task);
  const bool keeps_rows = task.moving_count > 0 || task.row_slopes != nullptr;
  VectorDerivatives terms(task);
  TermRows<Pack, kTermPacks> rows;
  EffectSums effects(task);
  const std::size_t most_packs = effects.most_packs() / terms.most_rows() * terms.most_rows();
  Pack total{};
  Pack totals[kMostParts];
  Pack sums[kMostParts];
  const std::size_t start = first;
  for (; first < last; first += most_packs * kLanes) {
    const std::size_t packs = std::min(most_packs, packs_for(last - first));
    for (std::size_t done = 0; done < packs; done += rows.size) {
      const std::size_t row = first + done * kLanes;
      rows.size = std::min(terms.most_rows(), packs - done);
      load_rows(columns, *task.model, row, rows);
      terms.run(rows);
      if (terms.goes_far()) terms.run(rows);
      Pack weights[kTermPacks];
      for (std::size_t i = 0; i < rows.size; ++i)
        weights[i] = columns.sign * pack_at(columns.weight, row + i * kLanes, columns.rows, 0.0);
      // The parts are rarely at fault by themselves, and then their sums show it.
      for (const int checked : {0, parts}) {
        repair_block(task, row, rows.size, checked, terms);
        Pack size{};
        for (int k = 0; k < parts; ++k) {
          size += sums[k] = weighted_sum(terms.part(k), weights, rows.size,
                                         keeps_rows ? effects.part(k) + done : nullptr);
        }
        if (trusted_lanes(constant<Pack>(1.0), size) == kAllLanes) break;
      }
      total += weighted_sum(terms.values(), weights, rows.size, nullptr);
      for (int k = 0; k < parts; ++k) totals[k] = row == start ? sums[k] : totals[k] + sums[k];
    }
    if (task.row_slopes != nullptr) keep_slopes(task, first, packs, effects);
    effects.add(first, packs, sum);
  }
  add_totals(task, totals, sum);
  return sum_lanes(total);
}

}  // namespace LPS_TARGET
}  // namespace lps
