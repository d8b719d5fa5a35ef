// What the files of the scalar tier share.
#pragma once

#include "family/chain.h"
#include "kernel/log_law.h"

namespace lps {

using Real = Wide<double>;

constexpr Real kZero{0.0, 0, 0.0};
constexpr Real kOne{1.0, 0, 0.0};
constexpr Real kEndless{kInfinity, 0, 0.0};

struct WidePoint {
  Law<Real> law;
  Real hazard;
};

template <Need need>
Law<Real> run_wide(const Plan& plan, const Shapes<Real>& shapes, Law<Real> law) {
  double least = 0.0;
  run_plan<need>(plan, shapes, Block<Real>{&law, &least, 1});
  return law;
}

inline bool at_end(const Law<Real>& law) {
  return law.cdf.mantissa <= 0.0 || law.survival.mantissa <= 0.0;
}

inline double on_scale(const Real& x, bool logarithm) { return value(logarithm ? log(x) : x); }

inline double tail(const Real& u, const Real& v, bool logarithm) {
  return value(logarithm ? log_tail(u, v) : below(u, v) ? u : 1.0 - v) + 0.0;  // never -0
}

inline LogLaw logs_of(const WidePoint& point) {
  const Law<Real>& law = point.law;
  return {on_scale(law.density, true), tail(law.cdf, law.survival, true),
          tail(law.survival, law.cdf, true), on_scale(point.hazard, true)};
}

}  // namespace lps
