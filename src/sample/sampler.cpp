#include "sample/sampler.h"

#include <utility>

#include "sample/modes.h"

namespace lps::sample {
namespace {

constexpr Axis kTrialChains = 8;
constexpr int kMostRounds = 10;
constexpr int kMostTrials = 6;
constexpr int kMostRuns = 3;
constexpr int kMostSweeps = 64;
constexpr int kMostTrajectories = 8;  // in a draw
constexpr Axis kWarmUp = 20;
constexpr Axis kPilotSize = 400;

// Where there is a gradient: the dimensions up to which importance sampling may fit the mixture by
// itself, and those up to which it can still improve on what trajectories have found.
constexpr Axis kMostForImportance = 10;
constexpr Axis kMostForRefining = 24;

// In jumps for each one that is accepted.
constexpr double kShortWait = 2.0;
constexpr double kLongWait = 4.0;

// Shares of the draws that are effective.
constexpr double kCloseFit = 0.85;  // of importance sampling, above which jumps are enough
constexpr double kLooseFit = 0.4;   // below which it teaches too little, and chains take over
constexpr double kAim = 0.5;
constexpr double kTolerable = 0.25;

class Sampler {
 public:
  Sampler(const Target& target, std::vector<Component> first, std::uint64_t seed, const Poll& poll)
      : target_(target),
        poll_(poll),
        random_(seed),
        mixture_(std::move(first)),
        last_(target.size(), 0),
        training_size_(std::min<Axis>(400 + target.size() * (200 + 4 * target.size()), 40000)) {}

  // False if no draw from the mixture has a density.
  bool prepare(Axis draws) {
    const bool uses_gradient = target_.uses_gradient();
    double fit = uses_gradient ? importance_sample(kPilotSize) : 1.0;
    const bool is_learnable = !uses_gradient || target_.size() <= kMostForImportance;
    if (is_learnable && !(fit < kTolerable)) fit = fit_by_importance(draws);
    if (std::isnan(fit)) return false;
    if (is_learnable && fit >= kLooseFit) return true;
    if (uses_gradient) {
      tune_trajectories();
      share_the_work();
    } else {
      fit_by_trials();
    }
    return true;
  }

  Run run(Axis count, Axis length, const Progress& progress = {}) {
    std::vector<Chain> chains = started_chains(count);
    Run run{{target_.size(), count * length}, Vector(count * length), schedule_, 0.0};
    Axis reached = 0;
    const Poll poll = [&] {
      poll_();
      if (progress && reached > 0)
        progress(static_cast<double>(reached) / static_cast<double>(kWarmUp + length));
    };
    in_step(target_, count, kWarmUp + length, schedule_.cost(), poll, [&](Axis k, Axis i) {
      if (k == 0) reached = i + 1;
      const double proposed = chains[k].advance(0.0);
      if (i < kWarmUp) return;
      run.proposed[k * length + i - kWarmUp] = proposed;
      chains[k].record(run.draws, k * length + i - kWarmUp);
    });
    run.efficiency = efficiency_of(run.draws, count);
    return run;
  }

  [[nodiscard]] bool is_slowest() const { return schedule_.sweeps == most_sweeps(); }

  void learn_from(const Sample& draws, double efficiency) {
    last_ = draws;
    masses_ = Vector::Constant(last_.size(), std::max(efficiency, 0.05));
    mixture_ = mixture_.refitted(last_, masses_);
    const double slowing = std::clamp(kAim / efficiency, 1.0, 3.0);
    schedule_.sweeps =
        std::min(most_sweeps(), static_cast<int>(std::lround(schedule_.sweeps * slowing)));
    schedule_.walks = schedule_.walks || schedule_.dynamics.empty();
  }

 private:
  [[nodiscard]] int most_sweeps() const {
    return schedule_.dynamics.empty() ? kMostSweeps
                                      : kMostTrajectories * schedule_.sweeps_per_trajectory;
  }

