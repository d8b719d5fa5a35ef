// Work on whole columns of the data.
#include <algorithm>
#include <cmath>

#include "bind_values.h"
#include "estimate/curvature.h"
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
