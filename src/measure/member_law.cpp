#include "measure/member_law.h"

#include <algorithm>

#include "family/plan.h"
#include "family/tail_orders.h"
#include "math/gamma_shape.h"

namespace lps::measure {
namespace {

// Of a simplified() member.
class MemberLaw final : public Distribution {
 public:
  explicit MemberLaw(const Member& member) : member_(member), orders_(member) {}

  std::vector<LogLaw> at(const Values& log_x) const override {
    std::vector<LogLaw> out(log_x.size());
    log_law(member_, log_x.data(), log_x.size(), out.data());
    return out;
  }

  Values log_quantile(const Values& log_p, bool lower_tail) const override {
    Values out(log_p.size());
    lps::log_quantile(member_, log_p.data(), log_p.size(), lower_tail, out.data());
    return out;
  }

  Tails tails() const override {
    Tails out;
    out.power = orders_.power;
    out.log_power = orders_.lower.log_power;
    out.index = orders_.index;
    out.log_index = orders_.upper.log_power;
    out.pole = orders_.pole;
    out.pole_rest = orders_.pole_rest;
    return out;
  }

  // A strong series leaves a faint copy of the baseline's tail, from N = 1.
  Values landmarks() const override {
    if (std::abs(member_.eta) * member_.m < 40.0) return {};
    return baseline_quantiles({-13.0, -28.0, -58.0});
  }

  double far_slope(double log_x) const override { return far_log_slope(member_, log_x); }

  double settled() const override { return std::exp(asymptotic_log_x()); }

  // Past the anchor every stage is a plain power of the baseline's survival, whose tilted form
  // is known. The "zb" generator multiplies the density by a power of -log S
  // instead.
  Values tilted_survival(const Values& log_x) const override {
    Values out = Distribution::tilted_survival(log_x);
    const double anchor = asymptotic_log_x();
    Values points = log_x;
    points.push_back(anchor);
    const Values shape = far_shape(points);
    const double level = Distribution::tilted_survival({anchor})[0] - shape.back();
    for (std::size_t i = 0; i < out.size(); ++i) {
      if (log_x[i] > anchor) out[i] = level + shape[i];
    }
    return out;
  }

  std::optional<GammaSum> as_gamma_sum() const override {
    const ClockRow& clock = member_.choices.clock_row();
    const bool has_steps = make_plan(member_.choices, active_in(member_)).size > 0;
    if (!member_.choices.is_polynomial() || clock.alpha_is_rate || has_steps) return std::nullopt;
    return GammaSum{gamma_parts(member_), member_.beta, member_.log_beta,
                    clock.reversed ? -member_.alpha : member_.alpha};
  }

  WeightedTails on_member(const Values&, WeightedTails sum) const override { return sum; }

 private:
  bool generated_from_survival() const {
    return member_.choices.generator == Generator::zografos_balakrishnan && member_.kappa != 1.0;
  }

  // Where the baseline's survival has these logarithms.
  Values baseline_quantiles(const Values& log_survival) const {
    return MemberLaw(without_steps(member_)).log_quantile(log_survival, false);
  }

  // Where the stages' departures from a power fall below rounding.
  double asymptotic_log_x() const {
    const double eta = std::abs(member_.eta);
    const double series = member_.choices.series_row().edge == 0.0 ? std::log1p(eta) : eta;
    const double depth = 46.0 + 1.1 * (series + std::log1p(member_.gamma) + std::log1p(member_.m));
    return baseline_quantiles({-depth})[0];
  }

  // log S + t for a polynomial baseline, up to a constant: S is the density over the hazard.
  Values tilted_baseline(const Values& log_x) const {
    const std::vector<GammaPart> parts = gamma_parts(member_);
    const std::vector<LogLaw> laws = MemberLaw(without_steps(member_)).at(log_x);
    Values out(log_x.size(), -infinity);
    for (const GammaPart& part : parts) {
      const double log_factor =
          part.log_weight - log_gamma_ratio(member_.nu, part.shape - member_.nu);
      for (std::size_t i = 0; i < out.size(); ++i) {
        const double log_t = member_.log_beta + log_x[i];
        out[i] = log_sum(out[i], log_factor + (part.shape - 1.0) * log_t - laws[i].hazard);
      }
    }
    return out;
  }

  // The tilted survival far out, up to a constant.
  Values far_shape(const Values& log_x) const {
    Values out = member_.choices.is_polynomial() ? tilted_baseline(log_x) : Values(log_x.size());
    for (double& one : out) one *= orders_.upper.multiple;
    if (!generated_from_survival()) return out;
    Member without_generator = member_;
    without_generator.kappa = 1.0;
    const std::vector<LogLaw> inner = MemberLaw(without_generator).at(log_x);
    const std::vector<LogLaw> outer = at(log_x);
    for (std::size_t i = 0; i < out.size(); ++i) {
      out[i] += (member_.kappa - 1.0) * std::log(-inner[i].survival) +
                (inner[i].hazard - outer[i].hazard);
    }
    return out;
  }

  Member member_;
  TailOrders orders_;
};

}  // namespace

LawPointer member_law(const Member& member) {
  return std::make_unique<MemberLaw>(simplified(member));
}

}  // namespace lps::measure
