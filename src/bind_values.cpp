#include "bind_values.h"

namespace lps {

SEXP element(SEXP list, std::string_view name) { return Fields(list)[name]; }

std::vector<int> positions_in(SEXP table, SEXP wanted) {
  if (Rf_xlength(wanted) == 0) return {};
  const Guarded found(Rf_match(table, wanted, 0));
  std::vector<int> positions(INTEGER(found), INTEGER(found) + Rf_xlength(found));
  for (int& position : positions) {
    if (--position < 0) Rcpp::stop("The model is damaged: it names a parameter that it lacks.");
  }
  return positions;
}

std::string_view text_of(SEXP value) {
  if (TYPEOF(value) != STRSXP || XLENGTH(value) != 1) return {};
  return CHAR(STRING_ELT(value, 0));
}

double plain_number(SEXP value) {
  const bool plain = (TYPEOF(value) == REALSXP || TYPEOF(value) == INTSXP) && !Rf_isObject(value);
  return plain && Rf_xlength(value) == 1 ? Rf_asReal(value) : R_NaN;
}

SEXP kept_names(std::initializer_list<const char*> names) {
  SEXP kept = Rf_allocVector(STRSXP, static_cast<R_xlen_t>(names.size()));
  R_PreserveObject(kept);
  R_xlen_t i = 0;
  for (const char* name : names) SET_STRING_ELT(kept, i++, Rf_mkChar(name));
  MARK_NOT_MUTABLE(kept);
  return kept;
}

SEXP named_list(SEXP names, std::initializer_list<SEXP> values) {
  const Rcpp::Shield<SEXP> list(Rf_allocVector(VECSXP, Rf_xlength(names)));
  R_xlen_t i = 0;
  for (SEXP value : values) SET_VECTOR_ELT(list, i++, value);
  Rf_setAttrib(list, R_NamesSymbol, names);
  return list;
}

Rcpp::RObject call_package(const char* function, std::initializer_list<SEXP> values) {
  Rcpp::Language call(function);
  for (SEXP value : values) call.push_back(Rcpp::Language("quote", value));
  return call.eval(Rcpp::Environment::namespace_env("lindleyps"));
}

}  // namespace lps
