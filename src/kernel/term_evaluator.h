// The terms of an objective for one block of rows, in any type of number.
#pragma once

#include "kernel/far_steps.h"
#include "kernel/term_shapes.h"

namespace lps {
inline namespace LPS_TARGET {

template <class T, std::size_t Capacity>
class TermEvaluator {
  using V = Lanes<T>;
  using Rows = TermRows<V, Capacity>;

 public:
  LPS_INLINE explicit TermEvaluator(const TermTask& task)
      : shapes(*task.parameters, *task.model),
        log_scale_(task.parameters->log_scale),
        model_(*task.model),
        plan_(model_.plan),
        kind_(task.columns.kind) {}

  // Every pass, and the finish.
  LPS_INLINE void run(const Rows& rows) {
    begin(rows);
    run_passes(0, kFirstStepPass + plan_.size, rows.log_x, laws);
    if (kind_ == TermKind::interval) run_passes(0, kFirstStepPass + plan_.size, rows.other, ends);
    finish();
  }

  LPS_INLINE void begin(const Rows& rows) {
    rows_ = &rows;
    shapes.begin(rows);
    for (std::size_t i = 0; i < rows.size; ++i) least_[i] = constant<V>(1.0);
  }

  LPS_NOINLINE void run_passes(std::size_t first, std::size_t end, const V* log_x, Law<T>* into) {
    const Block<T> block{into, least_, rows_->size};
    for (std::size_t pass = first; pass < end; ++pass) {
      if (pass == 0) {
        read_clock(log_x, block);
      } else if (pass == kStartPass) {
        start(block);
      } else {
        step(pass - kFirstStepPass, block);
      }
    }
  }

  // From laws to terms.
  LPS_NOINLINE void finish() {
    if constexpr (std::is_same_v<V, Pack>) {
      if (is_far_) return finish_far();
    }
    if (kind_ == TermKind::density) {
      set_each(Block<T>{laws, least_, rows_->size}, &Law<T>::density,
               [&](std::size_t i) LPS_LAMBDA { return log(term(i)); });
    } else if (need() == Need::both) {
      for (std::size_t i = 0; i < rows_->size; ++i) {
        const T& survival = laws[i].survival;
        term(i) = log(kind_ == TermKind::hazard ? term(i) / survival
                                                : term(i) + rows_->other[i] * survival);
      }
    } else {
      finish_tails();
    }
  }

  // Whether the block must be run again, with parts held back, since a lane has left the ordinary
  // range. Later blocks then start that way.
  LPS_INLINE bool goes_far() {
    const bool is_logarithm =
        kind_ != TermKind::excess && kind_ != TermKind::interval && kind_ != TermKind::square;
    if (is_far_ || !is_logarithm) return false;
    unsigned trusted = kAllLanes;
    for (std::size_t i = 0; i < rows_->size; ++i)
      trusted &= trusted_lanes(least_[i], value(term(i)));
    return is_far_ = trusted != kAllLanes;
  }

  [[nodiscard]] LPS_INLINE Need need() const {
    if (kind_ == TermKind::density) return Need::density;
    return kind_ == TermKind::excess || kind_ == TermKind::hazard ? Need::both : Need::tails;
  }
  [[nodiscard]] LPS_INLINE bool is_far() const { return is_far_; }
  LPS_INLINE T& term(std::size_t i) { return laws[i].density; }
  [[nodiscard]] LPS_INLINE V least(std::size_t i) const { return least_[i]; }

  TermShapes<T, Capacity> shapes;
  Law<T> laws[Capacity];
  Law<T> ends[Capacity];  // of intervals
  T hidden[Capacity];     // of laws that are far out

 private:
  LPS_NOINLINE void read_clock(const V* log_x, const Block<T>& block) {
    const Column<T> beta = shapes.column(kBeta);
    const Column<T> alpha = shapes.column(kAlpha);
    V centred[Capacity];
    for (std::size_t i = 0; i < block.size; ++i) centred[i] = log_x[i] - model_.centre;
    const bool on_time = model_.regression.effect == Effect::time;
    if (!on_time && !model_.scaled)
      return with_item<ClockPass>(Clocks{}, plan_.clock, centred, beta, alpha, block);
    const T log_scale = shapes.number(log_scale_, kScale);
    const Column<T> shift = on_time ? shapes.column(kLevel) : Column<T>{&log_scale, false};
    T shifted[Capacity];
    for (std::size_t i = 0; i < block.size; ++i) {
      shifted[i] = centred[i] - shift[i];
      if (on_time && model_.scaled) shifted[i] = shifted[i] - log_scale;
    }
    with_item<ClockPass>(Clocks{}, plan_.clock, shifted, beta, alpha, block);
  }

  LPS_INLINE void start(const Block<T>& block) {
    // The vector tier's exp() holds t at the largest double by itself.
    if constexpr (std::is_same_v<V, double>) {
      T& log_t = block.laws[0].cdf;
      if (plan_.needs_t && value(log_t) > 709.0) log_t = 709.0 + T{};
    }
    add_t(plan_, block);
    const Shapes<T>& own = shapes.for_start();
    if constexpr (std::is_same_v<V, Pack>) {
      if (is_far_)
        return start_far(plan_, own, shapes.share_excess(), needs_tails(0), block, hidden);
    }
    if (need() == Need::density) return run_start<Need::density>(plan_, own, block);
    if (need() == Need::tails) return run_start<Need::tails>(plan_, own, block);
    run_start<Need::both>(plan_, own, block);
  }

  LPS_INLINE void step(std::size_t k, const Block<T>& block) {
    const PlannedStep& planned = plan_.steps[k];
    const Shapes<T>& own = shapes.for_step(planned);
    if constexpr (std::is_same_v<V, Pack>) {
      if (is_far_) return step_far(planned, own, needs_tails(k + 1), block, hidden, spare_);
    }
    if (need() == Need::tails) return run_planned<Need::tails>(planned, own, block);
    if (needs_tails(k + 1)) return run_planned<Need::both>(planned, own, block);
    run_planned<Need::density>(planned, own, block);
  }

  // After so many steps.
  [[nodiscard]] LPS_INLINE bool needs_tails(std::size_t steps) const {
    return need() != Need::density || steps < plan_.size;
  }

  LPS_NOINLINE void finish_far() {
    const bool has_cure = model_.regression.cure != Cure::none;
    const T* of_tail = has_cure ? spare_ : hidden;
    const bool lower = kind_ == TermKind::cdf;
    for (std::size_t i = 0; i < rows_->size; ++i) {
      const T& tail = laws[i].*tail_of<T>(lower);
      const auto is_smaller = value(tail) < 0.5;
      if (need() == Need::tails) {
        term(i) = log_tail(tail, laws[i].*tail_of<T>(!lower)) - select(is_smaller, of_tail[i], T{});
        continue;
      }
      const bool is_hazard = kind_ == TermKind::hazard;
      term(i) = log(is_hazard ? term(i) / tail : term(i)) -
                (is_hazard ? select(is_smaller, T{}, of_tail[i]) : of_tail[i]);
      if (has_cure) term(i) = term(i) - hidden[i];
    }
  }

  LPS_NOINLINE void finish_tails() {
    for (std::size_t i = 0; i < rows_->size; ++i) {
      const Law<T>& law = laws[i];
      if (kind_ == TermKind::interval) {
        const Law<T>& end = ends[i];
        // In whichever tail keeps the digits.
        const T mass =
            select(below(end.cdf, law.survival), end.cdf - law.cdf, law.survival - end.survival);
        least_[i] = min(least_[i], value(mass));
        term(i) = log(mass);
      } else if (kind_ == TermKind::square) {
        const T miss = law.cdf - rows_->other[i];
        term(i) = -(miss * miss);
      } else {
        const bool lower = kind_ == TermKind::cdf;
        term(i) = log_tail(lower ? law.cdf : law.survival, lower ? law.survival : law.cdf);
      }
    }
  }

  T spare_[Capacity];
  V least_[Capacity];
  const Curve& log_scale_;
  const TermModel& model_;
  const Plan& plan_;
  const Rows* rows_ = nullptr;
  TermKind kind_;
  bool is_far_ = false;
};

}  // namespace LPS_TARGET
}  // namespace lps
