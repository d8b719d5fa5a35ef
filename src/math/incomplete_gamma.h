// The regularized incomplete gamma functions, for every number type. Boost's give neither tails
// below 1e-308, nor derivatives in the shape, nor vector code.
#pragma once

#include "math/gamma_shape.h"
#include "math/uniform_gamma.h"

namespace lps {
inline namespace LPS_TARGET {

// Far more than any loop needs, but for a lane that holds garbage.
constexpr int kMostGammaTerms = 2000;

// Whether a loop must go on. A lane that has overflowed is flagged elsewhere, and holds up no one.
template <class T>
LPS_INLINE bool still_matters(const T& term, Lanes<T> negligible) {
  const Lanes<T> size = magnitude(term);
  return lanes_above(size + 0.0 * size, negligible) != 0;
}

// 1 + y / (k + 1) + y^2 / ((k + 1) (k + 2)) + ...
template <class T>
LPS_NOINLINE T lower_gamma_series(const T& k, const T& y) {
  T term = constant<T>(1.0);
  T sum = term;
  for (int n = 1; n < kMostGammaTerms; ++n) {
    term = term * (y / (k + static_cast<double>(n)));
    sum = sum + term;
    if (n % 2 == 0 && !still_matters(term, 1e-18 * value(sum))) break;
  }
  return sum;
}

// The sum of (-y)^n / (n! (k + n)) from n = 1.
template <class T>
LPS_NOINLINE T alternating_gamma_series(const T& k, const T& y) {
  T power = constant<T>(1.0);
  T sum{};
  for (int n = 1; n < 60 && still_matters(power, constant<Lanes<T>>(1e-17)); ++n) {
    power = power * (y * (-1.0 / n));
    sum = sum + power / (k + static_cast<double>(n));
  }
  return sum;
}

// Legendre's continued fraction for y^(1 - k) e^y Gamma(k, y), in r = 1 / y so that nothing
// overflows. It runs forwards without divisions, and is rescaled every fourth step.
template <class T>
LPS_NOINLINE T upper_gamma_fraction(const T& k, const T& r) {
  const T r_squared = r * r;
  const T lead = 1.0 + (1.0 - k) * r;
  T previous_top{};
  T previous_bottom = 1.0 / lead;
  T top = previous_bottom;
  // The last change, as a product: a difference of convergents would stall at rounding noise.
  T determinant = top * previous_bottom;
  for (int n = 1; n < kMostGammaTerms;) {
    T bottom = constant<T>(1.0);
    for (const int stop = n + 4; n < stop; ++n) {
      const double count = n;
      const T a = count * ((k - count) * r_squared);
      const T b = lead + (2.0 * count) * r;
      const T next_top = b * top + a * previous_top;
      const T next_bottom = b * bottom + a * previous_bottom;
      determinant = determinant * a;
      previous_top = top;
      previous_bottom = bottom;
      top = next_top;
      bottom = next_bottom;
    }
    const T scale = 1.0 / bottom;
    top = top * scale;
    previous_top = previous_top * scale;
    previous_bottom = previous_bottom * scale;
    determinant = determinant * (scale * scale);
    constexpr double tolerance = std::is_same_v<T, Lanes<T>> ? 1e-16 : 1e-14;
    const Lanes<T> enough = tolerance * abs(value(previous_bottom)) * magnitude(top);
    if (!still_matters(determinant, enough)) break;
  }
  return top;
}

template <class T>
struct GammaTails {
  T lower, upper;
};

template <class T>
class IncompleteGamma {
  using V = Lanes<T>;
  using P = Paired<decltype(plain(T{}))>;

 public:
  LPS_INLINE explicit IncompleteGamma(const T& shape, bool with_tails = true) {
    reset(shape, with_tails);
  }

  LPS_NOINLINE void reset(const T& shape, bool with_tails = true) {
    k_ = shape;
    constexpr std::size_t lanes = std::is_same_v<V, Pack> ? kLanes : 1;
    double shapes[lanes];
    double numbers[kGammaShapeRows * lanes] = {};
    V rows[kGammaShapeRows];
    const V k = value(shape);
    std::memcpy(shapes, &k, sizeof k);
    gamma_shape_rows(shapes, lanes, !std::is_same_v<decltype(plain(shape)), V>, numbers);
    std::memcpy(rows, numbers, sizeof rows);
    peak_ = from_plain<T>(chain(plain(k_), rows[kPeak], rows[kPeakSlope], rows[kPeakCurvature]));
    log_factorial_ = from_plain<T>(chain(plain(k_), rows[kLogFactorial], rows[kLogFactorialSlope],
                                         rows[kLogFactorialCurvature]));
    large_ = with_tails && lanes_above(k, constant<V>(kLeastUniformShape)) != 0;
    if (!large_) return;
    const P paired = as_argument(plain(k_), 0);
    uniform_.prepare(paired, chain(paired, rows[kPeak], rows[kPeakSlope], rows[kPeakCurvature]));
  }

  [[nodiscard]] const T& shape() const { return k_; }
  [[nodiscard]] const T& log_factorial() const { return log_factorial_; }

  // y^k e^-y / Gamma(k), taken relative to its peak so that a large shape costs no digits.
  [[nodiscard]] LPS_INLINE T kernel(const T& y) const {
    const T ratio = y / k_;
    return kernel_at(depth_at(ratio, log(ratio)));
  }

  // The same for a y that may have underflowed.
  [[nodiscard]] LPS_INLINE T kernel(const T& y, const T& log_y) const {
    return kernel_at(depth(y, log_y));
  }

  // The same in two parts: how far its logarithm lies below the peak's, and its value there.
  [[nodiscard]] LPS_INLINE T depth(const T& y, const T& log_y) const {
    const T ratio = y / k_;
    const auto tiny = value(ratio) < 1e-100;
    return depth_at(ratio, log(select(tiny, 1.0 / k_, ratio)) + select(tiny, log_y, T{}));
  }
  [[nodiscard]] LPS_INLINE T kernel_at(const T& depth) const { return peak_ * exp(-depth); }

  [[nodiscard]] LPS_NOINLINE GammaTails<T> tails(const T& y, const T& log_y,
                                                 const T& kernel) const {
    if (!large_) return by_iteration(y, log_y, kernel);
    const T mu = (y - k_) / k_;
    // Positive in the lanes that the uniform expansion takes.
    const V margin = min(value(k_) - kLeastUniformShape,
                         min(value(mu) - kLeastUniformExcess, kMostUniformExcess - value(mu)));
    const auto near = margin > 0.0;
    const unsigned lanes_near = lanes_above(margin, V{});
    GammaTails<T> tails{};
    if (lanes_near != lanes_above(constant<V>(1.0), V{})) {
      tails = by_iteration(select(near, T{}, y), log_y, kernel);
    }
    if (lanes_near == 0) return tails;
    const auto outer_tail = [&](const P& /*k*/, const P& x)
                                LPS_LAMBDA { return uniform_.outer_tail(x); };
    const T outer = kernel * of_shape_and(select(near, mu, T{}), outer_tail);
    const auto above = value(mu) > 0.0;
    return {select(near, select(above, 1.0 - outer, outer), tails.lower),
            select(near, select(above, outer, 1.0 - outer), tails.upper)};
  }

 private:
  template <class Function>
  [[nodiscard]] LPS_INLINE T of_shape_and(const T& x, const Function& f) const {
    const P result = f(as_argument(plain(k_), 0), as_argument(plain(x), 1));
    return from_plain<T>(chain_pair(result, plain(k_), plain(x)));
  }

  [[nodiscard]] LPS_INLINE T depth_at(const T& ratio, const T& log_ratio) const {
    return k_ * ((ratio - 1.0) - log_ratio);
  }

  [[nodiscard]] LPS_NOINLINE GammaTails<T> by_iteration(const T& y, const T& log_y,
                                                        const T& kernel) const {
    const V split = max(value(k_), constant<V>(1.5));
    const auto beyond = value(y) > split;
    const unsigned lanes_beyond = lanes_above(value(y), split);
    GammaTails<T> tails{};
    if (lanes_beyond != lanes_above(constant<V>(1.0), V{})) {
      // The other lanes, and those of a negative time, get a value that converges at once.
      const T quick = constant<T>(1e-3);
      tails = below_split(select(beyond, quick, select(value(y) < 0.0, quick, y)), log_y, kernel);
    }
    if (lanes_beyond != 0) {
      const T r = select(beyond, 1.0 / y, T{});
      const T upper = kernel * r * of_shape_and(r, upper_gamma_fraction<P>);
      tails.lower = select(beyond, 1.0 - upper, tails.lower);
      tails.upper = select(beyond, upper, tails.upper);
    }
    return tails;
  }

  [[nodiscard]] LPS_INLINE GammaTails<T> below_split(const T& y, const T& log_y,
                                                     const T& kernel) const {
    const T lower = kernel / k_ * of_shape_and(y, lower_gamma_series<P>);
    T upper = 1.0 - lower;
    // For a small shape the lower tail is near 1 even here (Gautschi, 1979).
    if (lanes_above(constant<V>(0.75), value(k_)) != 0) {
      const auto small_shape = value(k_) < 0.75;
      const T lead = k_ * log_y - log_factorial_;
      const T sum = of_shape_and(select(small_shape, y, T{}), alternating_gamma_series<P>);
      upper = select(small_shape, -expm1(lead) - exp(lead) * k_ * sum, upper);
    }
    return {lower, upper};
  }

  T k_, peak_, log_factorial_;
  UniformGamma<P> uniform_;
  bool large_;
};

// Wilson and Hilferty's cube, held between a lower and an upper bound of the root.
template <class T>
LPS_INLINE T gamma_quantile_start(const IncompleteGamma<T>& gamma, const T& lower, const T& upper) {
  const T& k = gamma.shape();
  const auto in_lower = below(lower, upper);
  const T log_lower = log_tail(lower, upper);
  const T upper_depth = -log_tail(upper, lower);
  const T z = rough_normal_deviate(select(in_lower, -log_lower, upper_depth));
  const T spread = 1.0 / (3.0 * sqrt(k));
  const T root = 1.0 + spread * (select(in_lower, -z, z) - spread);
  const T cube = k * root * root * root;
  const T least = exp((log_lower + gamma.log_factorial()) / k);
  const T most = k + upper_depth + sqrt(2.0 * (k * upper_depth));
  return select(below(cube, least), least, select(below(most, cube), most, cube));
}

// The y with the given tails: Halley's method for the log of the smaller tail against log y.
template <class T>
LPS_NOINLINE T gamma_quantile(const IncompleteGamma<T>& gamma, const T& lower, const T& upper) {
  using V = Lanes<T>;
  const auto in_lower = below(lower, upper);
  const T target = select(in_lower, lower, upper);
  const V k = value(gamma.shape());
  const V tolerance = 2e-6 / sqrt(1.0 + k);
  T y = gamma_quantile_start(gamma, lower, upper);
  V step = constant<V>(1.0);
  for (int i = 0; i < 60 && lanes_above(abs(step), tolerance) != 0; ++i) {
    const T kernel = gamma.kernel(y);
    const GammaTails<T> at = gamma.tails(y, log(y), kernel);
    const T tail = select(in_lower, at.lower, at.upper);
    const T slope = select(in_lower, kernel, -kernel) / tail;
    const V newton = value(log(target / tail) / slope);
    // k - y - slope lies between -1 - k and k + 1 far out, where rounding would swamp it.
    const V bend = min(k + 1.0, max(-1.0 - k, value(gamma.shape() - y - slope)));
    const V halley =
        newton / min(constant<V>(2.0), max(constant<V>(0.5), 1.0 + 0.5 * newton * bend));
    step = min(constant<V>(1.0), halley);
    y = y * exp(from_plain<T>(step));
  }
  return y;
}

}  // namespace LPS_TARGET
}  // namespace lps
