// Markov chains that propose from the mixture.
#pragma once

#include "math/threads.h"
#include "sample/mixture.h"

namespace lps::sample {

// What a chain does between two draws: so many sweeps of a jump, and perhaps of a local step.
struct Pace {
  int sweeps = 1;
  bool creeps = false;
};

// Both kinds of move are reversible under the mixture, so the posterior's ratio to that decides.
class Chain {
 public:
  Chain(Target target, Mixture mixture, const Random& random)
      : target_(std::move(target)),
        mixture_(std::move(mixture)),
        random_(random),
        now_{{0, Vector(target_.size())}, -kInfinity, -kInfinity},
        next_(now_) {}

  void start_at(const Position& position) {
    now_.position = position;
    weigh(now_);
  }

  // Goes to an independent draw from the mixture.
  void scatter() {
    mixture_.draw(random_, now_.position);
    weigh(now_);
  }

  // Returns the log ratio at its last jump's proposal, taken or not.
  double advance(const Pace& pace) {
    double proposed = 0.0;
    for (int sweep = 0; sweep < pace.sweeps; ++sweep) {
      mixture_.draw(random_, next_.position);
      proposed = consider();
      if (!pace.creeps) continue;
      // Steps of many sizes, so that none has to be tuned.
      const double step = std::exp(-2.3 * random_.uniform());
      mixture_.draw_near(now_.position, step, random_, next_.position);
      consider();
    }
    return proposed;
  }

  void record(Sample& sample, Axis i) const {
    sample.at.col(i) = now_.position.at;
    sample.sides[i] = now_.position.side;
    sample.log_densities[i] = now_.log_density;
    sample.log_ratios[i] = now_.log_ratio;
  }

 private:
  struct State {
    Position position;
    double log_density, log_ratio;
  };

  void weigh(State& state) {
    state.log_density = target_.log_density(state.position);
    state.log_ratio = state.log_density == -kInfinity
                          ? -kInfinity
                          : state.log_density - mixture_.log_density(state.position);
  }

  double consider() {
    weigh(next_);
    const double proposed = next_.log_ratio;
    const double gain = proposed - now_.log_ratio;
    if (gain >= 0.0 || random_.uniform() < std::exp(gain)) std::swap(now_, next_);
    return proposed;
  }

  Target target_;
  Mixture mixture_;
  Random random_;
  State now_, next_;
};

// Calls step(chain, i) for i from 0 to `length` in each of `count` chains, side by side. A step
// takes about `cost` likelihoods.
template <class Step>
void in_step(const Target& target, Axis count, Axis length, int cost, const Poll& poll,
             const Step& step) {
  const auto rows = static_cast<Axis>(target.problem().terms.rows());
  const Axis stride = 1 + (target.calls_r() ? 100000 : 4000000) / (count * cost * (rows + 100));
  for (Axis first = 0; first < length; first += stride) {
    poll();
    const auto run = [&](std::size_t chain) {
      for (Axis i = first; i < std::min(length, first + stride); ++i)
        step(static_cast<Axis>(chain), i);
    };
    if (!target.calls_r()) parallel_for(static_cast<std::size_t>(count), run);
    for (Axis k = 0; k < count && target.calls_r(); ++k) run(static_cast<std::size_t>(k));
  }
}

}  // namespace lps::sample
