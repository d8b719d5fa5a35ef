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

// The names of one choice. R keeps one copy of each string, so its address tells it.
class Menu {
 public:
  template <class Row>
  Menu(const char* name, const std::vector<Row>& rows)
      : name_(name),
        names_(kept(names_of(rows))),
        first_(STRING_PTR_RO(names_)),
        last_(first_ + rows.size()) {}

  // Of one element of a character vector.
  [[nodiscard]] std::uint8_t position(SEXP string) const {
    const SEXP* found = std::find(first_, last_, string);
    return found == last_ ? asked(Guarded(Rf_ScalarString(string)))
                          : static_cast<std::uint8_t>(found - first_);
  }

  [[nodiscard]] std::uint8_t checked(SEXP value) const {
    const bool is_string = TYPEOF(value) == STRSXP && XLENGTH(value) == 1;
    return is_string ? position(STRING_ELT(value, 0)) : asked(value);
  }

  [[nodiscard]] std::uint8_t saved(SEXP value) const {
    return value == R_NilValue ? 0 : checked(value);
  }

  [[nodiscard]] SEXP operator[](std::size_t position) const { return first_[position]; }

 private:
  [[nodiscard]] std::uint8_t asked(SEXP value) const {
    return checked(call_package("check_choice", {value, names_, Rcpp::CharacterVector{name_}}));
  }

  static SEXP kept(SEXP value) {
    R_PreserveObject(value);
    return value;
  }

  const char* name_;
  SEXP names_;
  const SEXP* first_;
  const SEXP* last_;
};

struct Menus {
  Menu series{"series", series_rows()}, system{"system", kSystems};
  Menu generator{"generator", kGenerators}, baseline{"baseline", baseline_rows()};
  Menu clock{"clock", clock_rows()}, effect{"effect", kEffects}, cure{"cure", kCures};
};

const Menus& menus() {
  static const Menus all;
  return all;
}

double number_in(Fields& from, std::string_view name) {
  SEXP value = from[name];
  if (TYPEOF(value) == REALSXP && XLENGTH(value) == 1) return REAL_ELT(value, 0);
  if (!Rf_isNumeric(value) || Rf_xlength(value) != 1) Rcpp::stop("The distribution is damaged.");
  return Rf_asReal(value);
}

// A model's "either" is the minimum system.
Choices choices_in(Fields& from) {
  const Menus& menu = menus();
  return {menu.series.saved(from["series"]),
          text_of(from["system"]) == "max" ? System::maximum : System::minimum,
          static_cast<Generator>(menu.generator.saved(from["generator"])),
          menu.baseline.saved(from["baseline"]), menu.clock.saved(from["clock"])};
}

const SeriesRow& series_named(SEXP name) { return series_rows()[menus().series.checked(name)]; }

}  // namespace

std::size_t parameter_named(SEXP names, R_xlen_t i) {
  const std::string_view name = CHAR(STRING_ELT(names, i));
  std::size_t j = 0;
  while (j < kParameterCount && name != kParameterNames[j]) ++j;
  return j;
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
  const Menus& menu = menus();
  return {menu.series.checked(series), static_cast<System>(menu.system.checked(system)),
          static_cast<Generator>(menu.generator.checked(generator)),
          menu.baseline.checked(baseline), menu.clock.checked(clock)};
}

Choices named_choices(SEXP series, SEXP system) {
  const Menus& menu = menus();
  return {menu.series.position(series), static_cast<System>(menu.system.position(system))};
}

Choices as_choices(SEXP from) {
  Fields fields(from);
  return choices_in(fields);
}

std::array<SEXP, 5> names_chosen(const Choices& choices) {
  const Menus& menu = menus();
  return {menu.series[choices.series], menu.system[static_cast<std::size_t>(choices.system)],
          menu.generator[static_cast<std::size_t>(choices.generator)],
          menu.baseline[choices.baseline], menu.clock[choices.clock]};
}

SEXP plain_member(SEXP d, int newest_format) {
  const double format = plain_number(element(d, "format"));
  const bool known = format >= 1.0 && format <= newest_format && format == std::floor(format);
  const bool plain = known && Rf_inherits(d, "lps_dist") && Rf_isNull(element(d, "layers"));
  return plain ? element(d, "member") : R_NilValue;
}

Member as_member(SEXP from) {
  Fields fields(from);
  Member member{choices_in(fields)};
  member.beta = number_in(fields, "beta");
  member.alpha = number_in(fields, "alpha");
  member.delta = number_in(fields, "delta");
  member.gamma = number_in(fields, "gamma");
  member.kappa = number_in(fields, "kappa");
  member.m = number_in(fields, "m");
  member.eta = number_in(fields, "eta");
  member.log_beta = number_in(fields, "log_beta");
  return member;
}

Regression as_regression(SEXP from) {
  return {static_cast<Effect>(menus().effect.saved(element(from, "effect"))),
          static_cast<Cure>(menus().cure.saved(element(from, "cure")))};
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