  // Returns the share of the draws that are effective, which is NaN if none has a density.
  double importance_sample(Axis count) {
    const Axis length = count / kTrialChains;
    spent_ += count;
    std::vector<Chain> chains = new_chains(kTrialChains);
    last_ = Sample(target_.size(), kTrialChains * length);
    in_step(target_, kTrialChains, length, 1, poll_, [&](Axis k, Axis i) {
      chains[k].scatter();
      chains[k].record(last_, k * length + i);
    });
    const Vector ratios = ratios_from(last_.log_ratios, last_.log_ratios.maxCoeff());
    const auto size = static_cast<double>(ratios.size());
    // A few vast ratios would have the whole mixture chase them.
    masses_ = ratios.cwiseMin(ratios.mean() * std::sqrt(size));
    masses_ *= effective_size(masses_) / masses_.sum();
    return effective_size(ratios) / size;
  }

  // Fits the mixture for as long as that saves the `draws` more than it costs.
  double fit_by_importance(Axis draws) {
    double fit = 0.0;
    bool is_simple = false;
    for (int round = 0; round < kMostRounds; ++round) {
      fit = importance_sample(training_size_ * (4 + round) / 4);
      if (std::isnan(fit)) break;
      is_simple = fit > kCloseFit && (is_simple || round <= 1);
      mixture_ = mixture_.refitted(last_, masses_);
      const double to_gain = (0.97 - fit) * static_cast<double>(draws);
      const bool is_enough = fit > kCloseFit || (fit > kLooseFit && spent_ > 4 * draws);
      const bool is_dear = to_gain < 2.0 * static_cast<double>(last_.size());
      if ((is_enough && is_dear) || (round >= 3 && fit < 0.03)) break;
    }
    if (is_simple) return fit;
    // A shape that took long to learn may have corners left, in which jumps alone would stick. And
    // after a costly fit, a few more moves for each draw cost little.
    schedule_.walks = true;
    schedule_.sweeps = static_cast<int>(std::clamp<Axis>(spent_ / (6 * draws), 1, 4));
    return fit;
  }

  void fit_by_trials() {
    for (int trial = 0; trial < kMostTrials; ++trial) {
      const Run tried = run(kTrialChains, 2 * training_size_ / kTrialChains);
      const bool was_slowest = is_slowest();
      learn_from(tried.draws, tried.efficiency);
      if (tried.efficiency > 0.7 * kAim || was_slowest) break;
    }
  }

  // It starts from the curvature at each side's main mode, and learns from ever longer trials.
  void tune_trajectories() {
    schedule_ = {1, false, {}, 1};
    for (int side = 0; side < target_.sides(); ++side)
      schedule_.dynamics.push_back({mixture_.heaviest_on(side)});
    for (const Axis length : {6, 12, 30}) {
      const Matrix gradients = adaptive_trial(length + target_.size() / 4);
      for (Dynamics& dynamics : schedule_.dynamics) dynamics = dynamics.refitted(last_, gradients);
    }
  }

  // A jump is far cheaper than a trajectory, but in a tail it may wait long to be accepted. Unless
  // jumps are hopeless, each kind of move gets half the time, so neither can cost more than that.
  void share_the_work() {
    const Sample trial = last_;
    const Vector trial_masses = masses_;
    std::vector<Component> matched;
    for (const Dynamics& dynamics : schedule_.dynamics) {
      Component& one = matched.emplace_back(dynamics.normal);
      one.is_mode = true;
      one.share = 0.01 + (trial.sides.array() == one.centre.side).cast<double>().mean();
    }
    const Mixture learnt = mixture_;
    mixture_ = learnt.about(matched);
    double wait = waiting_time(trial);
    if (wait > kShortWait) {
      mixture_ = learnt.with(matched).refitted(trial, trial_masses);
      for (int round = 0; round < 3 && target_.size() <= kMostForRefining; ++round) {
        const double fit = importance_sample(std::min<Axis>(training_size_, 4000));
        if (!(fit > 0.01)) break;
        mixture_ = mixture_.refitted(last_, masses_);
        if (fit > kAim) break;
      }
      wait = waiting_time(trial);
    }
    last_ = trial;
    masses_ = trial_masses;
    const int cost = schedule_.dynamics.front().cost();
    if (!(wait < 0.5 * cost)) return;
    schedule_.walks = wait > kLongWait;
    schedule_.sweeps_per_trajectory = schedule_.walks ? cost / 2 : cost;
    schedule_.sweeps = static_cast<int>(std::ceil(schedule_.walks ? 0.8 * wait : wait));
  }

