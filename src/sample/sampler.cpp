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
constexpr Axis kWarmUp = 20;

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
        lesson_(std::min<Axis>(400 + target.size() * (200 + 4 * target.size()), 40000)) {}

  // Fits the mixture for as long as that saves the `draws` more than it costs. Returns how well it
  // fits, which is NaN if none of its draws has a density.
  double fit_by_importance(Axis draws) {
    double fit = 0.0;
    bool is_simple = false;
    for (int round = 0; round < kMostRounds; ++round) {
      scatter(lesson_ * (4 + round) / 4);
      const Vector ratios = ratios_from(last_.log_ratios, last_.log_ratios.maxCoeff());
      const auto count = static_cast<double>(ratios.size());
      fit = effective_size(ratios) / count;
      if (std::isnan(fit)) break;
      is_simple = fit > kCloseFit && (is_simple || round <= 1);
      // A few vast ratios would have the whole mixture chase them.
      masses_ = ratios.cwiseMin(ratios.mean() * std::sqrt(count));
      masses_ *= effective_size(masses_) / masses_.sum();
      mixture_ = mixture_.refitted(last_, masses_);
      const double to_gain = (0.97 - fit) * static_cast<double>(draws);
      const bool is_enough = fit > kCloseFit || (fit > kLooseFit && spent_ > 4 * draws);
      if ((is_enough && to_gain < 2.0 * count) || (round >= 3 && fit < 0.03)) break;
    }
    // A shape that took long to learn may have corners left, in which jumps alone would stick. And
    // after a costly fit, a few more moves for each draw cost little.
    pace_.creeps = !is_simple;
    if (pace_.creeps) pace_.sweeps = static_cast<int>(std::clamp<Axis>(spent_ / (6 * draws), 1, 4));
    return fit;
  }

  void fit_by_trials() {
    for (int trial = 0; trial < kMostTrials; ++trial) {
      const Run tried = run(kTrialChains, 2 * lesson_ / kTrialChains);
      const bool was_slowest = pace_.sweeps == kMostSweeps;
      learn_from(tried);
      if (tried.efficiency > 0.7 * kAim || was_slowest) break;
    }
  }

  Run run(Axis count, Axis length) {
    std::vector<Chain> chains = new_chains(count);
    for (Chain& chain : chains) chain.start_at(last_[resampled()]);
    Run run{{target_.size(), count * length}, Vector(count * length), pace_, 0.0};
    const int cost = pace_.sweeps * (pace_.creeps ? 2 : 1);
    in_step(target_, count, kWarmUp + length, cost, poll_, [&](Axis k, Axis i) {
      const double proposed = chains[k].advance(pace_);
      if (i < kWarmUp) return;
      run.proposed[k * length + i - kWarmUp] = proposed;
      chains[k].record(run.draws, k * length + i - kWarmUp);
    });
    run.efficiency = efficiency_of(run.draws, count);
    return run;
  }

  void learn_from(const Run& run) {
    last_ = run.draws;
    masses_ = Vector::Constant(last_.size(), std::max(run.efficiency, 0.05));
    mixture_ = mixture_.refitted(last_, masses_);
    const double slowing = std::clamp(kAim / run.efficiency, 1.0, 3.0);
    pace_ = {std::min(kMostSweeps, static_cast<int>(std::lround(pace_.sweeps * slowing))), true};
  }

 private:
  std::vector<Chain> new_chains(Axis count) {
    std::vector<Chain> chains;
    chains.reserve(static_cast<std::size_t>(count));
    for (Axis k = 0; k < count; ++k) chains.emplace_back(target_, mixture_, random_.spawn());
    return chains;
  }

  void scatter(Axis count) {
    const Axis length = count / kTrialChains;
    spent_ += count;
    std::vector<Chain> chains = new_chains(kTrialChains);
    last_ = Sample(target_.size(), kTrialChains * length);
    in_step(target_, kTrialChains, length, 1, poll_, [&](Axis k, Axis i) {
      chains[k].scatter();
      chains[k].record(last_, k * length + i);
    });
  }

  Axis resampled() { return pick(masses_, masses_.sum() * random_.uniform()); }

  const Target& target_;
  const Poll& poll_;
  Random random_;
  Mixture mixture_;
  Sample last_;  // with its `masses_`, the best picture of the posterior so far
  Vector masses_;
  Axis lesson_;  // about as many points as a fit of the mixture needs
  Axis spent_ = 0;
  Pace pace_;
};

}  // namespace

std::unique_ptr<Run> draw_posterior(Target& target, const std::vector<Guess>& peaks,
                                    const Request& request, const Poll& poll) {
  std::vector<Component> first = cover_modes(target, peaks, poll);
  if (first.empty()) return nullptr;
  Sampler sampler(target, std::move(first), request.seed, poll);
  const double fit = sampler.fit_by_importance(request.chains * request.length);
  if (std::isnan(fit)) return nullptr;
  if (fit < kLooseFit) sampler.fit_by_trials();
  // A long run can meet a corner that the short ones missed.
  for (int runs = 1;; ++runs) {
    Run run = sampler.run(request.chains, request.length);
    if (run.efficiency >= kTolerable || runs == kMostRuns || run.pace.sweeps == kMostSweeps)
      return std::make_unique<Run>(std::move(run));
    sampler.learn_from(run);
  }
}

}  // namespace lps::sample
