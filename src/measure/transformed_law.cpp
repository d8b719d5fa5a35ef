#include "measure/transformed_law.h"

#include <stdexcept>
#include <utility>

namespace lps::measure {
namespace {

Values log_values(const std::vector<TimeMap::Point>& points) {
  Values out;
  out.reserve(points.size());
  for (const TimeMap::Point& point : points) out.push_back(point.log_value);
  return out;
}

// The limit of a positive function, from its logs at two distant points. One that falls only
// slightly is taken to be levelling off.
double limit_from_trend(double nearer, double farther) {
  const double change = farther - nearer;
  if (!(change < 1e-9)) return infinity;
  return change > -0.01 ? std::exp(farther) : 0.0;
}

class TransformedLaw final : public Distribution {
 public:
  TransformedLaw(LawPointer base, UserTransform user)
      : base_(std::move(base)), map_(std::move(user)), tails_(read_tails()) {}

  std::vector<LogLaw> at(const Values& log_x) const override {
    const std::vector<TimeMap::Point> mapped = map_.at(log_x);
    std::vector<LogLaw> out = base_->at(log_values(mapped));
    for (std::size_t i = 0; i < out.size(); ++i) {
      const TimeMap::Point& p = mapped[i];
      if (p.log_x == -infinity) {
        out[i] = at_zero(log_quantile({-100.0}, true)[0]);
      } else if (p.log_value == -infinity) {
        out[i] = {-infinity, -infinity, 0.0, -infinity};
      } else if (p.log_value == infinity) {
        out[i] = {-infinity, out[i].cdf, out[i].survival, std::log(tails_.pole)};
      } else {
        if (!(p.elasticity >= 0.0)) throw std::domain_error("`h` must not be negative, NA or NaN.");
        const double log_derivative = std::log(p.elasticity) + (p.log_value - p.log_x);
        // The derivative may overflow just before H does, where the density has long vanished.
        out[i].pdf = p.elasticity < infinity ? out[i].pdf + log_derivative : -infinity;
        out[i].hazard += log_derivative;
      }
    }
    return out;
  }

  Values log_quantile(const Values& log_p, bool lower_tail) const override {
    return map_.inverse(base_->log_quantile(log_p, lower_tail));
  }

  Tails tails() const override { return tails_; }

  Values landmarks() const override { return map_.inverse(base_->landmarks()); }

  double far_slope(double log_x) const override {
    const TimeMap::Point p = map_.at({log_x})[0];
    return base_->far_slope(p.log_value) + std::log(p.elasticity);
  }

  WeightedTails on_member(const Values& weights, WeightedTails sum) const override {
    sum.log_x = log_values(map_.at(sum.log_x));
    return base_->on_member(weights, std::move(sum));
  }

 private:
  Tails read_tails() const {
    const Tails base = base_->tails();
    Tails out;
    out.exact = false;
    out.power = base.power * map_.power_at_zero();
    out.log_power = base.log_power;
    if (base.cured) {
      out.cured = true;
      out.index = out.pole = 0.0;
      return out;
    }
    if (map_.explodes() && base.index == infinity) return out;
    const Values far = map_.far_points();
    const double nearer = far_slope(far[0]);
    const double farther = far_slope(far[1]);
    out.index = limit_from_trend(nearer, farther);
    out.pole = limit_from_trend(nearer - far[0], farther - far[1]);
    return out;
  }

  LawPointer base_;
  TimeMap map_;
  Tails tails_;
};

}  // namespace

LawPointer transformed_law(LawPointer base, UserTransform user) {
  return std::make_unique<TransformedLaw>(std::move(base), std::move(user));
}

}  // namespace lps::measure
