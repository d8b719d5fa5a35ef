#include "kernel/exact.h"

#include "family/chain.h"
#include "family/lindley.h"

namespace lps {
namespace {

using Real = Wide<double>;

class WideMember {
 public:
  explicit WideMember(const Member& member)
      : beta(std::isnormal(member.beta) ? widen(member.beta) : exp(widen(member.log_beta))),
        share(beta / (beta + member.delta)),
        plan(make_plan(member.choices, active_in(member))),
        eta_(widen(member.eta)),
        m_(widen(member.m)),
        gamma_(widen(member.gamma)),
        kappa_(widen(member.kappa)) {}

  [[nodiscard]] Shapes<Real> shapes() const {
    return {{&eta_, false}, {&m_, false}, {&gamma_, false}, {&kappa_, false}};
  }

  template <Need need>
  [[nodiscard]] Law<Real> run(const Plan& steps, Law<Real> law) const {
    double least = 0.0;
    run_plan<need>(steps, shapes(), Block<Real>{&law, &least, 1});
    return law;
  }

  Real beta, share;
  Plan plan;

 private:
  Real eta_, m_, gamma_, kappa_;
};

struct Point {
  Law<Real> law;
  Real hazard;
};

constexpr Real kZero{0.0, 0, 0.0};
constexpr Real kOne{1.0, 0, 0.0};
constexpr Real kEndless{kInfinity, 0, 0.0};

// A log tail this large is its leading term alone, and the steps might overflow it.
constexpr double kFarOut = 1e200;

Real power(const Real& base, double exponent) {
  return exponent == 1.0 ? base : exp(exponent * log(base));
}

// Near 0 the cdf is c x^power. The density at 0 is c if that power is 1.
Real density_at_zero(const Member& member) {
  const double order = tail_orders(member).power;
  if (order != 1.0) return order < 1.0 ? kEndless : kZero;
  const WideMember wide(member);
  Real c = wide.beta * wide.share;
  for (std::size_t i = 0; i < wide.plan.size; ++i) {
    const PlannedStep& step = wide.plan.steps[i];
    const Real strength = strength_of(step, wide.shapes(), 0);
    if (step.kind == StepKind::generator) {
      // On the cdf it brings a factor (-log x)^(kappa - 1).
      if (step.on_cdf) return member.kappa > 1.0 ? kEndless : kZero;
      c = power(c, member.kappa) / exp(IncompleteGamma<Real>(strength).log_factorial());
    } else if (step.kind == StepKind::power && step.on_cdf) {
      c = power(c, value(strength));
    } else {
      c = wide.run<Need::both>(Plan{{step}, 1}, {kZero, kOne, c}).density;
    }
  }
  return c;
}

Point point_at(const Member& member, const Real& x) {
  if (x.mantissa <= 0.0) {
    const Real density = x.mantissa == 0.0 ? density_at_zero(member) : kZero;
    return {{kZero, kOne, density}, density};
  }
  const WideMember wide(member);
  if (std::isinf(x.mantissa)) {
    const Real limit = member.alpha == 1.0  ? tail_orders(member).rate * wide.beta
                       : member.alpha > 1.0 ? kEndless
                                            : kZero;
    return {{kOne, kZero, kZero}, limit};
  }
  const Real t = wide.beta * power(x, member.alpha);
  const Real speed = member.alpha == 1.0 ? wide.beta : member.alpha * (t / x);
  if (t.mantissa == 0.0) return {{kZero, kOne, kZero}, kZero};
  if (value(t) > kFarOut) {
    const double rate = tail_orders(member).rate;
    const Real survival = exp(-rate * t);
    return {{kOne, survival, survival}, rate * speed};
  }
  const Law<Real> law = wide.run<Need::both>(wide.plan, baseline(t, speed, wide.share));
  return {law, law.density / law.survival};
}

double on_scale(const Real& x, bool logarithm) { return value(logarithm ? log(x) : x); }

double tail(const Real& u, const Real& v, bool logarithm) {
  return value(logarithm ? log_tail(u, v) : below(u, v) ? u : 1.0 - v) + 0.0;  // never -0
}

Real time_of(const Member& member, const WideMember& wide, const Real& t) {
  const Real root = t / wide.beta;
  return member.alpha == 1.0 ? root : exp(log(root) / widen(member.alpha));
}

Real quantile(const Member& member, const Request& request, double p) {
  const Real given = request.log ? exp(widen(p)) : widen(p);
  const Real other = request.log ? -expm1(widen(p)) : widen(1.0 - p);
  if (given.mantissa < 0.0 || other.mantissa < 0.0) return widen(kNaN);
  Law<Real> law =
      request.lower_tail ? Law<Real>{given, other, kOne} : Law<Real>{other, given, kOne};
  const WideMember wide(member);
  if (request.log && p < -kFarOut) {
    const TailOrders orders = tail_orders(member);
    if (request.lower_tail) return exp(widen(p / orders.power));
    return time_of(member, wide, widen(-p) / widen(orders.rate));
  }
  const Plan plan = inverse_plan(wide.plan);
  const auto at_end = [&law] { return law.cdf.mantissa == 0.0 || law.survival.mantissa == 0.0; };
  for (std::size_t i = 0; i < plan.size && !at_end(); ++i) {
    law = wide.run<Need::tails>(Plan{{plan.steps[i]}, 1}, law);
  }
  if (at_end()) return law.cdf.mantissa == 0.0 ? kZero : kEndless;
  const Real hazard = -log_tail(law.survival, law.cdf);
  Real t = baseline_quantile_start(hazard, wide.share);
  for (int i = 0; i < kBaselineQuantileSteps; ++i)
    t = baseline_quantile_step(t, hazard, wide.share);
  return time_of(member, wide, t);
}

}  // namespace

TailOrders tail_orders(const Member& member) {
  TailOrders orders{member.alpha, 1.0};
  const Plan plan = make_plan(member.choices, active_in(member));
  for (std::size_t i = 0; i < plan.size; ++i) {
    const PlannedStep& step = plan.steps[i];
    // A power raises its own tail, and the generator the other one.
    if (step.kind == StepKind::power) {
      (step.on_cdf ? orders.power : orders.rate) *=
          step.strength == Strength::m ? member.m : member.gamma;
    } else if (step.kind == StepKind::generator) {
      (step.on_cdf ? orders.rate : orders.power) *= member.kappa;
    }
  }
  return orders;
}

double exact_value(const Member& member, const Request& request, double at) {
  if (request.function == Function::quantile) {
    return on_scale(quantile(member, request, at), request.log_quantile);
  }
  const Point point = point_at(member, widen(at));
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
  if (std::isnan(log_x)) return {log_x, log_x, log_x, log_x};
  const Point point = point_at(member, exp(widen(log_x)));
  const Law<Real>& law = point.law;
  return {on_scale(law.density, true), tail(law.cdf, law.survival, true),
          tail(law.survival, law.cdf, true), on_scale(point.hazard, true)};
}

}  // namespace lps
