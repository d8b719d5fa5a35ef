// Markov chains that jump to draws from the mixture, and may take local steps between the jumps.
#pragma once

#include "math/target.h"
#include "math/threads.h"
#include "sample/hamiltonian.h"

namespace lps::sample {

// What a chain does between two draws: so many sweeps, each of a jump and perhaps a step of a
// random walk. If there are `dynamics`, one for each side, every so many sweeps end in a
// trajectory.
struct Schedule {
  int sweeps = 1;
  bool walks = false;
  std::vector<Dynamics> dynamics;
  int sweeps_per_trajectory = 1;

  [[nodiscard]] int moves() const { return sweeps * (walks ? 2 : 1); }
  // About what they cost, in values of the likelihood.
  [[nodiscard]] int cost() const {
    return moves() +
           (dynamics.empty() ? 0 : sweeps * dynamics.front().cost() / sweeps_per_trajectory);
  }
};

class Chain {
 public:
  Chain(Target target, Mixture mixture, Schedule schedule, const Random& random)
      : target_(std::move(target)),
        mixture_(std::move(mixture)),
        schedule_(std::move(schedule)),
        random_(random),
        now_{{{0, Vector(target_.size())}, -kInfinity, Vector::Zero(target_.size())}},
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

  // Returns the log ratio at its last jump's proposal, taken or not. A positive `adaptation` is the
  // rate at which Hamiltonian steps change their size; the chain is then not a Markov chain.
  double advance(double adaptation) {
    double proposed = 0.0;
    for (int sweep = 0; sweep < schedule_.sweeps; ++sweep) {
      mixture_.draw(random_, next_.position);
      proposed = consider();
      if (schedule_.walks) {
        // Steps of many sizes, so that none has to be tuned.
        const double step = std::exp(-2.3 * random_.uniform());
        mixture_.draw_near(now_.position, step, random_, next_.position);
        consider();
      }
      if (!schedule_.dynamics.empty() && ++sweeps_done_ % schedule_.sweeps_per_trajectory == 0)
        take_trajectory(adaptation);
    }
    return proposed;
  }

  void record(Sample& sample, Axis i) const {
    sample.at.col(i) = now_.position.at;
    sample.sides[i] = now_.position.side;
    sample.log_densities[i] = now_.log_density;
    sample.log_ratios[i] = now_.log_ratio;
  }

  // After a Hamiltonian step.
  [[nodiscard]] const Vector& gradient() const { return now_.gradient; }
  [[nodiscard]] const Schedule& schedule() const { return schedule_; }

 private:
  static constexpr double kAcceptance = 0.8;

  struct State : PhasePoint {
    double log_ratio = -kInfinity;
    bool has_gradient = false;
  };

  void weigh(State& state) {
    state.log_density = target_.log_density(state.position);
    state.has_gradient = false;
    state.log_ratio = state.log_density == -kInfinity
                          ? -kInfinity
                          : state.log_density - mixture_.log_density(state.position);
  }

  // For a proposal that is reversible under the mixture, the posterior's ratio to that decides.
  double consider() {
    weigh(next_);
    const double proposed = next_.log_ratio;
    const double gain = proposed - now_.log_ratio;
    if (gain >= 0.0 || random_.uniform() < std::exp(gain)) std::swap(now_, next_);
    return proposed;
  }

  void take_trajectory(double adaptation) {
    if (!now_.has_gradient && target_.log_density(now_.position, now_.gradient) == -kInfinity) {
      now_.gradient.setZero();
      return;
    }
    now_.has_gradient = true;
    next_ = now_;
    Dynamics& dynamics = schedule_.dynamics[static_cast<std::size_t>(now_.position.side)];
    const double acceptance = follow_trajectory(target_, dynamics, random_, next_);
    if (adaptation > 0.0) {
      const double change = std::exp(adaptation * (acceptance - kAcceptance));
      dynamics.step = std::clamp(dynamics.step * change, 1e-3, 2.0);
    }
    if (!(random_.uniform() < acceptance)) return;
    next_.log_ratio = next_.log_density - mixture_.log_density(next_.position);
    std::swap(now_, next_);
  }

  Target target_;
  Mixture mixture_;
  Schedule schedule_;
  Random random_;
  State now_, next_;
  Axis sweeps_done_ = 0;
};

// Calls step(chain, i) for i from 0 to `length` in each of `count` chains, side by side. A step
// takes about `cost` likelihoods.
template <class Step>
void in_step(const Target& target, Axis count, Axis length, int cost, const Poll& poll,
             const Step& step) {
  const auto rows = static_cast<Axis>(target.problem().terms.rows());
  const bool is_serial = target.needs_main_thread();
  const Axis stride = 1 + (is_serial ? 100000 : 4000000) / (count * cost * (rows + 100));
  for (Axis first = 0; first < length; first += stride) {
    poll();
    const auto run = [&](std::size_t chain) {
      for (Axis i = first; i < std::min(length, first + stride); ++i)
        step(static_cast<Axis>(chain), i);
    };
    if (!is_serial) parallel_for(static_cast<std::size_t>(count), run);
    for (Axis k = 0; k < count && is_serial; ++k) run(static_cast<std::size_t>(k));
  }
}

}  // namespace lps::sample
