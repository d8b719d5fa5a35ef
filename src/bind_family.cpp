// The family's names and parameters, between R and C++.
#include "bind_family.h"

#include <algorithm>
#include <cmath>
#include <functional>
#include <string>

namespace lps {
namespace {

struct Name {
  std::string_view name;
};

const std::vector<Name> kSystems{{"min"}, {"max"}};
const std::vector<Name> kGenerators{{"rb"}, {"zb"}};
const std::vector<Name> kEffects{{"beta"}, {"time"}, {"hazard"}, {"odds"}};
const std::vector<Name> kCures{{"none"}, {"mixture"}, {"nonmixture"}};

std::string_view text_of(SEXP value) {
  if (TYPEOF(value) != STRSXP || Rf_xlength(value) != 1) return {};
  return {CHAR(STRING_ELT(value, 0)), static_cast<std::size_t>(LENGTH(STRING_ELT(value, 0)))};
}

template <class Row>
Rcpp::CharacterVector names_of(const std::vector<Row>& rows) {
  Rcpp::CharacterVector names;
  for (const Row& row : rows) names.push_back(std::string(row.name));
  return names;
}

template <class Row>
std::uint8_t checked_choice(SEXP value, const std::vector<Row>& rows, const char* name) {
  const std::uint8_t found = find_row(rows, text_of(value));
  if (found < rows.size()) return found;
  const Rcpp::CharacterVector label{name};
  return find_row(rows, text_of(call_package("check_choice", {value, names_of(rows), label})));
}

template <class Row>
std::uint8_t saved_choice(SEXP from, const std::vector<Row>& rows, const char* name) {
  SEXP value = element(from, name);
  return Rf_isNull(value) ? 0 : checked_choice(value, rows, name);
}

double number_in(SEXP from, const char* name) {
  SEXP value = element(from, name);
  if (!Rf_isNumeric(value) || Rf_xlength(value) != 1) Rcpp::stop("The distribution is damaged.");
  return Rf_asReal(value);
}

const SeriesRow& series_named(SEXP name) {
  return series_rows()[checked_choice(name, series_rows(), "series")];
}

}  // namespace

SEXP element(SEXP list, std::string_view name) {
  if (TYPEOF(list) != VECSXP) return R_NilValue;
  SEXP names = Rf_getAttrib(list, R_NamesSymbol);
  const R_xlen_t size = Rf_xlength(names);
  const SEXP* labels = size > 0 ? STRING_PTR_RO(names) : nullptr;
  for (R_xlen_t i = 0; i < size; ++i) {
    const char* label = CHAR(labels[i]);
    if (label[0] == name[0] && name == label) return VECTOR_ELT(list, i);
  }
  return R_NilValue;
}

Rcpp::RObject call_package(const char* function, std::initializer_list<SEXP> values) {
  Rcpp::Language call(function);
  for (SEXP value : values) call.push_back(Rcpp::Language("quote", value));
  return call.eval(Rcpp::Environment::namespace_env("lindleyps"));
}

SEXP checked_numeric(SEXP value, const char* name, std::vector<Rcpp::RObject>& keep) {
  const int type = TYPEOF(value);
  if ((type == REALSXP || type == INTSXP || type == LGLSXP) && !Rf_isObject(value)) return value;
  return keep.emplace_back(call_package("check_numeric", {value, Rcpp::CharacterVector{name}}));
}

bool checked_flag(SEXP value, const char* name) {
  if (TYPEOF(value) == LGLSXP && Rf_xlength(value) == 1 && LOGICAL(value)[0] != NA_LOGICAL) {
    return LOGICAL(value)[0] != 0;
  }
  return Rf_asLogical(call_package("check_flag", {value, Rcpp::CharacterVector{name}})) != 0;
}

Choices checked_choices(SEXP series, SEXP system, SEXP generator, SEXP baseline, SEXP clock) {
  return {checked_choice(series, series_rows(), "series"),
          static_cast<System>(checked_choice(system, kSystems, "system")),
          static_cast<Generator>(checked_choice(generator, kGenerators, "generator")),
          checked_choice(baseline, baseline_rows(), "baseline"),
          checked_choice(clock, clock_rows(), "clock")};
}

Choices as_choices(SEXP from) {
  // A model's "either" is the minimum system.
  return {saved_choice(from, series_rows(), "series"),
          text_of(element(from, "system")) == "max" ? System::maximum : System::minimum,
          static_cast<Generator>(saved_choice(from, kGenerators, "generator")),
          saved_choice(from, baseline_rows(), "baseline"),
          saved_choice(from, clock_rows(), "clock")};
}

Member as_member(SEXP from) {
  const auto number = [from](const char* name) { return number_in(from, name); };
  return {as_choices(from), number("beta"),  number("log_beta"), number("eta"),  number("m"),
          number("alpha"),  number("delta"), number("gamma"),    number("kappa")};
}

Regression as_regression(SEXP from) {
  return {static_cast<Effect>(saved_choice(from, kEffects, "effect")),
          static_cast<Cure>(saved_choice(from, kCures, "cure"))};
}

Recycled as_recycled(SEXP vector) {
  Recycled recycled;
  recycled.size = static_cast<std::size_t>(Rf_xlength(vector));
  recycled.missing = NA_REAL;
  if (TYPEOF(vector) == REALSXP) {
    recycled.doubles = REAL_RO(vector);
  } else {
    recycled.integers = INTEGER_RO(vector);
  }
  return recycled;
}

}  // namespace lps

