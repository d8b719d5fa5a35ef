// The distances between a fitted law and a complete sample, which a bootstrap takes of every refit.
#include <algorithm>
#include <cmath>
#include <numeric>

#include "bind_values.h"
#include "kernel/log_law.h"

namespace {

// Its log x is a standard normal value.
lps::Member standard_lognormal() {
  lps::Member member;
  member.choices.baseline = lps::find_row(lps::baseline_rows(), "lognormal");
  return member;
}

// The normal scores of the sorted sample, standardised; NaN if they have no spread.
std::vector<double> standardised_scores(const double* log_cdf, const double* log_survival,
                                        const std::vector<std::size_t>& order) {
  std::vector<double> scores;
  scores.reserve(order.size());
  for (const std::size_t row : order) scores.push_back(std::min(log_cdf[row], log_survival[row]));
  lps::log_quantile(standard_lognormal(), scores.data(), scores.size(), true, scores.data());
  for (std::size_t i = 0; i < order.size(); ++i) {
    scores[i] *= log_cdf[order[i]] > log_survival[order[i]] ? -1.0 : 1.0;
  }
  const auto n = static_cast<double>(scores.size());
  const auto mean = static_cast<double>(std::accumulate(scores.begin(), scores.end(), 0.0L) / n);
  for (double& score : scores) score -= mean;
  const long double squares =
      std::inner_product(scores.begin(), scores.end(), scores.begin(), 0.0L);
  const double deviation = std::sqrt(static_cast<double>(squares) / (n - 1.0));
  for (double& score : scores) score /= deviation;
  return scores;
}

}  // namespace

// The standard normal values with these log survivals.
// [[Rcpp::export(rng = false)]]
std::vector<double> cpp_normal_scores(std::vector<double> logs) {
  lps::log_quantile(standard_lognormal(), logs.data(), logs.size(), false, logs.data());
  return logs;
}

// Kolmogorov's distance; Cramer and von Mises's and Anderson and Darling's, of the normal scores;
// and the sum of squares of the probability plot.
// [[Rcpp::export(rng = false)]]
std::vector<double> cpp_distances(const Rcpp::NumericVector& x, const Rcpp::NumericVector& log_cdf,
                                  const Rcpp::NumericVector& log_survival) {
  const double* time = x.begin();
  std::vector<std::size_t> order(static_cast<std::size_t>(x.size()));
  std::iota(order.begin(), order.end(), 0);
  std::sort(order.begin(), order.end(), [=](auto a, auto b) { return time[a] < time[b]; });
  const std::vector<double> scores =
      standardised_scores(log_cdf.begin(), log_survival.begin(), order);
  std::vector<lps::LogLaw> normal(scores.size());
  lps::log_law(standard_lognormal(), scores.data(), scores.size(), normal.data());
  const auto n = static_cast<double>(order.size());
  double largest = 0.0;
  long double cramer = 0.0L;
  long double anderson = 0.0L;
  long double squares = 0.0L;
  for (std::size_t i = 0; i < order.size(); ++i) {
    const double middle = (static_cast<double>(i) + 0.5) / n;
    const double cdf = std::exp(log_cdf.begin()[order[i]]);
    largest = std::isnan(cdf) ? cdf : std::max(largest, std::abs(cdf - middle));
    const double miss = cdf - (static_cast<double>(i) + 0.625) / (n + 0.25);
    squares += miss * miss;
    const double gap = std::exp(normal[i].cdf) - middle;
    cramer += gap * gap;
    anderson += middle * normal[i].cdf + (1.0 - middle) * normal[i].survival;
  }
  const bool scored = !std::isnan(cramer) && !order.empty() && time[order[0]] < time[order.back()];
  return {largest + 0.5 / n, scored ? static_cast<double>(cramer) + 1.0 / (12.0 * n) : NA_REAL,
          scored ? -n - 2.0 * static_cast<double>(anderson) : NA_REAL,
          static_cast<double>(squares)};
}
