// From a search's optima to what a fit shows of them. R/search-optima.R describes an optimum.
#include <algorithm>
#include <array>

#include "bind_values.h"

namespace {

using namespace lps;

SEXP square_named(SEXP names, double value) {
  const int size = Rf_length(names);
  const Guarded matrix(Rf_allocMatrix(REALSXP, size, size));
  std::fill_n(REAL(matrix), Rf_xlength(matrix), value);
  const Guarded both(Rf_allocVector(VECSXP, 2));
  for (const int side : {0, 1}) SET_VECTOR_ELT(both, side, names);
  Rf_setAttrib(matrix, R_DimNamesSymbol, both);
  return matrix;
}

struct Coefficient {
  int axis;
  bool moves;       // it has a variance in working form
  bool is_located;  // and a standard error
};

}  // namespace

// The `vcov` of the coefficients, from the `slopes` of each in its working form. The first so many
// are the law's `parameters`, and the rest are effects. The `covariance` is that of the working
// forms: zero for a parameter on its boundary, and vast for an effect that runs off. A ridge of
// shapes has a `ridge_covariance` in its place, and a `vcov` only for effects. With no `optimum`,
// nothing is known.
// [[Rcpp::export(rng = false)]]
SEXP cpp_covariances(SEXP optimum, SEXP estimated, SEXP slopes, int parameters) {
  static SEXP names = kept_names({"vcov", "covariance", "ridge_covariance"});
  const Guarded vcov(square_named(estimated, NA_REAL));
  const bool on_ridge = Rf_xlength(element(optimum, "covariance")) == 0;
  SEXP whole = element(optimum, on_ridge ? "ridge_covariance" : "covariance");
  if (Rf_xlength(whole) == 0) return named_list(names, {vcov});
  const R_xlen_t rows = Rf_nrows(whole);
  SEXP places = element(optimum, "places");
  std::vector<Coefficient> all;
  for (const int axis : positions_in(names_of(places), estimated)) {
    const std::string_view place = CHAR(STRING_ELT(places, axis));
    const bool moves = place != "boundary" && REAL_ELT(whole, axis * (rows + 1)) > 0.0;
    const bool is_effect = static_cast<int>(all.size()) >= parameters;
    all.push_back({axis, moves, moves && place == "inside" && (is_effect || !on_ridge)});
  }
  const auto is_located = [](const Coefficient& one) { return one.is_located; };
  if (on_ridge && std::none_of(all.begin(), all.end(), is_located))
    return named_list(names, {vcov});
  const Guarded covariance(square_named(estimated, 0.0));
  const double* slope = REAL(slopes);
  double* working = REAL(covariance);
  double* natural = REAL(vcov);
  for (std::size_t j = 0; j < all.size(); ++j) {
    for (std::size_t i = 0; i < all.size(); ++i, ++working, ++natural) {
      if (all[i].moves && all[j].moves)
        *working = REAL_ELT(whole, all[i].axis + rows * all[j].axis);
      if (all[i].is_located && all[j].is_located) *natural = *working * (slope[i] * slope[j]);
    }
  }
  return on_ridge ? named_list(names, {vcov, R_NilValue, covariance})
                  : named_list(names, {vcov, covariance});
}

// A data frame with a row for each optimum: its value, its status, and its `coefficients`, of which
// there is a list. `names` are those of the columns.
// [[Rcpp::export(rng = false)]]
SEXP cpp_optima_table(SEXP optima, SEXP coefficients, SEXP names) {
  const R_xlen_t rows = Rf_xlength(optima);
  const Guarded table(Rf_allocVector(VECSXP, XLENGTH(names)));
  for (R_xlen_t j = 0; j < XLENGTH(names); ++j)
    SET_VECTOR_ELT(table, j, Rf_allocVector(j == 1 ? STRSXP : REALSXP, rows));
  for (R_xlen_t i = 0; i < rows; ++i) {
    Fields optimum(VECTOR_ELT(optima, i));
    REAL(VECTOR_ELT(table, 0))[i] = Rf_asReal(optimum["value"]);
    SET_STRING_ELT(VECTOR_ELT(table, 1), i, STRING_ELT(optimum["status"], 0));
    for (R_xlen_t j = 2; j < XLENGTH(names); ++j)
      REAL(VECTOR_ELT(table, j))[i] = REAL_ELT(VECTOR_ELT(coefficients, i), j - 2);
  }
  // R's compact form of the row numbers.
  const Guarded numbers(Rf_allocVector(INTSXP, rows > 0 ? 2 : 0));
  std::copy_n(std::array<int, 2>{NA_INTEGER, static_cast<int>(-rows)}.begin(), Rf_xlength(numbers),
              INTEGER(numbers));
  static SEXP frame = kept_names({"data.frame"});
  Rf_setAttrib(table, R_NamesSymbol, names);
  Rf_setAttrib(table, R_ClassSymbol, frame);
  Rf_setAttrib(table, R_RowNamesSymbol, numbers);
  return table;
}
