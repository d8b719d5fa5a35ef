// The vector tier of a sum of terms. Lanes that leave the ordinary range go to the scalar tier.
#pragma once

#include "kernel/term_evaluator.h"
#include "kernel/vector_rows.h"

// NOLINTNEXTLINE(bugprone-macro-parentheses): i is declared here
#define LPS_EACH(i, count) LPS_UNROLL for (int i = 0; (i) < (count); ++(i))

namespace lps {
inline namespace LPS_TARGET {

// A law with derivatives fills up to 30 registers, so these blocks are short.
constexpr std::size_t kTermPacks = 8;

struct Broadcast {
  template <int N>
  LPS_INLINE Jet<Pack, N> operator()(const Jet<double, N>& x) const {
    return JetParts<Pack, N>::broadcast(x);
  }
};

template <int N>
LPS_NOINLINE void repair_lanes(const TermTask<N>& task, std::size_t first_row, unsigned trusted,
                               Jet<Pack, N>& term) {
  for (std::size_t lane = 0; lane < kLanes; ++lane) {
    if ((trusted >> lane & 1U) != 0) continue;
    const std::size_t row = first_row + lane;
    const auto exact = row < task.columns.rows ? exact_term(task, row) : Jet<double, N>{};
    term.value[lane] = exact.value;
    LPS_EACH(i, N) term.first[i][lane] = exact.first[i];
    LPS_EACH(k, kPairs<N>) term.second[k][lane] = exact.second[k];
  }
}

// Four sums side by side, so that no addition waits for the last.
LPS_INLINE double dot(const Pack* a, const double* b, std::size_t packs) {
  Pack sums[4] = {};
  std::size_t i = 0;
  for (; i + 4 <= packs; i += 4) {
    LPS_EACH(k, 4) sums[k] += a[i + k] * load(b + (i + k) * kLanes);
  }
  for (; i < packs; ++i) sums[0] += a[i] * load(b + i * kLanes);
  return sum_lanes((sums[0] + sums[1]) + (sums[2] + sums[3]));
}

// The chain rule, from the rows' derivatives in their linear predictors to those in the effects.
template <int N>
class EffectSums {
 public:
  static constexpr std::size_t kPacks = 64;

  LPS_INLINE void record(std::size_t i, const Jet<Pack, N>& weighted) {
    LPS_EACH(j, N) slope_[j][i] = weighted.first[j];
    LPS_EACH(k, kPairs<N>) bend_[k][i] = weighted.second[k];
  }

  void add(const TermTask<N>& task, std::size_t first, std::size_t packs, TermSum<N>& sum) const {
    const std::size_t count = task.moving_count;
    const std::size_t stride = padded_rows(task.columns.rows);
    const double* covariates = task.columns.covariates + first;
    for (std::size_t e = 0; e < count; ++e) {
      const int own = task.moving[e].direction;
      const double* x = covariates + task.moving[e].column * stride;
      sum.by_effect[e] += dot(slope_[own], x, packs);
      if (!task.two_effects) continue;
      for (int j = 0; j < N; ++j)
        sum.by_effect_and_direction[e * N + j] += dot(bend(own, j), x, packs);
      Pack scaled[kPacks];
      for (std::size_t f = 0; f <= e; ++f) {
        const MovingEffect& other = task.moving[f];
        if (f == 0 || other.direction != task.moving[f - 1].direction) {
          const Pack* both = bend(own, other.direction);
          for (std::size_t i = 0; i < packs; ++i) scaled[i] = both[i] * load(x + i * kLanes);
        }
        sum.by_two_effects[e * count + f] += dot(scaled, covariates + other.column * stride, packs);
      }
    }
  }

 private:
  [[nodiscard]] const Pack* bend(int i, int j) const {
    return bend_[i < j ? pair_index(j, i) : pair_index(i, j)];
  }

  Pack slope_[N][kPacks];
  Pack bend_[kPairs<N>][kPacks];
};

template <std::size_t Capacity>
LPS_NOINLINE void load_rows(const TermColumns& columns, const TermModel& model, std::size_t first,
                            TermRows<Pack, Capacity>& rows) {
  for (std::size_t i = 0; i < rows.size; ++i) {
    const std::size_t row = first + i * kLanes;
    rows.log_x[i] = pack_at(columns.log_x, row, columns.rows, columns.log_x[row]);
    if (columns.other.data == nullptr) continue;
    rows.other[i] = pack_at(columns.other, row, columns.rows, columns.other[row]);
  }
  for (std::size_t slot = 0; slot < kSlots; ++slot) {
    for (std::size_t i = 0; i < rows.size && model.varies[slot]; ++i)
      rows.offsets[slot][i] = Pack{};
  }
  for (std::size_t e = 0; e < model.effect_count; ++e) {
    if (!model.varies[model.targets[e]]) continue;
    const double* x = columns.covariates + e * padded_rows(columns.rows) + first;
    Pack* offsets = rows.offsets[model.targets[e]];
    for (std::size_t i = 0; i < rows.size; ++i)
      offsets[i] += model.effects[e] * load(x + i * kLanes);
  }
}

struct BroadcastValue {
  LPS_INLINE Pack operator()(const Jet<double, 2>& x) const { return constant<Pack>(x.value); }
};

// The sum without derivatives.
inline double sum_values(const TermTask<2>& task, std::size_t first, std::size_t last) {
  constexpr std::size_t capacity = 256 / kLanes;
  const TermColumns& columns = task.columns;
  TermEvaluator<Pack, capacity> evaluator(task.parameters, BroadcastValue{}, task.model);
  TermRows<Pack, capacity> rows;
  Pack total{};
  for (; first < last; first += capacity * kLanes) {
    rows.size = std::min(capacity, packs_for(last - first));
    load_rows(columns, task.model, first, rows);
    evaluator.run(columns.kind, rows);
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

// `first` is a multiple of the widest Pack.
template <int N>
void sum_terms(const TermTask<N>& task, std::size_t first, std::size_t last, TermSum<N>& sum) {
  using T = Jet<Pack, N>;
  const TermColumns& columns = task.columns;
  TermEvaluator<T, kTermPacks> evaluator(task.parameters, Broadcast{}, task.model);
  TermRows<Pack, kTermPacks> rows;
  EffectSums<N> effects;
  T total{};
  for (; first < last; first += EffectSums<N>::kPacks * kLanes) {
    const std::size_t packs = std::min(EffectSums<N>::kPacks, packs_for(last - first));
    for (std::size_t i = 0; i < packs; ++i) {
      const std::size_t row = first + i * kLanes;
      const std::size_t place = i % kTermPacks;
      if (place == 0) {
        rows.size = std::min(kTermPacks, packs - i);
        load_rows(columns, task.model, row, rows);
        evaluator.run(columns.kind, rows);
      }
      T& term = evaluator.term(place);
      const unsigned trusted =
          task.ordinary ? trusted_lanes(evaluator.least(place), magnitude(term)) : 0U;
      if (trusted != kAllLanes) repair_lanes(task, row, trusted, term);
      const T weighted = term * (columns.sign * pack_at(columns.weight, row, columns.rows, 0.0));
      total = total + weighted;
      LPS_EACH(j, N) {
        if (task.row_slopes[j] != nullptr) store(task.row_slopes[j] + row, weighted.first[j]);
      }
      if (task.moving_count > 0) effects.record(i, weighted);
    }
    if (task.moving_count > 0) effects.add(task, first, packs, sum);
  }
  sum.total.value += sum_lanes(total.value);
  LPS_EACH(i, N) sum.total.first[i] += sum_lanes(total.first[i]);
  LPS_EACH(k, kPairs<N>) sum.total.second[k] += sum_lanes(total.second[k]);
}

}  // namespace LPS_TARGET
}  // namespace lps
