// The quantiles of a polynomial baseline: Halley's method for the log of the smaller tail against
// log t. A mixture's cdf can have a plateau, so each root is also kept in a bracket.
#pragma once

#include "family/polynomial_start.h"

namespace lps {
inline namespace LPS_TARGET {

template <class T, int Degree>
class MixtureQuantiles {
  using V = Lanes<T>;

 public:
  static constexpr std::size_t kCapacity = std::is_same_v<V, Pack> ? 32 : 1;

  LPS_INLINE MixtureQuantiles(const GammaMixture<T, Degree>& mixture, const MixtureEnds<T>* ends)
      : mixture_(mixture), ends_(ends), nu_(value(mixture.nu())) {
    const V last = nu_ + static_cast<double>(mixture.degree());
    V mean{};
    V square{};
    for (int k = 0; k <= mixture.degree(); ++k) {
      const V part = value(mixture.weight(k)) * static_cast<double>(k);
      mean += part;
      square += part * static_cast<double>(k);
    }
    mean_ = nu_ + mean;
    spread_ = sqrt(mean_ + (square - mean * mean)) / (3.0 * mean_);
    last_ = last;
    inverse_nu_ = 1.0 / nu_;
    tolerance_ = (std::is_same_v<V, Pack> ? 1e-5 : 1e-9) / sqrt(1.0 + last);
  }

  // From both tails of up to kCapacity laws to t, in the density's place. Each round is a few short
  // passes over the roots that are still open.
  LPS_NOINLINE void solve(Block<T> block) {
    std::size_t open = block.size;
    begin(block);
    for (int round = 0; open > 0; ++round) {
      evaluate(open);
      fill_abreast(misses_, open,
                   [&](std::size_t i) LPS_LAMBDA { return log(roots_[i].target / tail_at(i)); });
      abreast<T>(
          open, [&](std::size_t i) LPS_LAMBDA { return steps_at(i); },
          [&](std::size_t i, const Steps& steps) LPS_LAMBDA { steps_[i] = steps; });
      for (std::size_t i = 0; i < open; ++i) choose_step(i, round >= kFreeRounds);
      abreast<T>(
          open, [&](std::size_t i) LPS_LAMBDA { return exp(from_plain<T>(roots_[i].step)); },
          [&](std::size_t i, const T& factor) LPS_LAMBDA { roots_[i].t = roots_[i].t * factor; });
      std::size_t left = 0;
      for (std::size_t i = 0; i < open; ++i) {
        const Root& root = roots_[i];
        if (lanes_above(root.open, V{}) != 0 && round < kMostRounds) {
          roots_[left++] = root;
          continue;
        }
        block.laws[root.place].density = root.t;
        block.least[root.place] = min(min(value(root.t), 0.5 - root.open), block.least[root.place]);
      }
      open = left;
    }
  }

 private:
  static constexpr int kFreeRounds = 8;  // after which a step must at least halve the bracket
  static constexpr int kMostRounds = 200;

  struct Root {
    T target, t;
    V side;        // 1 if the target is the lower tail, and -1 if the upper
    V down, up;    // the bracket, in log t from here
    V step, open;  // 1 until the root is found
    std::size_t place;
  };

  LPS_INLINE void begin(const Block<T>& block) {
    const Law<T>* given = block.laws;
    V depths[kCapacity];  // minus the log of the smaller tail
    V most[kCapacity];    // a bound on the quantile of the last gamma law
    V guesses[kCapacity];
    for (std::size_t i = 0; i < block.size; ++i) {
      const auto in_lower = below(given[i].cdf, given[i].survival);
      roots_[i].side = select(in_lower, constant<V>(1.0), constant<V>(-1.0));
      roots_[i].target = select(in_lower, given[i].cdf, given[i].survival);
    }
    fill_abreast(depths, block.size,
                 [&](std::size_t i) LPS_LAMBDA { return -value(log(roots_[i].target)); });
    for (std::size_t i = 0; i < block.size; ++i) most[i] = 3.0 * last_ + 1.25 * depths[i];
    // Wilson and Hilferty's cube, for the gamma law of the same mean and variance.
    fill_abreast(guesses, block.size, [&](std::size_t i) LPS_LAMBDA {
      const V z = roots_[i].side * rough_normal_deviate(depths[i]);
      const V root = max(constant<V>(0.1), 1.0 - spread_ * (z + spread_));
      return min(most[i], mean_ * root * root * root);
    });
    if constexpr (std::is_same_v<T, Pack>) {
      if (ends_ == nullptr) improve(block, most, guesses);
    }
    for (std::size_t i = 0; i < block.size; ++i) {
      Root& root = roots_[i];
      const V t = guesses[i];
      root.t = from_plain<T>(t);
      // P(nu, t) < t^nu / Gamma(1 + nu) < e^0.13 t^nu, and log t < t.
      root.down = -(max(root.side * depths[i], constant<V>(kLog2)) + 0.13) * inverse_nu_ -
                  min(t, constant<V>(750.0));
      root.up = min(most[i] / t, constant<V>(750.0));
      root.open = constant<V>(1.0);
      root.place = i;
    }
  }

  // At nu = 1 the cumulative hazard is t less the log of a polynomial. That cancels near 0, but it
  // is cheap and nearly straight: after two of Halley's steps on it, one round is mostly enough.
  LPS_INLINE void improve(const Block<Pack>& block, const Pack* most, Pack* guesses) const {
    Pack targets[kCapacity];
    fill_abreast(targets, block.size, [&](std::size_t i) LPS_LAMBDA {
      return -log_tail(block.laws[i].survival, block.laws[i].cdf);
    });
    Pack survivals[kCapacity];
    Pack misses[kCapacity];
    for (int step = 0; step < 2; ++step) {
      for (std::size_t i = 0; i < block.size; ++i)
        survivals[i] = mixture_.survival_factor(guesses[i]);
      fill_abreast(misses, block.size, [&](std::size_t i) LPS_LAMBDA {
        return targets[i] - guesses[i] + log(survivals[i]);
      });
      fill_abreast(guesses, block.size, [&](std::size_t i) LPS_LAMBDA {
        const Pack t = guesses[i];
        const Pack density = mixture_.factor(t);
        const Pack square = density * density;
        const Pack bend = (mixture_.factor_slope(t) - density) * survivals[i] + square;
        const Pack divisor = max(square + 0.5 * misses[i] * bend, 0.25 * square);
        const Pack next = t + rough_quotient(misses[i] * survivals[i] * density, divisor);
        return min(max(next, 0.01 * t), most[i]);
      });
    }
  }

  // Leaves the laws of log t.
  LPS_INLINE void evaluate(std::size_t open) {
    const Block<T> block{laws_, least_, open};
    for (std::size_t i = 0; i < open; ++i) least_[i] = constant<V>(1.0);
    if constexpr (Degree == 0) {
      if (ends_ != nullptr) {
        for (std::size_t i = 0; i < open; ++i) {
          set_instant(laws_[i], {log(roots_[i].t), roots_[i].t, constant<T>(1.0)});
        }
        return run_weighted<T>(mixture_, *ends_, false, Need::both, block, nullptr);
      }
    }
    abreast<T>(
        open, [&](std::size_t i) LPS_LAMBDA { return mixture_.at(roots_[i].t, exp(-roots_[i].t)); },
        [&](std::size_t i, const Law<T>& law) LPS_LAMBDA {
          begin_mixed(false, Need::both, block, i, law, roots_[i].t, roots_[i].t);
        });
  }

  [[nodiscard]] LPS_INLINE T tail_at(std::size_t i) const {
    return select(roots_[i].side > 0.0, laws_[i].cdf, laws_[i].survival);
  }

  // Newton's and Halley's steps in log t.
  struct Steps {
    V newton, halley;
  };

  [[nodiscard]] LPS_INLINE Steps steps_at(std::size_t i) const {
    const Root& root = roots_[i];
    const V newton = root.side * value(misses_[i] * (tail_at(i) / laws_[i].density));
    const T growth =
        rough_quotient(root.t * mixture_.factor_slope(root.t), mixture_.factor(root.t));
    const V bend = newton * (nu_ + value(growth - root.t)) - value(misses_[i]);
    // Far out, rounding would swamp that difference.
    const V most = min(constant<V>(1.0), abs(newton) * (last_ + 1e3));
    const V half = 0.5 * min(most, max(-most, bend));
    return {newton, newton - newton * rough_quotient(half, 1.0 + half)};
  }

  LPS_INLINE void choose_step(std::size_t i, bool must_halve) {
    Root& root = roots_[i];
    const auto [newton, halley] = steps_[i];
    const auto early = newton > 0.0;
    const V down = select(early, V{}, root.down);
    const V up = select(early, root.up, V{});
    const V room = (must_halve ? 0.5 : 1.0) * (up - down);
    const V step = select(abs(halley) < room, halley, 0.5 * (down + up));
    // On a plateau the tail may be right to the last digit while t is not.
    const V unsettled = min(abs(value(misses_[i])) - 2e-16, room - 1e-16);
    const V open = select(min(abs(newton) - tolerance_, unsettled) > 0.0, root.open, V{});
    // A lane that has left the range of the vector tier is given up to the scalar one.
    const V last_step = select(abs(newton) > tolerance_, V{}, halley);
    V lost{};
    if constexpr (std::is_same_v<V, Pack>) {
      lost = select(least_[i] + 0.0 * newton > kSmallest, V{}, constant<V>(kNaN));
    }
    root.step = select(root.open > 0.0, select(open > 0.0, step, last_step) + lost, V{});
    root.open = select(lost == 0.0, open, V{});
    root.down = down - step;
    root.up = up - step;
  }

  const GammaMixture<T, Degree>& mixture_;
  const MixtureEnds<T>* ends_;
  V nu_, inverse_nu_, last_, mean_, spread_, tolerance_;
  Root roots_[kCapacity];
  Law<T> laws_[kCapacity];
  T misses_[kCapacity];
  Steps steps_[kCapacity];
  V least_[kCapacity];
};

template <class T, int Degree>
LPS_INLINE void undo_mixture(const GammaMixture<T, Degree>& mixture, const MixtureEnds<T>* ends,
                             const Block<T>& block) {
  MixtureQuantiles<T, Degree> quantiles(mixture, ends);
  constexpr std::size_t most = MixtureQuantiles<T, Degree>::kCapacity;
  for (std::size_t done = 0; done < block.size; done += most) {
    quantiles.solve(part_of(block, done, std::min(most, block.size - done)));
  }
}

// From both tails to t, in the density's place.
template <class T>
LPS_NOINLINE void undo_polynomial(const Plan& plan, const Shapes<T>& shapes, Block<T> block) {
  if constexpr (std::is_same_v<T, Pack>) {
    if (!plan.weighted && plan.polynomial->degree <= kUsualDegree &&
        laws_alike(plan, shapes, block.size) > 1) {
      return undo_mixture<T>(GammaMixture<T, kUsualDegree>(plan, shapes, 0), nullptr, block);
    }
  }
  const auto undo = [&](const GammaMixture<T>& mixture, const MixtureEnds<T>* ends,
                        std::size_t first, std::size_t count)
                        LPS_LAMBDA { undo_mixture(mixture, ends, part_of(block, first, count)); };
  for_each_mixture(plan, shapes, true, block.size, undo);
}

}  // namespace LPS_TARGET
}  // namespace lps
