// The terms of an objective for one block of rows, in any type of number.
#pragma once

#include "kernel/far_tail.h"
#include "kernel/term_task.h"

namespace lps {
inline namespace LPS_TARGET {

template <class V, std::size_t Capacity>
struct TermRows {
  V log_x[Capacity];
  V other[Capacity];
  V offsets[kSlots][Capacity];  // what the covariates add to the slots that vary
  std::size_t size;
};

template <class T, std::size_t Capacity>
class TermEvaluator {
  using V = Lanes<T>;
  using Rows = TermRows<V, Capacity>;

 public:
  // `convert` makes a T of each parameter.
  template <class From, class Convert>
  LPS_NOINLINE TermEvaluator(const TermParameters<From>& parameters, const Convert& convert,
                             const TermModel& model)
      : model_(model), linear_far_out_(is_linear_far_out(model.plan)) {
    for (std::size_t slot = 0; slot < kSlots; ++slot) {
      (model.varies[slot] ? p_.slots[slot] : columns_[slot][0]) = convert(parameters.slots[slot]);
    }
    p_.slots[kDelta] = convert(parameters.slots[kDelta]);
    p_.log_odds = convert(parameters.log_odds);
    if (model.scaled) p_.log_scale = convert(parameters.log_scale);
    delta_varies_ = model.plan.mixed && (model.varies[kBeta] || model.varies[kDelta]);
    if (model.plan.mixed && !delta_varies_) columns_[kDelta][0] = delta_at(V{});
    for (std::size_t slot = 0; slot < kSlots; ++slot) shapes_[slot] = column(slot);
    shapes_.share = shapes_[kDelta] = {columns_[kDelta], delta_varies_};
    shapes_.delta_power = is_polynomial() ? model.plan.polynomial->delta_power : 1.0;
    if (!is_polynomial()) return;
    p_.tilt = convert(parameters.tilt);
    if (!model.varies[kBeta]) log_beta_[0] = columns_[kBeta][0] - p_.tilt;
    shapes_[kBeta].data = log_beta_;
  }
  TermEvaluator(const TermEvaluator&) = delete;
  TermEvaluator& operator=(const TermEvaluator&) = delete;

  LPS_NOINLINE void run(TermKind kind, const Rows& rows) {
    vary_parameters(rows);
    const Block<T> block{laws_, least_, rows.size};
    read_clock(rows.log_x, block);
    if constexpr (std::is_same_v<V, Pack>) {
      const bool is_log =
          kind == TermKind::density || kind == TermKind::survival || kind == TermKind::hazard;
      if (is_log && linear_far_out_ && reaches_far(model_.plan, shapes_, block)) {
        return finish_far(kind, block);
      }
    }
    if (kind == TermKind::density) {
      chain<Need::density>(block);
      set_each(block, &Law<T>::density, [&](std::size_t i) LPS_LAMBDA { return log(term(i)); });
    } else if (kind == TermKind::excess || kind == TermKind::hazard) {
      chain<Need::both>(block);
      for (std::size_t i = 0; i < rows.size; ++i) {
        const T& survival = laws_[i].survival;
        term(i) =
            log(kind == TermKind::hazard ? term(i) / survival : term(i) + rows.other[i] * survival);
      }
    } else {
      chain<Need::tails>(block);
      finish_tails(kind, rows);
    }
  }

  LPS_INLINE T& term(std::size_t i) { return laws_[i].density; }
  [[nodiscard]] LPS_INLINE V least(std::size_t i) const { return least_[i]; }

 private:
  [[nodiscard]] Column<T> column(std::size_t slot) const {
    return {columns_[slot], model_.varies[slot]};
  }

  [[nodiscard]] bool is_polynomial() const { return model_.plan.start == Start::polynomial; }

  // A polynomial start takes delta / beta^r, and Lindley's own formula the exponential share.
  [[nodiscard]] LPS_INLINE T delta_at(V offset) const {
    const T& delta = p_.slots[kDelta];
    const T log_odds = p_.log_odds + offset;
    const T odds = model_.varies[kDelta] ? exp(delta + log_odds) : delta * exp(log_odds);
    return is_polynomial() ? odds : 1.0 / (1.0 + odds);
  }

  LPS_NOINLINE void vary_parameters(const Rows& rows) {
    for (std::size_t slot = 0; slot < kSlots; ++slot) {
      if (!model_.varies[slot] || slot == kDelta) continue;
      const bool as_it_is = !is_logarithm(slot, model_.regression);
      for (std::size_t i = 0; i < rows.size; ++i) {
        const T working = p_.slots[slot] + rows.offsets[slot][i];
        columns_[slot][i] = as_it_is ? working : exp(working);
      }
    }
    for (std::size_t i = 0; i < rows.size && delta_varies_; ++i) {
      columns_[kDelta][i] =
          delta_at((model_.varies[kDelta] ? rows.offsets[kDelta][i] : V{}) -
                   (model_.varies[kBeta] ? shapes_.delta_power * rows.offsets[kBeta][i] : V{}));
    }
    if (!is_polynomial() || !model_.varies[kBeta]) return;
    for (std::size_t i = 0; i < rows.size; ++i) log_beta_[i] = columns_[kBeta][i] - p_.tilt;
  }

  LPS_NOINLINE void read_clock(const V* log_x, const Block<T>& block) const {
    const Plan& plan = model_.plan;
    V centred[Capacity];
    for (std::size_t i = 0; i < block.size; ++i) {
      centred[i] = log_x[i] - model_.centre;
      block.least[i] = constant<V>(1.0);
    }
    const bool on_time = model_.regression.effect == Effect::time;
    if (on_time || model_.scaled) {
      T shifted[Capacity];
      for (std::size_t i = 0; i < block.size; ++i) {
        shifted[i] = centred[i] - (on_time ? column(kLevel)[i] : p_.log_scale);
        if (on_time && model_.scaled) shifted[i] = shifted[i] - p_.log_scale;
      }
      with_item<ClockPass>(Clocks{}, plan.clock, shifted, column(kBeta), column(kAlpha), block);
    } else {
      with_item<ClockPass>(Clocks{}, plan.clock, centred, column(kBeta), column(kAlpha), block);
    }
    // The vector tier's exp() holds t at the largest double by itself.
    if constexpr (std::is_same_v<V, double>) {
      T& log_t = block.laws[0].cdf;
      if (plan.needs_t && value(log_t) > 709.0) log_t = 709.0 + T{};
    }
    add_t(plan, block);
  }

  template <Need need>
  void chain(const Block<T>& block) const {
    run_start<need>(model_.plan, shapes_, block);
    run_plan<need>(model_.plan, shapes_, block);
  }

  LPS_NOINLINE void finish_far(TermKind kind, const Block<T>& block) {
    T hidden[Capacity];
    T spare[Capacity];
    const Need need = kind == TermKind::density ? Need::density : Need::both;
    const bool hides_survival = run_far(model_.plan, shapes_, need, block, hidden, spare);
    for (std::size_t i = 0; i < block.size; ++i) {
      const Law<T>& law = laws_[i];
      if (kind == TermKind::density) {
        term(i) = log(law.density) - hidden[i];
        continue;
      }
      const T held = hides_survival ? select(value(law.survival) < 0.5, hidden[i], T{}) : T{};
      term(i) = kind == TermKind::hazard ? log(law.density / law.survival) - (hidden[i] - held)
                                         : log_tail(law.survival, law.cdf) - held;
    }
  }

  LPS_NOINLINE void finish_tails(TermKind kind, const Rows& rows) {
    const Block<T> ends{laws_ + Capacity, least_ + Capacity, rows.size};
    if (kind == TermKind::interval) {
      read_clock(rows.other, ends);
      chain<Need::tails>(ends);
    }
    for (std::size_t i = 0; i < rows.size; ++i) {
      const Law<T>& law = laws_[i];
      if (kind == TermKind::interval) {
        const Law<T>& end = ends.laws[i];
        // In whichever tail keeps the digits.
        const T mass =
            select(below(end.cdf, law.survival), end.cdf - law.cdf, law.survival - end.survival);
        least_[i] = min(min(least_[i], ends.least[i]), value(mass));
        term(i) = log(mass);
      } else if (kind == TermKind::square) {
        const T miss = law.cdf - rows.other[i];
        term(i) = -(miss * miss);
      } else {
        const bool lower = kind == TermKind::cdf;
        term(i) = log_tail(lower ? law.cdf : law.survival, lower ? law.survival : law.cdf);
      }
    }
  }

  TermParameters<T> p_;          // of its slots, only delta and those that vary
  T columns_[kSlots][Capacity];  // delta's holds delta_at()
  T log_beta_[Capacity];
  Shapes<T> shapes_;
  Law<T> laws_[2 * Capacity];
  V least_[2 * Capacity];
  const TermModel& model_;
  bool linear_far_out_;
  bool delta_varies_;
};

}  // namespace LPS_TARGET
}  // namespace lps
