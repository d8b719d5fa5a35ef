// The standard normal law, for every number type, with both tails to full relative accuracy.
#pragma once

#include "math/wide.h"

namespace lps {
inline namespace LPS_TARGET {

constexpr double kNormalPeak = 0.398942280401432677940;  // 1 / sqrt(2 pi)

// From tools/reference/mills.py.
constexpr Polynomial<25> kScaledNormalTail{
    {0.7552851304157515,      -0.6078966419718923,    0.38713740074221453,
     -0.18652185795963533,    0.06039657489093607,    -0.007540188967419565,
     -0.0034796923673884156,  0.0016308184678064444,  0.00013334431270030784,
     -0.00023109501999200649, -1.908265085342679e-06, 3.5145122560125815e-05,
     7.167263978705016e-07,   -5.921638801978817e-06, -6.299974265164222e-07,
     1.0248325060946323e-06,  2.727176083262385e-07,  -1.5982676610438677e-07,
     -8.713294621467491e-08,  1.7881872409503415e-08, 2.1604426842720404e-08,
     -6.021003727951476e-10,  -3.798041859957449e-09, -1.1742107539247065e-10,
     3.51569242668093e-10}};

// exp(z^2 / 2) Phi(-z), for z >= 0: Mills's ratio times the density's peak.
template <class V, IfLanes<V> = 0>
LPS_INLINE V scaled_normal_tail(V z) {
  const V inverse = 1.0 / (z + 4.0);
  return value_at(kScaledNormalTail, (z - 4.0) * inverse) * inverse;
}

template <class V, int N>
LPS_INLINE Jet<V, N> scaled_normal_tail(const Jet<V, N>& z) {
  const V tail = scaled_normal_tail(z.value);
  const V slope = z.value * tail - kNormalPeak;
  return chain(z, tail, slope, tail + z.value * slope);
}

// Far out, the derivatives above cancel, and the asymptotic series is exact.
template <class M>
Wide<M> scaled_normal_tail(const Wide<M>& z) {
  if (value(z) < 1e4) return widen(scaled_normal_tail(plain(z)));
  const Wide<M> inverse = 1.0 / z;
  return kNormalPeak * (inverse * (1.0 - inverse * inverse));
}

// The z >= 0 whose upper tail is exp(-depth), to 4.5e-4 (Abramowitz and Stegun, 26.2.23).
template <class T>
LPS_INLINE T rough_normal_deviate(const T& depth) {
  const T s = sqrt(2.0 * depth);
  return s - (2.515517 + s * (0.802853 + 0.010328 * s)) /
                 (1.0 + s * (1.432788 + s * (0.189269 + 0.001308 * s)));
}

// The same to the last digit, by a fourth-order Taylor step in the depth. The first derivative of z
// is Mills's ratio r, and r' = z r - 1.
template <class T>
LPS_INLINE T normal_deviate(const T& depth) {
  const T z = rough_normal_deviate(depth);
  const T tail = scaled_normal_tail(z);
  const T step = (depth - 0.5 * (z * z)) + log(tail);
  const T r = (1.0 / kNormalPeak) * tail;
  const T r1 = select(value(z) < 1e3, z * r - 1.0, T{});  // beyond, it is rounding alone
  const T r2 = select(value(z) < 1e3, r + z * r1, T{});
  const T r3 = 2.0 * r1 + z * r2;
  const T third = r1 * r1 + r * r2;
  const T fourth = r1 * (third + 3.0 * (r * r2)) + r * r * r3;
  const T series = 0.5 * r1 + step * ((1.0 / 6.0) * third + (1.0 / 24.0) * (step * fourth));
  return z + r * step * (1.0 + step * series);
}

}  // namespace LPS_TARGET
}  // namespace lps
