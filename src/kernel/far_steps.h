// The steps, on laws with a part held back; see far_start.h. Each runs its usual formula, on inputs
// that keep the result in range.
#pragma once

#include "family/chain.h"
#include "kernel/far_start.h"

namespace lps {
inline namespace LPS_TARGET {

// What is held back of the tail u, and what of v.
template <class T>
struct Held {
  T u, v;

  LPS_INLINE Held(const T& tail, const T& other, const T& hidden)
      : u(select(below(tail, other), hidden, T{})), v(hidden - u) {}
};

// Lowers a tail until exp(-rate * tail) is in range, and returns what that takes from the exponent.
template <class T>
LPS_INLINE T lower_exponent(const T& rate, T& tail) {
  T taken;
  const T shown = hold_back(rate * tail, taken);
  tail = select(value(taken) > 0.0, shown / rate, tail);
  return taken;
}

template <class T>
LPS_NOINLINE void raise_far(bool on_cdf, Column<T> exponent, Block<T> block, T* hidden) {
  for (std::size_t i = 0; i < block.size; ++i) {
    Law<T>& law = block.laws[i];
    T& u = law.*tail_of<T>(on_cdf);
    T& v = law.*tail_of<T>(!on_cdf);
    const Held<T> held(u, v, hidden[i]);
    const PowerStep<T> power(exponent[i]);
    const T depth = power.p * (held.u - log_tail(u, v));
    const Sided<T> out = power.with_log(-hold_back(depth, hidden[i]), {u, v, law.density});
    hidden[i] = hidden[i] + held.v;
    u = out.u;
    v = out.v;
    law.density = out.density;
    watch<Need::both>(block, i, u, v, law.density, block.least[i]);
    watch_hidden(block, i, value(v), held.v);
  }
}

template <class T>
LPS_NOINLINE void generate_far(bool on_cdf, Column<T> shape, bool with_tails, Block<T> block,
                               T* hidden) {
  IncompleteGamma<T> gamma(shape[0], with_tails);
  for (std::size_t i = 0; i < block.size; ++i) {
    if (shape.varies && i > 0) gamma.reset(shape[i], with_tails);
    Law<T>& law = block.laws[i];
    T& u = law.*tail_of<T>(on_cdf);
    T& v = law.*tail_of<T>(!on_cdf);
    const Held<T> held(u, v, hidden[i]);
    const T y = held.u - log_tail(u, v);  // exp(held.v) times too large
    const Law<T> out =
        gamma_law_far(gamma, y * exp(-held.v), log(y) - held.v, with_tails, hidden[i]);
    law.density = law.density / (y * u) * out.density;
    u = out.survival;
    v = out.cdf;
    watch<Need::both>(block, i, u, v, law.density, block.least[i]);
    watch_hidden(block, i, min(value(u), value(v)), hidden[i]);
  }
}

// The geometric step only moves the log odds, so it can as well take the part that is held back of
// them, and hold back another. This leaves the strength that does so in `moves`.
template <class T>
LPS_NOINLINE void shift_odds_far(const PlannedStep& step, const Shapes<T>& shapes, Block<T> block,
                                 T* hidden, T* moves) {
  const auto sign_of = [&](Pack log_odds) LPS_LAMBDA {
    return select(log_odds < 0.0, constant<Pack>(-1.0), constant<Pack>(1.0));
  };
  for (std::size_t i = 0; i < block.size; ++i) {
    const Law<T>& law = block.laws[i];
    const Pack log_odds = log(value(law.cdf) / value(law.survival)) * (step.on_cdf ? 1.0 : -1.0);
    const T move = strength_of(step, shapes, i) - hidden[i] * sign_of(log_odds);
    const Pack side = sign_of(log_odds - value(move));
    hold_back((log_odds - move) * side, hidden[i]);
    moves[i] = select(value(hidden[i]) > 0.0, T{} + (log_odds - side * kShownDepth), move);
  }
}

// Poisson's step multiplies the tail u by about exp(-eta v).
template <class T>
LPS_NOINLINE void lower_poisson_far(const PlannedStep& step, const Shapes<T>& shapes,
                                    Block<T> block, T* hidden) {
  for (std::size_t i = 0; i < block.size; ++i) {
    Law<T>& law = block.laws[i];
    const T eta = strength_of(step, shapes, i) * (step.on_cdf ? 1.0 : -1.0);
    const auto on_cdf = value(eta) > 0.0;
    T v = select(on_cdf, law.survival, law.cdf);
    const T rate = select(on_cdf, eta, -eta);
    watch_hidden(block, i, select(value(v) < 0.5, value(rate) * value(v), Pack{}), hidden[i]);
    hidden[i] = hidden[i] + lower_exponent(rate, v);
    law.survival = select(on_cdf, v, law.survival);
    law.cdf = select(on_cdf, law.cdf, v);
  }
}

// A cure keeps the survival from following the density down. So this leaves in `hidden` what is
// held back of the density alone, and in `of_tail` what is held back of it and the smaller tail.
template <class T>
LPS_NOINLINE void ready_cure_far(const PlannedStep& step, const Shapes<T>& shapes, Block<T> block,
                                 T* hidden, T* of_tail) {
  for (std::size_t i = 0; i < block.size; ++i) {
    Law<T>& law = block.laws[i];
    const Held<T> held(law.cdf, law.survival, hidden[i]);
    of_tail[i] = held.u;
    hidden[i] = held.v;
    if (step.kind == StepKind::mixture) {
      law.survival = law.survival * exp(-held.v);
      continue;
    }
    const T depth = NonMixtureStep<T>(shapes[kCure][i], step.link).depth;
    watch_hidden(block, i, value(depth) * value(law.cdf), held.u);
    of_tail[i] = held.u + lower_exponent(depth, law.cdf);
  }
}

// The tails are sure to be right only if they are asked for. `spare` has room for a block.
template <class T>
LPS_NOINLINE void step_far(PlannedStep step, Shapes<T> shapes, bool with_tails, Block<T> block,
                           T* hidden, T* spare) {
  const Column<T> own = shapes[slot_of(step.strength)];
  if (step.kind == StepKind::power) return raise_far(step.on_cdf, own, block, hidden);
  if (step.kind == StepKind::generator)
    return generate_far(step.on_cdf, own, with_tails, block, hidden);
  if (step.strength == Strength::cure) {
    ready_cure_far(step, shapes, block, hidden, spare);
  } else if (step.series == kGeometricSeries) {
    shift_odds_far(step, shapes, block, hidden, spare);
    step.strength = Strength::odds;
    shapes[kLevel] = {spare, true};
  } else if (step.series == kPoissonSeries) {
    lower_poisson_far(step, shapes, block, hidden);
  }
  run_planned<Need::both>(step, shapes, block);
  for (std::size_t i = 0; i < block.size && step.strength != Strength::cure; ++i)
    watch_hidden(block, i, min(value(block.laws[i].cdf), value(block.laws[i].survival)), hidden[i]);
}

}  // namespace LPS_TARGET
}  // namespace lps