// The names of each choice, and those of them that have each property.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_family_names() {
  using namespace lps;
  using Rcpp::Named;
  const auto those = [](auto rows, auto has) {
    rows.erase(std::remove_if(rows.begin(), rows.end(), std::not_fn(has)), rows.end());
    return names_of(rows);
  };
  return Rcpp::List::create(
      Named("series") = names_of(series_rows()), Named("system") = names_of(kSystems),
      Named("generator") = names_of(kGenerators), Named("baseline") = names_of(baseline_rows()),
      Named("clock") = names_of(clock_rows()), Named("effect") = names_of(kEffects),
      Named("cure") = names_of(kCures),
      Named("with_m") = those(series_rows(), [](auto row) { return row.m != CountRule::unused; }),
      Named("with_whole_m") =
          those(series_rows(), [](auto row) { return row.m == CountRule::whole; }),
      Named("without_edge") = those(series_rows(), [](auto row) { return row.edge == 0.0; }),
      Named("with_delta") = those(baseline_rows(), [](auto row) { return row.has_delta; }),
      Named("with_rate") = those(clock_rows(), [](auto row) { return row.alpha_is_rate; }));
}

// [[Rcpp::export(rng = false)]]
double cpp_eta(SEXP series, double lambda) {
  return lps::eta_from_lambda(lps::series_named(series), lambda);
}

// [[Rcpp::export(rng = false)]]
std::string cpp_broken_rule(SEXP choices, const std::string& name, double value) {
  for (std::size_t j = 0; j < lps::kParameterCount; ++j) {
    if (name != lps::kParameterNames[j]) continue;
    const char* rule =
        lps::broken_rule(lps::as_choices(choices), static_cast<lps::Parameter>(j), value);
    if (rule != nullptr) return rule;
  }
  return "";
}

// Lambda, and its derivative in eta.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_lambda(SEXP series, const Rcpp::NumericVector& eta) {
  const lps::SeriesRow& row = lps::series_named(series);
  Rcpp::NumericVector lambda(eta.size());
  Rcpp::NumericVector slope(eta.size());
  for (R_xlen_t i = 0; i < eta.size(); ++i) {
    lambda[i] = lps::lambda_from_eta(row, eta[i]);
    slope[i] = std::exp(-row.edge * eta[i]);
  }
  return Rcpp::List::create(Rcpp::Named("value") = lambda, Rcpp::Named("slope") = slope);
}
