// Summaries of the columns of covariates, which need no copy of them.
#include <algorithm>
#include <cmath>
#include <numeric>

#include "bind_values.h"
#include "math/target.h"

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
        products(j, k) += std::transform_reduce(own, own + count, &centred[k * block], 0.0);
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
