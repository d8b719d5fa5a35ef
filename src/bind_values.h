// Reading and making R's plain values, without the cost of Rcpp's wrappers.
#pragma once

#include <Rcpp/Lightest>
#include <string_view>
#include <vector>

namespace lps {

using Guarded = Rcpp::Shield<SEXP>;

// Looks up a list's elements, each from where the last was found: one step if they are in order.
class Fields {
 public:
  explicit Fields(SEXP list) : list_(list) {
    SEXP names = TYPEOF(list) == VECSXP ? Rf_getAttrib(list, R_NamesSymbol) : R_NilValue;
    size_ = Rf_xlength(names);
    if (size_ > 0) labels_ = STRING_PTR_RO(names);
  }

  SEXP operator[](std::string_view name) {
    for (R_xlen_t tried = 0; tried < size_; ++tried) {
      const R_xlen_t i = next_;
      next_ = i + 1 < size_ ? i + 1 : 0;
      const char* label = CHAR(labels_[i]);
      if (label[0] == name[0] && name == label) return VECTOR_ELT(list_, i);
    }
    return R_NilValue;
  }

 private:
  SEXP list_;
  const SEXP* labels_ = nullptr;
  R_xlen_t size_;
  R_xlen_t next_ = 0;
};

// A list's element by its exact name, or NULL.
SEXP element(SEXP list, std::string_view name);

inline SEXP names_of(SEXP value) { return Rf_getAttrib(value, R_NamesSymbol); }

// Where each of the `wanted` strings first stands in a `table`, from 0. All must be there.
std::vector<int> positions_in(SEXP table, SEXP wanted);

// Empty unless the value is one string.
std::string_view text_of(SEXP value);

// NaN unless the value is one number with no class.
double plain_number(SEXP value);

// A character vector that lives for the session, so that lists can share it as their names.
SEXP kept_names(std::initializer_list<const char*> names);

// The caller protects the `values`. Any that are left out are NULL.
SEXP named_list(SEXP names, std::initializer_list<SEXP> values);

// Calls a function of the package's R code on values, none of which is evaluated.
Rcpp::RObject call_package(const char* function, std::initializer_list<SEXP> values);

}  // namespace lps
