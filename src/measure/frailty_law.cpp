#include "measure/frailty_law.h"

#include <stdexcept>
#include <utility>

#include "measure/frailty.h"

namespace lps::measure {
namespace {

// Below this cumulative hazard, a frailty of mean 1 changes no digit.
constexpr double kUnfeltHazard = 1e-30;

// The H at which -log E[exp(-Z H)] is `depth`.
double hazard_at_depth(Frailty frailty, double variance, double depth) {
  if (frailty == Frailty::invgauss) return depth * (1.0 + 0.5 * variance * depth);
  // The depth is concave in u = log(1 + scale H) / scale, so Newton's steps rise to the root.
  const GammaFrailty<double> law(frailty, variance);
  double u = 0.0;
  for (int step = 0; step < 50; ++step) {
    const double lost = law.raised * std::expm1(-law.scale * u);
    const double slope = law.mean + law.scale * (law.raised + lost) / (1.0 + lost);
    const double move = (depth - law.mean * u + std::log1p(lost)) / slope;
    u += move;
    if (!(move > 4.0 * epsilon * u)) break;
  }
  return std::expm1(law.scale * u) / law.scale;
}

class FrailtyLaw final : public Distribution {
 public:
  FrailtyLaw(LawPointer base, Frailty frailty, double variance)
      : base_(std::move(base)), frailty_(frailty), variance_(variance) {}

  std::vector<LogLaw> at(const Values& log_x) const override {
    std::vector<LogLaw> out = base_->at(log_x);
    for (LogLaw& point : out) point = averaged(frailty_, variance_, point);
    return out;
  }

  Values log_quantile(const Values& log_p, bool lower_tail) const override {
    std::vector<LogLaw> targets;
    for (const double given : log_p) {
      const double other = log_complement(given);
      targets.push_back(unaveraged(
          frailty_, variance_, {0.0, lower_tail ? given : other, lower_tail ? other : given, 0.0}));
    }
    return base_->log_quantile_at(targets);
  }

  // The upper tail's orders are read off two points that lie very far out.
  Tails tails() const override {
    Tails out = base_->tails();
    if (out.cured) return out;
    const Values hazards{1e50, 1e100};
    const Values log_x = base_->log_quantile({-hazards[0], -hazards[1]}, false);
    const auto limit = [&](double power) {
      const auto log_at = [&](std::size_t i) {
        return base_->far_slope(log_x[i]) + log_mean_frailty(frailty_, variance_, 0, hazards[i]) -
               power * log_x[i];
      };
      const double rise = log_at(1) - log_at(0);
      return rise > 0.01 ? infinity : (rise > -0.01 ? std::exp(log_at(1)) : 0.0);
    };
    out.index = limit(0.0);
    out.pole = limit(1.0);
    out.log_index = out.pole_rest = 0.0;
    out.exact = false;
    return out;
  }

  Values landmarks() const override { return base_->landmarks(); }

  double far_slope(double log_x) const override {
    const double hazard = -base_->at({log_x})[0].survival;
    if (hazard > 1e300) return std::log(tails().index);
    return base_->far_slope(log_x) + log_mean_frailty(frailty_, variance_, 0, hazard);
  }

  WeightedTails on_member(const Values& /*weights*/, WeightedTails /*sum*/) const override {
    throw std::logic_error("A law with a frailty has no derivatives in its member's terms.");
  }

 private:
  LawPointer base_;
  Frailty frailty_;
  double variance_;
};

}  // namespace

double log_mean_frailty(Frailty frailty, double variance, int events, double hazard) {
  // The inverse Gaussian law's two moments share a vast factor.
  if (frailty == Frailty::invgauss && events == 0)
    return -0.5 * std::log1p(2.0 * variance * hazard);
  return log_frailty_moment(frailty, events + 1, hazard, variance) -
         log_frailty_moment(frailty, events, hazard, variance);
}

LogLaw averaged(Frailty frailty, double variance, const LogLaw& given) {
  const double hazard = -given.survival;
  if (variance == 0.0 || !(hazard > kUnfeltHazard)) return given;
  if (hazard > 1e300) return {-infinity, 0.0, -infinity, -infinity};
  const double log_s = log_frailty_moment(frailty, 0, hazard, variance);
  const double log_h = given.hazard + log_mean_frailty(frailty, variance, 0, hazard);
  return {log_h + log_s, log_complement(log_s), log_s, log_h};
}

LogLaw unaveraged(Frailty frailty, double variance, const LogLaw& population) {
  const double depth = -population.survival;
  if (variance == 0.0 || !(depth > kUnfeltHazard) || depth == infinity) return population;
  const double hazard = hazard_at_depth(frailty, variance, depth);
  return {0.0, log_complement(-hazard), -hazard, 0.0};
}

LawPointer frailty_law(LawPointer base, Frailty frailty, double variance) {
  if (variance == 0.0) return base;
  return std::make_unique<FrailtyLaw>(std::move(base), frailty, variance);
}

}  // namespace lps::measure
