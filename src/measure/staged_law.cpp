#include "measure/staged_law.h"

#include <stdexcept>
#include <utility>

#include "kernel/staging.h"

namespace lps::measure {
namespace {

Values shifted(Values log_x, double by) {
  for (double& one : log_x) one += by;
  return log_x;
}

class StagedLaw final : public Distribution {
 public:
  StagedLaw(LawPointer base, const Regression& regression, double level, double cure)
      : base_(std::move(base)),
        regression_(regression),
        level_(level),
        cure_(cure),
        delay_(regression.effect == Effect::time ? level : 0.0),
        log_ratio_(regression.effect == Effect::hazard ? level : 0.0) {}

  std::vector<LogLaw> at(const Values& log_x) const override {
    std::vector<LogLaw> out = base_->at(shifted(log_x, -delay_));
    for (LogLaw& point : out) {
      point.pdf -= delay_;
      point.hazard -= delay_;
    }
    restage(staging(), out.data(), out.size());
    return out;
  }

  Values log_quantile(const Values& log_p, bool lower_tail) const override {
    std::vector<LogLaw> targets;
    for (const double given : log_p) {
      const double other = log_complement(given);
      targets.push_back({0.0, lower_tail ? given : other, lower_tail ? other : given, 0.0});
    }
    unstage(staging(), targets.data(), targets.size());
    return shifted(base_->log_quantile_at(targets), delay_);
  }

  Tails tails() const override {
    Tails out = base_->tails();
    const double ratio = std::exp(log_ratio_);
    out.index *= ratio;
    out.log_index *= ratio;
    out.pole *= ratio * std::exp(-delay_);
    out.pole_rest = 0.0;
    out.cured |=
        regression_.cure != Cure::none && cure_logit(regression_.cure_link, cure_) > -infinity;
    if (out.cured) out.index = out.pole = 0.0;
    return out;
  }

  Values landmarks() const override { return shifted(base_->landmarks(), delay_); }

  double far_slope(double log_x) const override {
    return log_ratio_ + base_->far_slope(log_x - delay_);
  }

  WeightedTails on_member(const Values& /*weights*/, WeightedTails /*sum*/) const override {
    throw std::logic_error(
        "A law with a cure or an effect has no derivatives in its member's terms.");
  }

 private:
  Staging staging() const { return {regression_, {&level_}, {&cure_}}; }

  LawPointer base_;
  Regression regression_;
  double level_, cure_;
  double delay_, log_ratio_;  // the level, if it acts on time or on the hazard
};

}  // namespace

LawPointer staged_law(LawPointer base, const Regression& regression, double level, double cure) {
  if (regression.effect == Effect::beta && regression.cure == Cure::none) return base;
  return std::make_unique<StagedLaw>(std::move(base), regression, level, cure);
}

}  // namespace lps::measure
