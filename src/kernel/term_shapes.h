// The parameters of a block of rows, as numbers whose two directions are chosen inputs.
#pragma once

#include "family/block.h"
#include "kernel/law_state.h"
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

template <class T>
constexpr bool kHasSlopes = !std::is_same_v<decltype(plain(T{})), Lanes<T>>;

// Each column is made when a pass asks for it.
template <class T, std::size_t Capacity>
class TermShapes {
  using V = Lanes<T>;
  using Rows = TermRows<V, Capacity>;

 public:
  LPS_INLINE TermShapes(const TermParameters& parameters, const TermModel& model)
      : p_(parameters), model_(model) {
    for (std::size_t slot = 0; slot < kSlots; ++slot) {
      shapes_[slot] = {columns_[slot], model.varies[slot]};
      made_for_[slot] = kStale;
    }
    shapes_[kDelta].varies = model.plan.mixed && (model.varies[kBeta] || model.varies[kDelta]);
    shapes_.share = shapes_[kDelta];
    shapes_.delta_power = is_polynomial() ? model.plan.polynomial->delta_power : 1.0;
    shapes_[kBeta].data = log_beta_;
  }
  TermShapes(const TermShapes&) = delete;
  TermShapes& operator=(const TermShapes&) = delete;

  LPS_INLINE void begin(const Rows& rows) {
    rows_ = &rows;
    for (std::size_t slot = 0; slot < kSlots; ++slot) {
      if (shapes_[slot].varies) made_for_[slot] = kStale;
    }
  }

  LPS_INLINE void choose(std::size_t first, std::size_t second) {
    chosen_[0] = first;
    chosen_[1] = second;
  }

  // A function of one input.
  [[nodiscard]] LPS_INLINE auto plain_number(const Curve& curve, std::size_t input) const {
    if constexpr (kHasSlopes<T>) {
      Jet<double, 2> x{curve.value, {}, {}};
      LPS_UNROLL
      for (int i = 0; i < 2; ++i) {
        x.first[i] = chosen_[i] == input ? curve.first[0] : 0.0;
        x.second[pair_index(i, i)] = chosen_[i] == input ? curve.second[0] : 0.0;
      }
      return JetParts<V, 2>::broadcast(x);
    } else {
      return constant<V>(curve.value);
    }
  }
  [[nodiscard]] LPS_INLINE T number(const Curve& curve, std::size_t input) const {
    return from_plain<T>(plain_number(curve, input));
  }
  [[nodiscard]] LPS_INLINE auto plain_slot(std::size_t slot) const {
    return plain_number(p_.slots[slot], slot);
  }
  // How far an input has moved from its present value.
  [[nodiscard]] LPS_INLINE auto change_in(std::size_t input) const {
    return plain_number({0.0, {1.0}, {0.0}}, input);
  }

  // Delta's is that of make_delta(), and beta's is its slot.
  LPS_INLINE Column<T> column(std::size_t slot) {
    const std::size_t choice = chosen_[0] * (kNoInput + 1) + chosen_[1];
    if (made_for_[slot] != choice) slot == kDelta ? make_delta() : make(slot);
    made_for_[slot] = choice;
    return {columns_[slot], shapes_[slot].varies};
  }

  LPS_INLINE const Shapes<T>& for_start() {
    const Plan& plan = model_.plan;
    if (plan.mixed) column(kDelta);
    if (plan.start == Start::gamma) column(kKappa);
    if (plan.weighted) column(kNu);
    if (is_polynomial()) make_log_beta();
    return shapes_;
  }

  // On the vector tier, Lindley's share is exp(this) times too large where it would underflow.
  [[nodiscard]] LPS_INLINE Column<V> share_excess() const {
    return {share_excess_, shapes_[kDelta].varies};
  }

  LPS_INLINE const Shapes<T>& for_step(const PlannedStep& step) {
    column(slot_of(step.strength));
    if (step.strength == Strength::m_eta) column(kM);
    return shapes_;
  }

 private:
  static constexpr std::size_t kStale = ~std::size_t{0};
  // Beyond this the share counts only beside a t that has a part held back.
  static constexpr double kLargestLogOdds = 600.0;

  [[nodiscard]] LPS_INLINE bool is_polynomial() const {
    return model_.plan.start == Start::polynomial;
  }
  [[nodiscard]] LPS_INLINE std::size_t length_of(std::size_t slot) const {
    return shapes_[slot].varies ? rows_->size : 1;
  }

  LPS_NOINLINE void make(std::size_t slot) {
    const T own = columns_[slot][0] = from_plain<T>(plain_slot(slot));
    if (!model_.varies[slot]) return;
    const bool as_it_is = !is_logarithm(slot, model_.regression);
    for (std::size_t i = 0; i < rows_->size; ++i) {
      const T working = own + rows_->offsets[slot][i];
      columns_[slot][i] = as_it_is ? working : exp(working);
    }
  }

  // A polynomial start takes delta / beta^r, and Lindley's own formula the exponential share.
  LPS_NOINLINE void make_delta() {
    const bool is_working = model_.varies[kDelta];
    const T delta = from_plain<T>(plain_slot(kDelta));
    const T shared = from_plain<T>(plain_number(p_.odds_by_beta, kBeta) +
                                   plain_number(p_.odds_by_alpha, kAlpha));
    const bool is_capped = std::is_same_v<V, Pack> && !is_polynomial() &&
                           (is_working || p_.slots[kDelta].value > 1e-100);
    for (std::size_t i = 0; i < length_of(kDelta); ++i) {
      T log_odds = is_working ? shared + (delta + rows_->offsets[kDelta][i]) : shared;
      if (model_.varies[kBeta])
        log_odds = log_odds - shapes_.delta_power * rows_->offsets[kBeta][i];
      share_excess_[i] = is_capped ? max(value(log_odds) - kLargestLogOdds, V{}) : V{};
      const T factor = exp(log_odds - share_excess_[i]);
      const T odds = is_working ? factor : delta * factor;
      columns_[kDelta][i] = is_polynomial() ? odds : 1.0 / (1.0 + odds);
    }
    if constexpr (kHasSlopes<T>) {
      for (std::size_t i = 0; i < length_of(kDelta) && chosen_[1] == kShare; ++i)
        columns_[kDelta][i] = grown(columns_[kDelta][i], change_in(kShare));
    }
  }

  LPS_NOINLINE void make_log_beta() {
    const Column<T> slot = column(kBeta);
    const T tilt = number(p_.tilt, kAlpha);
    for (std::size_t i = 0; i < length_of(kBeta); ++i) log_beta_[i] = slot[i] - tilt;
  }

  T columns_[kSlots][Capacity];
  T log_beta_[Capacity];
  V share_excess_[Capacity];
  Shapes<T> shapes_;
  const TermParameters& p_;
  const TermModel& model_;
  const Rows* rows_ = nullptr;
  std::size_t chosen_[2] = {kNoInput, kNoInput};
  std::size_t made_for_[kSlots];
};

}  // namespace LPS_TARGET
}  // namespace lps
