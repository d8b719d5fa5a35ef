// The vector tier of a sum of terms. Lanes that leave the ordinary range go to the scalar tier.
#pragma once

#include "kernel/term_evaluator.h"
#include "kernel/vector_results.h"

namespace lps {
inline namespace LPS_TARGET {

// A law with derivatives fills up to 30 registers, so these blocks are short.
constexpr std::size_t kTermPacks = 8;

LPS_INLINE double sum_lanes(Pack x) {
  double sum = 0.0;
  for (std::size_t lane = 0; lane < kLanes; ++lane) sum += x[lane];
  return sum;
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

struct Broadcast {
  template <int N>
  LPS_INLINE Jet<Pack, N> operator()(const Jet<double, N>& x) const {
    Jet<Pack, N> y;
    y.value = constant<Pack>(x.value);
    LPS_EACH(i, N) y.first[i] = constant<Pack>(x.first[i]);
    LPS_EACH(k, kPairs<N>) y.second[k] = constant<Pack>(x.second[k]);
    return y;
  }
};

template <int N>
LPS_NOINLINE void repair_lanes(const TermTask<N>& task, std::size_t first_row, Pack offset,
                               unsigned trusted, Jet<Pack, N>& term) {
  for (std::size_t lane = 0; lane < kLanes; ++lane) {
    if ((trusted >> lane & 1U) != 0) continue;
    const std::size_t row = first_row + lane;
    const auto exact =
        row < task.columns.rows ? exact_term(task, row, offset[lane]) : Jet<double, N>{};
    term.value[lane] = exact.value;
    LPS_EACH(i, N) term.first[i][lane] = exact.first[i];
    LPS_EACH(k, kPairs<N>) term.second[k][lane] = exact.second[k];
  }
}

LPS_INLINE double dot(const Pack* a, const double* b, std::size_t packs) {
  Pack sum{};
  for (std::size_t i = 0; i < packs; ++i) sum += a[i] * load(b + i * kLanes);
  return sum_lanes(sum);
}

// An effect moves a row's offset by its covariate, so its derivatives are those of the shift.
template <int N>
class EffectSums {
 public:
  static constexpr std::size_t kPacks = 64;

  LPS_INLINE void record(std::size_t i, const Jet<Pack, N>& weighted, int shift) {
    slope_[i] = weighted.first[shift];
    for (int j = 0; j < N; ++j) {
      bend_[j][i] = weighted.second[j < shift ? pair_index(shift, j) : pair_index(j, shift)];
    }
  }

  void add(const TermTask<N>& task, std::size_t first, std::size_t packs, TermSum<N>& sum) const {
    const std::size_t count = task.effect_count;
    const std::size_t stride = padded_rows(task.columns.rows);
    const double* covariates = task.columns.covariates + first;
    for (std::size_t e = 0; e < count; ++e) {
      const double* x = covariates + e * stride;
      sum.by_effect[e] += dot(slope_, x, packs);
      for (int j = 0; j < N; ++j) sum.by_effect_and_direction[e * N + j] += dot(bend_[j], x, packs);
      Pack scaled[kPacks];
      const Pack* bend = bend_[task.shift];
      for (std::size_t i = 0; i < packs; ++i) scaled[i] = bend[i] * load(x + i * kLanes);
      for (std::size_t f = 0; f <= e; ++f) {
        sum.by_two_effects[e * count + f] += dot(scaled, covariates + f * stride, packs);
      }
    }
  }

 private:
  Pack slope_[kPacks];
  Pack bend_[N][kPacks];
};

template <int N>
class TermBlock {
  using T = Jet<Pack, N>;

 public:
  explicit TermBlock(const TermTask<N>& task)
      : evaluator_(convert_each<T>(task.parameters, Broadcast{}), task.plan, task.centre),
        task_(task) {}

  void run(std::size_t first, std::size_t packs) {
    const TermColumns& columns = task_.columns;
    for (std::size_t i = 0; i < packs; ++i) {
      const std::size_t row = first + i * kLanes;
      log_x_[i] = pack_at(columns.log_x, row, columns.rows, columns.log_x[row]);
      other_[i] = columns.other.data != nullptr
                      ? pack_at(columns.other, row, columns.rows, columns.other[row])
                      : Pack{};
      offset_[i] = Pack{};
      for (std::size_t e = 0; e < task_.effect_count; ++e) {
        offset_[i] +=
            task_.effects[e] * load(columns.covariates + e * padded_rows(columns.rows) + row);
      }
    }
    evaluator_.run(columns.kind,
                   {log_x_, other_, task_.effect_count > 0 ? offset_ : nullptr, packs},
                   {laws_, least_, packs}, {laws_ + kTermPacks, least_ + kTermPacks, packs});
  }

  // The weighted term of Pack i, which starts at `row`.
  LPS_INLINE T weighted(std::size_t i, std::size_t row) {
    T& term = laws_[i].density;
    const unsigned trusted = task_.ordinary ? trusted_lanes(least_[i], magnitude(term)) : 0U;
    if (trusted != kAllLanes) repair_lanes(task_, row, offset_[i], trusted, term);
    return term *
           (task_.columns.sign * pack_at(task_.columns.weight, row, task_.columns.rows, 0.0));
  }

 private:
  TermEvaluator<T> evaluator_;
  Law<T> laws_[2 * kTermPacks];
  Pack least_[2 * kTermPacks];
  Pack log_x_[kTermPacks], other_[kTermPacks], offset_[kTermPacks];
  const TermTask<N>& task_;
};

// `first` is a multiple of the widest Pack.
template <int N>
void sum_terms(const TermTask<N>& task, std::size_t first, std::size_t last, TermSum<N>& sum) {
  TermBlock<N> block(task);
  EffectSums<N> effects;
  Jet<Pack, N> total{};
  for (; first < last; first += EffectSums<N>::kPacks * kLanes) {
    const std::size_t packs = std::min(EffectSums<N>::kPacks, packs_for(last - first));
    for (std::size_t i = 0; i < packs; ++i) {
      const std::size_t row = first + i * kLanes;
      if (i % kTermPacks == 0) block.run(row, std::min(kTermPacks, packs - i));
      const Jet<Pack, N> term = block.weighted(i % kTermPacks, row);
      total = total + term;
      if (task.shift >= 0) effects.record(i, term, task.shift);
    }
    if (task.shift >= 0) effects.add(task, first, packs, sum);
  }
  sum.total.value += sum_lanes(total.value);
  LPS_EACH(i, N) sum.total.first[i] += sum_lanes(total.first[i]);
  LPS_EACH(k, kPairs<N>) sum.total.second[k] += sum_lanes(total.second[k]);
}

}  // namespace LPS_TARGET
}  // namespace lps
