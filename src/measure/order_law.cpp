#include "measure/order_law.h"

#include <algorithm>
#include <utility>

#include "measure/rank.h"

namespace lps::measure {
namespace {

LogTails tails_of(const LogLaw& point) { return {point.cdf, point.survival}; }

class OrderLaw final : public Distribution {
 public:
  OrderLaw(LawPointer base, double k, double n) : base_(std::move(base)), rank_(k, n) {}

  std::vector<LogLaw> at(const Values& log_x) const override {
    std::vector<LogLaw> out = base_->at(log_x);
    for (std::size_t i = 0; i < out.size(); ++i) {
      const Rank::Point p = rank_.at(tails_of(out[i]));
      out[i] = {out[i].pdf + p.log_pdf, p.tails.cdf, p.tails.survival,
                out[i].hazard + p.log_upper_gain};
      if (log_x[i] == -infinity && rank_.from_below() > 1.0) {
        out[i] = at_zero(base_->log_quantile({-100.0}, true)[0]);
      }
    }
    return out;
  }

  // Spares the tails, which cost up to a few thousand terms each.
  Values log_pdf(const Values& log_x) const override {
    if (std::find(log_x.begin(), log_x.end(), -infinity) != log_x.end())
      return Distribution::log_pdf(log_x);
    const std::vector<LogLaw> base = base_->at(log_x);
    Values out(base.size());
    for (std::size_t i = 0; i < out.size(); ++i) {
      out[i] = base[i].pdf + rank_.log_pdf(tails_of(base[i]));
    }
    return out;
  }

  Values log_quantile(const Values& log_p, bool lower_tail) const override {
    std::vector<LogLaw> targets;
    for (const double one : log_p) {
      const LogTails u = one > log_half ? rank_.quantile(log_complement(one), !lower_tail)
                                        : rank_.quantile(one, lower_tail);
      targets.push_back({0.0, u.cdf, u.survival, 0.0});
    }
    return base_->log_quantile_at(targets);
  }

  Tails tails() const override {
    const Tails base = base_->tails();
    const double above = rank_.from_above();
    Tails out = base;
    out.power *= rank_.from_below();
    out.log_power *= rank_.from_below();
    out.index *= above;
    out.log_index *= above;
    out.pole *= above;
    if (std::isfinite(out.pole)) {
      out.pole_rest = std::fma(above, base.pole, -out.pole) + above * base.pole_rest;
    }
    return out;
  }

  Values landmarks() const override { return base_->landmarks(); }

  double far_slope(double log_x) const override {
    return std::log(rank_.from_above()) + base_->far_slope(log_x);
  }

  Values tilted_survival(const Values& log_x) const override {
    const std::vector<LogLaw> base = base_->at(log_x);
    Values out = base_->tilted_survival(log_x);
    for (std::size_t i = 0; i < out.size(); ++i) {
      out[i] = rank_.from_above() * out[i] + rank_.log_upper_factor(tails_of(base[i]));
    }
    return out;
  }

  double settled() const override { return base_->settled(); }

  WeightedTails on_member(const Values& weights, WeightedTails sum) const override {
    const std::vector<LogLaw> base = base_->at(sum.log_x);
    for (std::size_t i = 0; i < base.size(); ++i) {
      if (sum.cdf[i] != 0.0 || sum.survival[i] != 0.0) {
        match_derivatives(tails_of(base[i]), sum.cdf[i], sum.survival[i]);
      }
      sum.cdf[i] += weights[i] * (rank_.from_below() - 1.0);
      sum.survival[i] += weights[i] * (rank_.from_above() - 1.0);
    }
    return base_->on_member(weights, std::move(sum));
  }

 private:
  // Turns weights on this law's log tails into weights on the base's. As functions of the base's
  // logit, the two weighted sums get the same slope and curvature.
  void match_derivatives(LogTails u, double& on_cdf, double& on_survival) const {
    const Rank::Point p = rank_.at(u);
    const double cdf = std::exp(u.cdf);
    const double survival = std::exp(u.survival);
    const double rise = std::exp(p.log_lower_gain + u.survival);
    const double fall = std::exp(p.log_upper_gain + u.cdf);
    const double bend = rank_.from_below() * survival - rank_.from_above() * cdf;
    const double slope = on_cdf * rise - on_survival * fall;
    const double curvature = on_cdf * rise * (bend - rise) - on_survival * fall * (bend + fall);
    // Far out, the weight on the tail that is near 1 has no effect.
    const double total = cdf * survival > 1e-100 ? -curvature / (cdf * survival) : 0.0;
    on_cdf = total * cdf + slope;
    on_survival = total * survival - slope;
  }

  LawPointer base_;
  Rank rank_;
};

}  // namespace

LawPointer order_law(LawPointer base, double k, double n) {
  return std::make_unique<OrderLaw>(std::move(base), k, n);
}

}  // namespace lps::measure
