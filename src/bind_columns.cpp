// Work on whole columns of the data.
#include <algorithm>
#include <cmath>

#include "bind_values.h"
#include "estimate/curvature.h"
#include "math/target.h"

namespace {

using Column = Eigen::Map<const lps::Vector>;

// Of numbers that count from 1.
int highest_number(const Rcpp::IntegerVector& numbers) {
  int most = 0;
  for (const int number : numbers) {
    if (number < 1) Rcpp::stop("Groups must be numbered from 1.");
    most = std::max(most, number);
  }
  return most;
}

}  // namespace

// Each column's mean, least and greatest value, as rows.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericMatrix cpp_column_spans(const Rcpp::NumericMatrix& columns) {
  Rcpp::NumericMatrix spans(3, columns.ncol());
  const R_xlen_t rows = columns.nrow();
  for (int j = 0; j < columns.ncol(); ++j) {
    const double* x = columns.begin() + j * rows;
    long double sum = 0.0L;
    double least = lps::kInfinity;
    double most = -lps::kInfinity;
    for (R_xlen_t i = 0; i < rows; ++i) {
      sum += x[i];
      least = std::min(least, x[i]);
      most = std::max(most, x[i]);
    }
    spans(0, j) = static_cast<double>(sum / rows);
    spans(1, j) = least;
    spans(2, j) = most;
  }
  return spans;
}

// Among the `chosen` columns, which count from 1 and are not constant.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericMatrix cpp_correlations(const Rcpp::NumericMatrix& columns,
                                     const std::vector<int>& chosen,
                                     const std::vector<double>& means) {
  constexpr R_xlen_t block = 256;  // of centred rows, which stay in the cache
  const auto size = static_cast<int>(chosen.size());
  const R_xlen_t rows = columns.nrow();
  Rcpp::NumericMatrix products(size, size);
  std::vector<double> centred(chosen.size() * block);
  for (R_xlen_t first = 0; first < rows; first += block) {
    if (first > 0 && size > 50) Rcpp::checkUserInterrupt();
    const R_xlen_t count = std::min(block, rows - first);
    for (int j = 0; j < size; ++j) {
      const double* x = columns.begin() + (chosen[j] - 1) * rows + first;
      double* own = &centred[j * block];
      for (R_xlen_t i = 0; i < count; ++i) own[i] = x[i] - means[chosen[j] - 1];
      for (int k = 0; k <= j; ++k) {
        products(j, k) += lps::dot(own, &centred[k * block], count);
      }
    }
  }
  for (int j = size; j-- > 0;) {
    for (int k = 0; k < j; ++k) {
      products(j, k) /= std::sqrt(products(j, j)) * std::sqrt(products(k, k));
      products(k, j) = products(j, k);
    }
    products(j, j) = 1.0;
  }
  return products;
}

// A copy that shares no memory with the original, which data.table may later change in place.
// [[Rcpp::export(rng = false)]]
SEXP cpp_deep_copy(SEXP value) { return Rf_duplicate(value); }

// The sums of the rows of `values` in each of `count` groups, which count from 1.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericMatrix cpp_sums_by(const Rcpp::NumericMatrix& values,
                                const Rcpp::IntegerVector& groups, int count) {
  const R_xlen_t rows = values.nrow();
  if (groups.size() != rows || highest_number(groups) > count) Rcpp::stop("Groups do not match.");
  Rcpp::NumericMatrix sums(count, values.ncol());
  const int* group = groups.begin();
  for (R_xlen_t j = 0; j < values.ncol(); ++j) {
    const double* x = values.begin() + j * rows;
    double* sum = sums.begin() + j * count;
    for (R_xlen_t i = 0; i < rows; ++i) sum[group[i] - 1] += x[i];
  }
  return sums;
}

// (sum h)^2 / sum h^2 over the clusters, for each row of `contrasts`: h is a cluster's weighted sum
// of squares of that mix of the centred `chosen` columns. One more count has h as its weight alone.
// [[Rcpp::export(rng = false)]]
std::vector<double> cpp_effective_clusters(SEXP columns, const std::vector<int>& chosen,
                                           const Rcpp::NumericMatrix& contrasts,
                                           const Rcpp::NumericVector& weights,
                                           const Rcpp::IntegerVector& clusters) {
  const R_xlen_t rows = weights.size();
  const Column weight(weights.begin(), rows);
  const int* cluster = clusters.begin();
  lps::Vector shares(highest_number(clusters));
  const auto effective_count = [&](const auto& information) {
    shares.setZero();
    for (R_xlen_t i = 0; i < rows; ++i) shares[cluster[i] - 1] += information[i];
    return 1.0 / (shares / shares.sum()).squaredNorm();
  };
  std::vector<double> counts;
  lps::Vector mix(rows);
  for (int j = 0; j < contrasts.nrow(); ++j) {
    if (j % 16 == 15) Rcpp::checkUserInterrupt();
    mix.setZero();
    for (int k = 0; k < contrasts.ncol(); ++k)
      mix += contrasts(j, k) * Column(REAL(columns) + (chosen[k] - 1) * rows, rows);
    const double centre = lps::dot(mix.data(), weight.data(), rows) / weight.sum();
    counts.push_back(effective_count(weight.array() * (mix.array() - centre).square()));
  }
  counts.push_back(effective_count(weight));
  return counts;
}

// Numbers the distinct `ids` in the order of their first rows, through a table; NULL unless they
// are whole numbers of a narrow range.
// [[Rcpp::export(rng = false)]]
SEXP cpp_number_ids(const Rcpp::NumericVector& ids) {
  const R_xlen_t rows = ids.size();
  const double* id = ids.begin();
  double least = lps::kInfinity;
  double most = -lps::kInfinity;
  for (R_xlen_t i = 0; i < rows; ++i) {
    if (!(std::abs(id[i]) < 1e15) || id[i] != static_cast<double>(static_cast<long long>(id[i])))
      return R_NilValue;
    least = std::min(least, id[i]);
    most = std::max(most, id[i]);
  }
  if (rows == 0 || most - least > 4.0 * static_cast<double>(rows)) return R_NilValue;
  std::vector<int> table(static_cast<std::size_t>(most - least) + 1);
  Rcpp::IntegerVector numbers = Rcpp::no_init(rows);
  int count = 0;
  std::transform(id, id + rows, numbers.begin(), [&](double one) {
    int& number = table[static_cast<std::size_t>(one - least)];
    return number != 0 ? number : number = ++count;
  });
  return numbers;
}
