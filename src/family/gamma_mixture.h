// Stage 1, a polynomial baseline. In t it mixes gamma laws of shapes nu + k, with weights w[k] that
// go as the coefficient of y^k times (nu)_k / beta^k, where (nu)_k = nu (nu + 1) ... (nu + k - 1).
// With g the gamma density of shape nu, and d the degree, both tails are sums of positive terms:
//   f = g(t) sum of w[k] t^k / (nu)_k
//   S = Q(nu, t)     + g(t) sum from k = 1 of (w[k] + ... + w[d]) t^k / (nu)_k
//   F = P(nu + d, t) + g(t) sum from k = 1 of (w[0] + ... + w[k - 1]) t^k / (nu)_k
#pragma once

#include "family/block.h"
#include "math/erlang.h"

namespace lps {
inline namespace LPS_TARGET {

// The published laws are cubic at most.
constexpr int kUsualDegree = 3;

// A Degree above 0 is at least the polynomial's, and lets the compiler unroll the sums.
template <class T, int Degree = 0>
class GammaMixture {
  using V = Lanes<T>;

 public:
  // Of law i of a block. A higher degree only adds weights of 0.
  LPS_NOINLINE GammaMixture(const Plan& plan, const Shapes<T>& shapes, std::size_t i)
      : degree_(std::max(plan.polynomial->degree, Degree)),
        nu_(plan.weighted ? shapes[kNu][i] : constant<T>(1.0)) {
    add_monomials(*plan.polynomial, shapes[kBeta][i], plan.mixed ? shapes[kDelta][i] : T{},
                  shapes.delta_power);
    T total{};
    rising_[0] = constant<T>(1.0);
    for (int k = 0; k <= degree_; ++k) {
      if (k > 0) rising_[k] = rising_[k - 1] * (nu_ + (k - 1.0));
      lower_[k] = total;
      total = total + density_[k] * rising_[k];
    }
    T inverse = 1.0 / total;
    // A weight that underflowed could then matter, so the scalar tier must take the lane.
    if constexpr (std::is_same_v<V, Pack>) {
      inverse = inverse * select(value(total) > 1e-30, constant<V>(1.0), constant<V>(kNaN));
    }
    T later{};
    for (int k = degree_; k >= 0; --k) {
      const T share = 1.0 / rising_[k];
      density_[k] = density_[k] * inverse;
      later = later + weight(k);
      upper_[k] = later * share;
      lower_[k] = lower_[k] * inverse * share;
    }
  }

  [[nodiscard]] LPS_INLINE int degree() const { return Degree > 0 ? Degree : degree_; }
  [[nodiscard]] LPS_INLINE const T& nu() const { return nu_; }
  [[nodiscard]] LPS_INLINE T weight(int k) const { return density_[k] * rising_[k]; }

  // The density of t over g(t), and its derivative.
  [[nodiscard]] LPS_INLINE T factor(const T& t) const { return sum_of(density_, t); }
  [[nodiscard]] LPS_INLINE T factor_slope(const T& t) const {
    T sum{};
    LPS_UNROLL
    for (int k = degree(); k > 0; --k) sum = sum * t + static_cast<double>(k) * density_[k];
    return sum;
  }

  // At nu = 1, the survival over exp(-t).
  [[nodiscard]] LPS_INLINE T survival_factor(const T& t) const { return sum_of(upper_, t); }

  // The law of t at nu = 1, where g and Q(nu, t) are both `decay`, exp(-t).
  [[nodiscard]] LPS_INLINE Law<T> at(const T& t, const T& decay) const {
    const T survival = decay * survival_factor(t);
    const T series = decay * horner(lower_, 0, degree() + 1, erlang_series(degree() + 1, t), t);
    return {select(value(survival) > 1.0 - kErlangSeriesMost, series, 1.0 - survival), survival,
            decay * factor(t)};
  }

  // The law of log t at any nu. `kernel` is t g(t); `first` and `last` have shapes nu and nu + d.
  template <class Gamma>
  [[nodiscard]] LPS_INLINE Law<T> at(const Instant<T>& now, const T& kernel, const Gamma& first,
                                     const Gamma& last) const {
    const T& t = now.t;
    T last_kernel = kernel / rising_[degree_];
    for (int k = 0; k < degree_; ++k) last_kernel = last_kernel * t;
    return {
        last.tails(t, now.log_t, last_kernel).lower +
            kernel * horner(lower_, 1, degree_ + 1, T{}, t),
        first.tails(t, now.log_t, kernel).upper + kernel * horner(upper_, 1, degree_ + 1, T{}, t),
        kernel * factor(t)};
  }

 private:
  // Horner's rule, down to coefficient `first`. `top` stands in the place of coefficient `last`.
  [[nodiscard]] LPS_INLINE static T horner(const T* coefficients, int first, int last, T top,
                                           const T& t) {
    if constexpr (Degree > 0) {
      LPS_UNROLL
      for (int k = last - 1; k >= first; --k) top = top * t + coefficients[k];
    } else {
      for (int k = last - 1; k >= first; --k) top = top * t + coefficients[k];
    }
    return top;
  }

  [[nodiscard]] LPS_INLINE T sum_of(const T* coefficients, const T& t) const {
    return horner(coefficients, 0, degree(), coefficients[degree()], t);
  }

  // The coefficients of t^k, relative to the largest monomial. Delta may be 0, and still move, so
  // only its size goes through the logarithm.
  LPS_INLINE void add_monomials(const PolynomialTable& table, const T& log_beta, const T& delta,
                                double delta_power) {
    const V size = min(constant<V>(1e100), max(constant<V>(1e-100), value(delta)));
    const V log_size = log(size);
    const T relative = (1.0 / size) * delta;
    const auto log_weight = [&](const Monomial& one) LPS_LAMBDA {
      const double power = one.of_beta - one.of_x + delta_power * one.of_delta;
      return power * log_beta +
             (one.log_coefficient + static_cast<double>(one.of_delta) * log_size);
    };
    V largest = constant<V>(-kInfinity);
    for (const Monomial& one : table.monomials) largest = max(value(log_weight(one)), largest);
    for (int k = 0; k <= degree_; ++k) density_[k] = T{};
    for (const Monomial& one : table.monomials) {
      T term = exp(log_weight(one) - largest);
      for (int j = 0; j < one.of_delta; ++j) term = term * relative;
      density_[one.of_x] = density_[one.of_x] + term;
    }
  }

  int degree_;
  T nu_;
  T rising_[kLargestDegree + 1];
  T density_[kLargestDegree + 1], upper_[kLargestDegree + 1], lower_[kLargestDegree + 1];
};

}  // namespace LPS_TARGET
}  // namespace lps
