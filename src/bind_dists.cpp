// Bindings that build distribution objects, which a likelihood written by hand does at every step.
#include <algorithm>
#include <cmath>

#include "bind_family.h"

namespace {

using namespace lps;

void assign(SEXP named, ParameterValues& values) {
  SEXP names = Rf_getAttrib(named, R_NamesSymbol);
  const Recycled numbers = as_recycled(named);
  for (R_xlen_t i = 0; i < Rf_xlength(names); ++i) {
    const std::size_t j = parameter_named(names, i);
    if (j < kParameterCount) values[j] = numbers.at(static_cast<std::size_t>(i));
  }
}

ParameterValues held_by(SEXP model) {
  ParameterValues values = kUsualValues;
  std::fill_n(values.begin(), kM, NA_REAL);
  SEXP fixed = element(model, "fixed");
  if (Rf_xlength(fixed) > 0) assign(fixed, values);
  return values;
}

// A member's fields, with those of the first `count` parameters.
SEXP member_names(std::size_t count) {
  static std::array<SEXP, kParameterCount + 1> kept{};
  if (kept.at(count) != nullptr) return kept[count];
  Rcpp::CharacterVector names{"series", "system", "generator", "baseline", "clock"};
  for (std::size_t j = 0; j < count; ++j) names.push_back(kParameterNames[j]);
  names.push_back("eta");
  names.push_back("log_beta");
  R_PreserveObject(names);
  MARK_NOT_MUTABLE(names);
  return kept[count] = names;
}

SEXP new_dist(SEXP format, SEXP model, const ParameterValues& values, const Member& member) {
  std::size_t count = kParameterCount;
  while (!has_parameter(model, count - 1)) --count;
  const Guarded fields(named_list(member_names(count), {}));
  R_xlen_t next = 0;
  for (SEXP choice : names_chosen(member.choices)) {
    SET_VECTOR_ELT(fields, next++, Rf_ScalarString(choice));
  }
  if (member.choices.own_polynomial) SET_VECTOR_ELT(fields, 3, element(model, "baseline"));
  for (std::size_t j = 0; j < count; ++j) SET_VECTOR_ELT(fields, next++, Rf_ScalarReal(values[j]));
  SET_VECTOR_ELT(fields, next++, Rf_ScalarReal(member.eta));
  SET_VECTOR_ELT(fields, next, Rf_ScalarReal(member.log_beta));
  static SEXP names = kept_names({"format", "model", "member"});
  static SEXP kind = kept_names({"lps_dist"});
  const Guarded d(named_list(names, {format, model, fields}));
  Rf_setAttrib(d, R_ClassSymbol, kind);
  return d;
}

}  // namespace

// [[Rcpp::export(rng = false)]]
SEXP cpp_new_dist(SEXP format, SEXP model, SEXP free, SEXP eta, SEXP log_beta) {
  ParameterValues values = held_by(model);
  if (Rf_xlength(free) > 0) assign(Guarded(Rf_coerceVector(free, REALSXP)), values);
  Member member = make_member(as_choices(model), values);
  if (!Rf_isNull(eta)) member.eta = Rf_asReal(eta);
  if (!Rf_isNull(log_beta)) member.log_beta = Rf_asReal(log_beta);
  return new_dist(format, model, values, member);
}

// NULL unless `name` is in the catalogue or a plain model, and just its free parameters are
// `given`, each one valid number.
// [[Rcpp::export(rng = false)]]
SEXP cpp_plain_dist(SEXP format, SEXP catalogue, SEXP name, SEXP given) {
  SEXP model = text_of(name).empty() ? name : element(catalogue, text_of(name));
  SEXP free = element(model, "free");
  if (!Rf_inherits(model, "lps_model") || TYPEOF(free) != STRSXP ||
      Rf_xlength(free) != Rf_xlength(given) || !Rf_isNull(element(model, "cure")) ||
      !Rf_isNull(element(model, "effect"))) {
    return R_NilValue;
  }
  const Choices choices = as_choices(model);
  ParameterValues values = held_by(model);
  for (R_xlen_t i = 0; i < Rf_xlength(free); ++i) {
    const std::size_t j = parameter_named(free, i);
    if (j == kParameterCount) return R_NilValue;
    values[j] = plain_number(element(given, kParameterNames[j]));
    if (broken_rule(choices, j, values[j]) != nullptr) return R_NilValue;
  }
  return new_dist(format, model, values, make_member(choices, values));
}
