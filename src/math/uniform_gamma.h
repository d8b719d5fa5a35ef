// Temme's uniform expansion of the incomplete gamma functions, for a large shape k and a y near it,
// where series and continued fractions need some sqrt(k) terms. It is summed as one power series in
// eta (Gil, Segura and Temme, 2012), where eta^2 / 2 = mu - log(1 + mu) and mu = y / k - 1.
#pragma once

#include "math/normal.h"

namespace lps {
inline namespace LPS_TARGET {

// It is exact to rounding from this shape on, for these mu, which keep |eta| below 1.
constexpr double kLeastUniformShape = 20.0;
constexpr double kLeastUniformExcess = -0.69;
constexpr double kMostUniformExcess = 1.35;
constexpr std::size_t kUniformTerms = 28;

// The Taylor series of eta / mu. That of mu follows from mu mu' = eta (1 + mu).
constexpr Polynomial<kUniformTerms + 1> eta_over_mu_series() {
  double mu[kUniformTerms + 2] = {0.0, 1.0};
  for (std::size_t n = 2; n < kUniformTerms + 2; ++n) {
    double rest = mu[n - 1];
    for (std::size_t j = 2; j < n; ++j) rest -= static_cast<double>(j) * mu[j] * mu[n + 1 - j];
    mu[n] = rest / static_cast<double>(n + 1);
  }
  Polynomial<kUniformTerms + 1> ratio{{1.0}};
  for (std::size_t n = 1; n <= kUniformTerms; ++n) {
    for (std::size_t j = 1; j <= n; ++j) {
      ratio.coefficient[n] -= mu[j + 1] * ratio.coefficient[n - j];
    }
  }
  return ratio;
}
constexpr auto kEtaOverMu = eta_over_mu_series();
constexpr auto kEtaOverMuSlope = derivative(kEtaOverMu);

template <class M>
LPS_INLINE M uniform_variable(const M& mu) {
  using V = Lanes<M>;
  const V size = sqrt(2.0 * log1p_excess(value(mu)));
  const V eta = select(value(mu) < 0.0, -size, size);
  const V ratio = value_at(kEtaOverMu, eta);
  const V inverse = 1.0 / (1.0 + value(mu));
  const V slope = inverse / ratio;
  return chain(mu, eta, slope, -slope * (value_at(kEtaOverMuSlope, eta) * slope / ratio + inverse));
}

// M is a plain number or a Jet.
template <class M>
class UniformGamma {
 public:
  // `peak` is k^k e^-k / Gamma(k).
  LPS_NOINLINE void prepare(const M& k, const M& peak) {
    const M inverse = 1.0 / k;
    for (std::size_t m = kUniformTerms; m-- > 0;) {
      const M carried = m + 2 < kUniformTerms ? terms_[m + 2] * static_cast<double>(m + 2) : M{};
      terms_[m] = (carried + kEtaOverMu.coefficient[m + 1]) * inverse;
    }
    root_ = sqrt(k);
    inverse_peak_ = 1.0 / peak;
  }

  // The tail on mu's side of k, over y^k e^-y / Gamma(k).
  [[nodiscard]] LPS_NOINLINE M outer_tail(const M& mu) const {
    const M eta = uniform_variable(mu);
    M sum = terms_[kUniformTerms - 1];
    for (std::size_t m = kUniformTerms - 1; m-- > 0;) sum = sum * eta + terms_[m];
    const auto above = value(mu) > 0.0;
    return scaled_normal_tail(select(above, eta, -eta) * root_) * inverse_peak_ +
           select(above, sum, -sum);
  }

 private:
  M terms_[kUniformTerms];
  M root_, inverse_peak_;
};

}  // namespace LPS_TARGET
}  // namespace lps
