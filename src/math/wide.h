// Wide: a scalar that neither underflows nor overflows. The family's formulas, written on the
// plain scale, run unchanged on it where a tail is as small as exp(-1e200).
#pragma once

#include "math/jet.h"

namespace lps {
inline namespace LPS_TARGET {

// mantissa * 2^twos * e^exponent, where M is a double or a Jet of doubles. The two scales are kept
// apart so that a ratio such as density / survival cancels a huge exponent exactly, and with it the
// exponent's derivatives.
template <class M>
struct Wide {
  M mantissa;
  int twos;
  M exponent;
};

// The scale goes in as two halves, since the whole may lie out of range when the result does not.
template <class M>
LPS_NOINLINE M scaled(const M& mantissa, int twos, const M& exponent) {
  if (value(exponent) == 0.0) {
    twos = std::clamp(twos, -2000, 2000);
    return mantissa * std::ldexp(1.0, twos / 2) * std::ldexp(1.0, twos - twos / 2);
  }
  const double size = 0.5 * (value(exponent) + twos * kLog2);
  const double half = std::exp(std::clamp(size, -700.0, 700.0));
  if (size < -700.0) return mantissa * half * half;  // the exponent's derivatives may overflow
  return mantissa * chain(exponent, half, half, half) * half;
}

template <class M>
LPS_NOINLINE Wide<M> rescale(Wide<M> x) {
  // A zero has no scale, but its derivatives may have.
  if (value(x.mantissa) == 0.0) return {scaled(x.mantissa, x.twos, x.exponent), 0, M{}};
  if (!std::isfinite(value(x.mantissa))) return {x.mantissa, 0, M{}};
  for (; abs(value(x.mantissa)) < 0x1p-300; x.twos -= 300) x.mantissa = x.mantissa * 0x1p300;
  for (; abs(value(x.mantissa)) > 0x1p300; x.twos += 300) x.mantissa = x.mantissa * 0x1p-300;
  return x;
}

template <class M>
Wide<M> widen(const M& mantissa, int twos = 0, const M& exponent = M{}) {
  const double size = abs(value(mantissa));
  if (size >= 0x1p-300 && size <= 0x1p300) return {mantissa, twos, exponent};
  return rescale(Wide<M>{mantissa, twos, exponent});
}

template <class M>
M plain(const Wide<M>& x) {
  return x.twos == 0 && value(x.exponent) == 0.0 ? x.mantissa
                                                 : scaled(x.mantissa, x.twos, x.exponent);
}

template <class M>
double value(const Wide<M>& x) {
  return plain(Wide<double>{value(x.mantissa), x.twos, value(x.exponent)});
}

template <class M>
LPS_NOINLINE Wide<M> operator*(const Wide<M>& a, const Wide<M>& b) {
  return widen(a.mantissa * b.mantissa, a.twos + b.twos, a.exponent + b.exponent);
}

template <class M>
LPS_NOINLINE Wide<M> operator/(const Wide<M>& a, const Wide<M>& b) {
  return widen(a.mantissa / b.mantissa, a.twos - b.twos, a.exponent - b.exponent);
}

template <class M>
LPS_NOINLINE Wide<M> operator+(const Wide<M>& a, const Wide<M>& b) {
  const int twos = a.twos - b.twos;
  const M exponent = a.exponent - b.exponent;
  if (twos == 0 && value(exponent) == 0.0)
    return widen(a.mantissa + b.mantissa, a.twos, a.exponent);
  if (value(a.mantissa) == 0.0) return b;
  if (value(b.mantissa) == 0.0) return a;
  return value(exponent) + twos * kLog2 < 0.0
             ? widen(scaled(a.mantissa, twos, exponent) + b.mantissa, b.twos, b.exponent)
             : widen(a.mantissa + scaled(b.mantissa, -twos, -exponent), a.twos, a.exponent);
}

template <class M>
Wide<M> operator-(const Wide<M>& x) {
  return {-x.mantissa, x.twos, x.exponent};
}
template <class M>
Wide<M> operator-(const Wide<M>& a, const Wide<M>& b) {
  return a + -b;
}

// With a constant.
template <class M>
Wide<M> operator+(double c, const Wide<M>& x) {
  return widen(constant<M>(c)) + x;
}
template <class M>
Wide<M> operator+(const Wide<M>& x, double c) {
  return c + x;
}
template <class M>
Wide<M> operator-(double c, const Wide<M>& x) {
  return c + -x;
}
template <class M>
Wide<M> operator-(const Wide<M>& x, double c) {
  return -c + x;
}
template <class M>
Wide<M> operator*(double c, const Wide<M>& x) {
  const Wide<double> factor = widen(c);
  return widen(x.mantissa * factor.mantissa, x.twos + factor.twos, x.exponent);
}
template <class M>
Wide<M> operator/(double c, const Wide<M>& x) {
  return widen(constant<M>(c)) / x;
}

template <class M>
bool below(const Wide<M>& a, const Wide<M>& b) {
  return value((a - b).mantissa) < 0.0;
}

// The inverse of plain(), for code that is generic over Wide and the other numbers.
template <class T, class M>
LPS_INLINE T from_plain(const M& x) {
  if constexpr (std::is_same_v<T, M>) {
    return x;
  } else {
    return widen(x);
  }
}

template <class M>
LPS_NOINLINE Wide<M> exp(const Wide<M>& z) {
  const double size = value(z);
  if (std::isinf(size)) return widen(constant<M>(size > 0.0 ? kInfinity : 0.0));
  // In the mantissa, second derivatives would cancel to size^2 times the rounding error.
  if (abs(size) > (std::is_same_v<M, double> ? 1e6 : 1e3)) return {constant<M>(1.0), 0, plain(z)};
  if (!(abs(size) > 200.0)) return widen(exp(plain(z)));
  // Kept out of `exponent`, where a far larger term could absorb it.
  const double twos = std::round(size / kLog2);
  return {exp((plain(z) - twos * kLog2High) - twos * kLog2Low), static_cast<int>(twos), M{}};
}

template <class M>
Wide<M> log(const Wide<M>& x) {
  const double size = value(x.mantissa);
  if (size <= 0.0 || std::isinf(size)) return widen(constant<M>(std::log(size)));
  return widen(log(x.mantissa) + (x.exponent + x.twos * kLog2));
}

template <class M>
Wide<M> exprel(const Wide<M>& z) {
  return abs(value(z)) < 600.0 ? widen(exprel(plain(z))) : (exp(z) - 1.0) / z;
}

template <class M>
Wide<M> expm1(const Wide<M>& z) {
  if (abs(value(z)) < 1e-20) return z * exprel(z);
  return abs(value(z)) < 600.0 ? widen(expm1(plain(z))) : exp(z) - 1.0;
}

template <class M>
Wide<M> log1prel(const Wide<M>& z) {
  return value(z) < 1e20 ? widen(log1prel(plain(z))) : log(z) / z;
}

template <class M>
Wide<M> log_tail(const Wide<M>& u, const Wide<M>& v) {
  return value(v) < 1e-20 ? -v : value(v) < 0.5 ? widen(log1p(-plain(v))) : log(u);
}

template <class M>
Wide<M> erlang2_cdf(const Wide<M>& t) {
  if (value(t) < 1e-20) return 0.5 * (t * t);
  return widen(value(t) < 600.0 ? erlang2_cdf(plain(t)) : constant<M>(1.0));
}

inline Wide<double> log1p_excess(const Wide<double>& z) {
  if (value(z) < 1e-20) return 0.5 * (z * z);
  return value(z) < 1e20 ? widen(log1p_excess(plain(z))) : z;
}

inline Wide<double> sqrt(const Wide<double>& x) {
  return widen(sqrt(std::ldexp(x.mantissa, x.twos % 2)), x.twos / 2, 0.5 * x.exponent);
}

// log(1 + exp(z)), for every number type.
template <class T>
LPS_INLINE T log1p_exp(const T& z) {
  const auto positive = value(z) > 0.0;
  const T small = exp(select(positive, -z, z));
  return select(positive, z, T{}) + small * log1prel(small);
}

// The plain number, a double or a Pack, behind any of the number types.
template <class T>
using Lanes = decltype(value(T{}));

}  // namespace LPS_TARGET
}  // namespace lps
