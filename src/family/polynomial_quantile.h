// The quantiles of a polynomial baseline: Halley's method for the log of the smaller tail against
// log t. A mixture's cdf can have a plateau, so each root is also kept in a bracket.
#pragma once

#include "family/polynomial_start.h"

namespace lps {
inline namespace LPS_TARGET {

template <class T>
class MixtureQuantiles {
  using V = Lanes<T>;

 public:
  static constexpr std::size_t kCapacity = std::is_same_v<V, Pack> ? 16 : 1;

  LPS_INLINE MixtureQuantiles(const GammaMixture<T>& mixture, const MixtureEnds<T>* ends)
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
    tolerance_ = (std::is_same_v<V, Pack> ? 1e-5 : 1e-9) / sqrt(1.0 + last);
  }

  // From both tails of up to kCapacity laws to t, in the density's place. Each round is a few short
  // passes over the roots that are still open.
  LPS_NOINLINE void solve(Block<T> block) {
    std::size_t open = block.size;
    for (std::size_t i = 0; i < open; ++i) begin(roots_[i], block.laws[i], i);
    for (int round = 0; open > 0; ++round) {
      evaluate(open);
      fill_abreast(misses_, open,
                   [&](std::size_t i) LPS_LAMBDA { return log(roots_[i].target / tail_at(i)); });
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

  // Wilson and Hilferty's cube for the gamma law of the same mean and variance, between bounds on
  // the quantiles of the first and the last gamma law.
  LPS_INLINE void begin(Root& root, const Law<T>& given, std::size_t place) const {
    const auto in_lower = below(given.cdf, given.survival);
    const V side = select(in_lower, constant<V>(1.0), constant<V>(-1.0));
    const T target = select(in_lower, given.cdf, given.survival);
    const V depth = -value(log(target));
    const V cube_root =
        max(constant<V>(0.1), 1.0 - spread_ * (side * rough_normal_deviate(depth) + spread_));
    const V most = last_ + depth + sqrt(2.0 * (last_ * depth));
    const V t = min(most, mean_ * cube_root * cube_root * cube_root);
    // P(nu, t) < t^nu / Gamma(1 + nu) < e^0.13 t^nu, and log t < t.
    const V down =
        -(select(in_lower, depth, constant<V>(kLog2)) + 0.13) / nu_ - min(t, 750.0 + V{});
    const V up = min(most / t, 750.0 + V{});
    root = {target, from_plain<T>(t), side, down, up, V{}, constant<V>(1.0), place};
  }

  // Leaves the laws of log t.
  LPS_INLINE void evaluate(std::size_t open) {
    const Block<T> block{laws_, least_, open};
    for (std::size_t i = 0; i < open; ++i) {
      const T& t = roots_[i].t;
      set_instant(laws_[i], {ends_ == nullptr ? T{} : log(t), t, constant<T>(1.0)});
      least_[i] = constant<V>(1.0);
    }
    if (ends_ == nullptr) return run_unweighted<T>(mixture_, false, Need::both, block, nullptr);
    run_weighted<T>(mixture_, *ends_, false, Need::both, block, nullptr);
  }

  [[nodiscard]] LPS_INLINE T tail_at(std::size_t i) const {
    return select(roots_[i].side > 0.0, laws_[i].cdf, laws_[i].survival);
  }

  LPS_INLINE void choose_step(std::size_t i, bool must_halve) {
    Root& root = roots_[i];
    const T run = tail_at(i) / laws_[i].density;  // of log t, per unit of the log tail
    const V newton = root.side * value(misses_[i] * run);
    const T growth = rough_quotient(mixture_.factor_slope(root.t), mixture_.factor(root.t));
    const T slope = root.side * rough_quotient(constant<T>(1.0), run);
    // Far out, rounding would swamp the difference.
    const V bend = min(last_ + 1e3, max(-last_ - 1e3, nu_ + value(growth - root.t - slope)));
    const V half = min(constant<V>(0.5), max(constant<V>(-0.5), 0.5 * newton * bend));
    const V halley = newton - newton * rough_quotient(half, 1.0 + half);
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

  const GammaMixture<T>& mixture_;
  const MixtureEnds<T>* ends_;
  V nu_, last_, mean_, spread_, tolerance_;
  Root roots_[kCapacity];
  Law<T> laws_[kCapacity];
  T misses_[kCapacity];
  V least_[kCapacity];
};

// From both tails to t, in the density's place.
template <class T>
LPS_NOINLINE void undo_polynomial(const Plan& plan, const Shapes<T>& shapes, Block<T> block) {
  const auto undo = [&](const GammaMixture<T>& mixture, const MixtureEnds<T>* ends,
                        std::size_t first, std::size_t count) LPS_LAMBDA {
    MixtureQuantiles<T> quantiles(mixture, ends);
    constexpr std::size_t most = MixtureQuantiles<T>::kCapacity;
    for (std::size_t done = 0; done < count; done += most) {
      quantiles.solve(part_of(block, first + done, std::min(most, count - done)));
    }
  };
  for_each_mixture(plan, shapes, true, block.size, undo);
}

}  // namespace LPS_TARGET
}  // namespace lps
