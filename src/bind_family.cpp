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
std::uint8_t saved_choice(SEXP value, const std::vector<Row>& rows, const char* name) {
  return Rf_isNull(value) ? 0 : checked_choice(value, rows, name);
}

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

  double number(std::string_view name) {
    SEXP value = (*this)[name];
    if (TYPEOF(value) == REALSXP && XLENGTH(value) == 1) return REAL_ELT(value, 0);
    if (!Rf_isNumeric(value) || Rf_xlength(value) != 1) Rcpp::stop("The distribution is damaged.");
    return Rf_asReal(value);
  }

  // A model's "either" is the minimum system.
  Choices choices() {
    Fields& from = *this;
    return {saved_choice(from["series"], series_rows(), "series"),
            text_of(from["system"]) == "max" ? System::maximum : System::minimum,
            static_cast<Generator>(saved_choice(from["generator"], kGenerators, "generator")),
            saved_choice(from["baseline"], baseline_rows(), "baseline"),
            saved_choice(from["clock"], clock_rows(), "clock")};
  }

 private:
  SEXP list_;
  const SEXP* labels_ = nullptr;
  R_xlen_t size_;
  R_xlen_t next_ = 0;
};

const SeriesRow& series_named(SEXP name) {
  return series_rows()[checked_choice(name, series_rows(), "series")];
}

}  // namespace

SEXP element(SEXP list, std::string_view name) { return Fields(list)[name]; }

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

std::size_t parameter_named(SEXP names, R_xlen_t i) {
  const std::string_view name = CHAR(STRING_ELT(names, i));
  std::size_t j = 0;
  while (j < kParameterCount && name != kParameterNames[j]) ++j;
  return j;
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

Choices as_choices(SEXP from) { return Fields(from).choices(); }

std::array<std::string_view, 5> names_chosen(const Choices& choices) {
  return {choices.series_row().name, kSystems[static_cast<std::size_t>(choices.system)].name,
          kGenerators[static_cast<std::size_t>(choices.generator)].name,
          choices.baseline_row().name, choices.clock_row().name};
}

SEXP plain_member(SEXP d, int newest_format) {
  const double format = plain_number(element(d, "format"));
  const bool known = format >= 1.0 && format <= newest_format && format == std::floor(format);
  const bool plain = known && Rf_inherits(d, "lps_dist") && Rf_isNull(element(d, "layers"));
  return plain ? element(d, "member") : R_NilValue;
}

Member as_member(SEXP from) {
  Fields fields(from);
  Member member{fields.choices()};
  member.beta = fields.number("beta");
  member.alpha = fields.number("alpha");
  member.delta = fields.number("delta");
  member.gamma = fields.number("gamma");
  member.kappa = fields.number("kappa");
  member.m = fields.number("m");
  member.eta = fields.number("eta");
  member.log_beta = fields.number("log_beta");
  return member;
}

Regression as_regression(SEXP from) {
  return {static_cast<Effect>(saved_choice(element(from, "effect"), kEffects, "effect")),
          static_cast<Cure>(saved_choice(element(from, "cure"), kCures, "cure"))};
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
