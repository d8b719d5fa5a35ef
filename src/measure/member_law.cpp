#include "measure/member_law.h"

#include <algorithm>

namespace lps::measure {
namespace {

class MemberLaw final : public Distribution {
 public:
  explicit MemberLaw(const Member& member) : member_(member), orders_(tail_orders(member)) {}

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
    out.log_power = generated_from_survival() ? 0.0 : member_.kappa - 1.0;
    if (member_.alpha < 1.0) out.pole = 0.0;
    if (member_.alpha == 1.0) {
      out.pole = orders_.rate * member_.beta;
      out.settled = asymptotic_t() / member_.beta;
      out.pole_rest = std::fma(orders_.rate, member_.beta, -out.pole);
    }
    return out;
  }

  // A strong series leaves a faint copy of the baseline's tail, from N = 1.
  Values landmarks() const override {
    Values out;
    if (std::abs(member_.eta) * member_.m < 40.0) return out;
    for (const double t : {15.0, 30.0, 60.0}) {
      out.push_back((std::log(t) - member_.log_beta) / member_.alpha);
    }
    return out;
  }

  double far_slope(double log_x) const override {
    return std::log(orders_.rate * member_.alpha) + member_.log_beta + member_.alpha * log_x;
  }

  // Past the anchor every stage is a plain power of the baseline's survival, whose tilted form
  // is 1 + w t. The "zb" generator multiplies the density by a power of -log S instead.
  Values tilted_survival(const Values& log_x) const override {
    Values out = Distribution::tilted_survival(log_x);
    const double anchor = std::log(asymptotic_t()) - member_.log_beta;
    Values points = log_x;
    points.push_back(anchor);
    const Values shape = far_shape(points);
    const double level = Distribution::tilted_survival({anchor})[0] - shape.back();
    for (std::size_t i = 0; i < out.size(); ++i) {
      if (log_x[i] > anchor) out[i] = level + shape[i];
    }
    return out;
  }

  WeightedTails on_member(const Values&, WeightedTails sum) const override { return sum; }

 private:
  bool generated_from_survival() const {
    return member_.choices.generator == Generator::zografos_balakrishnan && member_.kappa != 1.0;
  }

  // The t = beta x at which the stages' departures from a power fall below rounding.
  double asymptotic_t() const {
    const double eta = std::abs(member_.eta);
    const double series = member_.choices.series == Series::poisson ? std::log1p(eta) : eta;
    return 50.0 + 1.1 * (series + std::log1p(member_.gamma) + std::log1p(member_.m));
  }

  // The tilted survival far out, up to a constant.
  Values far_shape(const Values& log_x) const {
    const double log_w = -std::log1p(member_.beta / member_.delta);
    Values out(log_x.size());
    for (std::size_t i = 0; i < out.size(); ++i) {
      out[i] = orders_.rate * log1p_exp(log_w + member_.log_beta + log_x[i]);
    }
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

LawPointer member_law(const Member& member) { return std::make_unique<MemberLaw>(member); }

}  // namespace lps::measure
