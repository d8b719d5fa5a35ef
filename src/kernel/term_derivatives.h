// The terms of one block of rows with their derivatives, segment by segment; see segments.h.
#pragma once

#include "kernel/law_state.h"
#include "kernel/partials.h"
#include "kernel/term_evaluator.h"

namespace lps {
inline namespace LPS_TARGET {

// T is a Jet of two directions, or a Wide one.
template <class T, std::size_t Capacity>
class TermDerivatives {
  using V = Lanes<T>;
  using M = Jet<V, 2>;
  using Rows = TermRows<V, Capacity>;
  using Slopes = Partials<V, Capacity>;

 public:
  LPS_INLINE explicit TermDerivatives(const TermTask& task)
      : evaluator_(task), segments_(task.segments), kind_(task.columns.kind) {
    const int parts = part_count(task);
    most_rows_ = std::min(Capacity, kRoom / static_cast<std::size_t>(parts));
    for (std::size_t k = 0; k < kNumbers; ++k)
      numbers_[k].attach(room_[k], most_rows_, part_directions(task), parts);
  }
  TermDerivatives(const TermDerivatives&) = delete;
  TermDerivatives& operator=(const TermDerivatives&) = delete;

  // In a block. Many directions leave room for fewer.
  [[nodiscard]] LPS_INLINE std::size_t most_rows() const { return most_rows_; }

  LPS_NOINLINE void run(const Rows& rows) {
    size_ = rows.size;
    if (segments_.directions <= 2) {
      each_pair(segments_.moving, [&]() LPS_LAMBDA { evaluator_.run(rows); });
      return take_terms();
    }
    evaluator_.begin(rows);
    total_->clear(size_);
    if (segments_.of_share != 0) differentiate_share();
    if (kind_ == TermKind::interval) {
      run_segments(rows.other, evaluator_.ends);
      std::swap(state_, width_);
    }
    run_segments(rows.log_x, evaluator_.laws);
    if (finishes_apart()) finish_apart();
    total_->fill_with_zeros();
  }

  LPS_INLINE bool goes_far() { return evaluator_.goes_far(); }
  [[nodiscard]] LPS_INLINE V least(std::size_t i) const { return evaluator_.least(i); }
  // These two have a number for each row, which the caller may change.
  LPS_INLINE V* values() { return values_; }
  LPS_INLINE V* part(int k) { return segments_.directions <= 2 ? local_[k] : total_->part(k); }

 private:
  static constexpr std::size_t kNumbers = 5;
  static constexpr int kUsualDirections = 6;  // up to these, a block has all its rows
  static constexpr std::size_t kRoom =
      std::max(kMostParts, parts_in(kUsualDirections) * int{Capacity});

  // These terms are no sum over the segments, but a function of two numbers that they leave.
  [[nodiscard]] LPS_INLINE bool finishes_apart() const {
    return kind_ == TermKind::interval || kind_ == TermKind::excess;
  }

  // Calls work() with each pair of the inputs as the two directions, or once if there is no pair.
  template <class Work>
  LPS_INLINE void each_pair(Inputs inputs, const Work& work) {
    std::size_t list[kNoInput + 2];
    std::size_t count = 0;
    for (; inputs != 0; inputs &= inputs - 1) list[count++] = __builtin_ctz(inputs);
    while (count < 2) list[count++] = kNoInput;
    runs_again_ = count > 2;
    for (std::size_t j = 1; j < count; ++j) {
      for (std::size_t i = 0; i < j; ++i) {
        pair_[0] = list[i];
        pair_[1] = list[j];
        is_new_[0] = j == 1;
        is_new_[1] = i == 0;
        evaluator_.shapes.choose(list[i], list[j]);
        work();
      }
    }
  }

  LPS_INLINE void take(std::size_t i, const M& x) {
    LPS_UNROLL
    for (int k = 0; k < 2; ++k) local_[k][i] = x.first[k];
    LPS_UNROLL
    for (int k = 0; k < kPairs<2>; ++k) local_[2 + k][i] = x.second[k];
  }

  LPS_NOINLINE void take_terms() {
    for (std::size_t i = 0; i < size_; ++i) {
      const M term = plain(evaluator_.term(i));
      values_[i] = term.value;
      take(i, term);
    }
  }

  [[nodiscard]] LPS_INLINE typename Slopes::Argument argument(std::size_t input) const {
    if (input < kMostDirections) return {nullptr, segments_.place[input]};
    if (input == kState) return {state_, 0};
    if (input == kShare) return {share_, 0};
    return {input == kLogDensity ? total_ : width_, 0};
  }

  // The chain rule, for the number that was last taken.
  LPS_NOINLINE void add_to(Slopes* sum) {
    for (int i = 0; i < 2; ++i) {
      if (pair_[i] == kNoInput || !is_new_[i]) continue;
      sum->add_function(local_[i], local_[part_of_pair(2, i, i)], argument(pair_[i]));
    }
    if (pair_[1] == kNoInput) return;
    sum->add_interaction(local_[part_of_pair(2, 1, 0)], argument(pair_[0]), argument(pair_[1]));
  }

  LPS_NOINLINE void differentiate_share() {
    share_->clear(size_);
    each_pair(segments_.of_share, [&]() LPS_LAMBDA {
      const Column<T> share = evaluator_.shapes.column(kDelta);
      for (std::size_t i = 0; i < size_; ++i) take(i, log_slopes(share[i]));
      add_to(share_);
    });
  }

  LPS_NOINLINE void run_segments(const V* log_x, Law<T>* laws) {
    for (std::size_t k = 0, first = 0; k < segments_.size; first = segments_.list[k++].end) {
      const Segment& segment = segments_.list[k];
      const bool finishes = k + 1 == segments_.size && !finishes_apart();
      next_->clear(size_);
      each_pair(segment.inputs, [&]() LPS_LAMBDA {
        if (first > 0) resume(first, laws);
        evaluator_.run_passes(first, segment.end, log_x, laws);
        if (finishes) return finish(total_);
        segment.end == kStartPass ? leave_instants(laws) : leave_laws(laws);
      });
      if (segment.end == kStartPass) add_beta();
      std::swap(state_, next_);
    }
  }

  LPS_INLINE void finish(Slopes* sum) {
    evaluator_.finish();
    take_terms();
    add_to(sum);
  }

  LPS_NOINLINE void finish_apart() {
    const bool is_interval = kind_ == TermKind::interval;
    next_->clear(size_);
    each_pair(only(kState) | only(is_interval ? kWidth : kLogDensity), [&]() LPS_LAMBDA {
      if (is_interval) resume_ends();
      resume_laws(evaluator_.laws);
      const T growth = from_plain<T>(exp(evaluator_.shapes.change_in(kLogDensity)));
      for (std::size_t i = 0; i < size_ && !is_interval; ++i)
        evaluator_.laws[i].density = evaluator_.laws[i].density * growth;
      finish(next_);
    });
    std::swap(total_, next_);
  }

  // The two ends of a short interval move almost alike. Their difference is taken first, since it
  // would otherwise cancel from second derivatives that go as the inverse square of its width.
  LPS_NOINLINE void resume_ends() {
    const M change = evaluator_.shapes.change_in(kState);
    const M widening = evaluator_.shapes.change_in(kWidth);
    V against[Capacity];
    for (std::size_t i = 0; i < size_; ++i) {
      const V along = side_of(evaluator_.laws[i]) * side_of(evaluator_.ends[i]);
      against[i] = -along;
      grow_tails(evaluator_.ends[i], change * along + widening);
    }
    width_->add_multiple(against, *state_);
  }

  LPS_NOINLINE void leave_instants(const Law<T>* laws) {
    for (std::size_t i = 0; i < size_; ++i) take(i, plain(instant_in(laws[i]).log_t));
    add_to(next_);
    if (evaluator_.need() == Need::tails) return;
    for (std::size_t i = 0; i < size_; ++i) take(i, log_slopes(instant_in(laws[i]).pace));
    add_to(total_);
  }

  LPS_NOINLINE void add_beta() {
    if ((segments_.moving & only(kBeta)) == 0) return;
    each_pair(only(kBeta), [&]() LPS_LAMBDA {
      const M beta = evaluator_.shapes.plain_slot(kBeta);
      for (std::size_t i = 0; i < size_; ++i) take(i, beta);
      add_to(next_);
    });
  }

  // The density is taken over the smaller tail, so that what is held back of both cancels.
  LPS_NOINLINE void leave_laws(const Law<T>* laws) {
    for (std::size_t i = 0; i < size_; ++i) {
      M state = log_slopes(smaller_tail(laws[i]));
      if constexpr (std::is_same_v<V, Pack>) {
        if (evaluator_.is_far()) state = state - evaluator_.hidden[i];
      }
      take(i, state);
    }
    add_to(next_);
    if (evaluator_.need() == Need::tails) return;
    for (std::size_t i = 0; i < size_; ++i)
      take(i, log_slopes(laws[i].density / smaller_tail(laws[i])));
    add_to(total_);
  }

  // Makes what the last segment has left a function of the state alone.
  LPS_NOINLINE void resume(std::size_t first, Law<T>* laws) {
    if (runs_again_) restore(laws);
    if (first > kStartPass) return resume_laws(laws);
    const M change = evaluator_.shapes.change_in(kState);
    for (std::size_t i = 0; i < size_; ++i) {
      T& log_t = laws[i].cdf;
      T& pace = laws[i].density;
      log_t = from_plain<T>(change + value(log_t));
      if (evaluator_.need() != Need::tails) pace = grown(pace, M{});
    }
  }

  // Each pair of a segment starts from the same laws.
  LPS_NOINLINE void restore(Law<T>* laws) {
    const bool is_first = is_new_[0];
    T* hidden = evaluator_.hidden;
    std::copy_n(is_first ? laws : saved_, size_, is_first ? saved_ : laws);
    if (evaluator_.is_far())
      std::copy_n(is_first ? hidden : saved_hidden_, size_, is_first ? saved_hidden_ : hidden);
  }

  LPS_NOINLINE void resume_laws(Law<T>* laws) {
    const M change = evaluator_.shapes.change_in(kState);
    const bool has_density = evaluator_.need() != Need::tails;
    for (std::size_t i = 0; i < size_; ++i) {
      M growth = change;
      if constexpr (std::is_same_v<V, Pack>) {
        if (evaluator_.is_far()) grow_hidden(evaluator_.hidden[i], growth);
      }
      grow_tails(laws[i], growth);
      if (has_density) laws[i].density = grown(laws[i].density, growth);
    }
  }

  TermEvaluator<T, Capacity> evaluator_;
  Law<T> saved_[Capacity];
  T saved_hidden_[Capacity];
  V values_[Capacity];
  V local_[parts_in(2)][Capacity];  // of one number, in the present pair
  V room_[kNumbers][kRoom];
  Slopes numbers_[kNumbers];
  Slopes* state_ = numbers_;
  Slopes* next_ = numbers_ + 1;
  Slopes* total_ = numbers_ + 2;  // of the log density so far, and at last of the term
  Slopes* share_ = numbers_ + 3;
  Slopes* width_ = numbers_ + 4;
  const Segments& segments_;
  TermKind kind_;
  std::size_t most_rows_;
  std::size_t size_ = 0;
  std::size_t pair_[2] = {};
  bool is_new_[2] = {};  // whether no earlier pair had that input
  bool runs_again_ = false;
};

}  // namespace LPS_TARGET
}  // namespace lps
