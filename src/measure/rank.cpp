#include "measure/rank.h"

#include "measure/distribution.h"

namespace lps::measure {
namespace {

// log(n!) - (n log n - n), by Stirling's series where the subtraction would lose digits.
double factorial_rest(double n) {
  if (n == 0.0) return 0.0;
  if (n < 25.0) return std::log(std::tgamma(n + 1.0) * std::exp(n) / std::pow(n, n));
  constexpr double two_pi = 6.283185307179586;
  const double s = 1.0 / (n * n);
  return 0.5 * std::log(two_pi * n) +
         (1.0 / 12 - s * (1.0 / 360 - s * (1.0 / 1260 - s * (1.0 / 1680 - s / 1188)))) / n;
}

// A binomial tail that starts at `first` successes, over its first term. At most `terms` follow.
double tail_over_first_term(double first, double terms, double odds) {
  double sum = 1.0;
  double term = 1.0;
  for (long i = 0; i < static_cast<long>(terms) && term > 0.01 * epsilon; ++i) {
    term *= odds * (terms - static_cast<double>(i)) / (first + static_cast<double>(i + 1));
    sum += term;
  }
  return sum;
}

LogTails from_logit(double z) { return {-log1p_exp(-z), -log1p_exp(z)}; }

}  // namespace

Rank::Rank(double k, double n)
    : below_(k),
      above_(n - k + 1.0),
      log_peak_(std::log(n) + factorial_rest(n - 1.0) - factorial_rest(k - 1.0) -
                factorial_rest(n - k)) {
  if (k > 1.0 && k < n) {
    mode_ = {-std::log1p((n - k) / (k - 1.0)), -std::log1p((k - 1.0) / (n - k))};
  }
}

// Loader's saddle-point form: the powers of F and S would cancel to n times the rounding error.
double Rank::log_pdf(LogTails u) const {
  if (below_ == 1.0) return above_ == 1.0 ? 0.0 : log_peak_ + (above_ - 1.0) * u.survival;
  if (above_ == 1.0) return log_peak_ + (below_ - 1.0) * u.cdf;
  const auto deviance = [](double d) { return std::expm1(d) - d; };
  return log_peak_ - (below_ - 1.0) * deviance(u.cdf - mode_.cdf) -
         (above_ - 1.0) * deviance(u.survival - mode_.survival);
}

Rank::Point Rank::at(LogTails u) const {
  const bool lower = u.cdf - u.survival < std::log(below_ / above_);
  const double near = lower ? u.cdf : u.survival;
  const double far = lower ? u.survival : u.cdf;
  const double first = lower ? below_ : above_;
  const double terms = (lower ? above_ : below_) - 1.0;
  const double pdf = log_pdf(u);
  const double gain = std::log(first / tail_over_first_term(first, terms, std::exp(near - far)));
  const double small = pdf + near - gain;
  const double large = log_complement(small);
  const double other_gain = pdf + far - large;
  if (lower) return {{small, large}, pdf, gain, other_gain};
  return {{large, small}, pdf, other_gain, gain};
}

// Both tails are log-concave in the logit, so Newton's steps converge from any start.
LogTails Rank::quantile(double log_p, bool lower_tail) const {
  if (log_p == -infinity) return from_logit(lower_tail ? -infinity : infinity);
  double z = std::log(below_ / above_);
  for (int iteration = 0; iteration < 100; ++iteration) {
    const LogTails u = from_logit(z);
    const Point p = at(u);
    const double step = lower_tail
                            ? (log_p - p.tails.cdf) / std::exp(p.log_lower_gain + u.survival)
                            : (p.tails.survival - log_p) / std::exp(p.log_upper_gain + u.cdf);
    z += step;
    if (!(std::abs(step) > 1e-11 * (1.0 + std::abs(z)))) break;
  }
  return from_logit(z);
}

double Rank::log_upper_factor(LogTails u) const {
  // Below this S the factor is constant to rounding.
  constexpr double settled = -60.0;
  if (u.survival < settled) u = {log_complement(settled), settled};
  return below_ == 1.0 ? 0.0 : at(u).tails.survival - above_ * u.survival;
}

}  // namespace lps::measure