  // The mean number of jumps that a chain tries before it leaves one of the posterior's `draws`, by
  // a jump or by the next trajectory.
  double waiting_time(const Sample& draws) {
    importance_sample(kPilotSize);
    double sum = 0.0;
    for (Axis i = 0; i < draws.size(); ++i) {
      const double log_ratio = draws.log_densities[i] - mixture_.log_density(draws[i]);
      const double acceptance = ratios_from(last_.log_ratios, log_ratio).cwiseMin(1.0).mean();
      sum += 1.0 / (acceptance + (1.0 - acceptance) / schedule_.dynamics.front().cost());
    }
    return sum / static_cast<double>(draws.size());
  }

  // Sets the size of the steps, refits the mixture, and returns the gradients at the draws.
  Matrix adaptive_trial(Axis length) {
    std::vector<Chain> chains = started_chains(kTrialChains);
    last_ = Sample(target_.size(), kTrialChains * length);
    Matrix gradients(target_.size(), last_.size());
    in_step(target_, kTrialChains, length, schedule_.cost(), poll_, [&](Axis k, Axis i) {
      chains[k].advance(4.0 / static_cast<double>(4 + i));
      chains[k].record(last_, k * length + i);
      gradients.col(k * length + i) = chains[k].gradient();
    });
    for (std::size_t side = 0; side < schedule_.dynamics.size(); ++side) {
      double sum = 0.0;
      for (const Chain& chain : chains) sum += std::log(chain.schedule().dynamics[side].step);
      schedule_.dynamics[side].step = std::exp(sum / kTrialChains);
    }
    masses_ = Vector::Constant(last_.size(), std::max(efficiency_of(last_, kTrialChains), 0.05));
    mixture_ = mixture_.refitted(last_, masses_);
    return gradients;
  }

  std::vector<Chain> new_chains(Axis count) {
    std::vector<Chain> chains;
    chains.reserve(static_cast<std::size_t>(count));
    for (Axis k = 0; k < count; ++k)
      chains.emplace_back(target_, mixture_, schedule_, random_.spawn());
    return chains;
  }

  std::vector<Chain> started_chains(Axis count) {
    std::vector<Chain> chains = new_chains(count);
    for (Chain& chain : chains)
      chain.start_at(last_[pick(masses_, masses_.sum() * random_.uniform())]);
    return chains;
  }

  const Target& target_;
  const Poll& poll_;
  Random random_;
  Mixture mixture_;
  Sample last_;  // with its `masses_`, the best picture of the posterior so far
  Vector masses_;
  Axis training_size_;  // about as many points as a fit of the mixture needs
  Axis spent_ = 0;
  Schedule schedule_;
};

}  // namespace

std::unique_ptr<Run> draw_posterior(Target& target, const std::vector<Guess>& peaks,
                                    const Request& request, const Poll& poll) {
  std::vector<Component> first = cover_modes(target, peaks, poll);
  if (first.empty()) return nullptr;
  Sampler sampler(target, std::move(first), request.seed, poll);
  if (!sampler.prepare(request.chains * request.length)) return nullptr;
  // A long run can meet a corner that the short ones missed.
  for (int runs = 1;; ++runs) {
    Run run = sampler.run(request.chains, request.length, request.progress);
    if (run.efficiency >= kTolerable || runs == kMostRuns || sampler.is_slowest())
      return std::make_unique<Run>(std::move(run));
    sampler.learn_from(run.draws, run.efficiency);
  }
}

}  // namespace lps::sample
