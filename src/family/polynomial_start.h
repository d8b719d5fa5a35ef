// A polynomial baseline over a block of instants, for every number type.
#pragma once

#include "family/gamma_mixture.h"
#include "math/incomplete_gamma.h"

namespace lps {
inline namespace LPS_TARGET {

static_assert(kLargestDegree < kLargestErlangShape);

// How many laws of a block in a row are the same mixture.
template <class T>
LPS_INLINE std::size_t laws_alike(const Plan& plan, const Shapes<T>& shapes, std::size_t size) {
  const bool varies = shapes[kBeta].varies || (plan.mixed && shapes[kDelta].varies) ||
                      (plan.weighted && shapes[kNu].varies);
  return varies ? 1 : size;
}

// `law` has the density of log t, or of t. A factor that underflowed must not come back into view,
// so the vector tier also watches that density, and `factor`.
template <class T>
LPS_INLINE void begin_mixed(bool reversed, Need need, const Block<T>& block, std::size_t i,
                            const Law<T>& law, const T& speed, const T& factor) {
  const Law<T> out{law.cdf, law.survival, speed * law.density};
  block.laws[i].*tail_of<T>(!reversed) = out.cdf;
  block.laws[i].*tail_of<T>(reversed) = out.survival;
  block.laws[i].density = out.density;
  if constexpr (std::is_same_v<Lanes<T>, Pack>) {
    Pack least = min(value(factor), block.least[i]);
    if (need != Need::tails) least = min(min(value(law.density), value(out.density)), least);
    if (need != Need::density) least = min(value(out.cdf) * value(out.survival), least);
    block.least[i] = least;
  }
}

template <class T>
LPS_NOINLINE void run_unweighted(const GammaMixture<T>& mixture, bool reversed, Need need,
                                 Block<T> block, T* hidden) {
  for (std::size_t i = 0; i < block.size; ++i) {
    const Instant<T> now = instant_in(block.laws[i]);
    const T decay = exp(-(hidden == nullptr ? now.t : hold_back(now.t, hidden[i])));
    const Law<T> law = need == Need::density ? Law<T>{T{}, T{}, decay * mixture.factor(now.t)}
                                             : mixture.at(now.t, decay);
    begin_mixed(reversed, need, block, i, law, now.pace * now.t, now.t);
  }
}

// The gamma laws at the two ends of a mixture, which take long to prepare.
template <class T>
struct MixtureEnds {
  IncompleteGamma<T> first, last;

  LPS_INLINE MixtureEnds(const T& nu, int degree, bool with_tails)
      : first(nu, with_tails),
        last(with_tails ? IncompleteGamma<T>(nu + static_cast<double>(degree)) : first) {}
};

template <class T>
LPS_NOINLINE void run_weighted(const GammaMixture<T>& mixture, const MixtureEnds<T>& ends,
                               bool reversed, Need need, Block<T> block, T* hidden) {
  for (std::size_t i = 0; i < block.size; ++i) {
    const Instant<T> now = instant_in(block.laws[i]);
    T depth = ends.first.depth(now.t, now.log_t);
    if (hidden != nullptr) {
      const auto late = below(mixture.nu(), now.t);
      depth = select(late, hold_back(select(late, depth, T{}), hidden[i]), depth);
    }
    const T kernel = ends.first.kernel_at(depth);
    const Law<T> law = need == Need::density ? Law<T>{T{}, T{}, kernel * mixture.factor(now.t)}
                                             : mixture.at(now, kernel, ends.first, ends.last);
    begin_mixed(reversed, need, block, i, law, now.pace, kernel);
  }
}

// Calls work(mixture, ends, first, count) for each run of laws that are one mixture. Without nu
// there are no ends.
template <class T, class Work>
LPS_INLINE void for_each_mixture(const Plan& plan, const Shapes<T>& shapes, bool with_tails,
                                 std::size_t size, const Work& work) {
  const std::size_t alike = laws_alike(plan, shapes, size);
  const std::size_t one_nu = plan.weighted && shapes[kNu].varies ? 1 : size;
  const auto each = [&](const MixtureEnds<T>* ends, std::size_t from) LPS_LAMBDA {
    for (std::size_t i = from; i < from + one_nu; i += alike) {
      work(GammaMixture<T>(plan, shapes, i), ends, i, alike);
    }
  };
  if (!plan.weighted) return each(nullptr, 0);
  for (std::size_t from = 0; from < size; from += one_nu) {
    const MixtureEnds<T> ends(shapes[kNu][from], plan.polynomial->degree, with_tails);
    each(&ends, from);
  }
}

template <class T>
LPS_INLINE Block<T> part_of(const Block<T>& block, std::size_t first, std::size_t count) {
  return {block.laws + first, block.least + first, count};
}

// One copy serves every need, which spares the compiler. `hidden` is null, or as in
// kernel/far_start.h.
template <class T>
LPS_NOINLINE void run_polynomial(const Plan& plan, const Shapes<T>& shapes, Need need,
                                 Block<T> block, T* hidden) {
  const auto run = [&](const GammaMixture<T>& mixture, const MixtureEnds<T>* ends,
                       std::size_t first, std::size_t count) LPS_LAMBDA {
    const Block<T> part = part_of(block, first, count);
    T* held = hidden == nullptr ? hidden : hidden + first;
    if (ends == nullptr) return run_unweighted(mixture, plan.reversed, need, part, held);
    run_weighted(mixture, *ends, plan.reversed, need, part, held);
  };
  for_each_mixture(plan, shapes, need != Need::density, block.size, run);
}

}  // namespace LPS_TARGET
}  // namespace lps
