#include "kernel/exact.h"

#include "family/chain.h"
#include "family/start.h"
#include "family/tail_orders.h"
#include "kernel/wide_law.h"

namespace lps {
namespace {

class WideMember {
 public:
  explicit WideMember(const Member& member)
      : beta(std::isnormal(member.beta) ? widen(member.beta) : exp(widen(member.log_beta))),
        alpha(widen(member.alpha)),
        share(member.choices.is_lindley() ? beta / (beta + member.delta) : kOne),
        plan(make_plan(member.choices, active_in(member))) {
    for (std::size_t j = 0; j < kParameterCount; ++j) {
      values_[j] = widen(j == kBeta ? member.log_beta : member.*kParameters[j].field);
      shapes[j] = {&values_[j], false};
    }
    shapes.share = {&share, false};
  }
  WideMember(const WideMember&) = delete;
  WideMember& operator=(const WideMember&) = delete;

  Real beta, alpha, share;
  Plan plan;
  Shapes<Real> shapes{};

 private:
  Real values_[kParameterCount];
};

// A log tail this large is its leading term alone, and the steps might overflow it.
constexpr double kFarOut = 1e200;

Real power(const Real& base, double exponent) {
  return exponent == 1.0 ? base : exp(exponent * log(base));
}

// Near 0 the cdf is c x^power. The density at 0 is c if that power is 1.
Real density_at_zero(const Member& member) {
  const double order = TailOrders(member).power;
  if (order != 1.0) return order < 1.0 ? kEndless : kZero;
  const WideMember wide(member);
  Real c = wide.plan.reversed ? 1.0 / wide.beta : wide.beta;
  if (member.choices.is_polynomial()) {
    const GammaPart first = gamma_parts(member).front();
    const Real log_factorial = IncompleteGamma<Real>(widen(first.shape)).log_factorial();
    const Real rest = exp(first.log_weight - log_factorial);
    c = power(c, first.shape) * (wide.plan.start == Start::polynomial ? rest : wide.share);
  }
  for (std::size_t i = 0; i < wide.plan.size; ++i) {
    const PlannedStep& step = wide.plan.steps[i];
    const Real strength = strength_of(step, wide.shapes, 0);
    if (step.kind == StepKind::generator) {
      // On the cdf it brings a factor (-log x)^(shape - 1).
      if (step.on_cdf) return value(strength) > 1.0 ? kEndless : kZero;
      c = power(c, value(strength)) / exp(IncompleteGamma<Real>(strength).log_factorial());
    } else if (step.kind == StepKind::power && step.on_cdf) {
      c = power(c, value(strength));
    } else {
      c = run_wide<Need::both>(Plan{{step}, 1}, wide.shapes, {kZero, kOne, c}).density;
    }
  }
  return c;
}

// Its pace is in x.
Instant<Real> instant_at(const Member& member, const WideMember& wide, const Real& x) {
  if (member.choices.is_plain()) {
    const Real t = wide.beta * power(x, member.alpha);
    return {log(t), t, wide.alpha / x};
  }
  Law<Real> law{};
  const Real log_x = log(x);
  with_item<ClockPass>(Clocks{}, wide.plan.clock, &log_x, wide.shapes[kBeta], wide.shapes[kAlpha],
                       Block<Real>{&law, nullptr, 1});
  return {law.cdf, exp(law.cdf), law.density / x};
}

// Minus the log of a far tail, to leading order, and the size of its derivative in x.
struct Depth {
  Real size, slope;
};

Depth depth_of(const TailOrder& order, const Instant<Real>& now) {
  const Real z = now.log_t.mantissa < 0.0 ? -now.log_t : now.log_t;
  const Real pace = order.multiple * now.pace;
  if (order.decay == Decay::power) return {order.multiple * z, pace};
  if (order.decay == Decay::lognormal) return {0.5 * order.multiple * (z * z), pace * z};
  return {order.multiple * now.t, pace * now.t};
}

// The size of log t at which the tail has that depth.
Real log_t_at_depth(const TailOrder& order, const Real& depth) {
  const Real own = depth / widen(order.multiple);
  return order.decay == Decay::power       ? own
         : order.decay == Decay::lognormal ? sqrt(2.0 * own)
                                           : log(own);
}

WidePoint point_at(const Member& member, const Real& x) {
  if (x.mantissa <= 0.0) {
    const Real density = x.mantissa == 0.0 ? density_at_zero(member) : kZero;
    return {{kZero, kOne, density}, density};
  }
  if (std::isinf(x.mantissa)) return {{kOne, kZero, kZero}, widen(TailOrders(member).pole)};
  const WideMember wide(member);
  const Instant<Real> now = instant_at(member, wide, x);
  if (abs(value(now.log_t)) > 400.0) {
    const TailOrders orders(member);
    const bool upper = (now.log_t.mantissa > 0.0) != wide.plan.reversed;
    const Depth depth = depth_of(upper ? orders.upper : orders.lower, now);
    if (value(depth.size) > kFarOut) {
      const Real rest = exp(-depth.size);
      return upper ? WidePoint{{kOne, rest, rest}, depth.slope}
                   : WidePoint{{rest, kOne, rest}, rest};
    }
  }
  Law<Real> law{};
  double least = 0.0;
  set_instant(law, now);
  run_start<Need::both>(wide.plan, wide.shapes, Block<Real>{&law, &least, 1});
  law = run_wide<Need::both>(wide.plan, wide.shapes, law);
  return {law, law.density / law.survival};
}

// For a polynomial baseline on the power clock, where a logarithm would cost digits.
Real time_of(const Member& member, const WideMember& wide, const Real& t) {
  const Real root = t / wide.beta;
  return member.alpha == 1.0 ? root : exp(log(root) / wide.alpha);
}

Real far_quantile(const Member& member, const WideMember& wide, bool lower_tail, double depth) {
  const TailOrders orders(member);
  if (member.choices.is_plain() && !lower_tail) {
    return time_of(member, wide, widen(depth) / widen(orders.upper.multiple));
  }
  const Real size = log_t_at_depth(lower_tail ? orders.lower : orders.upper, widen(depth));
  Law<Real> law{kZero, kZero, lower_tail == wide.plan.reversed ? size : -size};
  with_item<InverseClockPass>(Clocks{}, wide.plan.clock, wide.shapes[kBeta], wide.shapes[kAlpha],
                              Block<Real>{&law, nullptr, 1});
  return exp(law.density);
}

Real quantile(const Member& member, const Request& request, double p) {
  const Real given = request.log ? exp(widen(p)) : widen(p);
  const Real other = request.log ? -expm1(widen(p)) : widen(1.0 - p);
  if (given.mantissa < 0.0 || other.mantissa < 0.0) return widen(kNaN);
  Law<Real> law =
      request.lower_tail ? Law<Real>{given, other, kOne} : Law<Real>{other, given, kOne};
  const WideMember wide(member);
  if (request.log && p < -kFarOut && !at_end(law)) {
    return far_quantile(member, wide, request.lower_tail, -p);
  }
  const Plan plan = inverse_plan(wide.plan);
  for (std::size_t i = 0; i < plan.size && !at_end(law); ++i) {
    law = run_wide<Need::tails>(Plan{{plan.steps[i]}, 1}, wide.shapes, law);
  }
  if (at_end(law)) return law.cdf.mantissa == 0.0 ? kZero : kEndless;
  double least = 0.0;
  const Block<Real> block{&law, &least, 1};
  if (!member.choices.is_plain()) {
    undo_start(plan, wide.shapes, block);
    return exp(law.density);
  }
  if (plan.start != Start::polynomial) {
    return time_of(member, wide, Lindley::t(law.cdf, law.survival, wide.share));
  }
  undo_polynomial(plan, wide.shapes, block);
  return time_of(member, wide, law.density);
}

}  // namespace

std::vector<GammaPart> gamma_parts(const Member& member) {
  WideMember wide(member);
  wide.plan.polynomial = &member.choices.polynomial();
  const GammaMixture<Real> mixture(wide.plan, wide.shapes, 0);
  std::vector<GammaPart> parts;
  for (int k = 0; k <= mixture.degree(); ++k) {
    const Real weight = mixture.weight(k);
    if (weight.mantissa != 0.0) parts.push_back({member.nu + k, on_scale(weight, true)});
  }
  return parts;
}

double far_log_slope(const Member& given, double log_x) {
  const Member member = simplified(given);
  const Real x = exp(widen(log_x));
  const Instant<Real> now = instant_at(member, WideMember(member), x);
  return on_scale(depth_of(TailOrders(member).upper, now).slope * x, true);
}

double exact_value(const Member& given, const Request& request, double at) {
  const Member member = simplified(given);
  if (request.function == Function::quantile) {
    return on_scale(quantile(member, request, at), request.log_quantile);
  }
  const WidePoint point = point_at(member, widen(at));
  const Law<Real>& law = point.law;
  switch (request.function) {
    case Function::density:
      return on_scale(law.density, request.log);
    case Function::hazard:
      return on_scale(point.hazard, request.log);
    case Function::cumulative_hazard:
      return on_scale(-log_tail(law.survival, law.cdf), request.log) + 0.0;
    default:
      return request.lower_tail ? tail(law.cdf, law.survival, request.log)
                                : tail(law.survival, law.cdf, request.log);
  }
}

LogLaw exact_log_law(const Member& member, double log_x) {
  const double missing = std::isnan(log_x) ? log_x : member.log_beta;
  if (std::isnan(missing)) return {missing, missing, missing, missing};
  return logs_of(point_at(simplified(member), exp(widen(log_x))));
}

}  // namespace lps
